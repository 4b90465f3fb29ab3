//! The state of the machine, and its step.

use std::collections::VecDeque;

use super::choice::{Applicant, Choice, best_set};
use super::event::{Event, Offer, Regret};
use crate::game::{Demand, Payoffs, Side};
use crate::machine::{Ending, JobStanding, Progress, Standing, StateMachine};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};

/// Where objections could follow, a price war gives way to them after this many rounds, unless the process was
/// asked for by name. With twelve doctors and four tables, that is about a second at most.
pub const MOST_ROUNDS: u64 = 50_000;

/// Where one pair stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    pub ask: f64,
    /// Those of the hospital's best play that meets the ask, if any play does.
    pub payoffs: Option<Payoffs>,
    pub stage: OfferStage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OfferStage {
    NotMade,
    Unanswered,
    Held,
    /// Until the next round raises the ask.
    Refused,
}

impl Terms {
    pub fn at(market: &PairMarket, pair: PairId, ask: f64) -> Self {
        let payoffs = market[pair].game.best_payoffs(Side::Second, Demand::AtLeast(ask), market.precision.tolerance);
        Self { ask, payoffs, stage: OfferStage::NotMade }
    }

    /// As if the hospital were bound by no offer.
    pub fn open(self) -> Applicant {
        self.payoffs.map_or(Applicant::OutOfReach, |payoffs| Applicant::Open(payoffs.second()))
    }

    pub fn applicant(self) -> Applicant {
        match self.open() {
            Applicant::Open(share) if self.stage == OfferStage::Held => Applicant::Kept(share),
            open => open,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct KelsoCrawford {
    /// For each pair, from the first step on.
    terms: Vec<Terms>,
    /// The offers that are held.
    allocation: Allocation,
    round: u64,
    /// After this one, objections take over.
    last_round: u64,
    /// The hospitals that have yet to offer in this round. One that nobody refused has nothing to change.
    choosers: VecDeque<AgentId>,
    /// Once all have offered, these are in the doctors' order.
    unanswered: VecDeque<PairId>,
    refused: Vec<Offer>,
    /// Whether the allocation is the scenario's own, and only to be checked.
    is_given: bool,
    is_done: bool,
}

impl KelsoCrawford {
    pub fn new(market: &PairMarket, may_give_way: bool) -> Self {
        Self {
            terms: Vec::new(),
            allocation: Allocation::empty(&market.agents),
            round: 0,
            last_round: if may_give_way && market.has_worths() { MOST_ROUNDS } else { u64::MAX },
            choosers: VecDeque::new(),
            unanswered: VecDeque::new(),
            refused: Vec::new(),
            is_given: false,
            is_done: false,
        }
    }

    /// Nobody renegotiates here, so a run from the scenario's own allocation has nothing to do.
    pub fn given(market: &PairMarket, start: &Allocation) -> Self {
        Self { allocation: start.clone(), is_given: true, ..Self::new(market, false) }
    }

    pub fn is_given(&self) -> bool {
        self.is_given
    }

    /// How many more rounds it may take.
    pub fn rounds_allowed(&self) -> u64 {
        self.last_round - self.round
    }

    /// Whether it has stopped with offers still being refused.
    pub fn has_given_way(&self) -> bool {
        self.is_done && !self.refused.is_empty()
    }

    /// Empty before the first step.
    pub fn terms(&self) -> &[Terms] {
        &self.terms
    }

    /// Whether they can run, and some hospital and set could each gain more than ε. The checker has its own test.
    pub fn calls_for_objections(&self, market: &PairMarket) -> bool {
        let (payoffs, precision) = (self.standing(market).payoffs(), market.precision);
        let gaining = |pair: PairId| Terms::at(market, pair, payoffs[market[pair].doctor()] + precision.epsilon).open();
        let is_tempted = |hospital| precision.gains(best_set(market, hospital, gaining).earns(), payoffs[hospital]);
        !self.is_given && market.has_worths() && market.agents.hospitals().any(is_tempted)
    }

    fn ask(&mut self, market: &PairMarket) -> Event {
        let first = |pair: PairId| Terms::at(market, pair, market.agents[market[pair].doctor()].irp);
        self.terms = market.pair_ids().map(first).collect();
        self.choosers = market.agents.hospitals().filter(|&hospital| market.largest_set(hospital) > 0).collect();
        self.round = 1;
        Event::Ask
    }

    fn offered(&self, pair: PairId) -> Offer {
        (pair, self.terms[pair].payoffs.map_or(f64::NEG_INFINITY, Payoffs::first))
    }

    fn offer(&mut self, market: &PairMarket, hospital: AgentId) -> Event {
        let choice = best_set(market, hospital, |pair| self.terms[pair].applicant());
        let new = choice.pairs().filter(|&pair| self.terms[pair].stage != OfferStage::Held);
        let new = Vec::from_iter(new.map(|pair| self.offered(pair)));
        for &(pair, _) in &new {
            self.terms[pair].stage = OfferStage::Unanswered;
            self.unanswered.push_back(pair);
        }
        if self.choosers.is_empty() {
            // Pairs are numbered by doctor, and then by hospital.
            self.unanswered.make_contiguous().sort_unstable();
        }
        Event::Offer { hospital, choice, new }
    }

    /// The doctor of this pair, which is her first new offer, answers them all.
    fn answer(&mut self, market: &PairMarket, first: PairId) -> Event {
        let (doctor, tolerance) = (market[first].doctor(), market.precision.tolerance);
        let old = self.allocation.led_by(doctor).map(|couple| couple.pair);
        let mut offers = Vec::from_iter(old.into_iter().chain([first]).map(|pair| self.offered(pair)));
        while let Some(pair) = self.unanswered.pop_front_if(|pair| market[*pair].doctor() == doctor) {
            offers.push(self.offered(pair));
        }
        // The offer that she has comes first, and so wins a tie.
        let best = (1..offers.len())
            .fold(0, |best, at| if tolerance.exceeds(offers[at].1, offers[best].1) { at } else { best });
        let (held, refused) = (offers.remove(best), offers);
        refused.iter().for_each(|offer| self.terms[offer.0].stage = OfferStage::Refused);
        self.refused.extend(&refused);
        let (pair, is_new) = (held.0, old != Some(held.0));
        self.terms[pair].stage = OfferStage::Held;
        let outcome = is_new.then(|| market.best(pair, market[pair].hospital(), Demand::AtLeast(self.terms[pair].ask)));
        outcome.flatten().into_iter().for_each(|outcome| self.allocation.set(market, Couple { pair, outcome }));
        Event::Hold { held, is_new, refused }
    }

    fn raise(&mut self, market: &PairMarket) -> Event {
        let (refused, mut was_refused) = (std::mem::take(&mut self.refused), vec![false; market.agents.len()]);
        for &(pair, offered) in &refused {
            self.terms[pair] = Terms::at(market, pair, offered + market.precision.epsilon);
            was_refused[market[pair].hospital()] = true;
        }
        self.choosers.extend(market.agents.hospitals().filter(|&hospital| was_refused[hospital]));
        self.round += 1;
        Event::Raise { round: self.round, refused }
    }

    fn regret(&self, market: &PairMarket, hospital: AgentId) -> Option<Regret> {
        let [has, wants]: [Choice; 2] =
            [Terms::applicant, Terms::open].map(|view| best_set(market, hospital, |pair| view(self.terms[pair])));
        market.precision.gains(wants.earns(), has.earns()).then_some(Regret { hospital, has, wants })
    }
}

impl StateMachine for KelsoCrawford {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "kelso_crawford";

    fn step(&mut self, market: &PairMarket) -> Event {
        if self.is_given {
            self.is_done = true;
            Event::Given
        } else if self.round == 0 {
            self.ask(market)
        } else if let Some(hospital) = self.choosers.pop_front() {
            self.offer(market, hospital)
        } else if let Some(pair) = self.unanswered.pop_front() {
            self.answer(market, pair)
        } else if !self.refused.is_empty() && self.round < self.last_round {
            self.raise(market)
        } else if !self.refused.is_empty() {
            self.is_done = true;
            Event::GiveWay
        } else {
            self.is_done = true;
            let regrets = market.agents.hospitals().filter_map(|hospital| self.regret(market, hospital)).collect();
            Event::Done { rounds: self.round, regrets, is_followed: self.calls_for_objections(market) }
        }
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        Standing::Jobs(JobStanding::new(market, &self.allocation))
    }

    fn bytes(&self, _: &PairMarket) -> usize {
        size_of_val(&self.terms[..]) + self.allocation.bytes() + 16 * (self.unanswered.len() + self.refused.len())
    }

    fn progress(&self) -> Progress {
        Progress::Rounds(self.round)
    }

    /// A step of deferred acceptance takes as long as sorting 8 applicants, or adding up 64 sets.
    #[inline]
    fn step_cost(&self, market: &PairMarket) -> u64 {
        let work = |hospital| {
            market.made_by_set(hospital).map_or(market.pairs_of(hospital).len() / 8, |table| table.len() / 64)
        };
        4 + self.choosers.front().copied().map_or(0, work) as u64
    }
}
