//! The extreme Nash equilibria of a bimatrix game, degenerate or not.

use super::Side;
use super::bimatrix::Bimatrix;
use super::tableau::Tableau;
use crate::order::Sorting;

/// The most rows plus columns of a game whose equilibria are listed.
pub const MOST_ACTIONS_IN_ALL: usize = 24;

pub fn can_enumerate([rows, columns]: [usize; 2]) -> bool {
    rows + columns <= MOST_ACTIONS_IN_ALL
}

/// The pairs of vertices at which every action is unplayed or a best reply.
pub(super) fn extreme_equilibria(game: &Bimatrix) -> Vec<[Vec<f64>; 2]> {
    if !can_enumerate(game.shape()) {
        return Vec::new();
    }
    let [all_rows, all_columns] = game.shape().map(|count| (1u64 << count) - 1);
    let [xs, ys] = Side::BOTH.map(|side| Tableau::of_strategies(game, side).vertices());
    let mut equilibria = Vec::new();
    for x in &xs {
        for y in &ys {
            if x.unplayed | y.best_replies == all_rows && y.unplayed | x.best_replies == all_columns {
                equilibria.push([x.strategy.clone(), y.strategy.clone()]);
            }
        }
    }
    equilibria.order_by(|a, b| b.partial_cmp(a).unwrap_or(std::cmp::Ordering::Equal));
    equilibria
}
