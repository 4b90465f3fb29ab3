//! The state of the machine, and its step.

use std::collections::VecDeque;

use super::event::{Event, Seat};
use super::offers::{Offer, OfferHeaps};
use crate::check::proof::Certificate;
use crate::game::Demand;
use crate::machine::{
    Book, CoupleStanding, Ending, Progress, Reservation, Standing, StateMachine, Turns, bring_forward,
};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket};

/// Arrays of two hold the challenger's entry, then the incumbent's.
pub const CHALLENGER: usize = 0;
pub const INCUMBENT: usize = 1;

/// What has been worked out in the current iteration.
#[derive(Clone, Debug, PartialEq)]
pub struct Turn {
    pub doctor: AgentId,
    pub has_chosen: bool,
    pub proposal: Option<(Couple, Seat)>,
    pub contest: Option<Contest>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contest {
    pub pairs: [PairId; 2],
    pub bar: f64,
    pub reservations: Option<[Reservation; 2]>,
    pub bids: Option<[f64; 2]>,
    pub winner: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Deferred {
    book: Book,
    queue: VecDeque<AgentId>,
    offers: OfferHeaps,
    turn: Option<Turn>,
    is_turn_over: bool,
    is_done: bool,
}

impl Deferred {
    pub fn new(market: &PairMarket) -> Self {
        Self {
            book: Book::new(market, &Allocation::empty(&market.agents)),
            queue: market.agents.doctors().collect(),
            offers: OfferHeaps::default(),
            turn: None,
            is_turn_over: false,
            is_done: false,
        }
    }

    pub fn book(&self) -> &Book {
        &self.book
    }

    pub fn queue(&self) -> &VecDeque<AgentId> {
        &self.queue
    }

    pub fn turn(&self) -> Option<&Turn> {
        self.turn.as_ref()
    }

    fn take(&mut self) -> Event {
        self.is_turn_over = false;
        self.turn =
            self.queue.pop_front().map(|doctor| Turn { doctor, has_chosen: false, proposal: None, contest: None });
        self.is_done = self.turn.is_none();
        match &self.turn {
            Some(turn) => Event::Take { doctor: turn.doctor, waiting: self.queue.len() },
            None => Event::Done { couples: self.book.allocation().couples().count() },
        }
    }
}

impl StateMachine for Deferred {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "deferred_acceptance";
    const COUNTS_ITERATIONS: bool = true;
    const TURNS: Turns = Turns::OfOne;

    /// What the turn still lacks decides which line runs next.
    fn step(&mut self, market: &PairMarket) -> Event {
        let Self { book, queue, offers, turn, is_turn_over, .. } = self;
        let Some(turn) = turn.as_mut().filter(|_| !*is_turn_over) else { return self.take() };
        let Some((proposal, seat)) = &turn.proposal else {
            let event = propose(market, book, offers, turn);
            *is_turn_over = turn.proposal.is_none();
            return event;
        };
        let Some(contest) = &mut turn.contest else {
            let hospital = market[proposal.pair].hospital();
            let rival = if seat.is_free { None } else { book.weakest(market, hospital) };
            let Some(rival) = rival else {
                book.seat(market, proposal.clone(), None);
                *is_turn_over = true;
                return Event::Accept { couple: proposal.clone() };
            };
            let (pairs, bar) = ([proposal.pair, rival.pair], seat.bar);
            turn.contest = Some(Contest { pairs, bar, reservations: None, bids: None, winner: None });
            return Event::Meet { pairs, bar };
        };
        let pairs = contest.pairs;
        let Some(reservations) = contest.reservations else {
            let reservations = pairs.map(|pair| reservation(market, book, offers, pair));
            contest.reservations = Some(reservations);
            return Event::Reserve { pairs, reservations };
        };
        let Some(bids) = contest.bids else {
            let keeps = reservations.map(|reservation| reservation.payoff);
            let bids = [CHALLENGER, INCUMBENT].map(|who| {
                let hospital = market[pairs[who]].hospital();
                market.most(pairs[who], hospital, Demand::AtLeast(keeps[who])).unwrap_or(contest.bar)
            });
            contest.bids = Some(bids);
            return Event::Bid { pairs, keeps, bids };
        };
        *is_turn_over = true;
        settle(market, book, queue, contest, bids, proposal)
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
    }

    fn certificate(&self, _: &PairMarket) -> Option<Certificate> {
        None
    }

    fn standing<'a>(&'a self, market: &'a PairMarket) -> Standing<'a> {
        Standing::Couples(CoupleStanding {
            book: Some(&self.book),
            ..CoupleStanding::new(market, self.book.allocation())
        })
    }

    fn put_first(&mut self, _: &PairMarket, agent: AgentId) {
        bring_forward(&mut self.queue, |&waiting| waiting == agent);
    }

    fn progress(&self) -> Progress {
        Progress::None
    }

    fn bytes(&self, _: &PairMarket) -> usize {
        self.book.bytes() + self.queue.len() * size_of::<AgentId>()
    }

    #[inline]
    fn step_cost(&self, _: &PairMarket) -> u64 {
        1
    }
}

fn propose(market: &PairMarket, book: &Book, offers: &mut OfferHeaps, turn: &mut Turn) -> Event {
    let doctor = turn.doctor;
    let best = offers.best(market, book, doctor, None);
    let worth_it = |offer: &Offer| market.precision.tolerance.reaches(offer.keeps, market.agents[doctor].irp);
    turn.has_chosen = true;
    turn.proposal = best.filter(worth_it).and_then(|Offer { pair, hospital, .. }| {
        let seat = Seat { bar: book.bar(hospital), is_free: book.has_free_seat(market, hospital) };
        let outcome = market.best(pair, doctor, Demand::AtLeast(seat.bar + market.precision.epsilon))?;
        Some((Couple { pair, outcome }, seat))
    });
    match turn.proposal.clone() {
        Some((proposal, seat)) => Event::Propose { proposal, seat },
        None => Event::StaySingle { doctor, best },
    }
}

/// The doctor's best proposal at any hospital but this pair's, or her `irp`.
fn reservation(market: &PairMarket, book: &Book, offers: &mut OfferHeaps, pair: PairId) -> Reservation {
    let doctor = market[pair].doctor();
    let irp = market.agents[doctor].irp;
    match offers.best(market, book, doctor, Some(pair)) {
        Some(offer) if market.precision.tolerance.reaches(offer.keeps, irp) => {
            Reservation { payoff: offer.keeps, pair: Some(offer.pair) }
        }
        _ => Reservation { payoff: irp, pair: None },
    }
}

fn settle(
    market: &PairMarket,
    book: &mut Book,
    queue: &mut VecDeque<AgentId>,
    contest: &mut Contest,
    bids: [f64; 2],
    proposal: &Couple,
) -> Event {
    let is_upset = market.precision.tolerance.exceeds(bids[CHALLENGER], bids[INCUMBENT]);
    let (winner, loser) = if is_upset { (CHALLENGER, INCUMBENT) } else { (INCUMBENT, CHALLENGER) };
    contest.winner = Some(winner);
    let doctors = contest.pairs.map(|pair| market[pair].doctor());
    // Rounding can put the price a hair above a tied winner's own bid, which is all she can pay.
    let price = bids[loser].max(contest.bar + market.precision.epsilon).min(bids[winner]);
    let pair = contest.pairs[winner];
    let couple = match market.best(pair, doctors[winner], Demand::AtLeast(price)) {
        Some(outcome) => Couple { pair, outcome },
        None => book.allocation().of_pair(market, pair).unwrap_or(proposal).clone(),
    };
    book.seat(market, couple.clone(), is_upset.then_some(doctors[INCUMBENT]));
    queue.push_back(doctors[loser]);
    Event::Settle { couple, loser: contest.pairs[loser], losing_bid: bids[loser], price, is_upset }
}
