//! What one side can gain by changing only its own strategy in a matrix game.

use super::Terms;
use crate::game::matrix_game::MatrixGame;
use crate::game::outcome::mix_of_two;
use crate::game::{Outcome, Payoffs, Side};
use crate::number::Tolerance;

/// The best strategy of `side` that leaves the partner at least `floor`. This is a linear program
/// with one constraint beyond the simplex, so some optimum mixes at most two actions.
pub fn best_response(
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
