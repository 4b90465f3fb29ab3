//! The terms of a game in which the second agent pays the first a price.

use super::Payoffs;

#[derive(Clone, Copy, Debug)]
pub struct Transfer {
    /// The payoffs at price 0.
    pub base: Payoffs,
    /// The ends of the price range, infinite when there is none.
    pub lowest: f64,
    pub highest: f64,
}

impl Transfer {
    pub fn payoffs_at(&self, price: f64) -> Payoffs {
        Payoffs([self.base.first() + price, self.base.second() - price])
    }

    /// What the two get together, at any price.
    pub fn total(&self) -> f64 {
        self.base.first() + self.base.second()
    }

    pub fn is_bounded(&self) -> bool {
        self.lowest.is_finite()
    }

    pub fn is_in_range(&self, price: f64) -> bool {
        (self.lowest..=self.highest).contains(&price)
    }
}
