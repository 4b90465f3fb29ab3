//! Roth and Peranson's algorithm (1999), which runs the American residency match. A couple of doctors
//! ranks pairs of places, as siblings who must share a school would.
//!
//! Singles and then couples are admitted one at a time, onto a stack. The top of the stack moves to its best
//! option that takes it. Whoever is displaced goes on the stack, and her partner withdraws. Once the
//! stack is empty, a hospital that was left recalls those who could now improve.
//!
//! **Invariant:** an admitted applicant who could improve is on the stack, or is listed by a hospital that
//! has yet to recall. So with both gone the matching is stable. It may instead loop, and then a search follows.
//!
//! **Example:** ana and ben take north and south, which displaces cleo from south. She displaces ana from
//! north, so ben withdraws. South recalls cleo, who leaves north, which recalls the couple: a loop.

mod event;
mod findings;
mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

pub use machine::RothPeranson;

use super::entry::{Algorithm, InList};
use super::{Stage, ranked, search};
use crate::change::Settings;
use crate::machine::{Ending, StateMachine};
use crate::market::{Bond, RankedMarket};

impl InList for RothPeranson {
    type Detector = findings::LoopWatch;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        heeds: Some(Bond::Households),
        ..ranked::algorithm("roth-peranson", "the residency match, for singles and couples", |market, settings| {
            let (market, lists) = ranked::with_lists(market, settings)?;
            Some(Self::new(&market, lists).on(&market))
        })
    }];

    fn successor(&self, market: &Arc<RankedMarket>, settings: &Settings) -> Option<Stage> {
        (self.ending()? == Ending::Cycle).then(|| search::for_households(market, &self.seats.allocation, settings))
    }
}
