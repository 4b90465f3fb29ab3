//! The salary adjustment of Kelso and Crawford (1982), for hospitals that value whole sets of doctors.
//!
//! Each pair has an *ask*: the least that the hospital must offer the doctor. In a round, each hospital
//! offers to the set that earns it the most at its asks. Each doctor holds her best offer and refuses the
//! rest, and a refused pair's ask rises. A hospital must repeat every offer that is held.
//!
//! **Invariant:** no ask is more than ε above what its doctor holds. If doctors are substitutes, a hospital
//! still wants those who hold its offers. It then has its best set at the end, so no set blocks.
//!
//! **Example:** ana makes 3 at north and 1 at south, and ε is 1. Both offer her 0. She holds north's offer,
//! so south's ask rises to 1. That would earn south nothing, so it gives up, and ana works for north at 0.

mod choice;
mod event;
mod findings;
mod machine;
mod panes;
mod quiz;
#[cfg(test)]
mod tests;
mod war;
mod words;

use std::sync::Arc;

use findings::Troubles;
pub use machine::KelsoCrawford;

use super::entry::{Algorithm, InList};
use super::{Stage, objections};
use crate::change::Settings;
use crate::market::{Bond, Market, PairMarket, Proposers};

impl InList for KelsoCrawford {
    type Detector = Troubles;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        heeds: Some(Bond::Outputs),
        offers_by: Some(Proposers::Hospitals),
        // Without an output it comes to what deferred acceptance does when the hospitals propose.
        is_offered: |market| market.bond().is_some(),
        ..Algorithm::new(
            "kelso-crawford",
            "hospitals offer to whole sets, and refused salaries rise",
            "TwoSided with games or an output",
            |market, settings| match market {
                Market::Pairs(market, _) if market.is_two_sided && market.rankings.is_none() => {
                    Some(Self::new(market, settings.algorithm.is_none()).on(market))
                }
                _ => None,
            },
        )
    }];

    fn successor(&self, market: &Arc<PairMarket>, _: &Settings) -> Option<Stage> {
        (self.has_given_way() || self.calls_for_objections(market)).then(|| objections::for_jobs(market))
    }
}
