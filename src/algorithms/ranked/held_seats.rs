//! Whom each hospital holds for now, and which options would take a single or a couple.

use std::sync::Arc;

use super::lists::{StrictLists, UNLISTED};
use crate::machine::fingerprint;
use crate::market::{AgentId, Allocation, PairMarket, Places};

#[derive(Clone, Debug, PartialEq)]
pub struct HeldSeats {
    pub lists: Arc<StrictLists>,
    pub allocation: Allocation,
    /// For each hospital: its doctors with their places on its list, best first.
    held: Vec<Vec<(u32, AgentId)>>,
    pub fingerprint: u128,
}

impl HeldSeats {
    pub fn new(market: &PairMarket, lists: Arc<StrictLists>) -> Self {
        let held = vec![Vec::new(); market.agents.len() - market.agents.people()];
        Self { lists, allocation: Allocation::empty(&market.agents), held, fingerprint: 0 }
    }

    pub fn places(&self, market: &PairMarket, applicant: AgentId) -> Places {
        let alone = || [self.allocation.second_of(applicant), None];
        market.households.of(applicant).map_or_else(alone, |household| household.places(&self.allocation))
    }

    fn place_at(&self, hospital: AgentId, doctor: AgentId) -> u32 {
        let entry = self.lists.of(doctor).iter().position(|listed| listed.agent == hospital);
        entry.map_or(UNLISTED, |entry| self.lists.place_there(doctor, entry))
    }

    /// `worst` is the place on its list of the worst of these doctors.
    fn takes(&self, market: &PairMarket, hospital: AgentId, doctors: &[AgentId], worst: u32) -> bool {
        let held = &self.held[hospital.index() - market.agents.people()];
        let own = doctors.iter().filter(|&&doctor| self.allocation.second_of(doctor) == Some(hospital)).count();
        worst != UNLISTED
            && held.partition_point(|other| other.0 <= worst) - own + doctors.len() <= market.agents[hospital].quota
    }

    /// The first option that takes the applicant, with its place on the list. What it has takes it.
    fn best(&self, market: &PairMarket, applicant: AgentId) -> Option<(usize, Places)> {
        let Some(household) = market.households.of(applicant) else {
            let options = self.lists.of(applicant).iter().map(|listed| listed.agent).enumerate();
            let mut open = options.filter(|&(entry, hospital)| {
                self.takes(market, hospital, &[applicant], self.lists.place_there(applicant, entry))
            });
            return open.next().map(|(entry, hospital)| (entry, [Some(hospital), None]));
        };
        household.options.iter().copied().enumerate().find(|&(_, places)| {
            household.arrivals(places).all(|(hospital, doctors)| {
                let worst = doctors.iter().map(|&doctor| self.place_at(hospital, doctor)).max();
                self.takes(market, hospital, doctors, worst.unwrap_or(UNLISTED))
            })
        })
    }

    /// The same, if it is better than what the applicant has.
    pub fn improvement(&self, market: &PairMarket, applicant: AgentId) -> Option<(usize, Places)> {
        self.best(market, applicant).filter(|best| best.1 != self.places(market, applicant))
    }

    /// Moves an applicant, and gives each doctor that this displaces, with her hospital.
    pub fn seat(&mut self, market: &PairMarket, applicant: AgentId, to: Places) -> Vec<[AgentId; 2]> {
        market
            .households
            .applying_with(applicant)
            .into_iter()
            .zip(to)
            .for_each(|(doctor, to)| self.put(market, doctor, to));
        to.into_iter().flatten().filter_map(|hospital| Some([self.trim(market, hospital)?, hospital])).collect()
    }

    /// Moves a doctor, even to a hospital that is full.
    pub fn put(&mut self, market: &PairMarket, doctor: AgentId, to: Option<AgentId>) {
        for (hospital, is_joined) in [(self.allocation.second_of(doctor), false), (to, true)] {
            let Some(hospital) = hospital else { continue };
            let entry = (self.place_at(hospital, doctor), doctor);
            let held = &mut self.held[hospital.index() - market.agents.people()];
            let at = held.partition_point(|other| *other < entry);
            if is_joined {
                held.insert(at, entry)
            } else {
                _ = held.remove(at)
            }
            self.fingerprint ^= fingerprint((doctor, hospital));
        }
        self.allocation.join(market, doctor, to);
    }

    /// Unseats the hospital's worst doctor, if it is over its quota.
    fn trim(&mut self, market: &PairMarket, hospital: AgentId) -> Option<AgentId> {
        let &(_, worst) =
            self.held[hospital.index() - market.agents.people()].get(market.agents[hospital].quota..)?.last()?;
        self.put(market, worst, None);
        Some(worst)
    }

    pub fn bytes(&self) -> usize {
        self.allocation.bytes() * 2 + size_of_val(&self.held[..])
    }
}
