//! The state of the machine, and its steps.

use std::sync::Arc;

use crate::algorithms::ranked::StrictLists;
use crate::game::{Demand, Side};
use crate::machine::{
    Book, CoupleStanding, Ending, MachineEvent, Repeats, Standing, StateMachine, Subject, Turns, fingerprint, kinds,
};
use crate::market::{AgentId, Allocation, Couple, PairId, RankedMarket};
use crate::number::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// `left` has the hospital that the doctor leaves, and the doctor whom the hospital drops.
    Form {
        pair: PairId,
        left: [Option<AgentId>; 2],
    },
    Cycle {
        period: u64,
    },
    Done {
        couples: usize,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct BlockingPairs {
    pub(super) lists: Arc<StrictLists>,
    pub(super) book: Book,
    pub(super) seed: Option<u64>,
    formed: u64,
    /// Those who must be in the next pair.
    favourites: Vec<AgentId>,
    state: u128,
    repeats: Repeats,
    ending: Option<Ending>,
}

impl BlockingPairs {
    pub fn new(market: &RankedMarket, lists: Arc<StrictLists>, start: Option<&Allocation>, seed: Option<u64>) -> Self {
        let book = Book::new(market, start.unwrap_or(&Allocation::empty(&market.agents)));
        Self {
            lists,
            book,
            seed,
            formed: 0,
            favourites: Vec::new(),
            state: 0,
            repeats: Repeats::default(),
            ending: None,
        }
    }

    /// In the order of their doctors, and then of their hospitals.
    pub fn blocking<'a>(&'a self, market: &'a RankedMarket) -> impl Iterator<Item = PairId> + 'a {
        market.pair_ids().filter(|&pair| {
            let (worths, agents) = (market[pair].game.ceiling(), market[pair].agents);
            Side::BOTH.into_iter().all(|side| worths[side] > self.book.bar(agents[side]))
        })
    }

    fn choose(&self, market: &RankedMarket) -> Option<PairId> {
        let is_asked = |&pair: &PairId| self.favourites.iter().all(|agent| market[pair].agents.contains(agent));
        let asked = (!self.favourites.is_empty()).then(|| self.blocking(market).find(is_asked)).flatten();
        asked.or_else(|| {
            let Some(seed) = self.seed else { return self.blocking(market).next() };
            let pairs: Vec<PairId> = self.blocking(market).collect();
            let mut dice = Dice::new(seed ^ self.formed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            (!pairs.is_empty()).then(|| pairs[dice.index(pairs.len())])
        })
    }
}

impl StateMachine for BlockingPairs {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "blocking_pairs";
    const TURNS: Turns = Turns::Shared;

    fn step(&mut self, market: &RankedMarket) -> Event {
        // Only the rule must repeat itself.
        let is_by_rule = self.seed.is_none() && self.favourites.is_empty();
        if !is_by_rule {
            self.repeats = Repeats::default();
        } else if let Some(period) = self.repeats.see(self.state) {
            self.ending = Some(Ending::Cycle);
            return Event::Cycle { period };
        }
        let couple = |pair| Some(Couple { pair, outcome: market.best(pair, market[pair].doctor(), Demand::NOTHING)? });
        let Some(couple) = self.choose(market).and_then(couple) else {
            self.ending = Some(Ending::Finished);
            return Event::Done { couples: self.book.allocation().couples().count() };
        };
        let (pair, [doctor, hospital]) = (couple.pair, market[couple.pair].agents);
        let dropped = self.book.weakest(market, hospital).filter(|_| !self.book.has_free_seat(market, hospital));
        let parted = [self.book.allocation().led_by(doctor), dropped].map(|couple| couple.map(|couple| couple.pair));
        self.state =
            parted.into_iter().flatten().chain([pair]).fold(self.state, |state, pair| state ^ fingerprint(pair));
        let left = Side::BOTH.map(|side| parted[side].map(|old| market[old].agents[side.other()]));
        self.book.seat(market, couple, left[Side::Second]);
        self.favourites.clear();
        self.formed += 1;
        Event::Form { pair, left }
    }

    fn ending(&self) -> Option<Ending> {
        self.ending
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding::new(market, self.book.allocation()))
    }

    fn put_first(&mut self, _: &RankedMarket, agent: AgentId) {
        self.favourites.push(agent);
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.book.bytes() + self.repeats.bytes()
    }

    fn step_cost(&self, market: &RankedMarket) -> u64 {
        4 + market.pairs.len() as u64 / 8
    }
}

impl MachineEvent for Event {
    type Market = RankedMarket;

    kinds! {
        Self::Form { .. } => "form" at 1 [OPENS_ITERATION, CHANGES_PARTNERS, PARTS];
        Self::Cycle { .. } => "cycle" at 2 [CONCLUDES];
        Self::Done { .. } => "done" at 3 [CONCLUDES];
    }

    fn subject(&self, market: &RankedMarket) -> Subject {
        let Self::Form { pair, left } = *self else { return Subject::default() };
        Subject::of_pairs(market, market[pair].agents.into_iter().chain(left.into_iter().flatten()), vec![pair])
    }
}
