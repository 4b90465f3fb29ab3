//! Stability with couples and with supervisors, from their definitions. A tie never counts as a preference.

pub mod holdings;
mod households;
mod supervisors;

use holdings::Holdings;
pub use supervisors::Welcome;

use super::Audit;
use crate::market::{AgentId, Listed, PairId};

impl Audit<'_> {
    fn holdings(&self) -> &Holdings {
        self.holdings.get_or_init(|| Holdings::of(self.market, self.allocation))
    }

    /// The worst is last.
    pub fn held_by(&self, hospital: AgentId) -> &[Listed] {
        &self.holdings().hospitals[hospital]
    }

    /// Whether two who would block in a market of plain lists do so here. A member of a couple never blocks alone.
    pub(super) fn bonds_allow(&self, pair: PairId) -> bool {
        let [doctor, hospital] = self.market[pair].agents;
        self.market.households.of(doctor).is_none()
            && (self.held_by(hospital).len() >= self.market.agents[hospital].quota
                || self.welcome(hospital, doctor).is_some())
    }
}
