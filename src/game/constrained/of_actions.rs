//! Constrained equilibria of a game of formulas: by taking turns to respond, and failing that on a grid.

use super::turns::respond_in_turn;
use super::{Method, Settlement, Terms};
use crate::game::{Actions, Demand, FormulaGame, MOST_ACTIONS, Outcome, Region, Side};
use crate::order::Sorting;

/// Responses mostly end within 26 turns, but at a small ε can creep for hundreds toward where two floors meet.
/// So the couple's own play is followed for longer than the other starts.
const TURNS: [usize; 2] = [1000, 60];
/// Responses that leave a third of the gap each reach the last digits in this many rounds.
const POLISHING_ROUNDS: usize = 16;
const FRONTIER_STARTS: usize = 6;
/// The values of a side's one action that a grid has, and of each of its two.
const GRID: [usize; 2] = [13, 5];
const GRID_STARTS: usize = 4;
const ZOOMS: usize = 10;

pub fn settle(game: &FormulaGame, current: &Outcome, cheapest: Outcome, terms: Terms) -> Settlement {
    let best = |side: Side, level: f64| {
        Some(game.outcome(game.best_knot(side, Demand::AtLeast(level), terms.tolerance)?.actions))
    };
    let fits = |outcome: &Outcome| outcome.payoffs.meets(terms.floors, terms.tolerance);
    if let Some(idle) = Side::BOTH.into_iter().find(|&side| !game.has_a_choice(side)) {
        let pressed = best(idle.other(), terms.floors[idle]).filter(fits);
        return Settlement::Found(pressed.unwrap_or(cheapest), Method::Pressed(idle));
    }
    let respond = |side: Side, from: &Outcome| Some(game.outcome(response(game, side, from.play.actions()?, terms)?));
    let (low, high) = (terms.floors.second(), cheapest.payoffs.second());
    // The middle of the frontier first, so that neither side is favoured.
    let share = |start: usize| (0.5 + start as f64 / FRONTIER_STARTS as f64).fract();
    let along = (0..FRONTIER_STARTS).filter_map(|start| best(Side::First, low + (high - low) * share(start)));
    let mut first_chase = None;
    for start in [current.clone()].into_iter().chain(along).chain([cheapest.clone()]).filter(fits) {
        match respond_in_turn(&respond, start, terms, TURNS[usize::from(first_chase.is_some())]) {
            Ok((near, past)) => {
                let exact = polished(game, &near, terms)
                    .and_then(|exact| Some(respond_in_turn(&respond, exact, terms, 1).ok()?.0));
                return Settlement::Found(exact.filter(fits).unwrap_or(near), Method::BestResponses(past.into()));
            }
            Err(chase) => first_chase = first_chase.or(Some(chase)),
        }
    }
    match on_a_grid(game, terms) {
        Some(actions) => Settlement::Found(game.outcome(actions), Method::Grid),
        None => Settlement::NoneFound(first_chase.unwrap_or_default()),
    }
}

/// Follows the gains that are within ε too, so that where the responses cross is shown as it is: 4, not 3.9.
fn polished(game: &FormulaGame, near: &Outcome, terms: Terms) -> Option<Outcome> {
    let mut play = *near.play.actions()?;
    for _ in 0..POLISHING_ROUNDS {
        let before = play;
        play = response(game, Side::Second, &response(game, Side::First, &play, terms)?, terms)?;
        if (0..MOST_ACTIONS).all(|action| (play[action] - before[action]).abs() <= 1e-13 * game.region().width(action))
        {
            break;
        }
    }
    Some(game.outcome(play))
}

fn response(game: &FormulaGame, side: Side, from: &Actions, terms: Terms) -> Option<Actions> {
    Some(game.responses(side, from, terms.floors[side.other()], terms.tolerance).0?.actions)
}

/// Lays ever finer grids round the few plays that tempt either side least.
fn on_a_grid(game: &FormulaGame, terms: Terms) -> Option<Actions> {
    let (whole, mut starts) = (game.region(), Vec::<(f64, Actions)>::new());
    let around = |play: &Actions, reach: f64| Region {
        low: std::array::from_fn(|action| (play[action] - reach * whole.width(action)).max(whole.low[action])),
        high: std::array::from_fn(|action| (play[action] + reach * whole.width(action)).min(whole.high[action])),
    };
    for next in scored(game, whole, terms) {
        if starts.len() < GRID_STARTS && starts.iter().all(|start| !around(&start.1, 0.15).holds(&next.1)) {
            starts.push(next);
        }
    }
    starts.into_iter().find_map(|mut best| {
        let mut reach = 0.2;
        for _ in 0..ZOOMS {
            if best.0 > terms.epsilon {
                best = scored(game, around(&best.1, reach), terms)
                    .into_iter()
                    .next()
                    .filter(|next| next.0 < best.0)
                    .unwrap_or(best);
                reach /= 3.0;
            }
        }
        (best.0 <= terms.epsilon).then_some(best.1)
    })
}

/// The plays of a grid, the lowest score first. One that misses a floor scores above ε, and any other scores
/// the larger gain that a side is allowed.
fn scored(game: &FormulaGame, region: Region, terms: Terms) -> Vec<(f64, Actions)> {
    // A side's best response depends only on its partner's actions, so it is found once for each.
    let facing = |side: Side, play: Actions| {
        let reply = response(game, side, &play, terms);
        (play, reply, reply.map_or(f64::NEG_INFINITY, |reply| game.payoffs_at(&reply)[side]))
    };
    let [against_second, against_first] = Side::BOTH.map(|side| {
        let theirs = game.actions_of(side.other());
        let grid =
            region.held_at(&region.low, &|action| theirs.contains(&action)).grid(GRID[usize::from(theirs.len() > 1)]);
        grid.into_iter().map(|play| facing(side, play)).collect::<Vec<_>>()
    });
    let mut plays = Vec::new();
    let mut add = |play: Actions, most: [f64; 2]| {
        let payoffs = game.payoffs_at(&play);
        let gain = (most[0] - payoffs.first()).max(most[1] - payoffs.second());
        let short = (terms.floors.first() - payoffs.first()).max(terms.floors.second() - payoffs.second());
        plays.push((
            if terms.tolerance.exceeds(short, 0.0) { gain.max(terms.epsilon) + 4.0 * short } else { gain },
            play,
        ));
    };
    let firsts = game.actions_of(Side::First).end;
    for (first, _, second_most) in &against_first {
        for (second, _, first_most) in &against_second {
            let play: [f64; MOST_ACTIONS] =
                std::array::from_fn(|action| if action < firsts { first[action] } else { second[action] });
            add(play, [*first_most, *second_most]);
        }
    }
    // A grid never lands on a floor, but a best response often does.
    for (side, replies) in [(Side::First, &against_second), (Side::Second, &against_first)] {
        for (reply, most) in replies.iter().filter_map(|(_, reply, most)| Some(((*reply)?, *most))) {
            add(reply, side.arrange(most, facing(side.other(), reply).2));
        }
    }
    plays.order_by(|a, b| a.0.total_cmp(&b.0));
    plays
}
