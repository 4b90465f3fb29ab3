//! The exact auction of Demange, Gale and Sotomayor (1986), for any two-sided market. Where every
//! game is an unbounded transfer it is the Hungarian method. Otherwise it is the roommates' market
//! procedure, with only doctors as roots.
//!
//! A seat's price is what a doctor must give its hospital. Doctors enter one at a time. While some of
//! them demand too few seats, those prices rise, in one go, until a doctor changes her mind.
//!
//! **Invariant:** each seated doctor is where she keeps the most, and the prices are the lowest at which
//! that can be so. Only a full hospital is priced above its `irp`. So the end is stable, and the doctors' best.
//!
//! **Example:** ana and north have 12 to share, and ben and north 10. Both demand its one seat, so its
//! price rises to 10, where ben gives up. ana keeps 2.

mod curved;
mod engine;
mod event;
mod hungarian;
mod lanes;
mod machine;
mod panes;
mod slacks;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

pub use machine::Auction;

use super::entry::{Algorithm, InList};
use super::{Stage, renegotiation};
use crate::change::Settings;
use crate::market::{Market, PairMarket};
use crate::view::NoFindings;

impl InList for Auction {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm::new(
        "auction",
        "prices rise in exact jumps, so there is no price war",
        "TwoSided",
        |market, _| match market {
            Market::Pairs(market, _) if market.is_two_sided => Some(Self::new(market).on(market)),
            _ => None,
        },
    )
    .also_called(&["hungarian"])];

    fn successor(&self, market: &Arc<PairMarket>, _: &Settings) -> Option<Stage> {
        renegotiation::after_matching(market, self.allocation(market))
    }
}
