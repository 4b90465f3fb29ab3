//! The frontiers that are a list of points, one segment, or the edge of a convex hull.

use super::{Frontier, Piece, Source};
use crate::game::Payoffs;
use crate::game::matrix::Cell;
use crate::game::matrix_game::MatrixGame;

impl Frontier {
    pub fn of_points(points: impl Iterator<Item = Payoffs>) -> Self {
        let piece = |(index, point)| Piece::straight(Source::Listed(index), point, point);
        Self::new(undominated(points.enumerate().collect()).into_iter().map(piece).collect())
    }

    /// A competitive game. Going from the first side's best cell to its worst, one side at a
    /// time, passes every payoff with one side pure and the other mixing two actions.
    pub fn of_segment(game: &MatrixGame) -> Self {
        let [worst, best] = game.matrices[0].extremes();
        let corner = [best[0], worst[1]];
        let mut pieces: Vec<Piece> =
            [edge(game, best, corner), edge(game, corner, worst)].iter().filter_map(Piece::as_trade_off).collect();
        if pieces.is_empty() {
            pieces.push(edge(game, best, best));
        }
        Self::new(pieces)
    }

    /// A repeated game, which reaches every average of its cells.
    pub fn of_hull(game: &MatrixGame) -> Self {
        let mut hull = hull(game, game.cells());
        if let [only] = hull[..] {
            hull.push(only);
        }
        let piece = |ends: &[(Cell, Payoffs)]| {
            Piece::straight(Source::Alternation([ends[0].0, ends[1].0]), ends[0].1, ends[1].1)
        };
        Self::new(hull.windows(2).map(piece).collect())
    }
}

/// Those of these cells that no average of others dominates, best for the first side first.
pub(super) fn hull(game: &MatrixGame, cells: impl Iterator<Item = Cell>) -> Vec<(Cell, Payoffs)> {
    let mut hull: Vec<(Cell, Payoffs)> = Vec::new();
    for next in undominated(cells.map(|cell| (cell, game.cell(cell))).collect()) {
        while matches!(hull[..], [.., a, b] if height_over(a.1, next.1, b.1) < 0.0) {
            hull.pop();
        }
        hull.push(next);
    }
    hull
}

/// The plays between two cells that share a row or a column.
pub(super) fn edge(game: &MatrixGame, from: Cell, to: Cell) -> Piece {
    let actions = [[from[0], to[0]], [from[1], to[1]]];
    let end = actions.map(|[a, b]| if a == b { 0.0 } else { 1.0 });
    let source = Source::Subgame { actions, from: [0.0; 2], to: end };
    Piece::straight(source, game.cell(from), game.cell(to))
}

/// Positive when `point` lies beyond the line from `start` to `end`, which runs up and left.
pub(super) fn height_over(start: Payoffs, end: Payoffs, point: Payoffs) -> f64 {
    (point.first() - start.first()) * (end.second() - start.second())
        - (point.second() - start.second()) * (end.first() - start.first())
}

/// The Pareto-optimal points, best for the first side first. Of equal points the earliest stays.
pub(super) fn undominated<T>(mut points: Vec<(T, Payoffs)>) -> Vec<(T, Payoffs)> {
    points.sort_by(|a, b| b.1.0.partial_cmp(&a.1.0).unwrap_or(std::cmp::Ordering::Equal));
    let mut highest = f64::NEG_INFINITY;
    points.retain(|(_, point)| {
        let is_new_high = point.second() > highest;
        highest = highest.max(point.second());
        is_new_high
    });
    points
}
