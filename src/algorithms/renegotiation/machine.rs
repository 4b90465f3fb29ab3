//! The state of the machine, and its step.

use std::collections::{BTreeMap, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use super::event::{Event, Verdict};
use super::outside::OutsideOffers;
use crate::check::{Audit, Stability};
use crate::game::{Deviations, Outcome, Payoffs, Settlement, Side, Terms};
use crate::machine::{
    Book, CoupleStanding, Ending, Progress, Reservation, Standing, StateMachine, Turns, bring_forward,
};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket, RenegotiationMode};

/// What has been worked out about the couple being visited.
#[derive(Clone, Debug, PartialEq)]
pub struct Visit {
    /// The couple as the visit found it.
    pub couple: Couple,
    pub reservations: Option<[Reservation; 2]>,
    pub floors: Option<Payoffs>,
    pub test: Option<(Verdict, [Deviations; 2])>,
    pub settlement: Option<Settlement>,
}

impl Visit {
    fn is_over(&self) -> bool {
        self.settlement.is_some() || matches!(self.test, Some((Verdict::Equilibrium, _)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Renegotiation {
    book: Book,
    outside: OutsideOffers,
    /// The checker's budget, until it has audited an allocation that no algorithm vouches for.
    audit: Option<u64>,
    round: u64,
    is_in_round: bool,
    /// The couples still to visit in this round, or in the next if that has been set up.
    queue: VecDeque<PairId>,
    /// Whether this round's order was changed, so that earlier states say nothing about cycles.
    is_reordered: bool,
    visit: Option<Visit>,
    moves: Vec<Couple>,
    /// The couples with no equilibrium at their last visit, and the floors that they had then.
    stuck: BTreeMap<PairId, (Payoffs, Settlement)>,
    /// A fingerprint of the state at the end of each round.
    seen: FxHashMap<u64, u64>,
    ending: Option<Ending>,
}

/// Whether the market's settings and this allocation leave anything to renegotiate.
pub fn is_called_for(market: &PairMarket, allocation: &Allocation) -> bool {
    let is_negotiable = |couple: &Couple| market[couple.pair].game.is_negotiable();
    market.commitment && market.renegotiation != RenegotiationMode::Off && allocation.couples().any(is_negotiable)
}

/// How far below a reservation payoff its floor is. Theorem 22 prints 2ε for competitive games.
pub fn slack(market: &PairMarket, pair: PairId) -> f64 {
    market.precision.epsilon
        * if market.is_as_printed && market[pair].game.class().is_competitive() { 2.0 } else { 1.0 }
}

impl Renegotiation {
    pub fn new(market: &PairMarket, allocation: &Allocation, audit: Option<u64>) -> Self {
        let book = Book::new(market, allocation);
        Self {
            seen: FxHashMap::from_iter([(fingerprint(market, allocation), 0)]),
            outside: OutsideOffers::new(market, &book),
            book,
            stuck: BTreeMap::new(),
            audit,
            round: 0,
            is_in_round: false,
            queue: VecDeque::new(),
            is_reordered: false,
            visit: None,
            moves: Vec::new(),
            ending: None,
        }
    }

    pub fn book(&self) -> &Book {
        &self.book
    }

    pub fn allocation(&self) -> &Allocation {
        self.book.allocation()
    }

    pub fn round(&self) -> u64 {
        self.round
    }

    pub fn is_stuck(&self, pair: PairId) -> bool {
        self.stuck.contains_key(&pair)
    }

    pub fn visit(&self) -> Option<&Visit> {
        self.visit.as_ref()
    }

    /// Between rounds, queues the couples. Roommates go by whichever of the two is declared first.
    fn line_up(&mut self) {
        if !self.is_in_round && self.queue.is_empty() {
            self.queue = self.allocation().couples().map(|couple| couple.pair).collect();
            self.queue.make_contiguous().sort_unstable();
        }
    }

    fn visit_next(&mut self, market: &PairMarket) -> Event {
        let next = self.queue.pop_front().and_then(|pair| self.allocation().of_pair(market, pair));
        let Some(couple) = next.cloned() else { return self.end_round(market) };
        self.visit =
            Some(Visit { couple: couple.clone(), reservations: None, floors: None, test: None, settlement: None });
        Event::Visit { couple }
    }

    fn end_round(&mut self, market: &PairMarket) -> Event {
        (self.is_in_round, self.visit) = (false, None);
        if std::mem::take(&mut self.is_reordered) {
            self.seen.clear();
        }
        let moves = std::mem::take(&mut self.moves);
        let moved: Vec<PairId> = moves.iter().map(|couple| couple.pair).collect();
        let are_made_now = market.renegotiation == RenegotiationMode::Together;
        if are_made_now {
            moves.into_iter().for_each(|couple| self.outside.replay(market, &mut self.book, couple));
        }

        let mut repeats = None;
        if moved.is_empty() {
            self.ending = Some(if self.stuck.is_empty() { Ending::Finished } else { Ending::NoEquilibrium });
        } else {
            repeats = self.seen.insert(fingerprint(market, self.allocation()), self.round);
            self.ending = repeats.map(|_| Ending::Cycle);
        }
        Event::EndRound { round: self.round, moved, stuck: self.stuck.keys().copied().collect(), repeats, are_made_now }
    }
}

impl StateMachine for Renegotiation {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "renegotiation";
    const COUNTS_ITERATIONS: bool = false;
    const TURNS: Turns = Turns::Shared;

    fn step(&mut self, market: &PairMarket) -> Event {
        if let Some(budget) = self.audit.take() {
            let stability = Audit::new(market, self.allocation()).within(budget).stability();
            let will_renegotiate = stability == Stability::Stable && is_called_for(market, self.allocation());
            self.ending = (!will_renegotiate).then_some(Ending::Finished);
            return Event::AuditStart { stability, will_renegotiate };
        }
        if !self.is_in_round {
            self.line_up();
            (self.round, self.is_in_round) = (self.round + 1, true);
            return Event::BeginRound { round: self.round };
        }
        let Some(visit) = self.visit.as_mut().filter(|visit| !visit.is_over()) else {
            return self.visit_next(market);
        };
        let (pair, now) = (visit.couple.pair, &visit.couple.outcome);
        let Some(reservations) = visit.reservations else {
            let reservations = market[pair].agents.map(|agent| self.outside.reservation(market, &self.book, agent));
            visit.reservations = Some(reservations);
            return Event::Reserve { pair, reservations };
        };
        let (epsilon, tolerance) = (market.precision.epsilon, market.precision.tolerance);
        let Some(floors) = visit.floors else {
            let floors = Payoffs(reservations.map(|reservation| reservation.payoff - slack(market, pair)));
            visit.floors = Some(floors);
            return Event::Floors { pair, floors };
        };
        let (game, terms) = (&market[pair].game, Terms { floors, epsilon, tolerance });
        if visit.test.is_none() {
            let deviations = Side::BOTH.map(|side| game.deviations(side, now, terms));
            let verdict = verdict(now, &deviations, terms);
            visit.test = Some((verdict, deviations));
            if verdict == Verdict::Equilibrium {
                self.stuck.remove(&pair);
            }
            return Event::Test { pair, payoffs: now.payoffs, floors, verdict };
        }
        let from = now.payoffs;
        // With the same play and the same floors, the search would fail again.
        let failure = self.stuck.remove(&pair).filter(|failure| failure.0 == floors);
        match visit.settlement.insert(failure.map_or_else(|| game.settle(now, terms), |failure| failure.1)).clone() {
            Settlement::Found(outcome, method) => {
                let (couple, is_planned) =
                    (Couple { pair, outcome }, market.renegotiation == RenegotiationMode::Together);
                self.moves.push(couple.clone());
                if !is_planned {
                    self.outside.replay(market, &mut self.book, couple.clone());
                }
                Event::Move { couple, from, method, is_planned }
            }
            Settlement::OutOfReach => Event::Stuck { pair, floors },
            Settlement::NoneFound(chase) => {
                self.stuck.insert(pair, (floors, Settlement::NoneFound(chase.clone())));
                let is_last = self.queue.is_empty() && self.moves.is_empty();
                self.ending = is_last.then_some(Ending::NoEquilibrium);
                Event::NoEquilibrium { pair, chase, is_last }
            }
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        self.ending
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        let couples = CoupleStanding::new(market, self.allocation());
        Standing::Couples(CoupleStanding { book: Some(&self.book), should_be_stable: true, ..couples })
    }

    fn put_first(&mut self, market: &PairMarket, agent: AgentId) {
        self.line_up();
        self.is_reordered = true;
        bring_forward(&mut self.queue, |&pair| market[pair].agents.contains(&agent));
    }

    fn progress(&self) -> Progress {
        Progress::Rounds(self.round)
    }

    fn idle_steps(&self, market: &PairMarket) -> u64 {
        /// A tick looks no further ahead than this, so that it stays quick.
        const MOST_STEPS: u64 = 400;
        if !self.is_in_round || self.visit.is_some() {
            return 0;
        }
        let mut ahead = self.clone();
        let end = (1..=MOST_STEPS).find_map(|steps| match ahead.step(market) {
            Event::Test { verdict: Verdict::BelowFloor(_) | Verdict::Deviates(..), .. } => Some(0),
            Event::EndRound { .. } => Some(steps),
            _ => None,
        });
        end.unwrap_or(0)
    }

    fn bytes(&self, _: &PairMarket) -> usize {
        self.book.bytes() + self.outside.bytes() + size_of_val(&self.moves[..]) + self.seen.capacity() * 17
    }

    #[inline]
    fn step_cost(&self, _: &PairMarket) -> u64 {
        16
    }
}

fn verdict(now: &Outcome, deviations: &[Deviations; 2], terms: Terms) -> Verdict {
    let is_below = |&side: &Side| terms.tolerance.exceeds(terms.floors[side], now.payoffs[side]);
    let deviates = |side: Side| {
        let deviation = deviations[side].allowed.as_ref()?;
        terms.is_worth_it(side, now, deviation).then_some(Verdict::Deviates(side, deviation.payoffs))
    };
    let below = Side::BOTH.into_iter().find(is_below).map(Verdict::BelowFloor);
    below.or_else(|| Side::BOTH.into_iter().find_map(deviates)).unwrap_or(Verdict::Equilibrium)
}

fn fingerprint(market: &PairMarket, allocation: &Allocation) -> u64 {
    let mut hasher = DefaultHasher::new();
    for Couple { outcome, .. } in allocation.couples() {
        outcome.payoffs.0.map(|payoff| market.precision.tolerance.bucket(payoff)).hash(&mut hasher);
        outcome.play.fingerprint(&mut hasher);
    }
    hasher.finish()
}
