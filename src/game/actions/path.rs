//! Whether the straight way between two plays can stand for the frontier between them.

use super::bounds::{weighed, weight_along};
use super::interval::Interval;
use super::region::{Actions, between};
use super::space::{Knot, Quest, Space};
use crate::formula::{Arithmetic, Curve};
use crate::game::outcome::Payoffs;

/// The way is cut into at most this many parts. An end at a peak of one payoff takes about 40.
const MOST_PARTS: usize = 100;

impl Space<'_> {
    /// Whether the way is a trade-off whose payoffs keep near the chord between those of its ends, and no
    /// play beats it by the slack. Three tenths of that may lie under the chord, and the rest over it.
    pub fn is_straight(&self, ends: [&Knot; 2]) -> bool {
        self.is_a_trade_off(ends, 0.3 * self.slack) && !self.search(&mut OverTheChord::new(ends, self.slack))
    }

    /// Whether the first side only loses along the way, the second only gains, and their payoffs never
    /// fall further than `dip` under the chord.
    pub fn is_a_trade_off(&self, ends: [&Knot; 2], dip: f64) -> bool {
        let weight = weight_along([ends[0].payoffs, ends[1].payoffs]);
        let least = if dip.is_finite() { weighed(weight, ends[0].payoffs) - dip } else { f64::NEG_INFINITY };
        let (mut from, mut ahead) = (*ends[0], vec![*ends[1]]);
        for _ in 0..MOST_PARTS {
            let Some(&to) = ahead.last() else { return true };
            let ([f0, g0], [f1, g1]) = (from.payoffs.0, to.payoffs.0);
            if f1 > f0 + self.rounding || g1 < g0 - self.rounding || weighed(weight, to.payoffs) < least {
                return false;
            }
            let mut way = Way([from.actions, to.actions]);
            let (first, second) = (self.terms[0].work_out(&mut way).change, self.terms[1].work_out(&mut way).change);
            // The sum falls from each end no faster than its slope allows, and never below the inner corner.
            let slope = first.scaled(weight).plus(second.scaled(1.0 - weight));
            let lowest = (weighed(weight, from.payoffs) + weighed(weight, to.payoffs) - slope.size()) / 2.0;
            let is_high = !dip.is_finite() || lowest.max(weighed(weight, Payoffs([f1, g0]))) >= least;
            if first.high <= self.rounding && second.low >= -self.rounding && is_high {
                from = to;
                ahead.pop();
            } else {
                ahead.push(self.knot(between(&from.actions, &to.actions, 0.5)));
            }
        }
        ahead.is_empty()
    }
}

/// Looks for a play that is well over the chord between two knots.
pub struct OverTheChord {
    ends: [Payoffs; 2],
    slack: f64,
}

impl OverTheChord {
    pub fn new(ends: [&Knot; 2], slack: f64) -> Self {
        Self { ends: [ends[0].payoffs, ends[1].payoffs], slack }
    }
}

impl Quest for OverTheChord {
    fn targets(&self) -> [Payoffs; 2] {
        [self.ends[0].raised(0.7 * self.slack), self.ends[1].raised(0.7 * self.slack)]
    }

    /// The margin is less than the targets', so that no play is too near them to tell.
    fn is_ended_by(&mut self, knot: Knot) -> bool {
        let ([a, b], lowered, weight) = (self.ends, knot.payoffs.raised(-0.5 * self.slack), weight_along(self.ends));
        lowered.first() > b.first() && lowered.second() > a.second() && weighed(weight, lowered) > weighed(weight, a)
    }
}

/// The straight way from one play to another.
struct Way([Actions; 2]);

/// The values that something takes along a way, and how much it would change over the whole way at each
/// of its slopes.
struct Sloped {
    value: Interval,
    change: Interval,
}

impl Arithmetic for Way {
    type Value = Sloped;

    fn constant(&mut self, value: f64) -> Sloped {
        Sloped { value: Interval::at(value), change: Interval::at(0.0) }
    }

    fn action(&mut self, index: usize) -> Sloped {
        let (from, to) = (self.0[0][index], self.0[1][index]);
        Sloped { value: Interval::at(from).with(Interval::at(to)), change: Interval::at(to - from) }
    }

    fn sum(&mut self, a: Sloped, b: Sloped) -> Sloped {
        Sloped { value: a.value.plus(b.value), change: a.change.plus(b.change) }
    }

    fn scaled(&mut self, factor: f64, a: Sloped) -> Sloped {
        Sloped { value: a.value.scaled(factor), change: a.change.scaled(factor) }
    }

    fn product(&mut self, a: Sloped, b: Sloped) -> Sloped {
        Sloped { value: a.value.times(b.value), change: a.change.times(b.value).plus(b.change.times(a.value)) }
    }

    fn of(&mut self, curve: Curve, a: Sloped) -> Sloped {
        let value = a.value.through(curve);
        let slope = match curve {
            Curve::Exp => value,
            Curve::Ln => a.value.through(Curve::Power(-1.0)),
            Curve::Power(power) => a.value.through(Curve::Power(power - 1.0)).scaled(power),
        };
        Sloped { value, change: slope.times(a.change) }
    }

    fn abs(&mut self, a: Sloped) -> Sloped {
        let minus = Sloped { value: a.value.scaled(-1.0), change: a.change.scaled(-1.0) };
        Sloped { value: a.value.abs(), ..self.max(a, minus) }
    }

    fn max(&mut self, a: Sloped, b: Sloped) -> Sloped {
        match () {
            () if a.value.low >= b.value.high => a,
            () if b.value.low >= a.value.high => b,
            () => Sloped { value: a.value.max(b.value), change: a.change.with(b.change) },
        }
    }
}
