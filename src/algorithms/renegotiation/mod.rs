//! Renegotiation: Algorithm 3 of Garrido-Lucero and Laraki, with couples moving in turn.
//!
//! Round after round, each couple moves to a constrained Nash equilibrium: a play that neither side
//! gains by leaving alone, among those that keep both at their floors.
//!
//! **Invariant:** a move in turn keeps the allocation stable, since each floor is within ε of the
//! best that its agent could get outside.
//!
//! **Example:** north pays ana a wage of 8 out of 12, and ε is 0.5. Elsewhere she could get 3, so
//! her floor is 2.5. Only the payer can change a wage, so north cuts it to 2.5. In the next round
//! nobody moves, and the phase ends.

mod bound;
mod event;
mod findings;
mod machine;
mod outside;
mod panes;
mod pictures;
mod tables;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use findings::MoveLog;
pub use machine::Renegotiation;
use machine::is_called_for;

use super::Stage;
use super::entry::InList;
use crate::market::{Allocation, PairMarket};

/// It follows a matching, or a scenario's `start`, and is never asked for by name.
impl InList for Renegotiation {
    type Detector = MoveLog;
}

/// The phase that follows a finished matching, if its couples have anything to renegotiate.
pub fn after_matching(market: &Arc<PairMarket>, allocation: &Allocation) -> Option<Stage> {
    is_called_for(market, allocation).then(|| Renegotiation::new(market, allocation, None).on(market))
}

/// From an allocation that no algorithm vouches for, and that is audited first.
pub fn from_start(market: &Arc<PairMarket>, start: &Allocation, budget: u64) -> Stage {
    Renegotiation::new(market, start, Some(budget)).on(market)
}
