//! The paper's Algorithm 1, and the cumulative offer mechanism of Hatfield and Milgrom.
//!
//! They differ in one thing: whether a hospital may go back to a contract it has rejected.

#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use super::Kind;
use crate::market::{AgentId, Allocation, ContractId, ContractMarket, union};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Take {
        doctor: AgentId,
        waiting: usize,
    },
    Offer {
        contract: ContractId,
    },
    StaySingle {
        doctor: AgentId,
    },
    Choose {
        hospital: AgentId,
        from: Vec<ContractId>,
        picks: Vec<ContractId>,
    },
    /// `revived` were rejected earlier, and are now held.
    Reject {
        offer: ContractId,
        rejected: Vec<ContractId>,
        revived: Vec<ContractId>,
    },
    Done {
        contracts: usize,
    },
}

impl Event {
    pub fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::Take { .. } => (Kind::Take, 1),
            Self::Offer { .. } => (Kind::Propose, 2),
            Self::StaySingle { .. } => (Kind::Single, 2),
            Self::Choose { .. } => (Kind::Choose, 3),
            Self::Reject { rejected, .. } => (if rejected.is_empty() { Kind::Accept } else { Kind::Reject }, 4),
            Self::Done { .. } => (Kind::Done, 5),
        }
    }

    pub fn agents(&self, market: &ContractMarket) -> Vec<AgentId> {
        let with_doctors = |hospital: &AgentId, sets: [&[ContractId]; 2]| {
            [*hospital].into_iter().chain(sets.concat().into_iter().map(|id| market[id].doctor)).collect()
        };
        match self {
            Self::Take { doctor, .. } | Self::StaySingle { doctor } => vec![*doctor],
            Self::Offer { contract } => vec![market[*contract].doctor, market[*contract].hospital],
            Self::Choose { hospital, from, .. } => with_doctors(hospital, [from, &[]]),
            Self::Reject { offer, rejected, revived } => {
                with_doctors(&market[*offer].hospital, [rejected, &[&[*offer], &revived[..]].concat()])
            }
            Self::Done { .. } => Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Next {
    Take,
    Offer(AgentId),
    Choose(ContractId),
    Reject(ContractId, Vec<ContractId>),
    Nothing,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ContractOffers {
    is_cumulative: bool,
    next: Next,
    queue: VecDeque<AgentId>,
    /// For each agent, sorted: every contract offered so far, and those now held.
    offered: Vec<Vec<ContractId>>,
    held: Vec<Vec<ContractId>>,
    /// The held contracts as couples, if they stand for plays of games.
    couples: Allocation,
}

impl ContractOffers {
    pub fn new(market: &ContractMarket, is_cumulative: bool) -> Self {
        let none = vec![Vec::new(); market.agents.len()];
        Self {
            is_cumulative,
            next: Next::Take,
            queue: market.agents.doctors().collect(),
            offered: none.clone(),
            held: none,
            couples: Allocation::empty(&market.agents),
        }
    }

    pub fn step(&mut self, market: &ContractMarket) -> Event {
        match std::mem::replace(&mut self.next, Next::Take) {
            Next::Take | Next::Nothing => {
                let doctor = self.queue.pop_front();
                self.next = doctor.map_or(Next::Nothing, Next::Offer);
                let waiting = self.queue.len();
                doctor.map_or_else(
                    || Event::Done { contracts: self.contracts(market).len() },
                    |doctor| Event::Take { doctor, waiting },
                )
            }
            Next::Offer(doctor) => {
                let Some(&contract) = market.lists[doctor].get(self.offered[doctor].len()) else {
                    return Event::StaySingle { doctor };
                };
                for agent in [doctor, market[contract].hospital] {
                    let offered = &mut self.offered[agent];
                    offered.insert(offered.partition_point(|&other| other < contract), contract);
                }
                self.next = Next::Choose(contract);
                Event::Offer { contract }
            }
            Next::Choose(contract) => {
                let hospital = market[contract].hospital;
                let from = if self.is_cumulative {
                    self.offered[hospital].clone()
                } else {
                    union(&self.held[hospital], &[contract])
                };
                let picks = market.choose(hospital, &from);
                self.next = Next::Reject(contract, picks.clone());
                Event::Choose { hospital, from, picks }
            }
            Next::Reject(contract, picks) => self.reject(market, contract, picks),
        }
    }

    fn reject(&mut self, market: &ContractMarket, contract: ContractId, picks: Vec<ContractId>) -> Event {
        let hospital = market[contract].hospital;
        let considered = union(&self.held[hospital], &[contract]);
        let outside = |set: &[ContractId], other: &[ContractId]| {
            set.iter().copied().filter(|id| other.binary_search(id).is_err()).collect()
        };
        let (rejected, revived): (Vec<ContractId>, Vec<ContractId>) =
            (outside(&considered, &picks), outside(&picks, &considered));
        for id in outside(&picks, &self.held[hospital]) {
            let doctor = market[id].doctor;
            self.held[doctor] = union(&self.held[doctor], &[id]);
        }
        self.held[hospital] = picks;
        for &id in &revived {
            self.queue.retain(|&doctor| doctor != market[id].doctor);
        }
        for &id in &rejected {
            let doctor = market[id].doctor;
            self.held[doctor].retain(|&held| held != id);
            self.queue.extend(self.held[doctor].is_empty().then_some(doctor));
        }
        for doctor in rejected.iter().chain(&revived).chain([&contract]).map(|&id| market[id].doctor) {
            self.couples.replace(
                doctor,
                self.held[doctor]
                    .first()
                    .and_then(|&id| Some((market[id].hospital, market.couples.get(id.index())?.clone()))),
            );
        }
        Event::Reject { offer: contract, rejected, revived }
    }

    pub fn couples(&self) -> &Allocation {
        &self.couples
    }

    /// Every held contract, sorted.
    pub fn contracts(&self, market: &ContractMarket) -> Vec<ContractId> {
        let mut contracts: Vec<ContractId> =
            market.agents.hospitals().flat_map(|hospital| self.held(hospital)).copied().collect();
        contracts.sort_unstable();
        contracts
    }

    pub fn offered(&self, agent: AgentId) -> &[ContractId] {
        &self.offered[agent]
    }

    pub fn held(&self, agent: AgentId) -> &[ContractId] {
        &self.held[agent]
    }

    /// The contract that has been offered and not yet answered.
    pub fn pending(&self) -> Option<ContractId> {
        if let Next::Choose(contract) | Next::Reject(contract, _) = self.next { Some(contract) } else { None }
    }

    pub fn queue(&self) -> &VecDeque<AgentId> {
        &self.queue
    }

    pub(super) fn queue_mut(&mut self) -> &mut VecDeque<AgentId> {
        &mut self.queue
    }

    pub fn is_cumulative(&self) -> bool {
        self.is_cumulative
    }

    pub fn is_done(&self) -> bool {
        self.next == Next::Nothing
    }

    pub fn bytes(&self) -> usize {
        self.held.len() * 128
    }
}
