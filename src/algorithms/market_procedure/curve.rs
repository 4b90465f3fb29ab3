//! A continuous, strictly decreasing frontier in exact arithmetic.

use crate::game::Side;
use crate::number::{Rational, approximate};

pub type Vertex = [Rational; 2];

/// A polyline that carries on straight beyond both its ends.
#[derive(Debug)]
pub struct Curve {
    /// From the first side's best to the second's. There are at least two.
    vertices: Vec<Vertex>,
    rounded: Vec<[f64; 2]>,
    /// For each segment, what each side loses for one unit of its partner's gain.
    rates: Vec<[Rational; 2]>,
}

/// Two payoffs and how fast each is changing: `own` falls, and `partner` may do anything.
pub struct Motion<'a, T> {
    pub own: &'a T,
    pub fall: &'a T,
    pub partner: &'a T,
    pub rise: &'a T,
}

impl Curve {
    pub fn new(vertices: Vec<Vertex>) -> Self {
        let rate = |ends: &[Vertex]| {
            let (loss, gain) = (&ends[0][0] - &ends[1][0], &ends[1][1] - &ends[0][1]);
            [&loss / &gain, gain / loss]
        };
        let rates = vertices.windows(2).map(rate).collect();
        let rounded = vertices.iter().map(|vertex| vertex.each_ref().map(approximate)).collect();
        Self { vertices, rounded, rates }
    }

    /// Where vertex number `index` is stored, counting in the order of the partner's gain.
    fn place(&self, side: Side, index: usize) -> usize {
        if side == Side::First { index } else { self.vertices.len() - 1 - index }
    }

    fn vertex(&self, side: Side, index: usize) -> &Vertex {
        &self.vertices[self.place(side, index)]
    }

    fn rate(&self, side: Side, segment: usize) -> &Rational {
        &self.rates[if side == Side::First { segment } else { self.rates.len() - 1 - segment }][side]
    }

    /// The segment on which the partner goes on from `level`, upward or downward.
    fn segment(&self, side: Side, level: &Rational, is_rising: bool) -> usize {
        let (mut low, mut high) = (0, self.rates.len() - 1);
        while low < high {
            let middle = (low + high) / 2;
            let corner = &self.vertex(side, middle + 1)[side.other()];
            if corner < level || is_rising && corner == level { low = middle + 1 } else { high = middle }
        }
        low
    }

    fn value_on(&self, side: Side, segment: usize, level: &Rational) -> Rational {
        let start = self.vertex(side, segment);
        &start[side] - self.rate(side, segment) * (level - &start[side.other()])
    }

    /// The most `side` gets while its partner gets `level`.
    pub fn value(&self, side: Side, level: &Rational) -> Rational {
        self.value_on(side, self.segment(side, level, true), level)
    }

    /// What `side` loses for each unit that its partner gains from `level`.
    pub fn rate_above(&self, side: Side, level: &Rational) -> &Rational {
        self.rate(side, self.segment(side, level, true))
    }

    /// The partner's payoff at the next corner above `level`.
    pub fn corner_above(&self, side: Side, level: &Rational) -> Option<&Rational> {
        let next = self.segment(side, level, true) + 1;
        (next < self.rates.len()).then(|| &self.vertex(side, next)[side.other()])
    }

    /// The first time after 0 at which a point moving above the curve touches it.
    pub fn meeting_time(&self, side: Side, motion: &Motion<'_, Rational>, limit: &Rational) -> Option<Rational> {
        let is_rising = *motion.rise >= Rational::ZERO;
        let mut segment = self.segment(side, motion.partner, is_rising);
        loop {
            let corner = if is_rising { segment + 1 } else { segment };
            let leaves = (!motion.rise.is_zero() && (1..self.rates.len()).contains(&corner))
                .then(|| (&self.vertex(side, corner)[side.other()] - motion.partner) / motion.rise);
            let closing = motion.fall - self.rate(side, segment) * motion.rise;
            if closing > Rational::ZERO {
                let time = (motion.own - self.value_on(side, segment, motion.partner)) / closing;
                if leaves.as_ref().is_none_or(|leaves| time <= *leaves) {
                    return (time <= *limit).then_some(time);
                }
            }
            if leaves? >= *limit {
                return None;
            }
            segment = if is_rising { segment + 1 } else { segment - 1 };
        }
    }

    /// A quick test in floating point: true only if the moving point surely stays above the curve
    /// until `time`. Both payoffs must stay at or above their `irp` until then.
    pub fn stays_clear(&self, side: Side, motion: &Motion<'_, f64>, time: f64, margin: f64) -> bool {
        let partner = side.other();
        let point = |index: usize| self.rounded[self.place(side, index)];
        let from = [motion.own - margin, motion.partner - margin];
        let to = [from[0] - motion.fall * time, from[1] + motion.rise * time];
        // How many vertices give the partner less than `level`.
        let below = |level: f64| match side {
            Side::First => self.rounded.partition_point(|vertex| vertex[partner] < level),
            Side::Second => self.rounded.len() - self.rounded.partition_point(|vertex| vertex[partner] >= level),
        };
        let is_above = |[own, level]: [f64; 2]| match below(level) {
            0 => own > point(0)[side],
            // Past its last vertex a curve is under the `irp`.
            count if count == self.rounded.len() => true,
            count => {
                let (a, b) = (point(count - 1), point(count));
                own > a[side] + (b[side] - a[side]) * (level - a[partner]) / (b[partner] - a[partner])
            }
        };
        let clears = |index: usize| {
            let along = (point(index)[partner] - from[1]) / (to[1] - from[1]);
            from[0] + (to[0] - from[0]) * along > point(index)[side]
        };
        (to[0] + to[1]).is_finite()
            && is_above(to)
            && (to[1] <= from[1] || is_above(from) && (below(from[1])..below(to[1])).all(clears))
    }
}
