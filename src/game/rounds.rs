//! A repeated game's weights as a short cycle of rounds.

use super::matrix::Cell;
use super::matrix_game::MatrixGame;
use super::{Matrix, Side};
use crate::number::Tolerance;

const LONGEST_EXACT: usize = 100;
const LONGEST_ROUNDED: usize = 24;

#[derive(Debug, PartialEq)]
pub struct Rounds {
    /// Each cell played, with how many rounds of the cycle it takes.
    pub visits: Vec<(Cell, usize)>,
    /// How far the cycle's average payoffs are from those of the weights, if it is not exact.
    pub error: Option<f64>,
}

impl Rounds {
    pub fn of(game: &MatrixGame, weights: &Matrix) -> Self {
        let used: Vec<Cell> = weights.cells().filter(|&cell| weights.at(cell) > 0.0).collect();
        let visits = |length: usize| {
            // Rounding the running total makes the counts add up to the length.
            let (mut total, mut given) = (0.0, 0);
            let mut count = |cell: Cell| {
                total += weights.at(cell) * length as f64;
                let before = std::mem::replace(&mut given, total.round() as usize);
                given - before
            };
            used.iter().map(|&cell| (cell, count(cell))).collect::<Vec<_>>()
        };
        let is_exact = |&length: &usize| {
            let fits =
                |&(cell, count): &(Cell, usize)| Tolerance::SHARES.same(count as f64 / length as f64, weights.at(cell));
            visits(length).iter().all(fits)
        };
        let target = game.weighted_payoffs(weights);
        let error = |length: usize| {
            let gap = |side: Side| {
                let earned = visits(length).into_iter().map(|(c, n)| game.cell(c)[side] * n as f64);
                (earned.sum::<f64>() / length as f64 - target[side]).abs()
            };
            gap(Side::First).max(gap(Side::Second))
        };
        let exact = (1..=LONGEST_EXACT).find(is_exact);
        let closest = || (1..=LONGEST_ROUNDED).min_by(|&a, &b| error(a).total_cmp(&error(b)));
        let length = exact.or_else(closest).unwrap_or(1);
        Self {
            visits: visits(length).into_iter().filter(|&(_, count)| count > 0).collect(),
            error: exact.is_none().then(|| error(length)),
        }
    }

    pub fn length(&self) -> usize {
        self.visits.iter().map(|&(_, count)| count).sum()
    }
}
