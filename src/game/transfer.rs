//! A game in which the second agent pays the first a price.

use super::{Demand, Outcome, Payoffs, Play, Side};
use crate::number::Tolerance;

#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    /// The payoffs at price 0.
    pub base: Payoffs,
    /// The ends of the price range, infinite when there is none.
    pub lowest: f64,
    pub highest: f64,
}

impl Transfer {
    pub fn payoffs(&self, price: f64) -> Payoffs {
        Payoffs([self.base.first() + price, self.base.second() - price])
    }

    pub fn at(&self, price: f64) -> Outcome {
        Outcome { payoffs: self.payoffs(price), play: Play::Price(price) }
    }

    pub fn is_bounded(&self) -> bool {
        self.lowest.is_finite()
    }

    #[inline]
    pub(super) fn best_price(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<f64> {
        let (kindest, price) = match side {
            Side::First => (self.lowest, self.base.second() - demand.level()),
            Side::Second => (self.highest, demand.level() - self.base.first()),
        };
        demand.is_met(self.payoffs(kindest)[side.other()], tolerance).then(|| price.max(self.lowest).min(self.highest))
    }

    /// A price range is often made huge to mean "no limit", and only its nearest price is sure
    /// to be paid, so only that one counts.
    pub(super) fn scale(&self) -> f64 {
        let nearest_price = 0f64.max(self.lowest).min(self.highest);
        self.base.scale().max(nearest_price.abs())
    }

    pub(super) fn outline(&self, least: Payoffs) -> Vec<Payoffs> {
        let ends = [self.base.second() - least.second(), least.first() - self.base.first()];
        ends.map(|price| self.payoffs(price.max(self.lowest).min(self.highest))).to_vec()
    }
}
