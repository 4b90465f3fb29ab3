//! Whom each hospital and each supervisor holds. A supervisor goes by its first hospital.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::algorithms::ranked::{StrictLists, UNLISTED};
use crate::market::{AgentId, Allocation, PairMarket, lottery};

/// A doctor's place with a supervisor, with ties broken. Less is better.
pub type Priority = (u32, usize);

#[derive(Clone, Debug, PartialEq)]
pub struct Loads {
    pub lists: Arc<StrictLists>,
    pub allocation: Allocation,
    tickets: Option<Arc<[usize]>>,
    /// For each agent that is a hospital.
    held: Vec<BTreeSet<(Priority, AgentId)>>,
    totals: Vec<usize>,
}

/// The hospitals under the same supervisor as this one, and their quota.
pub fn group<'a>(market: &'a PairMarket, hospital: &'a AgentId) -> (&'a [AgentId], usize) {
    let alone = (std::slice::from_ref(hospital), market.agents[*hospital].quota);
    market.supervisors.over(*hospital).map_or(alone, |supervisor| (&supervisor.hospitals, supervisor.quota))
}

pub fn head(market: &PairMarket, hospital: AgentId) -> AgentId {
    group(market, &hospital).0[0]
}

impl Loads {
    pub fn new(market: &PairMarket, lists: Arc<StrictLists>, seed: Option<u64>) -> Self {
        let (agents, tickets) = (&market.agents, seed.map(|seed| lottery(&market.agents, seed).into()));
        let (held, totals) = (vec![BTreeSet::new(); agents.len()], vec![0; agents.len()]);
        Self { lists, allocation: Allocation::empty(agents), tickets, held, totals }
    }

    /// Where the hospital stands on her list, from 0. Having none comes last.
    pub fn entry(&self, doctor: AgentId, hospital: Option<AgentId>) -> usize {
        let list = self.lists.of(doctor);
        list.iter().position(|listed| Some(listed.agent) == hospital).unwrap_or(list.len())
    }

    /// `None` if she is not listed. She must list the hospital.
    pub fn priority(&self, market: &PairMarket, [doctor, hospital]: [AgentId; 2]) -> Option<Priority> {
        let Some(supervisor) = market.supervisors.over(hospital) else {
            let place = self.lists.place_there(doctor, self.entry(doctor, Some(hospital)));
            return (place != UNLISTED).then_some((place, 0));
        };
        let place = supervisor.place(doctor)?;
        Some((supervisor.list[place].rank, self.tickets.as_ref().map_or(place, |tickets| tickets[doctor])))
    }

    /// That of the hospital, and that of its supervisor.
    pub fn of(&self, market: &PairMarket, hospital: AgentId) -> [usize; 2] {
        [self.held[hospital].len(), self.totals[head(market, hospital)]]
    }

    pub fn held(&self, hospital: AgentId) -> impl Iterator<Item = AgentId> {
        self.held[hospital].iter().map(|entry| entry.1)
    }

    /// The worst doctor at any of these hospitals, with hers.
    pub fn worst(&self, hospitals: &[AgentId]) -> Option<[AgentId; 2]> {
        let worst = hospitals.iter().filter_map(|&hospital| Some((*self.held[hospital].last()?, hospital))).max();
        worst.map(|((_, doctor), hospital)| [doctor, hospital])
    }

    /// Moves a doctor, whatever the quotas say.
    pub fn put(&mut self, market: &PairMarket, doctor: AgentId, to: Option<AgentId>) {
        for (hospital, is_joined) in [(self.allocation.second_of(doctor), false), (to, true)] {
            let Some((hospital, priority)) = hospital.and_then(|at| Some((at, self.priority(market, [doctor, at])?)))
            else {
                continue;
            };
            let (held, total) = (&mut self.held[hospital], &mut self.totals[head(market, hospital)]);
            match is_joined {
                true => *total += usize::from(held.insert((priority, doctor))),
                false => *total -= usize::from(held.remove(&(priority, doctor))),
            }
        }
        self.allocation.join(market, doctor, to);
    }

    pub fn bytes(&self) -> usize {
        2 * self.allocation.bytes() + size_of_val(&self.held[..]) + size_of_val(&self.totals[..])
    }
}
