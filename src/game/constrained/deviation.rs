//! What one side can gain by changing only its own part of a play.

use super::{Terms, repeated};
use crate::game::matrix_game::MatrixGame;
use crate::game::outcome::mix_of_two;
use crate::game::{Demand, Game, Outcome, Payoffs, Play, Side};
use crate::number::Tolerance;

/// One side's options against a play.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Deviations {
    /// Its best move that keeps the partner at or above the partner's floor.
    pub allowed: Option<Outcome>,
    /// A better move, which that floor forbids.
    pub forbidden: Option<Outcome>,
}

impl Game {
    pub fn deviations(&self, side: Side, current: &Outcome, terms: Terms) -> Deviations {
        let floor = terms.floors[side.other()];
        let (allowed, free) = match (self, &current.play) {
            (Self::Transfer(game), Play::Price(price)) if side == Side::Second => {
                let allowed = self.best(side, Demand::AtLeast(floor), terms.tolerance);
                // Without a price range there is no lowest price; any lower one makes the point.
                let lower = price.min(floor - game.base.first()) - terms.epsilon;
                (allowed, Some(game.at(if game.is_bounded() { game.lowest } else { lower })))
            }
            (Self::Matrix(game), Play::Mixed(mixes)) => (
                best_response(game, side, mixes, floor, terms),
                best_response(game, side, mixes, f64::NEG_INFINITY, terms),
            ),
            (Self::Matrix(game), Play::Weights(weights)) => repeated::deviations(game, side, weights, terms),
            _ => (None, None),
        };
        let to_beat = allowed.iter().fold(current.payoffs[side], |a, b| a.max(b.payoffs[side]));
        let forbidden = free.filter(|free| terms.tolerance.exceeds(free.payoffs[side], to_beat));
        Deviations { allowed, forbidden }
    }
}

/// The best strategy of `side` that leaves the partner at least `floor`. This is a linear program
/// with one constraint beyond the simplex, so some optimum mixes at most two actions.
pub(super) fn best_response(
    game: &MatrixGame,
    side: Side,
    mixes: &[Vec<f64>; 2],
    floor: f64,
    Terms { tolerance, .. }: Terms,
) -> Option<Outcome> {
    let own = best_reply(&game.replies(side, &mixes[side.other()]), side, floor, tolerance)?;
    Some(game.mixed(side.arrange(own, mixes[side.other()].clone())))
}

/// The same, from what each action of `side` gives against the partner's strategy.
pub(super) fn best_reply(replies: &[Payoffs], side: Side, floor: f64, tolerance: Tolerance) -> Option<Vec<f64>> {
    let partner = side.other();
    let (kind, harsh): (Vec<usize>, Vec<usize>) =
        (0..replies.len()).partition(|&action| tolerance.reaches(replies[action][partner], floor));
    let alone = kind.iter().map(|&action| ([action; 2], 0.0));
    let blends = kind.iter().flat_map(|&a| harsh.iter().map(move |&b| [a, b])).map(|[a, b]| {
        let (above, below) = (replies[a][partner], replies[b][partner]);
        ([a, b], ((above - floor) / (above - below)).max(0.0))
    });
    let payoffs = |&([a, b], weight): &([usize; 2], f64)| replies[a].toward(replies[b], weight);
    let (actions, weight) = alone.chain(blends).reduce(|best, next| {
        let (old, new) = (payoffs(&best), payoffs(&next));
        let is_better = tolerance.exceeds(new[side], old[side])
            || new[side] >= old[side] && tolerance.exceeds(new[partner], old[partner]);
        if is_better { next } else { best }
    })?;
    Some(mix_of_two(replies.len(), actions, weight))
}
