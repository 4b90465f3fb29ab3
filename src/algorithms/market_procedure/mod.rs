//! The market procedure for roommates, after Alkan and Tuncay, which Section 4 of Garrido-Lucero and
//! Laraki sketches. It runs in exact rationals, since its decisions are all tests of equality.
//!
//! Those who compete for too few partners lower their aspirations, and the overdemanded raise
//! theirs, until everyone who wants a partner can be given a different one.
//!
//! **Invariant:** each agent asks for the most it could get while some partner gets what that
//! partner asks. So no pair blocks, and any matching that meets the aspirations is stable.
//!
//! **Example:** ana and ben have 6 to share, and ana and cleo 4. At first ana asks 0, ben 6 and
//! cleo 4, and both demand ana. They fall as she rises, until cleo reaches 0 and drops out. ana
//! then pairs with ben, for 4 and 2.

mod curve;
mod direction;
mod event;
mod graph;
mod machine;
mod panes;
mod realize;
mod shortage;
mod state;
mod stops;
mod tables;
#[cfg(test)]
mod tests;
mod tilt;
mod words;

use std::sync::Arc;

pub use machine::Aspirations;

/// The parts that the auction runs on too.
pub(super) mod shared {
    pub use super::event::{Shift, Stop};
    pub use super::graph::{DemandGraph, Path, Tree};
    pub use super::state::State;
    pub use super::stops::first_of;
    pub use super::tilt::Curves;
}

use super::entry::{Algorithm, InList};
use super::{Stage, irving, near_miss, renegotiation, search};
use crate::change::Settings;
use crate::machine::{Ending, StateMachine};
use crate::market::{Market, PairMarket};
use crate::view::NoFindings;

impl InList for Aspirations {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] =
        &[Algorithm::new("market", "the market procedure", "Roommates", |market, _| match market {
            Market::Pairs(market, _) if !market.is_two_sided => Some(Self::new(market).on(market)),
            _ => None,
        })
        .also_called(&["market-procedure"])];

    fn successor(&self, market: &Arc<PairMarket>, settings: &Settings) -> Option<Stage> {
        match self.ending()? {
            Ending::Finished => renegotiation::after_matching(market, self.allocation()),
            Ending::Undecided => irving::start(market)
                .or_else(|| Some(search::for_roommates(market, self.allocation(), self.cycles(), settings))),
            _ => near_miss::after_odd_cycles(market, self.couples(market)),
        }
    }
}
