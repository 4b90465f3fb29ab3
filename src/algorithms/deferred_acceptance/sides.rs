//! Words that depend on which side proposes.

use crate::game::Side;
use crate::market::PairId;
use crate::view::words::PairWords;

/// The names of a pair's proposer and its receiver.
pub fn ends<'a>(w: PairWords<'a>, pair: PairId, by: Side) -> [&'a str; 2] {
    [by, by.other()].map(|side| w.both(pair)[side])
}

/// Where a proposer would get its reservation payoff.
pub fn place(w: PairWords<'_>, pair: Option<PairId>, by: Side) -> String {
    pair.map_or(["alone", "from an empty seat"][by].into(), |pair| {
        format!("{} {}", ["at", "with"][by], w.both(pair)[by.other()])
    })
}
