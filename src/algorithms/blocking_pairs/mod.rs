//! Lets blocking pairs form, one at a time. Those they displace go single. Knuth (1976) showed that this
//! can cycle, and Roth and Vande Vate (1990) that a random choice of pair ends stable with probability 1.
//!
//! **Invariant:** the two who have just met are both better off. Nothing is said of anyone else.
//!
//! **Example:** ana is at north and ben at south, but ana and south prefer each other. They pair, which
//! leaves ben and north single. If those two list each other, they are the next blocking pair.

mod findings;
mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

pub use machine::BlockingPairs;

use super::entry::{Algorithm, InList};
use super::ranked;
use crate::change::Settings;

impl InList for BlockingPairs {
    type Detector = findings::LapWatch;

    const ALGORITHMS: &'static [Algorithm] = &[ranked::algorithm(
        "blocking-pairs",
        "one blocking pair forms after another, by rule or by hand",
        |given, settings| {
            let (market, lists) = ranked::with_lists(given, &Settings::default())?;
            Some(Self::new(&market, lists, given.start(), settings.seed).on(&market))
        },
    )];
}
