//! The near misses of roommates who end in odd cycles. The proofs that nothing is stable concern exact
//! stability, and `stable` means within ε, so each way of pairing off the cycles is tried first. This
//! step is matchstep's own.
//!
//! **Invariant:** all but one of each cycle keep their aspirations, so only someone left out can block.
//!
//! **Example:** any two of ana, ben and cleo have 0.3 to share, and each aspires to 0.15. Leave ana
//! out. She and ben could then gain 0.075 each, which at ε = 0.1 is no block.

mod choice;
mod machine;
#[cfg(test)]
mod tests;
mod view;

use std::sync::Arc;

pub use choice::nearest;
pub use machine::NearMiss;

use super::entry::InList;
use super::{Stage, renegotiation};
use crate::change::Settings;
use crate::machine::CoupleStanding;
use crate::market::PairMarket;
use crate::view::NoFindings;

/// It follows odd cycles, and is never asked for by name.
impl InList for NearMiss {
    type Detector = NoFindings;

    fn successor(&self, market: &Arc<PairMarket>, _: &Settings) -> Option<Stage> {
        renegotiation::after_matching(market, &self.pairing.allocation)
    }
}

/// The phase that follows odd cycles, if pairing them off leaves no gain above ε.
pub fn after_odd_cycles(market: &Arc<PairMarket>, couples: CoupleStanding<'_>) -> Option<Stage> {
    let pairing = nearest(couples).filter(|pairing| !market.precision.gains(pairing.gain, 0.0))?;
    Some(NearMiss { pairing, is_done: false }.on(market))
}
