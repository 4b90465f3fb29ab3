//! Stability with couples (Kojima, Pathak and Roth, 2013).

use super::holdings::rank_at;
use crate::check::Audit;
use crate::market::{AgentId, Household, Places};

impl<'a> Audit<'a> {
    /// Whether all these doctors are among the hospital's best, up to its quota, of those it holds and them.
    pub fn takes(&self, hospital: AgentId, doctors: &[AgentId]) -> bool {
        let Some(worst) =
            doctors.iter().try_fold(0, |worst: u32, &doctor| Some(worst.max(rank_at(self.market, hospital, doctor)?)))
        else {
            return false;
        };
        let rivals = self.held_by(hospital).iter().filter(|held| held.rank <= worst && !doctors.contains(&held.agent));
        rivals.count() + doctors.len() <= self.market.agents[hospital].quota
    }

    /// The best pair of places that the couple prefers to what it has, and whose hospitals take it.
    pub fn joint_block(&self, household: &Household) -> Option<Places> {
        let is_open =
            |&places: &Places| household.arrivals(places).all(|(hospital, doctors)| self.takes(hospital, doctors));
        household.better(self.allocation).iter().copied().find(is_open)
    }

    pub fn joint_blocks(&self) -> impl Iterator<Item = (&'a Household, Places)> {
        self.market.households.iter().filter_map(|household| Some((household, self.joint_block(household)?)))
    }

    /// The couples that have a pair of places which they do not list.
    pub fn misplaced(&self) -> impl Iterator<Item = &'a Household> {
        let allocation = self.allocation;
        let is_misplaced = move |household: &&Household| {
            household.choice(allocation).is_none() && household.places(allocation) != [None; 2]
        };
        self.market.households.iter().filter(is_misplaced)
    }
}
