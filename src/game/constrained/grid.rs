//! A search for the equilibria that responses miss, which mostly lie on a floor.
//!
//! Each side has a grid of strategies, and every two are scored by the larger allowed gain. A side's
//! best deviation depends only on its partner's strategy, so it is worked out once for each. Finer
//! grids are then laid round the best few plays.

use super::Terms;
use super::deviation::best_reply;
use crate::game::matrix_game::MatrixGame;
use crate::game::outcome::{blend_all, pure};
use crate::game::{Outcome, Payoffs, Side};
use crate::number::Dice;
use crate::order::Sorting;

/// Strategies of each side in the first grid, and in each finer one.
const COARSE: usize = 300;
const FINE: usize = 24;
const STARTS: usize = 40;
const ZOOMS: usize = 40;
/// Larger games get fewer starts, so that none takes long.
const WORK: usize = 8_000;

type Mixes = [Vec<f64>; 2];

pub(super) fn search(game: &MatrixGame, anchors: &[Mixes], terms: Terms) -> Option<Outcome> {
    let mut dice = Dice::new(0);
    let grid = Side::BOTH.map(|side| {
        let count = game.shape()[side];
        let drawn = (0..COARSE).map(|_| sparse_mix(count, &mut dice));
        let known = anchors.iter().map(|anchor| anchor[side].clone());
        (0..count).map(|action| pure(count, action)).chain(known).chain(drawn).collect()
    });
    let mut plays = scored(game, &grid, terms);
    plays.order_by(|a, b| a.0.total_cmp(&b.0));
    let mut starts: Vec<(f64, Mixes)> = Vec::new();
    for (score, mixes) in plays {
        let is_near = |other: &(f64, Mixes)| {
            mixes.iter().flatten().zip(other.1.iter().flatten()).all(|(a, b)| (a - b).abs() < 0.1)
        };
        if !starts.iter().any(is_near) {
            starts.push((score, mixes));
        }
    }
    let count = (WORK / game.cells().count()).clamp(1, STARTS);
    starts.into_iter().take(count).find_map(|start| zoom(game, start, terms, &mut dice))
}

/// Often with some actions left out, since equilibria lie on the faces of the simplex.
fn sparse_mix(count: usize, dice: &mut Dice) -> Vec<f64> {
    let mut weights = vec![0.0; count];
    for _ in 0..2 + dice.index(count + 1) {
        weights[dice.index(count)] += dice.fraction() + 1e-9;
    }
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

fn zoom(game: &MatrixGame, mut best: (f64, Mixes), terms: Terms, dice: &mut Dice) -> Option<Outcome> {
    let mut reach: f64 = 0.2;
    for _ in 0..ZOOMS {
        if best.0 <= terms.epsilon {
            break;
        }
        let grid = best.1.each_ref().map(|mix| {
            let nearby = (0..FINE).map(|_| shifted(mix, reach, dice));
            nearby.chain([mix.clone()]).collect()
        });
        let next = scored(game, &grid, terms).into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        match next.filter(|next| next.0 < best.0) {
            Some(next) => (best, reach) = (next, (reach * 1.2).min(0.3)),
            None => reach /= 2.0,
        }
    }
    (best.0 <= terms.epsilon).then(|| game.mixed(best.1))
}

/// The mix with up to `reach` of its weight moved, twice, from one action to another.
fn shifted(mix: &[f64], reach: f64, dice: &mut Dice) -> Vec<f64> {
    let mut mix = mix.to_vec();
    for _ in 0..1 + dice.index(2) {
        let (from, to) = (dice.index(mix.len()), dice.index(mix.len()));
        let moved = mix[from].min(reach * dice.fraction());
        mix[from] -= moved;
        mix[to] += moved;
    }
    mix
}

/// For each strategy in the grid, its best play with one of the partner's. A play that misses a floor
/// scores above ε, and otherwise it scores the larger gain that a side is allowed.
fn scored(game: &MatrixGame, grid: &[Vec<Vec<f64>>; 2], terms: Terms) -> Vec<(f64, Mixes)> {
    // What each action of `side` gives against a strategy of its partner, and its best allowed reply.
    let against = |side: Side, mix: &[f64]| {
        let replies = game.replies(side, mix);
        let reply = best_reply(&replies, side, terms.floors[side.other()], terms.tolerance);
        let most = reply.as_ref().map_or(f64::NEG_INFINITY, |reply| paid(&replies, reply)[side]);
        (replies, reply, most)
    };
    let facing = Side::BOTH.map(|side| grid[side.other()].iter().map(|mix| against(side, mix)).collect::<Vec<_>>());
    let score = |payoffs: Payoffs, most: [f64; 2]| {
        let gain = (most[0] - payoffs.first()).max(most[1] - payoffs.second());
        let short = (terms.floors.first() - payoffs.first()).max(terms.floors.second() - payoffs.second());
        if terms.tolerance.exceeds(short, 0.0) { gain.max(terms.epsilon) + 4.0 * short } else { gain }
    };
    let mut plays = Vec::new();
    for side in Side::BOTH {
        for (theirs, (replies, reply, most)) in grid[side.other()].iter().zip(&facing[side]) {
            let (owns, across, mut best) = (&grid[side][..], &facing[side.other()][..], None);
            for place in 0..owns.len() {
                let score = score(paid(replies, &owns[place]), side.arrange(*most, across[place].2));
                if best.is_none_or(|(least, _)| score < least) {
                    best = Some((score, &owns[place]));
                }
            }
            let Some((least, own)) = best else { continue };
            plays.push((least, side.arrange(own.clone(), theirs.clone())));
            // A grid never lands on a floor, but the best allowed reply often does.
            for own in reply.iter().flat_map(|reply| [blend_all(reply, own, 0.1), reply.clone()]) {
                let most = side.arrange(*most, against(side.other(), &own).2);
                plays.push((score(paid(replies, &own), most), side.arrange(own, theirs.clone())));
            }
        }
    }
    plays
}

/// A plain loop, since a failing search calls it two million times, and a test build inlines nothing.
fn paid(replies: &[Payoffs], mix: &[f64]) -> Payoffs {
    let (mut first, mut second, mut action) = (0.0, 0.0, 0);
    while action < replies.len() {
        first += replies[action].0[0] * mix[action];
        second += replies[action].0[1] * mix[action];
        action += 1;
    }
    Payoffs([first, second])
}
