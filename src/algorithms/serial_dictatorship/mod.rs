//! Serial dictatorship: in a fixed order, each doctor takes her best hospital that has a seat and lists her.
//!
//! **Invariant:** each who has chosen has the best that those before her left. So no trade helps anyone
//! without harming someone earlier, and no lie helps.
//!
//! **Example:** ana and ben both list north and then south. ana goes first and takes north, even if north
//! prefers ben. ben takes south, and has justified envy of her.

mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

pub use machine::SerialDictatorship;

use super::entry::{Algorithm, InList};
use super::ranked;
use crate::view::NoFindings;

impl InList for SerialDictatorship {
    type Detector = NoFindings;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm {
        draws_lottery: true,
        ..Algorithm::new(
            "serial-dictatorship",
            "each chooses in turn, for good",
            ranked::MARKETS,
            |market, settings| {
                let (market, lists) = ranked::with_lists(market, settings)?;
                Some(Self::new(market, lists, settings.seed).on(market))
            },
        )
    }];
}
