//! The words of the frontier question: who asks, what the partner must get, and the answer.

use std::ops::{Index, IndexMut};

use super::Play;
use crate::number::Tolerance;

/// A place in a couple. The first agent picks the row and receives a transfer's price.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    First,
    Second,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::First, Self::Second];

    pub fn other(self) -> Self {
        match self {
            Self::First => Self::Second,
            Self::Second => Self::First,
        }
    }

    /// `own` in this side's place and `partner` in the other.
    pub fn arrange<T>(self, own: T, partner: T) -> [T; 2] {
        match self {
            Self::First => [own, partner],
            Self::Second => [partner, own],
        }
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}

/// A number for each side of a couple: a point of the payoff plane.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Payoffs(pub [f64; 2]);

impl Payoffs {
    pub fn from_fn(mut payoff: impl FnMut(Side) -> f64) -> Self {
        // An array's `map` is not always inlined, and this is in every inner loop.
        Self([payoff(Side::First), payoff(Side::Second)])
    }

    pub fn first(self) -> f64 {
        self.0[0]
    }

    pub fn second(self) -> f64 {
        self.0[1]
    }

    pub fn scale(self) -> f64 {
        self.first().abs().max(self.second().abs())
    }

    /// Whether both sides get at least `floors`.
    pub fn meets(self, floors: Self, tolerance: Tolerance) -> bool {
        Side::BOTH.iter().all(|&side| tolerance.reaches(self[side], floors[side]))
    }

    /// With this much more for both sides.
    pub fn raised(self, by: f64) -> Self {
        Self([self.0[0] + by, self.0[1] + by])
    }

    pub fn distance(self, other: Self) -> f64 {
        (self.first() - other.first()).hypot(self.second() - other.second())
    }

    /// The point a fraction `t` of the way to `other`. Exact at both ends.
    pub fn toward(self, other: Self, t: f64) -> Self {
        Self::from_fn(|side| blend(self[side], other[side], t))
    }
}

impl Index<Side> for Payoffs {
    type Output = f64;
    fn index(&self, side: Side) -> &f64 {
        &self.0[side as usize]
    }
}

/// What the partner must get.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Demand {
    AtLeast(f64),
    MoreThan(f64),
}

impl Demand {
    pub const NOTHING: Self = Self::AtLeast(f64::NEG_INFINITY);

    pub fn level(self) -> f64 {
        let (Self::AtLeast(level) | Self::MoreThan(level)) = self;
        level
    }

    pub fn is_met(self, payoff: f64, tolerance: Tolerance) -> bool {
        match self {
            Self::AtLeast(level) => tolerance.reaches(payoff, level),
            Self::MoreThan(level) => tolerance.exceeds(payoff, level),
        }
    }
}

/// A play with its payoffs.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub payoffs: Payoffs,
    pub play: Play,
}

impl Outcome {
    pub fn fixed(payoffs: Payoffs) -> Self {
        Self { payoffs, play: Play::fixed() }
    }
}

pub(super) fn blend(from: f64, to: f64, t: f64) -> f64 {
    if t == 1.0 { to } else { from + (to - from) * t }
}

pub(super) fn blend_all(from: &[f64], to: &[f64], t: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(&from, &to)| blend(from, to, t)).collect()
}

/// The strategy that plays `actions[1]` with probability `weight`, and `actions[0]` otherwise.
pub(super) fn mix_of_two(count: usize, actions: [usize; 2], weight: f64) -> Vec<f64> {
    let mut mix = vec![0.0; count];
    mix[actions[0]] += 1.0 - weight;
    mix[actions[1]] += weight;
    mix
}

pub(super) fn pure(count: usize, action: usize) -> Vec<f64> {
    mix_of_two(count, [action; 2], 0.0)
}
