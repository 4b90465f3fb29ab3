//! Finds a doctor's best hospital without scanning them all.
//!
//! Bars only rise, so what she can keep only falls. A stale figure is therefore an upper bound,
//! and only those at the top of her heap need refreshing.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use crate::game::{Demand, Side};
use crate::machine::Book;
use crate::market::{AgentId, PairId, PairMarket};

/// The most a doctor keeps at a hospital while giving it its bar + ε.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    pub keeps: f64,
    pub pair: PairId,
    pub hospital: AgentId,
}

impl Eq for Offer {}

impl Ord for Offer {
    fn cmp(&self, other: &Self) -> Ordering {
        self.keeps.total_cmp(&other.keeps)
    }
}

impl PartialOrd for Offer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The offer in this pair at this bar, unless no play gives the hospital enough.
#[inline]
pub fn offer(market: &PairMarket, pair: PairId, bar: f64) -> Option<Offer> {
    if bar == f64::INFINITY {
        return None;
    }
    let demand = Demand::AtLeast(bar + market.precision.epsilon);
    let keeps = market[pair].game.most(Side::First, demand, market.precision.tolerance)?;
    Some(Offer { keeps, pair, hospital: market[pair].hospital() })
}

/// A cache: its answers depend on the bars alone. So copies start empty and all compare equal,
/// which keeps checkpoints small.
#[derive(Debug, Default)]
pub struct OfferHeaps {
    heaps: Vec<Option<BinaryHeap<Offer>>>,
    fresh: Vec<Offer>,
}

impl Clone for OfferHeaps {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl PartialEq for OfferHeaps {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl OfferHeaps {
    /// The doctor's best offer outside `except`: at the first declared hospital on a tie.
    pub fn best(&mut self, market: &PairMarket, book: &Book, doctor: AgentId, except: Option<PairId>) -> Option<Offer> {
        if self.heaps.len() <= doctor.index() {
            self.heaps.resize(market.agents.people(), None);
        }
        let heap = self.heaps[doctor].get_or_insert_with(|| {
            let pairs = market.pairs_of(doctor);
            let mut offers = Vec::with_capacity(pairs.len());
            offers.extend(pairs.iter().filter_map(|&pair| offer(market, pair, book.bar(market[pair].hospital()))));
            offers.into()
        });
        let tolerance = market.precision.tolerance;
        let mut most = f64::NEG_INFINITY;
        while let Some(mut top) = heap.peek_mut().filter(|top| tolerance.reaches(top.keeps, most)) {
            match offer(market, top.pair, book.bar(top.hospital)) {
                Some(now) if now.keeps < top.keeps => *top = now,
                now => {
                    PeekMut::pop(top);
                    self.fresh.extend(now);
                    most = now.filter(|now| Some(now.pair) != except).map_or(most, |now| most.max(now.keeps));
                }
            }
        }
        let tied = self.fresh.iter().filter(|o| Some(o.pair) != except && tolerance.reaches(o.keeps, most));
        let best = tied.min_by_key(|offer| offer.pair).copied();
        heap.extend(self.fresh.drain(..));
        best
    }
}
