//! The most that an agent could get outside its couples.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::game::Demand;
use crate::machine::{Book, Reservation};
use crate::market::{AgentId, Couple, PairId, PairMarket};

/// A hospital is asked once for each seat in every round, so from this many it keeps its offers sorted.
const MANY_SEATS: usize = 32;

/// For each large hospital, what each doctor outside it could give it.
#[derive(Clone, Debug, PartialEq)]
pub struct OutsideOffers(BTreeMap<AgentId, BTreeSet<(i64, Reverse<PairId>)>>);

/// An outsider would take a hospital's free seat and replace nobody, so is no threat to anyone.
pub fn has_room(market: &PairMarket, book: &Book, agent: AgentId) -> bool {
    market.agents.is_hospital(agent) && book.has_free_seat(market, agent)
}

/// What the agent could get from someone it is not with, while giving them more than ε extra.
fn offer(market: &PairMarket, book: &Book, pair: PairId, agent: AgentId) -> Option<f64> {
    let demand = Demand::MoreThan(book.bar(market[pair].partner_of(agent)) + market.precision.epsilon);
    market.most(pair, agent, demand).filter(|_| book.allocation().of_pair(market, pair).is_none())
}

/// A key that sorts as the pair's offer to its hospital does, with the first declared highest on a tie.
fn key(market: &PairMarket, book: &Book, pair: PairId) -> Option<(i64, Reverse<PairId>)> {
    let bits = (offer(market, book, pair, market[pair].hospital())? + 0.0).to_bits() as i64;
    Some((if bits < 0 { bits ^ i64::MAX } else { bits }, Reverse(pair)))
}

impl OutsideOffers {
    pub fn new(market: &PairMarket, book: &Book) -> Self {
        let is_large =
            |&hospital: &AgentId| market.agents[hospital].quota >= MANY_SEATS && !book.has_free_seat(market, hospital);
        let offers = |hospital| market.pairs_of(hospital).iter().filter_map(|&pair| key(market, book, pair)).collect();
        Self(market.agents.hospitals().filter(is_large).map(|hospital| (hospital, offers(hospital))).collect())
    }

    /// Records a couple's new play in the book, and what its doctor could now offer elsewhere.
    pub fn replay(&mut self, market: &PairMarket, book: &mut Book, couple: Couple) {
        let pairs = if self.0.is_empty() { &[] } else { market.pairs_of(market[couple.pair].doctor()) };
        for &pair in pairs {
            self.0.get_mut(&market[pair].hospital()).and_then(|offers| offers.take(&key(market, book, pair)?));
        }
        book.seat(market, couple, None);
        for &pair in pairs {
            self.0.entry(market[pair].hospital()).and_modify(|offers| offers.extend(key(market, book, pair)));
        }
    }

    pub fn reservation(&self, market: &PairMarket, book: &Book, agent: AgentId) -> Reservation {
        let mut best = Reservation { payoff: market.agents[agent].irp, pair: None };
        let pairs = match self.0.get(&agent) {
            Some(offers) => offers.last().map_or(&[][..], |(_, Reverse(pair))| std::slice::from_ref(pair)),
            None if has_room(market, book, agent) => &[],
            None => market.pairs_of(agent),
        };
        for &pair in pairs {
            if let Some(payoff) = offer(market, book, pair, agent).filter(|&payoff| payoff > best.payoff) {
                // Within rounding the figure still rises, but the partner named stays the first.
                let is_better = market.precision.tolerance.exceeds(payoff, best.payoff);
                best = Reservation { payoff, pair: if is_better { Some(pair) } else { best.pair } };
            }
        }
        best
    }

    pub fn bytes(&self) -> usize {
        self.0.values().map(|offers| 24 * offers.len()).sum()
    }
}
