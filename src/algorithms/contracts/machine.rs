//! The state of the machine, and its step.

use std::collections::VecDeque;
use std::sync::Arc;

use super::event::Event;
use crate::machine::{ContractStanding, CoupleStanding, Ending, Standing, StateMachine, Turns, bring_forward};
use crate::market::{AgentId, Allocation, ContractId, ContractMarket, PairMarket, union};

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
    /// The market of games whose plays the contracts stand for, if there is one.
    games: Option<Arc<PairMarket>>,
    /// The held contracts as its couples.
    couples: Allocation,
}

impl ContractOffers {
    pub fn new(market: &ContractMarket, games: Option<Arc<PairMarket>>, is_cumulative: bool) -> Self {
        let none = vec![Vec::new(); market.agents.len()];
        Self {
            is_cumulative,
            games,
            next: Next::Take,
            queue: market.agents.doctors().collect(),
            offered: none.clone(),
            held: none,
            couples: Allocation::empty(&market.agents),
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

    pub fn signed<'a>(&'a self, market: &'a ContractMarket) -> ContractStanding<'a> {
        ContractStanding { market, held: &self.held, missed: None }
    }

    pub fn games(&self) -> Option<&Arc<PairMarket>> {
        self.games.as_ref()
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

    pub fn is_cumulative(&self) -> bool {
        self.is_cumulative
    }
}

impl StateMachine for ContractOffers {
    type Market = ContractMarket;
    type Event = Event;

    const PHASE: &'static str = "contracts";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &ContractMarket) -> Event {
        match std::mem::replace(&mut self.next, Next::Take) {
            Next::Take | Next::Nothing => {
                let doctor = self.queue.pop_front();
                self.next = doctor.map_or(Next::Nothing, Next::Offer);
                let waiting = self.queue.len();
                doctor.map_or_else(
                    || Event::Done { contracts: self.signed(market).contracts().len() },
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

    #[inline]
    fn ending(&self) -> Option<Ending> {
        (self.next == Next::Nothing).then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a ContractMarket) -> Standing<'a> {
        let contracts = self.signed(market);
        match &self.games {
            Some(games) => Standing::Couples(CoupleStanding {
                contracts: Some(contracts),
                ..CoupleStanding::new(games, &self.couples)
            }),
            None => Standing::Contracts(contracts),
        }
    }

    fn put_first(&mut self, _: &ContractMarket, agent: AgentId) {
        bring_forward(&mut self.queue, |&waiting| waiting == agent);
    }

    fn bytes(&self, _: &ContractMarket) -> usize {
        self.held.len() * 128 + self.offered.iter().map(|own| size_of_val(&own[..])).sum::<usize>()
    }
}
