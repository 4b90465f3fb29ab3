//! What a turn has worked out so far, as its panes read it.

use super::machine::{Contest, Deferred, Turn, by_bid};
use crate::game::{Demand, Outcome, Side};
use crate::market::{AgentId, PairId, PairMarket};
use crate::view::words::PairWords;

#[derive(Clone, Copy)]
pub struct Seen<'a> {
    pub w: PairWords<'a>,
    pub machine: &'a Deferred,
    pub turn: &'a Turn,
    pub by: Side,
}

impl<'a> Seen<'a> {
    pub fn of(market: &'a PairMarket, machine: &'a Deferred) -> Option<Self> {
        Some(Self { w: PairWords::new(market), machine, turn: machine.turn()?, by: machine.side() })
    }

    /// What a rival has before the bidding: its proposal, or its seat.
    pub fn opening(self, contest: &Contest, who: usize) -> Option<&'a Outcome> {
        let held = self.machine.book().allocation().of_pair(self.w.market, contest.pairs[who]);
        held.or(self.turn.proposal.as_ref().map(|offer| &offer.0)).map(|couple| &couple.outcome)
    }

    /// `bids 7 − 5.5 = 1.5`.
    pub fn bid(self, pair: PairId, play: &Outcome) -> String {
        let (keeps, gives) = (play.payoffs[self.by], play.payoffs[self.by.other()]);
        format!("bids {}", self.w.what_is_left(pair, &[keeps], gives).unwrap_or_else(|| self.w.num(gives)))
    }

    /// `wins by 2`.
    pub fn win(self, [first, second]: [f64; 2]) -> String {
        match self.w.market.precision.tolerance.same(first, second) {
            true => "wins the tie".into(),
            false => format!("wins by {}", self.w.num((first - second).abs())),
        }
    }

    /// The receiver's bar in this pair, as the turn found it.
    pub fn bar_in(self, pair: PairId) -> f64 {
        let now = || self.machine.book().bar(self.w.market[pair].agents[self.by.other()]);
        self.turn.proposal.as_ref().map_or_else(now, |offer| offer.1.bar)
    }

    /// The winner's pair and its play, once the competition is settled.
    pub fn deal_made(self, contest: &Contest) -> Option<(PairId, Outcome)> {
        let (pair, outcome) = self.in_play().filter(|_| contest.price.is_some())?;
        Some((pair, outcome?))
    }

    /// Where the proposer could go, with each bar as the turn found it.
    pub fn open_to(self, proposer: AgentId) -> Vec<(PairId, f64)> {
        let (market, turn) = (self.w.market, self.turn);
        let (book, receiver) = (self.machine.book(), |pair: PairId| market[pair].partner_of(proposer));
        let with_bar = |&pair: &PairId| match &turn.proposal {
            Some((proposal, seat)) if market[proposal.pair].agents.contains(&receiver(pair)) => {
                turn.contest.is_none().then_some((pair, seat.bar))
            }
            _ => book.allocation().of_pair(market, pair).is_none().then(|| (pair, book.bar(receiver(pair)))),
        };
        market.pairs_of(proposer).iter().filter_map(with_bar).filter(|open| open.1.is_finite()).collect()
    }

    /// The play with which a rival makes its bid.
    pub fn bid_of(self, contest: &Contest, who: usize) -> Option<Outcome> {
        let (market, pair) = (self.w.market, contest.pairs[who]);
        market.best(pair, market[pair].agents[self.by.other()], Demand::AtLeast(contest.reservations?[who].payoff))
    }

    /// The pair to show where there is room for one, with its play at this step: the proposal, the losing
    /// bid unless it is a plain sum, or the winner's deal. Before any proposal it is the proposer's first pair.
    pub fn in_play(self) -> Option<(PairId, Option<Outcome>)> {
        let (Self { w, machine, turn, .. }, market) = (self, self.w.market);
        Some(match (&turn.proposal, turn.contest) {
            (_, Some(Contest { pairs, bids: Some(bids), price: Some(_), .. })) => {
                let pair = pairs[by_bid(market, bids)[0]];
                (pair, machine.book().allocation().of_pair(market, pair).map(|couple| couple.outcome.clone()))
            }
            (_, Some(contest @ Contest { pairs, bids: Some(bids), .. })) => {
                let [winner, loser] = by_bid(market, bids);
                let keeps = contest.reservations?[loser].payoff;
                let is_a_sum = w.surplus_less(pairs[loser], &[keeps], bids[loser]).is_some();
                let who = if is_a_sum || market[pairs[loser]].game.fixed_payoffs().is_some() { winner } else { loser };
                (pairs[who], self.bid_of(&contest, who))
            }
            (Some((proposal, _)), _) => (proposal.pair, Some(proposal.outcome.clone())),
            (None, _) => (*market.pairs_of(turn.proposer).first()?, None),
        })
    }
}
