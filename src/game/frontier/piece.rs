//! One stretch of a frontier: a point, a segment or an arc of a parabola.

use crate::game::matrix::Cell;
use crate::game::outcome::blend;
use crate::game::{Demand, Payoffs, Side};
use crate::number::Tolerance;

/// The family of plays, indexed from 0 to 1, that traces a piece.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// One option of a menu, or one equilibrium.
    Listed(usize),
    /// Rounds shared between two cells.
    Alternation([Cell; 2]),
    /// Each side mixes two actions; the weights on their second actions move along a line.
    Subgame { actions: [[usize; 2]; 2], from: [f64; 2], to: [f64; 2] },
}

/// Payoffs as `t` runs from 0 to 1. In a frontier, the first side's fall and the second's rise.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub source: Source,
    /// The part of the source in use.
    span: [f64; 2],
    pub start: Payoffs,
    pub end: Payoffs,
    /// The coefficients of t².
    pub bend: Payoffs,
}

/// A point of a piece.
#[derive(Clone, Copy, Debug)]
pub struct Spot<'a> {
    pub piece: &'a Piece,
    t: f64,
    pub payoffs: Payoffs,
}

impl Spot<'_> {
    pub fn source_position(&self) -> f64 {
        blend(self.piece.span[0], self.piece.span[1], self.t)
    }
}

impl Piece {
    pub fn straight(source: Source, start: Payoffs, end: Payoffs) -> Self {
        Self { source, span: [0.0, 1.0], start, end, bend: Payoffs::default() }
    }

    pub fn curved(source: Source, start: Payoffs, end: Payoffs, bend: Payoffs) -> Self {
        Self { bend, ..Self::straight(source, start, end) }
    }

    pub fn is_straight(&self) -> bool {
        self.bend == Payoffs::default()
    }

    pub fn scale(&self) -> f64 {
        self.start.scale().max(self.end.scale())
    }

    pub fn at(&self, t: f64) -> Payoffs {
        let chord = self.start.toward(self.end, t);
        Payoffs::from_fn(|side| chord[side] + self.bend[side] * t * (t - 1.0))
    }

    fn spot(&self, t: f64) -> Spot<'_> {
        Spot { piece: self, t, payoffs: self.at(t) }
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        Self {
            source: self.source,
            span: [from, to].map(|t| blend(self.span[0], self.span[1], t)),
            start: self.at(from),
            end: self.at(to),
            bend: Payoffs::from_fn(|side| self.bend[side] * (to - from).powi(2)),
        }
    }

    /// The piece turned to run in the frontier's direction, or `None` if it trades nothing off.
    pub fn as_trade_off(&self) -> Option<Self> {
        let [first, second] = Side::BOTH.map(|side| self.end[side] - self.start[side]);
        if first < 0.0 && second > 0.0 {
            Some(*self)
        } else {
            (first > 0.0 && second < 0.0).then(|| self.part(1.0, 0.0))
        }
    }

    /// Where the payoff of `side` turns round, if it does.
    pub fn turning_point(&self, side: Side) -> Option<f64> {
        let t = 0.5 - (self.end[side] - self.start[side]) / (2.0 * self.bend[side]);
        (t > 0.0 && t < 1.0).then_some(t)
    }

    /// The most that `side` gets anywhere on the piece.
    pub fn peak(&self, side: Side) -> f64 {
        [self.start, self.end][side][side]
    }

    /// Where `side` gets `level`, or the nearest end.
    pub fn position_of(&self, side: Side, level: f64) -> f64 {
        let change = self.end[side] - self.start[side];
        let wanted = level - self.start[side];
        let fraction = wanted / change;
        if fraction >= 1.0 {
            return 1.0;
        }
        if fraction > 0.0 {
            // The form of the quadratic formula that stays accurate as the bend vanishes.
            let (bend, slope) = (self.bend[side] / change, 1.0 - self.bend[side] / change);
            let root = (slope * slope + 4.0 * bend * fraction).max(0.0).sqrt();
            return (2.0 * fraction / (slope + root)).clamp(0.0, 1.0);
        }
        0.0
    }

    pub fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Spot<'_>> {
        let partner = side.other();
        if !demand.is_met(self.peak(partner), tolerance) {
            return None;
        }
        // Snapping to an end keeps a pure play pure, whatever the rounding in the demand.
        let [greediest, kindest] = side.arrange(0.0, 1.0);
        let t = if tolerance.reaches(self.at(greediest)[partner], demand.level()) {
            greediest
        } else if tolerance.reaches(demand.level(), self.peak(partner)) {
            kindest
        } else {
            self.position_of(partner, demand.level())
        };
        Some(self.spot(t))
    }

    /// The positions between which both sides get at least `least`.
    fn range_above(&self, least: Payoffs, tolerance: Tolerance) -> Option<[f64; 2]> {
        let [from, to] = Side::BOTH.map(|side| self.best(side, Demand::AtLeast(least[side.other()]), tolerance));
        let (from, to) = (from?, to?);
        let fitting = [from, to].into_iter().find(|spot| spot.payoffs.meets(least, tolerance))?;
        Some(if from.t <= to.t { [from.t, to.t] } else { [fitting.t; 2] })
    }

    pub fn above(&self, least: Payoffs, tolerance: Tolerance) -> Option<Self> {
        self.range_above(least, tolerance).map(|[from, to]| self.part(from, to))
    }

    pub fn nearest(&self, target: Payoffs, least: Payoffs, tolerance: Tolerance) -> Option<Spot<'_>> {
        let [from, to] = self.range_above(least, tolerance)?;
        let along = |point: Payoffs| -> f64 {
            let term = |s: Side| (point[s] - self.start[s]) * (self.end[s] - self.start[s]);
            term(Side::First) + term(Side::Second)
        };
        // `max` also discards the NaN that a single point gives.
        Some(self.spot((along(target) / along(self.end)).max(from).min(to)))
    }

    /// Points of the piece whose chords stay within `error` of it along both axes.
    pub fn polyline(&self, error: f64) -> Vec<Payoffs> {
        let mut points = vec![self.start];
        if self.start != self.end {
            self.trace(error, 20, &mut points);
        }
        points
    }

    fn trace(&self, error: f64, depth: u32, points: &mut Vec<Payoffs>) {
        // The arc lies in the triangle of its ends and its Bézier control point, so no gap
        // between arc and chord is wider than that point's.
        let [run, rise] = Side::BOTH.map(|side| (self.end[side] - self.start[side]).abs());
        let offset = (self.bend.first() * rise + self.bend.second() * run).abs() / 2.0;
        if depth == 0 || self.is_straight() || offset <= error * run.min(rise) {
            points.push(self.end);
        } else {
            self.part(0.0, 0.5).trace(error, depth - 1, points);
            self.part(0.5, 1.0).trace(error, depth - 1, points);
        }
    }
}
