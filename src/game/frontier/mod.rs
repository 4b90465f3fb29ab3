//! A game's Pareto frontier, prepared once so that a query is a binary search.

mod blends;
mod piece;
mod pockets;
mod shapes;
mod subgames;

use piece::Piece;
pub use piece::{Source, Spot};

use super::{Demand, Payoffs, Side};
use crate::number::Tolerance;

/// Pieces whose upper envelope is the frontier. They may overlap.
#[derive(Debug)]
pub struct Frontier {
    pieces: Vec<Piece>,
    /// For each side, the pieces from its best to its worst.
    rankings: [Vec<Ranked>; 2],
}

#[derive(Debug)]
struct Ranked {
    piece: usize,
    /// The most the partner gets on this piece or any before it.
    partner_reach: f64,
}

impl Frontier {
    fn new(pieces: Vec<Piece>) -> Self {
        let rankings = Side::BOTH.map(|side| {
            let mut order: Vec<usize> = (0..pieces.len()).collect();
            order.sort_by(|&a, &b| pieces[b].peak(side).total_cmp(&pieces[a].peak(side)));
            let mut partner_reach = f64::NEG_INFINITY;
            let rank = |piece: usize| {
                partner_reach = partner_reach.max(pieces[piece].peak(side.other()));
                Ranked { piece, partner_reach }
            };
            order.into_iter().map(rank).collect()
        });
        Self { pieces, rankings }
    }

    pub fn best(&self, side: Side, demand: Demand, tolerance: Tolerance) -> Option<Spot<'_>> {
        let ranking = &self.rankings[side];
        let skipped = ranking.partition_point(|r| !demand.is_met(r.partner_reach, tolerance));
        let mut best: Option<Spot<'_>> = None;
        for ranked in &ranking[skipped..] {
            let piece = &self.pieces[ranked.piece];
            if best.is_some_and(|best| tolerance.exceeds(best.payoffs[side], piece.peak(side))) {
                break;
            }
            let Some(spot) = piece.best(side, demand, tolerance) else { continue };
            let beats = |best: Spot<'_>| {
                let [own, partner] = [side, side.other()].map(|s| (spot.payoffs[s], best.payoffs[s]));
                tolerance.exceeds(own.0, own.1)
                    || tolerance.reaches(own.0, own.1) && tolerance.exceeds(partner.0, partner.1)
            };
            if best.is_none_or(beats) {
                best = Some(spot);
            }
        }
        best
    }

    /// The part that gives both sides at least `least`, which some outcome must.
    pub fn above(self, least: Payoffs) -> Self {
        let scale = self.pieces.iter().map(Piece::scale).fold(0.0, f64::max);
        let tolerance = Tolerance::for_market(scale, scale);
        Self::new(self.pieces.iter().filter_map(|piece| piece.above(least, tolerance)).collect())
    }

    /// Of the points of a straight-edged frontier that meet `least`, the nearest to `target`.
    pub fn nearest(&self, target: Payoffs, least: Payoffs, tolerance: Tolerance) -> Option<Spot<'_>> {
        let spots = self.pieces.iter().filter_map(|piece| piece.nearest(target, least, tolerance));
        spots.min_by(|a, b| a.payoffs.distance(target).total_cmp(&b.payoffs.distance(target)))
    }

    /// Each piece as a polyline, from its best point for the first side to its worst.
    pub fn outline(&self, error: f64) -> Vec<Vec<Payoffs>> {
        self.pieces.iter().map(|piece| piece.polyline(error)).collect()
    }
}
