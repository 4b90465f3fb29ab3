//! Gale and Shapley's algorithm ("College Admissions and the Stability of Marriage", 1962), as the
//! textbooks teach it. Either side may propose, with quotas, incomplete lists and ties.
//!
//! A proposer asks the next name on its list, even one who will refuse. A receiver holds the best
//! offers so far, up to its quota. Whoever is refused or dropped goes to the back of the queue.
//!
//! **Invariant:** a receiver who has turned a proposer away either does not list it, or is full of
//! offers that it likes at least as much. So nobody blocks once the queue is empty.
//!
//! **Example:** Adam and Bob both list Wendy and then Xena, and Wendy prefers Bob. In round 1 Wendy
//! holds Adam, and drops him when Bob asks. In round 2 Adam asks Xena, who holds him. That is three
//! proposals, and nobody is left waiting.

mod event;
mod history;
mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

pub use machine::GaleShapley;

use super::entry::{Algorithm, InList};
use super::ranked;
use crate::view::NoFindings;

impl InList for GaleShapley {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        lets_hospitals_propose: true,
        invitation: |market| ranked::market(market).map(|_| "the textbook's run"),
        ..ranked::algorithm("gale-shapley", "the textbook's proposals and refusals", |market, settings| {
            let (market, lists) = ranked::with_lists(market, settings)?;
            Some(Self::new(&market, lists, settings.proposers).on(&market))
        })
    }];
}
