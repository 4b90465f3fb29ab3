//! The state of the machine, and its step.

use std::collections::VecDeque;

use super::event::{Event, Seat};
use super::offers::{Offer, OfferHeaps};
use crate::game::{Demand, Side};
use crate::machine::{Book, CoupleStanding, Ending, Reservation, Standing, StateMachine, Turns, bring_forward};
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket, Proposers};

/// Arrays of two hold the challenger's entry, then the incumbent's.
pub const CHALLENGER: usize = 0;
pub const INCUMBENT: usize = 1;

/// What has been worked out in the current iteration.
#[derive(Clone, Debug, PartialEq)]
pub struct Turn {
    pub proposer: AgentId,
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
    /// What the winner owes.
    pub price: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Deferred {
    side: Side,
    book: Book,
    /// A hospital is here once for each seat that it could fill.
    queue: VecDeque<AgentId>,
    offers: OfferHeaps,
    turn: Option<Turn>,
    is_turn_over: bool,
    is_done: bool,
}

impl Deferred {
    pub fn new(market: &PairMarket, proposers: Proposers) -> Self {
        let seats = |hospital| {
            std::iter::repeat_n(hospital, market.agents[hospital].quota.min(market.pairs_of(hospital).len()))
        };
        let (side, queue) = match proposers {
            Proposers::Doctors => (Side::First, market.agents.doctors().collect()),
            Proposers::Hospitals => (Side::Second, market.agents.hospitals().flat_map(seats).collect()),
        };
        Self {
            side,
            book: Book::new(market, &Allocation::empty(&market.agents)),
            queue,
            offers: OfferHeaps::default(),
            turn: None,
            is_turn_over: false,
            is_done: false,
        }
    }

    /// The side that proposes.
    pub fn side(&self) -> Side {
        self.side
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

    fn begin_turn(&mut self) -> Event {
        self.is_turn_over = false;
        self.turn =
            self.queue.pop_front().map(|proposer| Turn { proposer, has_chosen: false, proposal: None, contest: None });
        self.is_done = self.turn.is_none();
        match &self.turn {
            Some(turn) => Event::Take { proposer: turn.proposer, waiting: self.queue.len() },
            None => Event::Done { couples: self.book.allocation().couples().count() },
        }
    }
}

impl StateMachine for Deferred {
    type Market = PairMarket;
    type Event = Event;

    const PHASE: &'static str = "deferred_acceptance";
    const TURNS: Turns = Turns::OfOne;

    /// What the turn still lacks decides which line runs next.
    fn step(&mut self, market: &PairMarket) -> Event {
        let by = self.side;
        let Self { book, queue, offers, turn, is_turn_over, .. } = self;
        let Some(turn) = turn.as_mut().filter(|_| !*is_turn_over) else { return self.begin_turn() };
        let Some((proposal, seat)) = &turn.proposal else {
            let event = propose(market, book, offers, turn, by);
            *is_turn_over = turn.proposal.is_none();
            return event;
        };
        let Some(contest) = &mut turn.contest else {
            let receiver = market[proposal.pair].agents[by.other()];
            let rival = match by {
                _ if seat.is_free => None,
                Side::First => book.weakest(market, receiver),
                Side::Second => book.allocation().led_by(receiver),
            };
            let Some(rival) = rival else {
                book.seat(market, proposal.clone(), None);
                *is_turn_over = true;
                return Event::Accept { by, couple: proposal.clone() };
            };
            let (pairs, bar) = ([proposal.pair, rival.pair], seat.bar);
            turn.contest = Some(Contest { pairs, bar, reservations: None, bids: None, price: None });
            return Event::Meet { by, pairs, bar };
        };
        let pairs = contest.pairs;
        let Some(reservations) = contest.reservations else {
            let reservations = pairs.map(|pair| reservation(market, book, offers, pair, by));
            contest.reservations = Some(reservations);
            return Event::Reserve { by, pairs, reservations };
        };
        let Some(bids) = contest.bids else {
            let keeps = reservations.map(|reservation| reservation.payoff);
            let bids = [CHALLENGER, INCUMBENT].map(|who| {
                let receiver = market[pairs[who]].agents[by.other()];
                market.most(pairs[who], receiver, Demand::AtLeast(keeps[who])).unwrap_or(contest.bar)
            });
            contest.bids = Some(bids);
            return Event::Bid { by, pairs, keeps, bids };
        };
        *is_turn_over = true;
        let (event, loser) = settle(market, book, contest, bids, proposal, by);
        if by == Side::Second && loser == pairs[INCUMBENT] {
            offers.reopen(market, book, loser);
        }
        queue.push_back(market[loser].agents[by]);
        event
    }

    #[inline]
    fn ending(&self) -> Option<Ending> {
        self.is_done.then_some(Ending::Finished)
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

    fn bytes(&self, _: &PairMarket) -> usize {
        self.book.bytes() + self.queue.len() * size_of::<AgentId>()
    }

    #[inline]
    fn step_cost(&self, _: &PairMarket) -> u64 {
        1
    }
}

/// A receiver, as it stands.
#[inline]
fn seat_of(market: &PairMarket, book: &Book, receiver: AgentId) -> Seat {
    let is_free = match market.agents.is_hospital(receiver) {
        true => book.has_free_seat(market, receiver),
        false => book.allocation().led_by(receiver).is_none(),
    };
    Seat { bar: book.bar(receiver), is_free }
}

fn propose(market: &PairMarket, book: &Book, offers: &mut OfferHeaps, turn: &mut Turn, by: Side) -> Event {
    let proposer = turn.proposer;
    let best = offers.best(market, book, proposer, None);
    let worth_it = |offer: &Offer| market.precision.tolerance.reaches(offer.keeps, market.agents[proposer].irp);
    turn.has_chosen = true;
    turn.proposal = best.filter(worth_it).and_then(|Offer { pair, receiver, .. }| {
        let seat = seat_of(market, book, receiver);
        let outcome = market.best(pair, proposer, Demand::AtLeast(seat.bar + market.precision.epsilon))?;
        Some((Couple { pair, outcome }, seat))
    });
    match turn.proposal.clone() {
        Some((proposal, seat)) => Event::Propose { by, proposal, seat },
        None => Event::StaySingle { proposer, best },
    }
}

/// The proposer's best proposal outside this pair, or its `irp`.
fn reservation(market: &PairMarket, book: &Book, offers: &mut OfferHeaps, pair: PairId, by: Side) -> Reservation {
    let proposer = market[pair].agents[by];
    let irp = market.agents[proposer].irp;
    match offers.best(market, book, proposer, Some(pair)) {
        Some(offer) if market.precision.tolerance.reaches(offer.keeps, irp) => {
            Reservation { payoff: offer.keeps, pair: Some(offer.pair) }
        }
        _ => Reservation { payoff: irp, pair: None },
    }
}

/// The higher bidder, and then the lower. The incumbent wins a tie.
#[inline]
pub fn by_bid(market: &PairMarket, bids: [f64; 2]) -> [usize; 2] {
    let is_upset = market.precision.tolerance.exceeds(bids[CHALLENGER], bids[INCUMBENT]);
    if is_upset { [CHALLENGER, INCUMBENT] } else { [INCUMBENT, CHALLENGER] }
}

/// The event, and the pair that loses.
fn settle(
    market: &PairMarket,
    book: &mut Book,
    contest: &mut Contest,
    bids: [f64; 2],
    proposal: &Couple,
    by: Side,
) -> (Event, PairId) {
    let [winner, loser] = by_bid(market, bids);
    let is_upset = winner == CHALLENGER;
    // Rounding can put the price a hair above a tied winner's own bid, which is all it can pay.
    let least = contest.bar + if market.is_as_printed { 0.0 } else { market.precision.epsilon };
    let price = bids[loser].max(least).min(bids[winner]);
    contest.price = Some(price);
    let (pair, lost) = (contest.pairs[winner], contest.pairs[loser]);
    let couple = match market.best(pair, market[pair].agents[by], Demand::AtLeast(price)) {
        Some(outcome) => Couple { pair, outcome },
        None => book.allocation().of_pair(market, pair).unwrap_or(proposal).clone(),
    };
    book.seat(market, couple.clone(), (is_upset && by == Side::First).then(|| market[lost].doctor()));
    (Event::Settle { by, couple, loser: lost, losing_bid: bids[loser], price, bar: contest.bar, is_upset }, lost)
}
