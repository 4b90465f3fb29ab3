//! The one place that decides when two floating-point payoffs are equal.

/// The gap below which two payoffs count as equal. It scales with the payoffs, so changing a
/// market's unit changes no decision.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(f64);

impl Tolerance {
    /// Plain floating-point comparison.
    pub const NONE: Self = Self(0.0);

    /// For probabilities and weights.
    pub const SHARES: Self = Self(1e-11);

    /// The smallest ε that stays a thousand tolerances wide among payoffs as large as `scale`.
    pub fn smallest_epsilon(scale: f64) -> f64 {
        scale * 1e-11
    }

    /// For a market: far below ε, and far above the rounding of its largest payoff.
    pub fn for_market(scale: f64, epsilon: f64) -> Self {
        let scale = scale.max(epsilon);
        Self((epsilon * 1e-7).clamp(scale * 1e-14, scale * 1e-10))
    }

    /// For a few operations on numbers as large as `scale`.
    pub fn rounding(scale: f64) -> Self {
        Self(scale * 1e-13)
    }

    pub fn gap(self) -> f64 {
        self.0
    }

    /// `a > b`, by more than rounding.
    pub fn exceeds(self, a: f64, b: f64) -> bool {
        a > b + self.0
    }

    /// `a >= b`, up to rounding.
    pub fn reaches(self, a: f64, b: f64) -> bool {
        a >= b - self.0
    }

    pub fn same(self, a: f64, b: f64) -> bool {
        (a - b).abs() <= self.0
    }

    /// A hashable stand-in that near-equal values almost always share.
    pub fn bucket(self, value: f64) -> i64 {
        (value / (self.0 * 16.0)).round() as i64
    }

    /// Strips rounding noise for export: 1.8000000000000003 becomes 1.8, and 1/3 is left alone.
    pub fn tidy(self, value: f64) -> f64 {
        if value.fract() == 0.0 {
            return value + 0.0;
        }
        let places = (-(self.0 * 1e2).log10()).floor().clamp(0.0, 300.0) as usize;
        match format!("{value:.places$}").parse::<f64>() {
            // Adding zero turns -0 into 0.
            Ok(short) if (short - value).abs() <= self.0 / 10.0 => short + 0.0,
            _ => value + 0.0,
        }
    }
}
