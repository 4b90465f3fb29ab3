//! Punishment levels and values, by linear programming.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::bimatrix::Bimatrix;
use super::outcome::pure;
use super::tableau::Tableau;
use super::{Side, simplex};
use crate::number::Tolerance;

/// How a partner holds one side down.
#[derive(Clone, Debug)]
pub struct Punishment {
    /// The most the punished side can then get.
    pub level: f64,
    /// The partner's strategy.
    pub strategy: Vec<f64>,
}

impl Punishment {
    pub(super) fn of(game: &Bimatrix, punished: Side) -> Self {
        let punisher = punished.other();
        let earnings =
            |side: Side, against: &[f64]| game.replies(side, against).into_iter().map(move |payoffs| payoffs[punished]);
        let level_under = |mix: &[f64]| earnings(punished, mix).fold(f64::NEG_INFINITY, f64::max);
        // An answer in floating point stands only if the punished side's own strategy meets it.
        let certified = |[defence, attack]: [Vec<f64>; 2]| {
            let (defence, attack) = (as_mix(defence)?, as_mix(attack)?);
            let guarantee = earnings(punisher, &defence).fold(f64::INFINITY, f64::min);
            Tolerance::rounding(game.largest_entry()).same(level_under(&attack), guarantee).then_some(attack)
        };
        let sparse =
            || certified([optimal_strategy(game, punished, punished)?, optimal_strategy(game, punished, punisher)?]);
        let dense = || certified(simplex::saddle_point(game, punished)?);
        let exact = || Tableau::of_strategies(game, punisher).minimax();
        let strategy = if game.is_small() { sparse().or_else(exact) } else { dense().or_else(sparse).or_else(exact) }
            .unwrap_or_else(|| pure(game.shape()[punisher], 0));
        Self { level: level_under(&strategy), strategy }
    }
}

/// The optimal strategy of `player` in the zero-sum game over the payoffs of `earner`.
fn optimal_strategy(game: &Bimatrix, earner: Side, player: Side) -> Option<Vec<f64>> {
    let matrix = &game.matrices[earner];
    let [low, high] = matrix.extremes().map(|cell| matrix.at(cell));
    if low == high {
        return Some(pure(game.shape()[player], 0));
    }
    let (direction, bound) = match player == earner {
        true => (OptimizationDirection::Maximize, ComparisonOp::Ge),
        false => (OptimizationDirection::Minimize, ComparisonOp::Le),
    };
    let mut problem = Problem::new(direction);
    let value = problem.add_var(1.0, (0.0, 3.0));
    let weights: Vec<_> = (0..game.shape()[player]).map(|_| problem.add_var(0.0, (0.0, 1.0))).collect();
    problem.add_constraint(weights.iter().map(|&weight| (weight, 1.0)), ComparisonOp::Eq, 1.0);
    for reply in 0..game.shape()[player.other()] {
        // Entries are mapped onto [1, 2], since the solver wants coefficients of one size.
        let entry = |action| 1.0 + (matrix.at(player.arrange(action, reply)) - low) / (high - low);
        let terms = weights.iter().enumerate().map(|(action, &weight)| (weight, entry(action)));
        problem.add_constraint(terms.chain([(value, -1.0)]), bound, 0.0);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    Some(weights.iter().map(|&weight| solution.var_value(weight)).collect())
}

/// Weights as probabilities, without those that are only rounding.
fn as_mix(mut weights: Vec<f64>) -> Option<Vec<f64>> {
    weights.iter_mut().filter(|weight| !Tolerance::SHARES.exceeds(**weight, 0.0)).for_each(|weight| *weight = 0.0);
    let total: f64 = weights.iter().sum();
    (total > 0.0).then(|| weights.iter().map(|weight| weight / total).collect())
}
