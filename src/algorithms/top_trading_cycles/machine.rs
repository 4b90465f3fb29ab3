//! The state of the machine, and its steps.

use std::sync::Arc;

use crate::algorithms::ranked::{Seating, StrictLists};
use crate::machine::{Ending, MachineEvent, Promise, Standing, StateMachine, Subject, kinds};
use crate::market::{AgentId, RankedMarket};

/// Doctors, each with the hospital that she points to. That points to the next doctor.
pub type Cycle = Vec<[AgentId; 2]>;

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Single { doctor: AgentId },
    Point(Cycle),
    Trade(Cycle),
    Done { couples: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub struct TopTradingCycles {
    pub(super) lists: Arc<StrictLists>,
    pub(super) seating: Seating,
    /// Nothing before this place on an agent's list is left for it.
    places: Vec<usize>,
    /// The doctors along the pointers so far. What a trade leaves of it still holds, so it is never walked twice.
    path: Vec<AgentId>,
    is_on_path: Vec<bool>,
    /// Every doctor before this one has left.
    first: usize,
    found: Option<Cycle>,
    is_done: bool,
}

impl TopTradingCycles {
    pub fn new(market: &RankedMarket, lists: Arc<StrictLists>) -> Self {
        let (places, is_on_path) = (vec![0; market.agents.len()], vec![false; market.agents.people()]);
        Self {
            lists,
            seating: Seating::new(market),
            places,
            path: Vec::new(),
            is_on_path,
            first: 0,
            found: None,
            is_done: false,
        }
    }

    /// The place on its list that an agent points to, unless it has left or has nowhere to point.
    pub fn pointer(&self, market: &RankedMarket, agent: AgentId) -> Option<usize> {
        let (list, from) = (self.lists.of(agent), self.places[agent]);
        match market.agents.is_hospital(agent) {
            _ if self.seating.free(agent) == 0 => None,
            true => (from..list.len()).find(|&place| self.seating.free(list[place].agent) > 0),
            false => self.seating.best_open(&self.lists, agent, from),
        }
    }

    fn follow(&mut self, market: &RankedMarket, agent: AgentId) -> Option<AgentId> {
        self.places[agent] = self.pointer(market, agent)?;
        Some(self.lists.of(agent)[self.places[agent]].agent)
    }

    fn find_cycle(&mut self, market: &RankedMarket) -> Event {
        loop {
            let next = match self.path.last().copied() {
                Some(doctor) => self.follow(market, doctor).and_then(|hospital| self.follow(market, hospital)),
                None => {
                    (self.first..market.agents.people()).map(AgentId::new).find(|&doctor| self.seating.free(doctor) > 0)
                }
            };
            let Some(next) = next else {
                let Some(doctor) = self.path.pop() else {
                    self.is_done = true;
                    return Event::Done { couples: self.seating.allocation.couples().count() };
                };
                self.seating.settle(market, doctor, None);
                return Event::Single { doctor };
            };
            if std::mem::replace(&mut self.is_on_path[next], true) {
                let start = self.path.iter().rposition(|&doctor| doctor == next).unwrap_or(0);
                let cycle: Cycle = self
                    .path
                    .drain(start..)
                    .map(|doctor| [doctor, self.lists.of(doctor)[self.places[doctor]].agent])
                    .collect();
                return Event::Point(self.found.insert(cycle).clone());
            }
            self.first = if self.path.is_empty() { next.index() } else { self.first };
            self.path.push(next);
        }
    }
}

impl StateMachine for TopTradingCycles {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "top_trading_cycles";

    fn step(&mut self, market: &RankedMarket) -> Event {
        let Some(cycle) = self.found.take() else { return self.find_cycle(market) };
        cycle.iter().for_each(|&[doctor, hospital]| self.seating.settle(market, doctor, Some(hospital)));
        Event::Trade(cycle)
    }

    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        self.seating.standing(market, Promise::Claims)
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.seating.bytes() + 2 * size_of_val(&self.places[..])
    }

    fn step_cost(&self, _: &RankedMarket) -> u64 {
        8
    }
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Point(_) => "point" at 1 [OPENS_ITERATION, PREPARES];
        Self::Trade(_) => "trade" at 2 [CHANGES_PARTNERS];
        Self::Single { .. } => "single" at 3 [TURNING_POINT, LEAVES_SINGLE];
        Self::Done { .. } => "done" at 4 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        match self {
            Self::Point(cycle) | Self::Trade(cycle) => Subject::of_pairs(
                market,
                [],
                cycle.iter().filter_map(|&[doctor, hospital]| market.pair_between(doctor, hospital)).collect(),
            ),
            Self::Single { doctor } => Subject::of_agents([*doctor]),
            Self::Done { .. } => Subject::default(),
        }
    }
}
