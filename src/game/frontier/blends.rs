//! Which pairs of actions of a large game are worth mixing.
//!
//! Suppose that, whatever the partner does, a third action gives both sides as much as some blend of
//! two. Then any mix of the two is matched by a mix of one of them with the third. In a duopoly,
//! this leaves only neighbouring quantities.

use crate::game::matrix_game::MatrixGame;
use crate::game::{Payoffs, Side};

/// At `[a][b]`, whether this side's actions `a` and `b` are worth mixing.
pub(super) fn worth_mixing(game: &MatrixGame, side: Side) -> Vec<Vec<bool>> {
    let (count, replies) = (game.shape()[side], game.shape()[side.other()]);
    let mut is_worth = vec![vec![true; count]; count];
    if game.is_small() {
        return is_worth;
    }
    let line = |action: usize| (0..replies).map(|reply| game.cell(side.arrange(action, reply))).collect();
    let mut lines: Vec<(usize, Vec<Payoffs>)> = (0..count).map(|action| (action, line(action))).collect();
    let generosity = |line: &[Payoffs]| line.iter().map(|cell| cell[side.other()]).sum::<f64>();
    lines.sort_by(|a, b| generosity(&a.1).total_cmp(&generosity(&b.1)));
    let scale = game.largest_entry();
    // The third lies between the two in this order, so that replacing pairs comes to an end.
    for low in 0..count {
        for high in low + 2..count {
            let ((a, first), (b, second)) = (&lines[low], &lines[high]);
            let is_matched = matches_a_blend(&lines[low.midpoint(high)].1, first, second, scale);
            (is_worth[*a][*b], is_worth[*b][*a]) = (!is_matched, !is_matched);
        }
    }
    is_worth
}

fn matches_a_blend(third: &[Payoffs], first: &[Payoffs], second: &[Payoffs], scale: f64) -> bool {
    // The weights on `second` that are still possible.
    let (mut least, mut most) = (0.0f64, 1.0f64);
    third.iter().zip(first).zip(second).all(|((third, first), second)| {
        Side::BOTH.into_iter().all(|side| {
            let (slope, room) = (second[side] - first[side], third[side] - first[side] + 4.0 * f64::EPSILON * scale);
            if slope > 0.0 {
                most = most.min(room / slope);
            } else if slope < 0.0 {
                least = least.max(room / slope);
            }
            least <= most && (slope != 0.0 || room >= 0.0)
        })
    })
}
