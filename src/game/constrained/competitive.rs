//! Constrained equilibria of zero-sum and strictly competitive games.
//!
//! Each side works in its own payoffs, which is the same as mapping the floors through the affine
//! map between the two matrices.

use super::{Method, Settlement, Terms};
use crate::game::matrix_game::MatrixGame;
use crate::game::outcome::{blend_all, pure};
use crate::game::{Outcome, Side};

pub fn settle(game: &MatrixGame, terms: Terms) -> Settlement {
    let value = game.punishment_levels();
    let is_short = |&side: &Side| terms.tolerance.exceeds(terms.floors[side], value[side]);
    match Side::BOTH.into_iter().find(is_short) {
        Some(side) => Settlement::Found(held_at_floor(game, side, terms), Method::HeldAtFloor(side)),
        None => {
            let mixes = Side::BOTH.map(|side| game.punishments()[side.other()].strategy.clone());
            Settlement::Found(game.mixed(mixes), Method::SaddlePoint)
        }
    }
}

/// The partner starts from its most generous action and hardens toward its minimax strategy,
/// until the best reply of `side` earns exactly the floor.
fn held_at_floor(game: &MatrixGame, side: Side, terms: Terms) -> Outcome {
    let partner = side.other();
    let best_cell = game.matrices[side].extremes()[1];
    let generous = pure(game.shape()[partner], best_cell[partner]);
    let harsh = &game.punishments()[side].strategy;
    let floor = terms.floors[side];
    let earnings = game.replies(side, &generous).into_iter().zip(game.replies(side, harsh));
    let (mut reply, mut hardening) = (best_cell[side], 0.0);
    for (action, (before, after)) in earnings.enumerate() {
        if before[side] > floor {
            let until = (before[side] - floor) / (before[side] - after[side]);
            if until > hardening {
                (reply, hardening) = (action, until);
            }
        }
    }
    let own = pure(game.shape()[side], reply);
    game.mixed(side.arrange(own, blend_all(&generous, harsh, hardening)))
}
