//! Newton's method, which takes a play near the frontier exactly onto it.
//!
//! Boxes alone would come within the frontier's slack, and so give 5.98 hours where the answer is 6. Nothing
//! depends on these steps being good: each is kept only if it scores better.

use super::quadratic::Quadratic;
use super::region::{Actions, MOST_ACTIONS};
use super::space::Space;
use crate::formula::{Arithmetic, Curve};

/// A number for each variable, from 1.
type Vector = [f64; MOST_ACTIONS + 1];
type Square = [Vector; MOST_ACTIONS + 1];

impl Space<'_> {
    /// Each payoff's value and first two derivatives at a play. A unit of a variable is its action's range.
    pub fn derivatives(&self, at: &Actions) -> [Quadratic; 2] {
        let mut expander = Expander { space: self, variables: self.region.variables(), at };
        [self.terms[0].work_out(&mut expander), self.terms[1].work_out(&mut expander)]
    }

    /// One step toward the greatest value of the lesser of two functions, given their derivatives `at` a play.
    /// `weight` is Lagrange's multiplier on the first, which the step corrects. `None` if it goes nowhere.
    pub fn newton_step(&self, at: &Actions, both: &[Quadratic; 2], weight: &mut Option<f64>) -> Option<Actions> {
        let (region, variables, gap) = (&self.region, self.region.variables(), both[0].mixed(1.0, &both[1], -1.0));
        let leaves = |action: usize, way: f64| {
            at[action] <= region.low[action] && way <= 0.0 || at[action] >= region.high[action] && way >= 0.0
        };
        let mut free: Vec<usize> = (0..MOST_ACTIONS).filter(|&action| variables[action] > 0).collect();
        let t = weight.get_or_insert_with(|| {
            // Where the two gradients come nearest to cancelling.
            let inside = free.iter().filter(|&&action| !leaves(action, 0.0)).map(|&action| variables[action]);
            let (along, length) = inside.fold((0.0, 0.0), |(along, length), variable| {
                (along - both[1].slope(variable) * gap.slope(variable), length + gap.slope(variable).powi(2))
            });
            if length > 0.0 { f64::clamp(along / length, 0.0, 1.0) } else { 0.5 }
        });
        loop {
            let moving: Vec<usize> = free.iter().map(|&action| variables[action]).collect();
            let (step, corrected) = match direction(&both[0].mixed(*t, &both[1], 1.0 - *t), Some(&gap), &moving) {
                Some((step, change)) if (0.0..=1.0).contains(&(*t + change)) => (step, *t + change),
                // The two cannot be brought level, so only the lesser counts.
                levelled => {
                    let lesser = levelled.map_or(gap.constant() > 0.0, |(_, change)| change < 0.0);
                    (direction(&both[usize::from(lesser)], None, &moving)?.0, f64::from(!lesser))
                }
            };
            let way = |action: usize| step[variables[action]] * region.width(action);
            let stuck = free.iter().copied().filter(|&action| leaves(action, way(action)));
            if let Some(action) = stuck.max_by(|&a, &b| step[variables[a]].abs().total_cmp(&step[variables[b]].abs())) {
                free.retain(|&other| other != action);
                continue;
            }
            let wall = |action: usize| if way(action) > 0.0 { region.high[action] } else { region.low[action] };
            let room = |action: usize| ((wall(action) - at[action]) / way(action)).abs();
            let (length, mut next) = (free.iter().map(|&action| room(action)).fold(1.0, f64::min), *at);
            for &action in &free {
                let moved = (at[action] + length * way(action)).max(region.low[action]).min(region.high[action]);
                next[action] = if room(action) <= length { wall(action) } else { moved };
            }
            *t = corrected;
            return (next != *at).then_some(next);
        }
    }
}

/// The step in these variables to the peak of `sum`. Given a `gap`, the step also closes it, and comes with
/// the change in the multiplier.
fn direction(sum: &Quadratic, gap: Option<&Quadratic>, moving: &[usize]) -> Option<(Vector, f64)> {
    let (mut slopes, mut across, mut size, mut length) = (Vector::default(), Vector::default(), 0.0, 0.0);
    for &i in moving {
        (slopes[i], across[i]) = (sum.slope(i), gap.map_or(0.0, |gap| gap.slope(i)));
        size += slopes[i].abs() + across[i].abs() + moving.iter().map(|&j| sum.bend(i, j).abs()).sum::<f64>();
        length += across[i] * across[i];
    }
    if gap.is_some() && length == 0.0 {
        return None;
    }
    // A penalty on opening the gap changes no answer, and makes the matrix definite if there is a peak.
    let penalty = if length > 0.0 { 10.0 * size / length } else { 0.0 };
    // The first damping only decides directions in which nothing changes. The others climb out of a saddle.
    let [uphill, closing] = [1e-9, 1e-3, 0.05, 1.0].into_iter().find_map(|damping| {
        let mut matrix = Square::default();
        for &i in moving {
            moving.iter().for_each(|&j| matrix[i][j] = penalty * across[i] * across[j] - sum.bend(i, j));
            matrix[i][i] += damping * size;
        }
        solved(matrix, [slopes, across], moving)
    })?;
    let Some(gap) = gap else { return Some((uphill, 0.0)) };
    let closes = |step: &Vector| moving.iter().map(|&i| across[i] * step[i]).sum::<f64>();
    let share = -(gap.constant() + closes(&uphill)) / closes(&closing);
    Some((std::array::from_fn(|i| uphill[i] + share * closing[i]), share + penalty * gap.constant()))
}

/// Gauss's elimination, for two right-hand sides. `None` unless the matrix is positive definite.
fn solved(mut matrix: Square, mut sides: [Vector; 2], rows: &[usize]) -> Option<[Vector; 2]> {
    for &i in rows {
        let pivot = Some(matrix[i][i]).filter(|pivot| *pivot > 0.0 && pivot.is_finite())?;
        for &other in rows.iter().filter(|&&other| other != i) {
            let factor = matrix[other][i] / pivot;
            rows.iter().for_each(|&j| matrix[other][j] -= factor * matrix[i][j]);
            sides.iter_mut().for_each(|side| side[other] -= factor * side[i]);
        }
    }
    rows.iter().for_each(|&i| sides.iter_mut().for_each(|side| side[i] /= matrix[i][i]));
    sides.iter().flatten().all(|value| value.is_finite()).then_some(sides)
}

struct Expander<'a> {
    space: &'a Space<'a>,
    variables: [usize; MOST_ACTIONS],
    at: &'a Actions,
}

impl Arithmetic for Expander<'_> {
    type Value = Quadratic;

    fn constant(&mut self, value: f64) -> Quadratic {
        Quadratic::of(value)
    }

    fn action(&mut self, index: usize) -> Quadratic {
        Quadratic::line(self.at[index], self.space.region.width(index), self.variables[index])
    }

    fn sum(&mut self, a: Quadratic, b: Quadratic) -> Quadratic {
        a.mixed(1.0, &b, 1.0)
    }

    fn scaled(&mut self, factor: f64, a: Quadratic) -> Quadratic {
        a.scaled(factor)
    }

    fn product(&mut self, a: Quadratic, b: Quadratic) -> Quadratic {
        a.times(&b)
    }

    fn of(&mut self, curve: Curve, mut a: Quadratic) -> Quadratic {
        // A root has no slope at 0, but just beside it has a steep one.
        let centre = if a.constant() <= 0.0 && curve.starts_at_zero() { 1e-18 } else { a.constant() };
        let (unit, [value, slope, square]) = curve.expansion(centre);
        a.shift(-a.constant());
        a = a.scaled(1.0 / unit);
        let mut whole = a.mixed(slope, &a.times(&a), square);
        whole.shift(value);
        whole
    }

    fn abs(&mut self, a: Quadratic) -> Quadratic {
        a.scaled(a.constant().signum())
    }

    fn max(&mut self, a: Quadratic, b: Quadratic) -> Quadratic {
        if a.constant() > b.constant() { a } else { b }
    }
}
