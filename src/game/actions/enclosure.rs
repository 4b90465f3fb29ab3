//! What a formula can come to over a box of plays.
//!
//! Plain intervals forget that two parts of a formula move together: for x from 0 to 1, they put x − x
//! anywhere from −1 to 1. So each value is also held as a quadratic in the actions, with a bound on what
//! that leaves out. This is a *Taylor model* (Makino and Berz, 2003). A wage that one side pays and the other
//! receives then cancels exactly. Where the quadratic is the worse guide, as for `sqrt(x)` at 0 or for a
//! narrow spike, the plain interval stands alone.

use super::interval::{Interval, ROUNDING};
use super::quadratic::Quadratic;
use super::region::{MOST_ACTIONS, Region};
use crate::formula::{Arithmetic, Curve};

/// The value is in `range`, and within `error` of `shape + kink × |crease|`. In `shape`, each action runs
/// from −1 to 1 across the box.
#[derive(Clone, Copy)]
pub struct Enclosure {
    pub shape: Quadratic,
    pub kink: f64,
    pub error: f64,
    pub range: Interval,
    /// A bound on the numbers that went into it, for the rounding that they bring.
    pub size: f64,
}

/// How sure it is that every function was given a number that it has a value for. The worst comes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Domain {
    Inside,
    MayBeNegative,
    MayDivideByZero,
    Outside,
}

pub struct Encloser<'a> {
    region: &'a Region,
    variables: [usize; MOST_ACTIONS],
    /// What changes sign at the first `abs`, `min` or `max` that switches inside the box, with a bound on
    /// its size. The best plays often lie along such a crease, as when workers bunch at a tax bracket.
    pub crease: Option<(Quadratic, f64)>,
    pub domain: Domain,
    /// How far below 0 a root or a logarithm may be taken.
    pub shortfall: f64,
}

impl Enclosure {
    fn flat(range: Interval) -> Self {
        let (size, is_finite) = (range.size(), range.size().is_finite());
        let (middle, error) = if is_finite { (range.middle(), range.radius() + size * ROUNDING) } else { (0.0, size) };
        Self { shape: Quadratic::of(middle), kink: 0.0, error, range, size }
    }
}

impl<'a> Encloser<'a> {
    pub fn new(region: &'a Region) -> Self {
        Self { region, variables: region.variables(), crease: None, domain: Domain::Inside, shortfall: 0.0 }
    }

    fn crease_size(&self) -> f64 {
        if let Some((_, size)) = &self.crease { *size } else { 0.0 }
    }

    /// Keeps whichever of the quadratic and the interval says more.
    fn checked(&self, a: Enclosure) -> Enclosure {
        if a.error <= a.range.radius() + 8.0 * ROUNDING * a.range.size() && a.error.is_finite() {
            a
        } else {
            Enclosure::flat(a.range)
        }
    }

    /// With its range cut to what the quadratic allows.
    pub fn tightened(&self, mut a: Enclosure) -> Enclosure {
        let (kink, error) = (a.kink * self.crease_size(), a.error + 4.0 * ROUNDING * a.size);
        a.range.low = a.range.low.max(kink.min(0.0) - a.shape.most(-1.0) - error);
        a.range.high = a.range.high.min(kink.max(0.0) + a.shape.most(1.0) + error);
        a
    }

    /// Notes how far a root or a logarithm of `a` may be from having a value.
    fn doubt(&mut self, a: &Enclosure) {
        // Rounding can take a true 0 a hair below, and a bound comes only slowly up to one.
        let [hair, negligible] = [64.0 * ROUNDING, 1e-9].map(|share| share * a.size.min(f64::MAX));
        if a.range.high < -hair {
            self.domain = Domain::Outside;
        } else if a.range.low < -negligible {
            (self.domain, self.shortfall) = (self.domain.max(Domain::MayBeNegative), self.shortfall.max(-a.range.low));
        }
    }

    /// `|a|`, for an `a` that changes sign in the box.
    fn creased(&mut self, a: Enclosure) -> Enclosure {
        let (mut shape, kink) = (a.shape, a.kink * self.crease_size() / 2.0);
        shape.shift(kink);
        let total = |shape: &Quadratic| shape.constant().abs() + shape.sizes()[0] + shape.sizes()[1];
        let (crease, size) = *self.crease.get_or_insert((shape, total(&shape)));
        // The same crease may be written twice, or in two ways.
        let agreement =
            (1..=crease.variables).map(|variable| shape.slope(variable) * crease.slope(variable)).sum::<f64>();
        let ratio = (total(&shape) / size).copysign(agreement);
        let error = a.error + kink.abs() + total(&shape.mixed(1.0, &crease, -ratio)) + 4.0 * ROUNDING * a.size;
        self.checked(Enclosure {
            shape: Quadratic::of(0.0),
            kink: ratio.abs(),
            error,
            range: a.range.abs(),
            size: a.size,
        })
    }
}

impl Arithmetic for Encloser<'_> {
    type Value = Enclosure;

    fn constant(&mut self, value: f64) -> Enclosure {
        Enclosure { shape: Quadratic::of(value), kink: 0.0, error: 0.0, range: Interval::at(value), size: value.abs() }
    }

    fn action(&mut self, index: usize) -> Enclosure {
        let range = Interval { low: self.region.low[index], high: self.region.high[index] };
        let (shape, size) = (Quadratic::line(range.middle(), range.radius(), self.variables[index]), range.size());
        Enclosure { shape, kink: 0.0, error: size * ROUNDING, range, size }
    }

    fn sum(&mut self, a: Enclosure, b: Enclosure) -> Enclosure {
        let (shape, size) = (a.shape.mixed(1.0, &b.shape, 1.0), a.size + b.size);
        let error = a.error + b.error + size * ROUNDING;
        Enclosure { shape, kink: a.kink + b.kink, error, range: a.range.plus(b.range), size }
    }

    fn scaled(&mut self, factor: f64, a: Enclosure) -> Enclosure {
        let size = factor.abs() * a.size;
        let error = factor.abs() * a.error + size * ROUNDING;
        Enclosure { shape: a.shape.scaled(factor), kink: factor * a.kink, error, range: a.range.scaled(factor), size }
    }

    fn product(&mut self, a: Enclosure, b: Enclosure) -> Enclosure {
        // Each is a constant, a line and a rest. The quadratic leaves out a rest times a line or a rest.
        let parts = |a: &Enclosure| {
            let [line, square] = a.shape.sizes();
            (a.shape.constant(), line, square + a.kink.abs() * self.crease_size() + a.error)
        };
        let ((a0, a1, a2), (b0, b1, b2)) = (parts(&a), parts(&b));
        let size = (a0.abs() + a1 + a2) * (b0.abs() + b1 + b2);
        let error = a1 * b2 + a2 * b1 + a2 * b2 + a0.abs() * b.error + b0.abs() * a.error + 4.0 * ROUNDING * size;
        let (shape, kink) = (a.shape.times(&b.shape), a0 * b.kink + b0 * a.kink);
        self.checked(Enclosure { shape, kink, error, range: a.range.times(b.range), size })
    }

    fn of(&mut self, curve: Curve, a: Enclosure) -> Enclosure {
        let mut a = self.tightened(a);
        // Beside 0, where a curve may end, the closer bound is worth its work.
        if a.range.low < 0.0 && (curve.starts_at_zero() || matches!(curve, Curve::Power(..0.0))) {
            let least = (a.kink * self.crease_size()).min(0.0) - a.shape.scaled(-1.0).peak();
            a.range.low = a.range.low.max(least - a.error - 4.0 * ROUNDING * a.size);
        }
        let (Interval { low, high }, range) = (a.range, a.range.through(curve));
        if low < 0.0 && curve.starts_at_zero() {
            self.doubt(&a);
            return Enclosure::flat(range);
        }
        if matches!(curve, Curve::Power(..0.0)) && a.range.has_zero() {
            self.domain = self.domain.max(Domain::MayDivideByZero);
            return Enclosure::flat(range);
        }
        let centre = a.shape.constant().max(low).min(high);
        let (unit, [value, slope, square]) = curve.expansion(centre);
        let ends = [(low - centre) / unit, (high - centre) / unit];
        // With a third derivative of one sign, what the expansion misses is furthest out at the two ends.
        let missed = |end: f64, t: f64| curve.at(end) - value - t * (slope + square * t);
        let (missed, reach) =
            (Interval::around(missed(low, ends[0]), missed(high, ends[1])), ends[0].abs().max(ends[1].abs()));
        let size = range.size() + value.abs() + reach * (slope.abs() + square.abs() * reach);

        let away = self.constant(-centre);
        a = self.sum(a, away);
        if unit != 1.0 {
            a = self.scaled(1.0 / unit, a);
        }
        let (bent, straight) = (self.product(a, a), self.scaled(slope, a));
        let bent = self.scaled(square, bent);
        let mut whole = self.sum(straight, bent);
        whole.shape.shift(value + missed.middle());
        let error = whole.error + missed.radius() + 4.0 * ROUNDING * size;
        self.checked(Enclosure { error, range, size: size + whole.shape.sizes()[0] + whole.shape.sizes()[1], ..whole })
    }

    fn abs(&mut self, a: Enclosure) -> Enclosure {
        match self.tightened(a) {
            a if a.range.low >= 0.0 => a,
            a if a.range.high <= 0.0 => self.scaled(-1.0, a),
            a => self.creased(a),
        }
    }

    /// The larger is (a + b + |a − b|)/2.
    fn max(&mut self, a: Enclosure, b: Enclosure) -> Enclosure {
        let minus = self.scaled(-1.0, b);
        let gap = self.sum(a, minus);
        match self.tightened(gap) {
            gap if gap.range.low >= 0.0 => a,
            gap if gap.range.high <= 0.0 => b,
            gap => {
                let (both, gap) = (self.sum(a, b), self.creased(gap));
                let twice = self.sum(both, gap);
                let larger = self.scaled(0.5, twice);
                self.checked(Enclosure { range: a.range.max(b.range), ..larger })
            }
        }
    }
}
