//! Two sides take turns to respond to each other, until neither gains more than ε or a play comes round again.

use super::Terms;
use crate::game::{Outcome, Side};

/// The deviations that kept a couple from settling.
pub type Chase = Vec<(Side, Outcome)>;

/// How taking turns came to rest.
#[derive(Clone, Debug, PartialEq)]
pub struct Responses {
    pub start: Outcome,
    /// The first of them, if they were very many.
    pub moves: Vec<(Side, Outcome)>,
    pub count: usize,
}

/// A loop longer than this is not looked for.
pub const LONGEST_LOOP: usize = 200;

/// `respond` gives a side's best move from a play that keeps its partner's floor.
pub fn respond_in_turn(
    respond: &dyn Fn(Side, &Outcome) -> Option<Outcome>,
    mut current: Outcome,
    terms: Terms,
    turns: usize,
) -> Result<(Outcome, Responses), Chase> {
    let (mut chase, mut past) = (Chase::new(), Responses { start: current.clone(), moves: Vec::new(), count: 0 });
    for _ in 0..turns {
        let deviation = Side::BOTH.into_iter().find_map(|side| {
            let response = respond(side, &current)?;
            terms.is_worth_it(side, &current, &response).then_some((side, response))
        });
        let Some((side, next)) = deviation else { return Ok((current, past)) };
        if let Some(seen) = chase.iter().rposition(|(_, earlier)| earlier.play.is_the_same_as(&next.play)) {
            return Err(chase.split_off(seen));
        }
        if chase.len() == LONGEST_LOOP {
            chase.clear();
        }
        past.count += 1;
        past.moves.extend((past.count <= LONGEST_LOOP).then(|| (side, next.clone())));
        chase.push((side, next.clone()));
        current = next;
    }
    // No exact repeat came, so the last few deviations stand for the loop.
    Err(chase.split_off(chase.len().saturating_sub(12)))
}
