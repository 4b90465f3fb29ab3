//! Constrained equilibria of repeated games, where the threat of punishment enforces a cycle.

use super::{Deviations, Method, Settlement, Terms};
use crate::game::matrix_game::MatrixGame;
use crate::game::outcome::{blend_all, pure};
use crate::game::{Demand, Matrix, Outcome, Payoffs, Side};

pub fn settle(game: &MatrixGame, current: &Outcome, terms: Terms) -> Settlement {
    let Terms { floors, tolerance, .. } = terms;
    let levels = game.punishment_levels();
    let least = Payoffs::from_fn(|side| floors[side].max(levels[side]));
    if let Some(spot) = game.frontier().nearest(current.payoffs, least, tolerance) {
        return Settlement::Found(game.outcome_at(spot), Method::Enforced);
    }
    // The floors can be met and so can the levels, so exactly one floor is below its level.
    let side = if floors.first() < levels.first() { Side::First } else { Side::Second };
    match game.best_outcome(side, Demand::AtLeast(floors[side.other()]), tolerance) {
        Some(outcome) => Settlement::Found(outcome, Method::Unpunishable(side)),
        None => Settlement::OutOfReach,
    }
}

/// The allowed and the free deviation. Breaking the cycle earns the punishment level, and no
/// more of that counts than the partner's floor leaves.
pub fn deviations(game: &MatrixGame, side: Side, weights: &Matrix, terms: Terms) -> Deviations {
    let punishment = &game.punishments()[side];
    let now = game.weighted_payoffs(weights)[side];
    let allowed = game
        .best_outcome(side, Demand::AtLeast(terms.floors[side.other()]), terms.tolerance)
        .filter(|most| terms.tolerance.exceeds(most.payoffs[side].min(punishment.level), now))
        .and_then(|most| {
            let target = most.play.weights()?;
            let part = ((punishment.level - now) / (most.payoffs[side] - now)).min(1.0);
            Some(game.weighted(blend_all(weights.entries(), target.entries(), part)))
        });

    let replies = game.replies(side, &punishment.strategy);
    let reply = (0..replies.len()).max_by(|&a, &b| replies[a][side].total_cmp(&replies[b][side]));
    let punished = reply
        .map(|reply| game.drawn_each_round(&side.arrange(pure(replies.len(), reply), punishment.strategy.clone())));
    Deviations { allowed, forbidden: punished }
}
