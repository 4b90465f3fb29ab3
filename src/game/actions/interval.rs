//! Arithmetic on ranges. Each result holds every value that its operands could give, rounding included.

use crate::formula::Curve;

/// A bound on the relative error of one operation. libm's are within one unit of the last place.
pub const ROUNDING: f64 = 2.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    const EVERYTHING: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    pub fn at(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// From the results of two rounded operations, in either order.
    pub fn around(a: f64, b: f64) -> Self {
        let (low, high) = if a < b { (a, b) } else { (b, a) };
        let (low, high) = (low - low.abs().min(f64::MAX) * ROUNDING, high + high.abs().min(f64::MAX) * ROUNDING);
        if low <= high { Self { low, high } } else { Self::EVERYTHING }
    }

    pub fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    pub fn middle(self) -> f64 {
        self.low / 2.0 + self.high / 2.0
    }

    pub fn radius(self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    pub fn has_zero(self) -> bool {
        self.low <= 0.0 && self.high >= 0.0
    }

    pub fn with(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn plus(self, other: Self) -> Self {
        Self::around(self.low + other.low, self.high + other.high)
    }

    /// An infinite end stands for numbers that are large but finite, so 0 times it is 0.
    pub fn scaled(self, factor: f64) -> Self {
        let times = |end: f64| if end == 0.0 || factor == 0.0 { 0.0 } else { end * factor };
        Self::around(times(self.low), times(self.high))
    }

    pub fn times(self, other: Self) -> Self {
        self.scaled(other.low).with(self.scaled(other.high))
    }

    pub fn abs(self) -> Self {
        Self { low: self.low.max(-self.high).max(0.0), high: self.size() }
    }

    pub fn max(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    /// Where the curve has no value below 0, anything there counts as 0.
    pub fn through(self, curve: Curve) -> Self {
        let least = if self.low < 0.0 && curve.starts_at_zero() { 0.0 } else { f64::NEG_INFINITY };
        // Adding zero turns −0, whose reciprocal is −∞, into 0.
        let (low, high) = (self.low.max(least) + 0.0, self.high.max(least) + 0.0);
        let ends = Self::around(curve.at(low), curve.at(high));
        match curve {
            Curve::Power(power) if low < 0.0 && high >= 0.0 && power < 0.0 => Self::EVERYTHING,
            Curve::Power(_) if low < 0.0 && high >= 0.0 => ends.with(Self::at(0.0)),
            _ => ends,
        }
    }
}
