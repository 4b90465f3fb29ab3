//! Stability with couples (Kojima, Pathak and Roth, 2013) and with supervisors (Abraham, Irving and
//! Manlove, 2007), from their definitions. A tie never counts as a preference.

use super::Audit;
use super::holdings::{Holdings, rank_at};
use crate::market::{AgentId, Household, Listed, PairId, Places, Supervisor};

/// Why a supervisor would let a doctor have a free seat.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Welcome {
    HasRoom,
    HoldsHer,
    PrefersHerTo(AgentId),
}

impl<'a> Audit<'a> {
    fn holdings(&self) -> &Holdings {
        self.holdings.get_or_init(|| Holdings::of(self.market, self.allocation))
    }

    /// The worst is last.
    pub fn held_by(&self, hospital: AgentId) -> &[Listed] {
        &self.holdings().hospitals[hospital]
    }

    /// All those that the supervisor at this index holds. The worst is last.
    pub fn supervised_by(&self, supervisor: usize) -> &[Listed] {
        &self.holdings().supervisors[supervisor]
    }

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

    /// Whether two who would block in a market of plain lists do so here. A member of a couple never blocks alone.
    pub(super) fn bonds_allow(&self, pair: PairId) -> bool {
        let [doctor, hospital] = self.market[pair].agents;
        self.market.households.of(doctor).is_none()
            && (self.held_by(hospital).len() >= self.market.agents[hospital].quota
                || self.welcome(hospital, doctor).is_some())
    }
}
