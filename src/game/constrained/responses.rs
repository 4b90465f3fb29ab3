//! Constrained equilibria of potential and general games, by taking turns to respond.

use super::deviation::best_response;
use super::turns::{LONGEST_LOOP, respond_in_turn};
use super::{Method, Settlement, Terms, grid};
use crate::game::class::Class;
use crate::game::matrix_game::MatrixGame;
use crate::game::outcome::{blend_all, pure};
use crate::game::{Demand, Outcome, Side};
use crate::number::Dice;

/// Responses followed from one start. In a potential game each raises the potential by more
/// than ε, so they end, and the limit only guards against an absurdly small ε.
const POTENTIAL_TURNS: usize = 100_000;
const FRONTIER_STARTS: usize = 16;
const CELL_STARTS: usize = 64;
const RANDOM_STARTS: usize = 256;
/// Starts, times the cells of the game. A large game gets few.
const START_WORK: usize = 400_000;

pub fn settle(game: &MatrixGame, current: &Outcome, terms: Terms) -> Settlement {
    let fits = |outcome: &Outcome| outcome.payoffs.meets(terms.floors, terms.tolerance);
    let is_potential = game.class == Class::Potential;
    if !is_potential {
        let distance = |outcome: &Outcome| outcome.payoffs.distance(current.payoffs);
        let nearest = game
            .equilibria()
            .iter()
            .filter(|e| fits(e))
            .reduce(|best, next| if terms.tolerance.exceeds(distance(best), distance(next)) { next } else { best });
        if let Some(equilibrium) = nearest {
            return Settlement::Found(equilibrium.clone(), Method::Nash);
        }
    }

    let cells = game.cells().filter(|&cell| game.cell(cell).meets(terms.floors, terms.tolerance));
    let cells = cells.map(|cell| game.mixed(Side::BOTH.map(|s| pure(game.shape()[s], cell[s]))));
    let starts = [current.clone()]
        .into_iter()
        .chain(along_frontier(game, terms))
        .chain(cells.take(CELL_STARTS))
        .chain(scattered(game, terms));
    let turns = if is_potential { POTENTIAL_TURNS } else { LONGEST_LOOP };
    let respond =
        |side: Side, from: &Outcome| best_response(game, side, from.play.mixes()?, terms.floors[side.other()], terms);
    let mut first_chase = None;
    for start in starts.filter(fits).take(START_WORK / game.cells().count()) {
        match respond_in_turn(&respond, start, terms, turns) {
            Ok((outcome, past)) => return Settlement::Found(outcome, Method::BestResponses(past.into())),
            Err(chase) => first_chase = first_chase.or(Some(chase)),
        }
    }
    let anchors: Vec<_> = along_frontier(game, terms)
        .chain(game.equilibria().iter().cloned())
        .filter_map(|outcome| outcome.play.mixes().cloned())
        .take(CELL_STARTS)
        .collect();
    match grid::search(game, &anchors, terms) {
        Some(outcome) => Settlement::Found(outcome, Method::Grid),
        None => Settlement::NoneFound(first_chase.unwrap_or_default()),
    }
}

/// Plays spread over the part of the frontier that meets both floors.
fn along_frontier(game: &MatrixGame, terms: Terms) -> impl Iterator<Item = Outcome> {
    let best = move |side, level| game.best_outcome(side, Demand::AtLeast(level), terms.tolerance);
    let low = terms.floors.second();
    let high = best(Side::Second, terms.floors.first()).map_or(low, |end| end.payoffs.second());
    (0..=FRONTIER_STARTS)
        .filter_map(move |step| best(Side::First, low + (high - low) * step as f64 / FRONTIER_STARTS as f64))
}

/// Plays off the frontier: random ones, each pulled toward the frontier until it meets the floors.
fn scattered(game: &MatrixGame, terms: Terms) -> impl Iterator<Item = Outcome> {
    let mut dice = Dice::new(0);
    let anchors: Vec<Outcome> = along_frontier(game, terms).collect();
    (0..RANDOM_STARTS).filter_map(move |index| {
        let anchor = anchors.get(index % anchors.len().max(1))?.play.mixes()?;
        let target = game.shape().map(|count| dice.mix(count));
        let toward = |t| game.mixed(Side::BOTH.map(|s| blend_all(&anchor[s], &target[s], t)));
        let mut nearer_and_nearer = (0..8).map(|halvings| toward(0.5f64.powi(halvings)));
        nearer_and_nearer.find(|start| start.payoffs.meets(terms.floors, terms.tolerance))
    })
}
