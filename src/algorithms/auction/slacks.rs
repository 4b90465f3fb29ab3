//! How far prices must rise in this turn before each hospital is demanded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A loop over this many numbers at once becomes a few vector instructions.
const LANES: usize = 8;

/// Hospitals go by their places, from 0.
#[derive(Clone, Debug, Default)]
pub struct Slacks {
    /// Each hospital's price as the turn began. It is infinite once the hospital is demanded.
    prices: Vec<f64>,
    slacks: Vec<f64>,
    /// Of the slacks, after [`Self::offer_row`].
    least: f64,
    /// For [`Self::offer`]: each slack as its bits, which sort as it does, and who offered the best.
    heap: BinaryHeap<Reverse<(u64, usize)>>,
    offerers: Vec<usize>,
}

/// It follows from the rest of the state.
impl PartialEq for Slacks {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

fn lower(a: f64, b: f64) -> f64 {
    // `f64::min` looks after NaN, and is not one instruction.
    if b < a { b } else { a }
}

/// The most that a doctor with these surpluses could keep at these prices.
pub fn most_kept(surpluses: &[f64], prices: &[f64]) -> f64 {
    let ((surpluses, last_surpluses), (prices, last_prices)) =
        (surpluses.as_chunks::<LANES>(), prices.as_chunks::<LANES>());
    let mut losses = [f64::INFINITY; LANES];
    for (surpluses, prices) in surpluses.iter().zip(prices) {
        (0..LANES).for_each(|lane| losses[lane] = lower(losses[lane], prices[lane] - surpluses[lane]));
    }
    let last = last_prices.iter().zip(last_surpluses).map(|(price, surplus)| price - surplus);
    0.0 - losses.into_iter().chain(last).fold(f64::INFINITY, lower)
}

impl Slacks {
    pub fn begin(&mut self, prices: &[f64]) {
        self.prices.clear();
        self.prices.extend(prices);
        self.slacks.clear();
        self.slacks.resize(prices.len(), f64::INFINITY);
        self.offerers.resize(prices.len(), 0);
        self.heap.clear();
        self.least = f64::INFINITY;
    }

    /// For a doctor who has a surplus with every hospital, and who kept `keeps` before any rise.
    pub fn offer_row(&mut self, keeps: f64, surpluses: &[f64]) {
        let (slacks, last_slacks) = self.slacks.as_chunks_mut::<LANES>();
        let ((prices, last_prices), (surpluses, last_surpluses)) =
            (self.prices.as_chunks::<LANES>(), surpluses.as_chunks::<LANES>());
        let mut least = [f64::INFINITY; LANES];
        for ((slacks, prices), surpluses) in slacks.iter_mut().zip(prices).zip(surpluses) {
            for lane in 0..LANES {
                slacks[lane] = lower(slacks[lane], keeps + prices[lane] - surpluses[lane]);
                least[lane] = lower(least[lane], slacks[lane]);
            }
        }
        for ((slack, price), surplus) in last_slacks.iter_mut().zip(last_prices).zip(last_surpluses) {
            *slack = lower(*slack, keeps + price - surplus);
        }
        self.least = least.iter().chain(&*last_slacks).copied().fold(f64::INFINITY, lower);
    }

    /// The same for one hospital, in a market where not all can pair.
    pub fn offer(&mut self, offerer: usize, keeps: f64, hospital: usize, surplus: f64) {
        let slack = (keeps + self.prices[hospital] - surplus).max(0.0) + 0.0;
        if slack < self.slacks[hospital] {
            (self.slacks[hospital], self.offerers[hospital]) = (slack, offerer);
            self.heap.push(Reverse((slack.to_bits(), hospital)));
        }
    }

    /// The one whose [`Self::offer`] gave this hospital its slack.
    pub fn offerer(&self, hospital: usize) -> usize {
        self.offerers[hospital]
    }

    pub fn least(&mut self) -> f64 {
        while let Some(&Reverse((bits, hospital))) = self.heap.peek() {
            if self.slacks[hospital].to_bits() == bits {
                return self.slacks[hospital];
            }
            self.heap.pop();
        }
        self.least
    }

    /// Moves to `taken` the hospitals that this rise brings into demand, and stops after one that ends the turn.
    pub fn take(&mut self, rise: f64, taken: &mut Vec<usize>, is_last: impl Fn(usize) -> bool) {
        if self.least <= rise {
            // A row is offered before the next look, since every hospital taken is full.
            self.least = f64::INFINITY;
            for chunk in 0..self.slacks.len().div_ceil(LANES) {
                let places = chunk * LANES..self.slacks.len().min((chunk + 1) * LANES);
                let has_any = |slacks: &[f64; LANES]| slacks.iter().fold(false, |any, &slack| any | (slack <= rise));
                if !self.slacks[places.start..].first_chunk().is_none_or(has_any) {
                    continue;
                }
                for hospital in places {
                    if self.slacks[hospital] <= rise && is_last(self.remove(hospital, taken)) {
                        return;
                    }
                }
            }
        }
        while self.least() <= rise
            && let Some(Reverse((_, hospital))) = self.heap.pop()
            && !is_last(self.remove(hospital, taken))
        {}
    }

    fn remove(&mut self, hospital: usize, taken: &mut Vec<usize>) -> usize {
        (self.slacks[hospital], self.prices[hospital]) = (f64::INFINITY, f64::INFINITY);
        taken.push(hospital);
        hospital
    }
}
