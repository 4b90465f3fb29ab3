//! The state of the machine, and its steps.

use std::sync::Arc;

use crate::algorithms::ranked::{Seating, StrictLists, UNLISTED};
use crate::machine::{Ending, MachineEvent, Promise, Standing, StateMachine, Subject, kinds};
use crate::market::{AgentId, RankedMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// Each application is a doctor and a hospital.
    Round {
        round: usize,
        applications: Vec<[AgentId; 2]>,
    },
    /// `seats` is how many it had free.
    Admit {
        hospital: AgentId,
        seats: usize,
        admitted: Vec<AgentId>,
        refused: Vec<AgentId>,
    },
    Single {
        doctor: AgentId,
    },
    Done {
        couples: usize,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Boston {
    pub(super) lists: Arc<StrictLists>,
    pub(super) seating: Seating,
    pub(super) round: usize,
    /// Those for the next round.
    waiting: Vec<AgentId>,
    /// Those with no name left.
    exhausted: Vec<AgentId>,
    /// The unanswered, as a hospital, a place on its list and a doctor. The next is last.
    pub(super) applications: Vec<(AgentId, u32, AgentId)>,
    is_done: bool,
}

impl Boston {
    pub fn new(market: &RankedMarket, lists: Arc<StrictLists>) -> Self {
        let (exhausted, waiting) = market.agents.doctors().rev().partition(|&doctor| lists.of(doctor).is_empty());
        Self {
            lists,
            seating: Seating::new(market),
            round: 0,
            waiting,
            exhausted,
            applications: Vec::new(),
            is_done: false,
        }
    }

    fn begin_round(&mut self) -> Event {
        let (lists, place) = (&self.lists, self.round);
        self.round += 1;
        self.waiting.sort_unstable();
        let applications: Vec<_> =
            self.waiting.drain(..).map(|doctor| [doctor, lists.of(doctor)[place].agent]).collect();
        self.applications.extend(
            applications.iter().map(|&[doctor, hospital]| (hospital, lists.place_there(doctor, place), doctor)),
        );
        self.applications.sort_unstable_by(|a, b| b.cmp(a));
        Event::Round { round: self.round, applications }
    }

    fn admit(&mut self, market: &RankedMarket, hospital: AgentId) -> Event {
        let (seats, mut admitted, mut refused) = (self.seating.free(hospital), Vec::new(), Vec::new());
        while let Some((_, place, doctor)) = self.applications.pop_if(|application| application.0 == hospital) {
            if place != UNLISTED && self.seating.free(hospital) > 0 {
                self.seating.settle(market, doctor, Some(hospital));
                admitted.push(doctor);
            } else {
                refused.push(doctor);
                if self.round < self.lists.of(doctor).len() { &mut self.waiting } else { &mut self.exhausted }
                    .push(doctor);
            }
        }
        Event::Admit { hospital, seats, admitted, refused }
    }
}

impl StateMachine for Boston {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "boston";

    fn step(&mut self, market: &RankedMarket) -> Event {
        if let Some(&(hospital, ..)) = self.applications.last() {
            self.admit(market, hospital)
        } else if let Some(doctor) = self.exhausted.pop() {
            self.seating.settle(market, doctor, None);
            Event::Single { doctor }
        } else if !self.waiting.is_empty() {
            self.begin_round()
        } else {
            self.is_done = true;
            Event::Done { couples: self.seating.allocation.couples().count() }
        }
    }

    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        self.seating.standing(market, Promise::Efficiency)
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.seating.bytes() + size_of_val(&self.applications[..]) + size_of_val(&self.waiting[..])
    }
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Round { .. } => "round" at 1 [OPENS_ITERATION];
        Self::Admit { .. } => "admit" at 2 [CHANGES_PARTNERS, PARTS];
        Self::Single { .. } => "single" at 3 [TURNING_POINT, LEAVES_SINGLE];
        Self::Done { .. } => "done" at 4 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        match self {
            Self::Admit { hospital, admitted, refused, .. } => {
                let pairs = admitted.iter().filter_map(|&doctor| market.pair_between(doctor, *hospital)).collect();
                Subject::of_pairs(market, [hospital].into_iter().chain(admitted).chain(refused).copied(), pairs)
            }
            Self::Single { doctor } => Subject::of_agents([*doctor]),
            Self::Round { .. } | Self::Done { .. } => Subject::default(),
        }
    }
}
