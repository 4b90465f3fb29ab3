//! Which cells of a large game are worth mixing.
//!
//! No play beats the convex hull of the cells, and the plays already found come close under it. What
//! is left between the two is a pocket under each edge of the hull. A play of a 2×2 subgame spends at
//! least a quarter of its weight on one cell, so it lies in a pocket only if that cell is within four
//! times the pocket's depth of the edge.

use super::shapes::hull;
use crate::game::Payoffs;
use crate::game::matrix_game::MatrixGame;

/// For each cell, row by row, whether it is that near. `found` are segments that plays reach, each
/// from its best point for the first side.
pub(super) fn promising_cells(game: &MatrixGame, found: &[[Payoffs; 2]]) -> Vec<bool> {
    let mut is_promising = vec![false; game.cells().count()];
    let rounding = f64::EPSILON * game.largest_entry();
    for edge in hull(game, game.cells()).windows(2) {
        let (start, end) = (edge[0].1, edge[1].1);
        let (run, rise) = (start.first() - end.first(), end.second() - start.second());
        let under = |point: Payoffs| (start.second() - point.second()) + (start.first() - point.first()) * rise / run;
        // Whether, all along the edge, something found is within this depth of it.
        let is_within = |depth: f64| {
            let span = |&[right, left]: &[Payoffs; 2]| {
                let crossing = left.toward(right, (depth - under(left)) / (under(right) - under(left))).first();
                // A point also serves the first side's lower payoffs, as far as the edge stays near.
                let shadow = left.first() - (depth - under(left)) * run / rise;
                match (under(left) <= depth, under(right) <= depth) {
                    (true, true) => Some([shadow, right.first()]),
                    (true, false) => Some([shadow, crossing]),
                    (false, true) => Some([crossing, right.first()]),
                    (false, false) => None,
                }
            };
            let mut spans: Vec<[f64; 2]> = found.iter().filter_map(span).collect();
            spans.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
            spans
                .iter()
                .fold(end.first(), |reached, span| if span[0] <= reached { reached.max(span[1]) } else { reached })
                >= start.first()
        };
        if is_within(4.0 * rounding) {
            continue;
        }
        let mut depth = rise;
        for share in [1.0 / 16.0, 0.5, 0.85] {
            while depth > rounding && is_within(depth * share) {
                depth *= share;
            }
        }
        for (is_promising, cell) in is_promising.iter_mut().zip(game.cells()) {
            *is_promising |= under(game.cell(cell)) <= 4.0 * depth;
        }
    }
    is_promising
}
