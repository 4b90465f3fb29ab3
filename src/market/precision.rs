//! How fine a market's distinctions are.

use crate::number::{Numbers, Tolerance};

/// The gain that matters in a market, and the gap that is only rounding.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    pub epsilon: f64,
    pub tolerance: Tolerance,
    /// The size of the market's largest number.
    pub scale: f64,
}

impl Precision {
    pub fn new(epsilon: f64, scale: f64) -> Self {
        Self { epsilon, tolerance: Tolerance::for_market(scale, epsilon), scale }
    }

    pub fn numbers(self) -> Numbers {
        Numbers::new(self.tolerance, self.epsilon)
    }

    /// Whether `new` is more than ε above `old`.
    pub fn gains(self, new: f64, old: f64) -> bool {
        self.tolerance.exceeds(new, old + self.epsilon)
    }
}
