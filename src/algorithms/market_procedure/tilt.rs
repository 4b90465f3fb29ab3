//! Turns each game's frontier into the strictly decreasing curve that the procedure needs.
//!
//! Flats, jumps and ends are tilted outward by less than the market's tolerance, so the tilt
//! never shows in a payoff. Curved frontiers become polylines within ε/4.

use super::curve::{Curve, Vertex};
use crate::game::{Corners, Demand, Game, Outcome, Payoffs, Shape, Side, Transfer};
use crate::market::{PairId, PairMarket, Parts, Precision};
use crate::number::{Rational, Recovery, approximate};
use crate::order::Sorting;

/// A stretch of frontier with no flat and no jump, from the first side's best point.
type Chain = Vec<Vertex>;

#[derive(Debug)]
pub struct Curves {
    /// `None` for a pair with no play that gives both their `irp`, or with no seat.
    pub by_pair: Vec<Option<Curve>>,
    pub irps: Vec<Rational>,
    pub parts: Parts,
    /// Whether nothing needed tilting or approximating. Only then do odd cycles prove anything.
    pub are_true: bool,
}

impl Curves {
    pub fn of(market: &PairMarket) -> Self {
        let irps = || market.agents.ids().map(|agent| market.agents[agent].irp);
        let recovery = Recovery::of(
            irps().chain(market.pairs.iter().flat_map(|pair| pair.game.numbers())),
            market.precision.epsilon,
        );
        let irps: Vec<Rational> = irps().map(|irp| recovery.given(irp)).collect();
        // No payoff strays further than this from an `irp`.
        let reach = 8.0 * market.precision.scale.max(market.precision.epsilon);
        let halvings = (reach * 64.0 / market.precision.tolerance.gap()).log2().ceil() as usize;
        let slope = Rational::ONE / Rational::from(dashu_int::UBig::ONE << halvings);
        let mut are_true = true;
        let curve = |pair: PairId| {
            let least = market[pair].agents.map(|agent| &irps[agent]);
            let game = (market.agents[market[pair].second()].quota > 0).then_some(&market[pair].game)?;
            let chains = match game.frontier_shape() {
                Shape::Points(corners) | Shape::Segments(corners) => chains(game, corners, &recovery),
                Shape::Diagonal(line) => Vec::from_iter(diagonal(line, least, &recovery)),
                Shape::Curved => vec![approximated(market, pair, &slope, &recovery)],
            };
            let chains: Vec<Chain> = chains.iter().filter_map(|chain| above(chain, least)).collect();
            let vertices = tilted(&chains, least, &slope)?;
            let is_lone_point = chains.len() == 1 && chains[0] == [least.map(Rational::clone)];
            are_true &= !game.is_curved() && (chains[0] == vertices || is_lone_point);
            Some(Curve::new(vertices))
        };
        let by_pair = market.pair_ids().map(curve).collect();
        Self { by_pair, irps, parts: Parts::of(market), are_true }
    }
}

/// The exact frontier of a transfer. An endless one is cut where a side gets `least`.
fn diagonal(line: Transfer, least: [&Rational; 2], recovery: &Recovery) -> Option<Chain> {
    let base = line.base.0.map(|payoff| recovery.given(payoff));
    let prices = match line.is_bounded() {
        true => [recovery.given(line.highest), recovery.given(line.lowest)],
        false => [&base[1] - least[1], least[0] - &base[0]],
    };
    let mut chain: Chain = prices.iter().map(|price| [&base[0] + price, &base[1] - price]).collect();
    chain.dedup();
    (prices[0] >= prices[1]).then_some(chain)
}

/// The exact frontier of a game whose pieces are straight and do not overlap.
fn chains(game: &Game, corners: Corners, recovery: &Recovery) -> Vec<Chain> {
    let recover = |value: f64| match corners {
        Corners::Given => recovery.given(value),
        Corners::Computed => recovery.computed(value, game.scale()),
    };
    let mut chains: Vec<Chain> = Vec::new();
    for piece in game.outline(Payoffs::default(), f64::INFINITY) {
        for (index, vertex) in piece.iter().map(|point| point.0.map(recover)).enumerate() {
            match chains.last_mut() {
                Some(chain) if chain.last() == Some(&vertex) => {}
                Some(chain) if index > 0 => extend(chain, vertex),
                _ => chains.push(vec![vertex]),
            }
        }
    }
    // Recovering fractions can reveal that one equilibrium dominates another.
    let ends = |chain: &Chain| [chain[0].clone(), chain[chain.len() - 1].clone()];
    chains.dedup_by(|next, kept| {
        let ([start, _], [_, end]) = (ends(next), ends(kept));
        if start[0] >= end[0] {
            std::mem::swap(next, kept);
        }
        start[0] >= end[0] || start[1] <= end[1]
    });
    chains
}

/// Adds a vertex, dropping the last one if it is no corner.
fn extend(chain: &mut Chain, next: Vertex) {
    if let [.., a, b] = &chain[..]
        && (&b[0] - &a[0]) * (&next[1] - &a[1]) == (&b[1] - &a[1]) * (&next[0] - &a[0])
    {
        chain.pop();
    }
    if chain.last().is_none_or(|last| next[0] < last[0] && next[1] > last[1]) {
        chain.push(next);
    }
}

/// The part of a chain that gives both sides at least `least`.
fn above(chain: &Chain, least: [&Rational; 2]) -> Option<Chain> {
    let mut points = chain.clone();
    for side in Side::BOTH {
        let mut kept = Chain::new();
        for (index, point) in points.iter().enumerate() {
            if let Some(last) = index.checked_sub(1).map(|last| &points[last])
                && (&last[side] - least[side]) * (&point[side] - least[side]) < Rational::ZERO
            {
                let t = (least[side] - &last[side]) / (&point[side] - &last[side]);
                kept.push([0, 1].map(|axis| &last[axis] + (&point[axis] - &last[axis]) * &t));
            }
            kept.extend((point[side] >= *least[side]).then(|| point.clone()));
        }
        points = kept;
    }
    (!points.is_empty()).then_some(points)
}

/// Joins the chains, and carries both ends down to the `irp`s.
fn tilted(chains: &[Chain], least: [&Rational; 2], slope: &Rational) -> Option<Chain> {
    let (first, last) = (chains.first()?.first()?, chains.last()?.last()?);
    let tail = |end: &Vertex, side: Side| {
        let drop = &end[side.other()] - least[side.other()];
        (!drop.is_zero()).then(|| side.arrange(&end[side] + slope * drop, least[side.other()].clone()))
    };
    let mut vertices: Chain = tail(first, Side::First).into_iter().collect();
    for (index, chain) in chains.iter().enumerate() {
        if let (Some(end), Some(start)) = (vertices.last().filter(|_| index > 0), chain.first()) {
            // The inner corner of the jump, pushed out just enough to slope both its walls.
            let (width, height) = (&end[0] - &start[0], &start[1] - &end[1]);
            let push = |along: &Rational, across: &Rational| (slope * along).min(across / Rational::from(2));
            vertices.push([&start[0] + push(&height, &width), &end[1] + push(&width, &height)]);
        }
        vertices.extend(chain.iter().cloned());
    }
    vertices.extend(tail(last, Side::Second));
    if let [only] = &vertices[..] {
        vertices.push([&only[0] - Rational::ONE, &only[1] + Rational::ONE]);
    }
    Some(vertices)
}

/// A polyline within ε/4 of a frontier that may be curved.
fn approximated(market: &PairMarket, pair: PairId, slope: &Rational, recovery: &Recovery) -> Chain {
    let (game, precision) = (&market[pair].game, market.precision);
    let (irps, error) = (Payoffs(market[pair].agents.map(|agent| market.agents[agent].irp)), precision.epsilon / 16.0);
    let pieces = game.outline(irps, error);
    let points =
        if game.has_overlapping_pieces() { envelope(game, &pieces, error, precision) } else { joined(&pieces) };

    // A grid keeps the fractions short, and the smallest nudges make the line strictly monotone.
    let grid = recovery.given(precision.epsilon) / Rational::from(128);
    let (step, nudge) = (approximate(&grid), &grid * slope);
    let mut snapped: Vec<[i64; 2]> =
        points.iter().map(|point| point.map(|value| (value / step).round() as i64)).collect();
    snapped.dedup();
    let mut chain = Chain::new();
    for point in simplified(&snapped) {
        let [mut x, mut y] = point.map(|value| Rational::from(value) * &grid);
        if let Some(last) = chain.last() {
            (x, y) = (x.min(&last[0] - &nudge), y.max(&last[1] + &nudge));
        }
        chain.push([x, y]);
    }
    chain
}

/// Points along the top of pieces that overlap, from the first side's best.
fn envelope(game: &Game, pieces: &[Vec<Payoffs>], error: f64, precision: Precision) -> Vec<[f64; 2]> {
    let most = |demand| game.most(Side::First, demand, precision.tolerance);
    // Between two of these levels each piece is nearly straight, so their envelope is nearly convex.
    let mut levels: Vec<f64> = pieces.iter().flatten().map(|point| point.second()).collect();
    levels.order_by(f64::total_cmp);
    levels.dedup_by(|next, kept| precision.tolerance.same(*next, *kept));
    let mut points: Vec<[f64; 2]> = Vec::new();
    for level in levels {
        let mut pending: Vec<[f64; 2]> = most(Demand::AtLeast(level)).map(|most| [most, level]).into_iter().collect();
        while let Some(&to) = pending.last() {
            let halfway = points.last().filter(|from| to[1] - from[1] > error).and_then(|from| {
                let level = (from[1] + to[1]) / 2.0;
                most(Demand::AtLeast(level))
                    .filter(|most| (from[0] + to[0]) / 2.0 - most > error / 2.0)
                    .map(|most| [most, level])
            });
            match halfway {
                Some(halfway) => pending.push(halfway),
                None => points.extend(pending.pop()),
            }
        }
        points.extend(most(Demand::MoreThan(level)).map(|most| [most, level]));
    }
    points
}

/// Pieces that follow one another, with the inner corner of each gap.
fn joined(pieces: &[Vec<Payoffs>]) -> Vec<[f64; 2]> {
    let mut points: Vec<[f64; 2]> = Vec::new();
    for piece in pieces {
        let corner = points.last().zip(piece.first()).map(|(end, start)| [start.first(), end[1]]);
        points.extend(corner.into_iter().chain(piece.iter().map(|point| point.0)));
    }
    points
}

/// Douglas and Peucker's thinning, to four grid units, since every corner costs the procedure a move.
fn simplified(points: &[[i64; 2]]) -> Vec<[i64; 2]> {
    let Some(last) = points.len().checked_sub(1) else { return Vec::new() };
    let (mut kept, mut pending, mut from) = (vec![points[0]], vec![last], 0);
    while let Some(&to) = pending.last().filter(|&&to| to > from) {
        let offset = |index: usize| [0, 1].map(|axis| (points[index][axis] - points[from][axis]) as f64);
        let [dx, dy] = offset(to);
        let distance = |index: &usize| (offset(*index)[0] * dy - offset(*index)[1] * dx).abs() / dx.hypot(dy);
        match (from + 1..to).max_by(|a, b| distance(a).total_cmp(&distance(b))).filter(|index| distance(index) > 4.0) {
            Some(farthest) => pending.push(farthest),
            None => {
                kept.push(points[to]);
                from = pending.pop().unwrap_or(to);
            }
        }
    }
    kept
}

/// The real play that falls least short of a point of the pair's curve.
pub fn snapped(market: &PairMarket, pair: PairId, target: Payoffs) -> Option<Outcome> {
    let precision = market.precision;
    let plays = [0.0, precision.epsilon / 8.0, precision.epsilon / 4.0].into_iter().flat_map(|slack| {
        let best = move |side: Side| {
            market[pair].game.best(side, Demand::AtLeast(target[side.other()] - slack), precision.tolerance)
        };
        Side::BOTH.into_iter().filter_map(best)
    });
    let shortfall =
        |outcome: &Outcome| Side::BOTH.iter().map(|&side| target[side] - outcome.payoffs[side]).fold(0.0, f64::max);
    plays.reduce(|best, next| if precision.tolerance.exceeds(shortfall(&best), shortfall(&next)) { next } else { best })
}
