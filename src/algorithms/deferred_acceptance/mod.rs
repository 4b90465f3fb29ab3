//! Deferred acceptance with competitions: Algorithms 2 and 4 of Garrido-Lucero and Laraki.
//!
//! A doctor proposes where she keeps the most while beating the hospital's bar by ε. At a full
//! hospital she bids against its weakest doctor, and the winner pays the losing bid.
//!
//! When hospitals propose, all is mirrored: the queue holds seats, and two seats bid for a doctor.
//!
//! **Invariant:** bars only rise, and no seated doctor blocks. So the run is stable once the queue
//! is empty.
//!
//! **Example:** ana and north have 12 to share, ben and north 10, and ε is 0.5. ana takes the free
//! seat and gives north 0.5. ben challenges her. With nowhere else to go, they bid 12 and 10. ana
//! keeps the seat, gives north 10 and keeps 2. ben cannot give 10.5, and stays single.

mod bars;
mod event;
mod findings;
mod machine;
mod offers;
mod panes;
mod planes;
mod quiz;
mod seen;
mod sides;
mod tables;
#[cfg(test)]
mod tests;
mod war;
mod words;

use std::sync::Arc;

pub use machine::Deferred;
use war::Contests;

use super::entry::{Algorithm, InList};
use super::{Stage, renegotiation};
use crate::change::Settings;
use crate::market::{Market, PairMarket};

impl InList for Deferred {
    type Detector = Contests;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        lets_hospitals_propose: true,
        ..Algorithm::new(
            "deferred-acceptance",
            "the version in which rivals bid, with payoffs",
            "TwoSided",
            |market, settings| match market {
                Market::Pairs(market, _) if market.is_two_sided => {
                    Some(Self::new(market, settings.proposers).on(market))
                }
                _ => None,
            },
        )
        .also_called(&["deferred", "da"])
    }];

    fn successor(&self, market: &Arc<PairMarket>, _: &Settings) -> Option<Stage> {
        renegotiation::after_matching(market, self.book().allocation())
    }
}
