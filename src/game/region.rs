//! The region of payoffs that a matrix game can reach.

use super::Payoffs;
use super::bimatrix::Bimatrix;
use crate::order::Sorting;

/// The region of a one-shot game is swept from this many column pairs, in this many slices.
const SWEPT_COLUMN_PAIRS: usize = 45;
const SWEPT_SLICES: usize = 16;

/// Convex pieces of what one round can reach. Against one column mix, the rows span a convex set.
pub(super) fn of_one_round(game: &Bimatrix) -> Vec<Vec<Payoffs>> {
    let [rows, columns] = game.shape();
    let pairs =
        (0..columns).flat_map(|left| (0..=left).rev().skip(usize::from(columns > 1)).map(move |right| [left, right]));
    let slice = |[left, right]: [usize; 2], slice: usize| {
        let at = move |row, edge: usize| {
            game.cell([row, left]).toward(game.cell([row, right]), edge as f64 / SWEPT_SLICES as f64)
        };
        convex_hull((0..rows).flat_map(|row| [at(row, slice), at(row, slice + 1)]).collect())
    };
    pairs.take(SWEPT_COLUMN_PAIRS).flat_map(|pair| (0..SWEPT_SLICES).map(move |index| slice(pair, index))).collect()
}

pub(super) fn of_many_rounds(game: &Bimatrix) -> Vec<Payoffs> {
    convex_hull(game.cells().map(|cell| game.cell(cell)).collect())
}

fn convex_hull(mut points: Vec<Payoffs>) -> Vec<Payoffs> {
    points.order_by(|a, b| a.first().total_cmp(&b.first()).then(a.second().total_cmp(&b.second())));
    let turns_left =
        |Payoffs(a), Payoffs(b), Payoffs(p): Payoffs| (b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0]);
    let half = |points: &mut dyn Iterator<Item = &Payoffs>| {
        let mut chain: Vec<Payoffs> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if !turns_left(a, b, point)) {
                chain.pop();
            }
            chain.push(point);
        }
        chain
    };
    [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
}
