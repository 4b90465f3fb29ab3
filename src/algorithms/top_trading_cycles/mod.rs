//! Top trading cycles: Gale's algorithm for houses (Shapley and Scarf, 1974), as Abdulkadiroğlu and Sönmez
//! (2003) run it for schools. A doctor points to her best hospital that has a seat and lists her, and a
//! hospital to its best remaining doctor. Everyone on a cycle gets what she points to.
//!
//! **Invariant:** each who has left has the best that remained for her. So no trade helps anyone without
//! harming someone who left earlier, and no lie helps. The order of the cycles changes nothing.
//!
//! **Example:** north lists ana first and south lists ben first, but ana wants south and ben north. The
//! pointers go ana → south → ben → north → ana, so the two trade their claims.

mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

pub use machine::TopTradingCycles;

use super::entry::{Algorithm, InList};
use super::ranked;
use crate::view::NoFindings;

impl InList for TopTradingCycles {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] =
        &[ranked::algorithm("top-trading-cycles", "claims to seats are traded round cycles", |market, settings| {
            let (market, lists) = ranked::with_lists(market, settings)?;
            Some(Self::new(&market, lists).on(&market))
        })
        .also_called(&["ttc"])];
}
