//! Irving's algorithm (1985) for roommates with strict rankings, with Tan's odd parties (1991) as
//! its proof of failure. Lists may be incomplete, and the number of agents odd.
//!
//! Everyone proposes, and whoever holds a proposal strikes out all worse names. Rotations are then
//! eliminated until each list has one name or none.
//!
//! **Invariant:** if any matching is stable, one is among the pairs not yet struck out.
//!
//! **Example:** ana lists ben then cleo, ben lists cleo then ana, and cleo lists ana then ben. Each
//! proposal is held and nothing is struck out. The one rotation takes in all three, and eliminating
//! it would empty their lists. They are an odd party, and no matching is stable.

mod event;
mod machine;
mod panes;
mod table;
mod words;

use std::sync::Arc;

pub use machine::Irving;
use table::ReducedTable;

use super::Stage;
use super::entry::{Algorithm, InList};
use crate::market::{Market, PairMarket};
use crate::view::NoFindings;

impl InList for Irving {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] =
        &[Algorithm::new("irving", "Irving's algorithm", "Roommates with strict rankings", |market, _| match market {
            Market::Pairs(market, _) if !market.is_two_sided => start(market),
            _ => None,
        })];
}

/// `None` unless the rankings are strict.
pub fn start(market: &Arc<PairMarket>) -> Option<Stage> {
    Some(Irving::new(market, ReducedTable::of(market)?).on(market))
}
