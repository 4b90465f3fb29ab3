//! The state of the machine, and its steps.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::algorithms::ranked::{Seating, StrictLists};
use crate::machine::{Ending, MachineEvent, Promise, Standing, StateMachine, Subject, Turns, bring_forward, kinds};
use crate::market::{AgentId, PairMarket, lottery};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// `passed` is how many better names on her list are closed to her.
    Choose {
        doctor: AgentId,
        hospital: AgentId,
        passed: usize,
    },
    Single {
        doctor: AgentId,
    },
    Done {
        couples: usize,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct SerialDictatorship {
    pub(super) lists: Arc<StrictLists>,
    pub(super) seating: Seating,
    pub(super) queue: VecDeque<AgentId>,
    is_done: bool,
}

impl SerialDictatorship {
    pub fn new(market: &PairMarket, lists: Arc<StrictLists>, seed: Option<u64>) -> Self {
        let mut order: Vec<AgentId> = market.agents.doctors().collect();
        if let Some(tickets) = seed.map(|seed| lottery(&market.agents, seed)) {
            order.sort_by_key(|&doctor| tickets[doctor]);
        }
        Self { lists, seating: Seating::new(market), queue: order.into(), is_done: false }
    }
}

impl StateMachine for SerialDictatorship {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "serial_dictatorship";
    const TURNS: Turns = Turns::OfOne;

    fn step(&mut self, market: &PairMarket) -> Event {
        let Some(doctor) = self.queue.pop_front() else {
            self.is_done = true;
            return Event::Done { couples: self.seating.allocation.couples().count() };
        };
        let choice =
            self.seating.best_open(&self.lists, doctor, 0).map(|place| (self.lists.of(doctor)[place].agent, place));
        self.seating.settle(market, doctor, choice.map(|choice| choice.0));
        choice.map_or(Event::Single { doctor }, |(hospital, passed)| Event::Choose { doctor, hospital, passed })
    }

    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        self.seating.standing(market, Promise::Truth)
    }

    fn put_first(&mut self, _: &PairMarket, agent: AgentId) {
        bring_forward(&mut self.queue, |&waiting| waiting == agent);
    }

    fn bytes(&self, _: &PairMarket) -> usize {
        self.seating.bytes() + self.queue.len() * size_of::<AgentId>()
    }

    fn step_cost(&self, _: &PairMarket) -> u64 {
        2
    }
}

impl MachineEvent for Event {
    type Market = PairMarket;

    kinds! {
        Self::Choose { .. } => "choose" at 1 [OPENS_ITERATION, CHANGES_PARTNERS];
        Self::Single { .. } => "single" at 2 [OPENS_ITERATION, TURNING_POINT, LEAVES_SINGLE];
        Self::Done { .. } => "done" at 3 [CONCLUDES];
    }

    fn subject(&self, market: &PairMarket) -> Subject {
        match *self {
            Self::Choose { doctor, hospital, .. } => {
                Subject::of_pairs(market, [], Vec::from_iter(market.pair_between(doctor, hospital)))
            }
            Self::Single { doctor } => Subject::of_agents([doctor]),
            Self::Done { .. } => Subject::default(),
        }
    }
}
