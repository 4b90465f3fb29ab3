//! Stability with supervisors (Abraham, Irving and Manlove, 2007).

use crate::check::Audit;
use crate::market::{AgentId, Listed, Supervisor};

/// Why a supervisor would let a doctor have a free seat.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Welcome {
    HasRoom,
    HoldsHer,
    PrefersHerTo(AgentId),
}

impl<'a> Audit<'a> {
    /// All those that the supervisor at this index holds. The worst is last.
    pub fn supervised_by(&self, supervisor: usize) -> &[Listed] {
        &self.holdings().supervisors[supervisor]
    }

    /// The supervisors who hold more than their quota, each with how many.
    pub fn overloaded(&self) -> impl Iterator<Item = (&'a Supervisor, usize)> {
        let loads =
            self.market.supervisors.iter().enumerate().map(|(index, own)| (own, self.supervised_by(index).len()));
        loads.filter(|(supervisor, load)| *load > supervisor.quota)
    }

    /// `None` if the hospital's supervisor would keep her from a free seat there.
    pub fn welcome(&self, hospital: AgentId, doctor: AgentId) -> Option<Welcome> {
        let supervisors = &self.market.supervisors;
        let Some(index) = supervisors.index_over(hospital) else { return Some(Welcome::HasRoom) };
        let held = self.supervised_by(index);
        if held.len() < supervisors[index].quota {
            Some(Welcome::HasRoom)
        } else if self.allocation.second_of(doctor).and_then(|own| supervisors.index_over(own)) == Some(index) {
            Some(Welcome::HoldsHer)
        } else {
            let rank = supervisors[index].rank(doctor)?;
            held.last().filter(|worst| rank < worst.rank).map(|worst| Welcome::PrefersHerTo(worst.agent))
        }
    }
}
