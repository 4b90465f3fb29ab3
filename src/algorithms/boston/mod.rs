//! The Boston mechanism, which that city's schools used until 2005 (Abdulkadiroğlu and Sönmez, 2003).
//! In round k, each unplaced doctor applies to her k-th entry, even if it is full. Hospitals admit by
//! their lists, for good.
//!
//! **Invariant:** a hospital that turns away a doctor it lists is full of those who ranked it at least as high.
//!
//! **Example:** ana and ben ask north, which takes ana, while cleo gets south. In round 2 ben asks south.
//! It prefers him to cleo, but is full. He would have done better to ask it first.

mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

pub use machine::Boston;

use super::entry::{Algorithm, InList};
use super::ranked;
use crate::view::NoFindings;

impl InList for Boston {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] =
        &[ranked::algorithm("boston", "first choices are settled first, for good", |market, settings| {
            let (market, lists) = ranked::with_lists(market, settings)?;
            Some(Self::new(&market, lists).on(&market))
        })];
}
