//! The exact frontier of a general bimatrix game.
//!
//! Some optimal play mixes at most two rows and two columns. In such a subgame the optimum is on
//! an edge of the square of mixing weights, or on the line where the two payoffs' gradients are
//! parallel. So the frontier is the envelope of the edges' segments and those lines' parabolas.

use super::blends::worth_mixing;
use super::pockets::promising_cells;
use super::shapes::{edge, height_over, hull, undominated};
use super::{Frontier, Piece, Source};
use crate::game::matrix::Cell;
use crate::game::matrix_game::MatrixGame;
use crate::game::{Payoffs, Side};

/// How finely a piece is cut up to show that it is dominated.
const SLICES: usize = 4;

impl Frontier {
    pub fn of_subgames(game: &MatrixGame) -> Self {
        let cells = undominated(game.cells().map(|cell| (cell, game.cell(cell))).collect());
        let mut sieve = Sieve { stairs: cells.iter().map(|c| c.1).collect(), ..Sieve::default() };
        let [rows, columns] = game.shape();

        for [from, to] in edges(game) {
            sieve.offer(edge(game, from, to));
        }
        sieve.keep_best_segments();
        let found: Vec<[Payoffs; 2]> =
            cells.iter().map(|cell| [cell.1; 2]).chain(sieve.segments.iter().copied()).collect();
        let is_promising = if game.is_small() { vec![true; rows * columns] } else { promising_cells(game, &found) };
        let [mixes_rows, mixes_columns] = Side::BOTH.map(|side| worth_mixing(game, side));
        for [top, bottom] in pairs(rows).filter(|&[top, bottom]| mixes_rows[top][bottom]) {
            let is_promising =
                |column: usize| is_promising[top * columns + column] || is_promising[bottom * columns + column];
            if !(0..columns).any(is_promising) {
                continue;
            }
            // A subgame's bound is the first payoff of its better column, with the second of either.
            let bound = |column| (column, top_corner(&[game.cell([top, column]), game.cell([bottom, column])]));
            let mut bounds: Vec<(usize, Payoffs)> = (0..columns).map(bound).collect();
            bounds.sort_by(|a, b| b.1.first().total_cmp(&a.1.first()));
            let promising: Vec<(usize, Payoffs)> =
                bounds.iter().copied().filter(|bound| is_promising(bound.0)).collect();
            let mut passed = 0;
            for (place, &(left, bound)) in bounds.iter().enumerate() {
                passed += usize::from(is_promising(left));
                let partners = if is_promising(left) { &bounds[place + 1..] } else { &promising[passed..] };
                let to_beat = sieve.stair_height(bound.first());
                let is_worth = |other: &&(usize, Payoffs)| {
                    bound.second().max(other.1.second()) > to_beat && mixes_columns[left][other.0]
                };
                for &(right, _) in partners.iter().filter(is_worth) {
                    let corners =
                        [[top, left], [bottom, left], [top, right], [bottom, right]].map(|cell| game.cell(cell));
                    if let Some(arc) = fold([[top, bottom], [left, right]], corners) {
                        sieve.offer_arc(arc, &corners);
                    }
                }
            }
        }
        let points = cells.iter().map(|&(cell, _)| edge(game, cell, cell));
        let curves = sieve.kept.iter().filter(|piece| !sieve.is_under_stairs(piece));
        Self::new(points.chain(curves.copied()).collect())
    }
}

/// The pairs of cells in one row or column that are worth mixing. In a large game, only neighbours on
/// that line's own hull are.
fn edges(game: &MatrixGame) -> Vec<[Cell; 2]> {
    let [rows, columns] = game.shape();
    if game.is_small() {
        let down = pairs(rows).flat_map(|[a, b]| (0..columns).map(move |j| [[a, j], [b, j]]));
        return down.chain(pairs(columns).flat_map(|[a, b]| (0..rows).map(move |i| [[i, a], [i, b]]))).collect();
    }
    let down = (0..columns).map(|j| hull(game, (0..rows).map(|i| [i, j])));
    let across = (0..rows).map(|i| hull(game, (0..columns).map(|j| [i, j])));
    down.chain(across).flat_map(|line| line.windows(2).map(|ends| [ends[0].0, ends[1].0]).collect::<Vec<_>>()).collect()
}

fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(move |a| (a + 1..count).map(move |b| [a, b]))
}

/// The payoffs along the line of a 2×2 subgame where the gradients are parallel.
fn fold(actions: [[usize; 2]; 2], [origin, down, right, far]: [Payoffs; 4]) -> Option<Piece> {
    // Each payoff is origin + p·by_p + q·by_q + pq·twist.
    let by_p = Payoffs::from_fn(|s| down[s] - origin[s]);
    let by_q = Payoffs::from_fn(|s| right[s] - origin[s]);
    let twist = Payoffs::from_fn(|s| far[s] - down[s] - right[s] + origin[s]);
    let cross = |a: Payoffs, b: Payoffs| a.first() * b.second() - a.second() * b.first();
    let jacobian = |[p, q]: [f64; 2]| cross(by_p, by_q) + p * cross(by_p, twist) + q * cross(twist, by_q);

    let square = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
    let mut crossings = square.windows(2).filter_map(|side| {
        let (a, b) = (jacobian(side[0]), jacobian(side[1]));
        ((a > 0.0) != (b > 0.0)).then(|| Payoffs(side[0]).toward(Payoffs(side[1]), a / (a - b)).0)
    });
    let (from, to) = (crossings.next()?, crossings.next()?);

    let at = |[p, q]: [f64; 2]| origin.toward(down, p).toward(right.toward(far, p), q);
    let bend = Payoffs::from_fn(|s| twist[s] * (to[0] - from[0]) * (to[1] - from[1]));
    Some(Piece::curved(Source::Subgame { actions, from, to }, at(from), at(to), bend))
}

/// Collects pieces, dropping those that what it already holds dominates.
#[derive(Default)]
struct Sieve {
    kept: Vec<Piece>,
    /// Reachable points that dominate no other, best for the first side first.
    stairs: Vec<Payoffs>,
    /// The kept pieces that are straight. Stairs alone cannot tell close parallel lines apart.
    segments: Vec<[Payoffs; 2]>,
}

impl Sieve {
    fn offer_arc(&mut self, arc: Piece, corners: &[Payoffs]) {
        let [a, b] = Side::BOTH.map(|side| arc.turning_point(side).unwrap_or(1.0));
        for cut in [0.0, a.min(b), a.max(b), 1.0].windows(2) {
            // The stairs are the cheaper test, and settle nearly all.
            if let Some(part) = (cut[0] < cut[1]).then(|| arc.part(cut[0], cut[1])).and_then(|part| part.as_trade_off())
                && !self.has_stair_over(top_corner(&[part.start, part.end]))
                && !self.is_under_stairs(&part)
                && !self.covers_hull(corners)
            {
                self.offer(part);
            }
        }
    }

    fn offer(&mut self, piece: Piece) {
        let Some(piece) = piece.as_trade_off() else { return };
        let is_covered = |part: Piece| self.covers_hull(&control_points(&part));
        if is_covered(piece) || slices(&piece).all(is_covered) {
            return;
        }
        for slice in slices(&piece) {
            self.add_stair(slice.start);
            self.add_stair(slice.at(0.5));
        }
        if piece.is_straight() {
            self.segments.push([piece.start, piece.end]);
        }
        self.kept.push(piece);
    }

    /// Sifts again from the last piece, since early ones met few rivals.
    fn keep_best_segments(&mut self) {
        self.segments.clear();
        let mut pieces = std::mem::take(&mut self.kept);
        while let Some(piece) = pieces.pop() {
            self.offer(piece);
        }
    }

    fn add_stair(&mut self, point: Payoffs) {
        if !self.has_stair_over(point) {
            let from = self.stairs.partition_point(|stair| stair.first() > point.first());
            let to = self.stairs.partition_point(|stair| stair.second() <= point.second());
            self.stairs.splice(from..to.max(from), [point]);
        }
    }

    /// The most that the second side is known to get while the first gets `first`.
    fn stair_height(&self, first: f64) -> f64 {
        let as_far_right = self.stairs.partition_point(|stair| stair.first() >= first);
        self.stairs[..as_far_right].last().map_or(f64::NEG_INFINITY, |stair| stair.second())
    }

    fn has_stair_over(&self, point: Payoffs) -> bool {
        self.stair_height(point.first()) >= point.second()
    }

    fn is_under_stairs(&self, piece: &Piece) -> bool {
        slices(piece).all(|slice| self.has_stair_over(top_corner(&[slice.start, slice.end])))
    }

    /// Whether everything in the convex hull of `points` is dominated.
    fn covers_hull(&self, points: &[Payoffs]) -> bool {
        let corner = top_corner(points);
        self.has_stair_over(corner)
            || self.segments.iter().any(|&[start, end]| {
                corner.first() <= start.first()
                    && corner.second() <= end.second()
                    && points.iter().all(|&point| height_over(start, end, point) <= 0.0)
            })
    }
}

fn slices(piece: &Piece) -> impl Iterator<Item = Piece> {
    let position = |slice: usize| slice as f64 / SLICES as f64;
    (0..SLICES).map(move |slice| piece.part(position(slice), position(slice + 1)))
}

/// The corners of a triangle that holds the piece.
fn control_points(piece: &Piece) -> [Payoffs; 3] {
    if piece.is_straight() {
        return [piece.start, piece.end, piece.end];
    }
    let middle = piece.start.toward(piece.end, 0.5);
    [piece.start, Payoffs::from_fn(|side| middle[side] - piece.bend[side] / 2.0), piece.end]
}

fn top_corner(points: &[Payoffs]) -> Payoffs {
    Payoffs::from_fn(|side| points.iter().map(|p| p[side]).fold(f64::NEG_INFINITY, f64::max))
}
