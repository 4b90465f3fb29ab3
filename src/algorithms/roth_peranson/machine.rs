//! The state of the machine, and its steps.

use std::collections::VecDeque;
use std::sync::Arc;

use super::event::Event;
use crate::algorithms::ranked::{HeldSeats, StrictLists};
use crate::machine::{CoupleStanding, Ending, Repeats, Standing, StateMachine, Turns, bring_forward, fingerprint};
use crate::market::{AgentId, RankedMarket};

/// Several loops at once can take very long to repeat together. So a chain is given up after this many
/// steps, and as many again for each hundred doctors.
const PATIENCE: u64 = 2_000;
/// How many of a chain's latest steps are kept for its picture.
const CHAIN_SHOWN: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Applicant {
    Outside,
    Stacked,
    Settled,
}

#[derive(Clone, Debug, PartialEq)]
pub struct RothPeranson {
    pub(super) seats: HeldSeats,
    outside: VecDeque<AgentId>,
    /// By each applicant's first doctor.
    pub(super) states: Vec<Applicant>,
    /// The top is last.
    pub(super) stack: Vec<AgentId>,
    /// Doctors whose partners have just been displaced.
    withdrawing: Vec<AgentId>,
    /// Hospitals that were left, and have yet to recall anyone.
    pub(super) left: VecDeque<AgentId>,
    /// The steps since the last admission, with their numbers.
    pub(super) chain: VecDeque<(u64, Event)>,
    steps: u64,
    /// The step of the last admission, once a couple has been admitted. Singles alone never loop.
    watched_from: Option<u64>,
    repeats: Repeats,
    /// The last step, once it is due.
    looped: Option<Event>,
    ending: Option<Ending>,
}

impl RothPeranson {
    pub fn new(market: &RankedMarket, lists: Arc<StrictLists>) -> Self {
        Self {
            seats: HeldSeats::new(market, lists),
            outside: market.applicants().collect(),
            states: vec![Applicant::Outside; market.agents.people()],
            stack: Vec::new(),
            withdrawing: Vec::new(),
            left: VecDeque::new(),
            chain: VecDeque::new(),
            steps: 0,
            watched_from: None,
            repeats: Repeats::default(),
            looped: None,
            ending: None,
        }
    }

    fn push(&mut self, applicant: AgentId) {
        if std::mem::replace(&mut self.states[applicant], Applicant::Stacked) != Applicant::Stacked {
            self.stack.push(applicant);
        }
    }

    fn note_left(&mut self, hospital: AgentId) {
        if !self.left.contains(&hospital) {
            self.left.push_back(hospital);
        }
    }

    fn admit(&mut self, market: &RankedMarket, applicant: AgentId) -> Event {
        if self.watched_from.is_some() || market.households.of(applicant).is_some() {
            (self.watched_from, self.repeats) = (Some(self.steps), Repeats::default());
        }
        self.chain.clear();
        self.push(applicant);
        Event::Admit { applicant }
    }

    fn place(&mut self, market: &RankedMarket, applicant: AgentId) -> Event {
        self.states[applicant] = Applicant::Settled;
        let from = self.seats.places(market, applicant);
        let Some((choice, to)) = self.seats.improvement(market, applicant) else {
            return Event::Stay { applicant, at: from };
        };
        let left = from.into_iter().zip(to).filter_map(|(from, to)| from.filter(|_| from != to));
        left.for_each(|hospital| self.note_left(hospital));
        let displaced = self.seats.seat(market, applicant, to);
        for &[doctor, _] in &displaced {
            let partner = market.households.of(doctor).map(|household| household.partner_of(doctor));
            self.withdrawing.extend(partner.filter(|&partner| self.seats.allocation.second_of(partner).is_some()));
            self.push(market.households.leader(doctor));
        }
        Event::Move { applicant, choice, from, to, displaced }
    }

    fn recall(&mut self, market: &RankedMarket, hospital: AgentId) -> Event {
        let (lists, mut applicants) = (self.seats.lists.clone(), Vec::new());
        // The hospital's favourite ends on top.
        for applicant in lists.of(hospital).iter().rev().map(|listed| market.households.leader(listed.agent)) {
            if self.states[applicant] == Applicant::Settled && self.seats.improvement(market, applicant).is_some() {
                self.push(applicant);
                applicants.push(applicant);
            }
        }
        applicants.reverse();
        Event::Recall { hospital, applicants }
    }

    fn advance(&mut self, market: &RankedMarket) -> Event {
        if let Some(doctor) = self.withdrawing.pop()
            && let Some(hospital) = self.seats.allocation.second_of(doctor)
        {
            self.seats.put(market, doctor, None);
            self.note_left(hospital);
            Event::Withdraw { doctor, hospital }
        } else if let Some(applicant) = self.stack.pop() {
            self.place(market, applicant)
        } else if let Some(hospital) = self.left.pop_front() {
            self.recall(market, hospital)
        } else if let Some(applicant) = self.outside.pop_front() {
            self.admit(market, applicant)
        } else {
            self.ending = Some(Ending::Finished);
            Event::Done { placed: self.seats.allocation.couples().count() }
        }
    }

    fn watch(&mut self, market: &RankedMarket, from: u64) -> Option<Event> {
        let state = self.seats.fingerprint ^ fingerprint((&self.stack, &self.withdrawing, &self.left));
        let repeat = self.repeats.see(state).map(|period| Event::Loop { since: self.steps - period, is_repeat: true });
        let is_too_long = self.steps - from >= PATIENCE * (1 + market.agents.people() as u64 / 100);
        repeat.or(is_too_long.then_some(Event::Loop { since: from, is_repeat: false }))
    }
}

impl StateMachine for RothPeranson {
    type Market = RankedMarket;
    type Event = Event;

    const PHASE: &'static str = "roth_peranson";
    const TURNS: Turns = Turns::Shared;

    fn step(&mut self, market: &RankedMarket) -> Event {
        self.steps += 1;
        if let Some(event) = self.looped.take() {
            self.ending = Some(Ending::Cycle);
            return event;
        }
        let event = self.advance(market);
        self.looped = self.watched_from.filter(|_| self.ending.is_none()).and_then(|from| self.watch(market, from));
        if self.chain.len() == CHAIN_SHOWN {
            self.chain.pop_front();
        }
        self.chain.push_back((self.steps, event.clone()));
        event
    }

    fn ending(&self) -> Option<Ending> {
        self.ending
    }

    fn standing<'a>(&'a self, market: &'a RankedMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding::new(market, &self.seats.allocation))
    }

    fn put_first(&mut self, market: &RankedMarket, agent: AgentId) {
        bring_forward(&mut self.outside, |&applicant| applicant == market.households.leader(agent));
    }

    fn bytes(&self, _: &RankedMarket) -> usize {
        self.seats.bytes() + 5 * self.states.len() + self.repeats.bytes() + self.chain.len() * size_of::<Event>()
    }

    fn step_cost(&self, _: &RankedMarket) -> u64 {
        8
    }
}
