//! The state of the machine, and its steps.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use crate::algorithms::ranked::{Lattice, Rotation, StrictLists};
use crate::machine::{CoupleStanding, Ending, MachineEvent, Shared, Standing, StateMachine, Subject, Turns, kinds};
use crate::market::{AgentId, Allocation, RankedMarket};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Top {
        rotations: usize,
        ranks: i64,
        is_egalitarian: bool,
    },
    /// Rotations are numbered from 0.
    Expose(usize, Arc<Rotation>),
    Eliminate {
        rotation: Arc<Rotation>,
        ranks: i64,
        is_egalitarian: bool,
    },
    Done,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rotations {
    pub(super) lists: Arc<StrictLists>,
    /// Made at the first step.
    lattice: Shared<OnceLock<Lattice>>,
    pub(super) allocation: Allocation,
    pub(super) eliminated: BTreeSet<usize>,
    pub(super) exposed: BTreeSet<usize>,
    /// The sum of both sides' ranks, once the run has begun.
    pub(super) ranks: Option<i64>,
    pub(super) chosen: Option<usize>,
    favourite: Option<AgentId>,
    is_done: bool,
}

impl Rotations {
    pub fn new(market: &RankedMarket, lists: Arc<StrictLists>) -> Self {
        let (allocation, eliminated, exposed) = (Allocation::empty(&market.agents), BTreeSet::new(), BTreeSet::new());
        Self {
            lists,
            lattice: Shared::default(),
            allocation,
            eliminated,
            exposed,
            ranks: None,
            chosen: None,
            favourite: None,
            is_done: false,
        }
    }

    /// `None` before the first step.
    pub fn lattice(&self) -> Option<&Lattice> {
        self.ranks.and(self.lattice.get())
    }
}

impl StateMachine for Rotations {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "rotations";
    const TURNS: Turns = Turns::Shared;

    fn step(&mut self, market: &RankedMarket) -> Event {
        let lattice = self.lattice.get_or_init(|| Lattice::of(market, &self.lists));
        let Some(ranks) = &mut self.ranks else {
            self.allocation = lattice.top.clone();
            self.exposed =
                (0..lattice.rotations.len()).filter(|&number| lattice.rotations[number].after.is_empty()).collect();
            let (rotations, ranks) = (lattice.rotations.len(), *self.ranks.insert(lattice.ranks(&[])));
            return Event::Top { rotations, ranks, is_egalitarian: lattice.egalitarian.is_empty() };
        };
        if let Some(number) = self.chosen.take() {
            let rotation = lattice.rotations[number].clone();
            rotation.moves.iter().for_each(|step| self.allocation.join(market, step.doctor, Some(step.to)));
            self.exposed.remove(&number);
            self.eliminated.insert(number);
            let is_exposed =
                |&&next: &&usize| lattice.rotations[next].after.iter().all(|earlier| self.eliminated.contains(earlier));
            self.exposed.extend(lattice.followers[number].iter().filter(is_exposed));
            *ranks += rotation.cost;
            let is_egalitarian =
                self.eliminated.len() == lattice.egalitarian.len() && self.eliminated.iter().eq(&lattice.egalitarian);
            return Event::Eliminate { rotation, ranks: *ranks, is_egalitarian };
        }
        let has = |agent: AgentId, number: usize| {
            lattice.rotations[number].moves.iter().any(|step| [step.doctor, step.from].contains(&agent))
        };
        let asked = self.favourite.take().and_then(|agent| self.exposed.iter().find(|&&number| has(agent, number)));
        // The way down passes through the egalitarian matching.
        let toward = || lattice.egalitarian.iter().find(|number| self.exposed.contains(number));
        let is_short = self.eliminated.len() < lattice.egalitarian.len();
        self.chosen = asked.or_else(|| is_short.then(toward)?).or(self.exposed.first()).copied();
        self.is_done = self.chosen.is_none();
        self.chosen.map_or(Event::Done, |number| Event::Expose(number, lattice.rotations[number].clone()))
    }

    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding::new(market, &self.allocation))
    }

    fn put_first(&mut self, _: &RankedMarket, agent: AgentId) {
        (self.favourite, self.chosen) = (Some(agent), None);
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.allocation.bytes() + 16 * (self.eliminated.len() + self.exposed.len())
    }

    fn step_cost(&self, _: &RankedMarket) -> u64 {
        8
    }
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Top { .. } => "top" at 1 [SEATS_ANYONE];
        Self::Expose(..) => "rotation" at 2 [OPENS_ITERATION, PREPARES];
        Self::Eliminate { .. } => "eliminate" at 3 [CHANGES_PARTNERS, PARTS];
        Self::Done => "done" at 4 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        let (Self::Expose(_, rotation) | Self::Eliminate { rotation, .. }) = self else { return Subject::default() };
        Subject::of_pairs(
            market,
            [],
            rotation.moves.iter().filter_map(|step| market.pair_between(step.doctor, step.to)).collect(),
        )
    }
}
