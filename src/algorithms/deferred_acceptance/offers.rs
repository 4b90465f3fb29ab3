//! Finds a proposer's best partner without scanning them all.
//!
//! Bars only rise, so what it can keep only falls. A stale figure is therefore an upper bound,
//! and only those at the top of its heap need refreshing.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use crate::game::{Demand, Side};
use crate::machine::Book;
use crate::market::{AgentId, PairId, PairMarket};

/// The most a proposer keeps while giving the receiver its bar + ε.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offer {
    pub keeps: f64,
    pub pair: PairId,
    pub receiver: AgentId,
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

/// The offer in this pair at this bar, unless no play gives the receiver enough.
#[inline]
pub fn offer(market: &PairMarket, pair: PairId, side: Side, bar: f64) -> Option<Offer> {
    if bar == f64::INFINITY {
        return None;
    }
    let demand = Demand::AtLeast(bar + market.precision.epsilon);
    let keeps = market[pair].game.most(side, demand, market.precision.tolerance)?;
    Some(Offer { keeps, pair, receiver: market[pair].agents[side.other()] })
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
    /// A hospital that has lost this pair's doctor may bid for her again.
    pub fn reopen(&mut self, market: &PairMarket, book: &Book, pair: PairId) {
        let [doctor, hospital] = market[pair].agents;
        if let Some(Some(heap)) = self.heaps.get_mut(hospital.index()) {
            heap.extend(offer(market, pair, Side::Second, book.bar(doctor)));
        }
    }

    /// The proposer's best offer outside `except` and those it holds: to the first declared on a tie.
    pub fn best(
        &mut self,
        market: &PairMarket,
        book: &Book,
        proposer: AgentId,
        except: Option<PairId>,
    ) -> Option<Offer> {
        if self.heaps.len() <= proposer.index() {
            self.heaps.resize(market.agents.len(), None);
        }
        let side = if market.agents.is_hospital(proposer) { Side::Second } else { Side::First };
        let current = |pair: PairId, receiver: AgentId| {
            let is_held = side == Side::Second && book.allocation().joins([receiver, proposer]);
            if is_held { None } else { offer(market, pair, side, book.bar(receiver)) }
        };
        let heap = self.heaps[proposer].get_or_insert_with(|| {
            let pairs = market.pairs_of(proposer);
            let mut offers = Vec::with_capacity(pairs.len());
            offers.extend(pairs.iter().filter_map(|&pair| current(pair, market[pair].agents[side.other()])));
            offers.into()
        });
        let tolerance = market.precision.tolerance;
        let mut most = f64::NEG_INFINITY;
        while let Some(mut top) = heap.peek_mut().filter(|top| tolerance.reaches(top.keeps, most)) {
            match current(top.pair, top.receiver) {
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
