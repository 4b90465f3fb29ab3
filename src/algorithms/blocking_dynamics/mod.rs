//! Blocking dynamics, for the general model in Section 2 of Garrido-Lucero and Laraki.
//!
//! The first blocking team forms, and dissolves the teams that it draws from. That can cycle, so a
//! search for the core always follows.
//!
//! **Invariant:** nobody is in two teams, and every member of a team gained by its forming.
//!
//! **Example:** ana prefers ben to cleo, ben prefers cleo to ana, and cleo prefers ana to ben. ana and
//! ben form a team. ben leaves for cleo, cleo leaves for ana, and ana leaves for ben. The market has
//! been here before, so it would go round for ever.

mod event;
mod findings;
mod machine;
mod panes;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use findings::CycleWatch;
pub use machine::Dynamics;

use super::entry::{Algorithm, InList};
use super::{Stage, search};
use crate::change::Settings;
use crate::market::{Market, TeamMarket};

impl InList for Dynamics {
    type Detector = CycleWatch;

    const ALGORITHMS: &'static [Algorithm] = &[Algorithm::new(
        "dynamics",
        "the blocking dynamics, then the search",
        "Coalitions with fixed payoffs",
        |market, _| match market {
            Market::Teams(market) => Some(Self::new(market).on(market)),
            _ => None,
        },
    )];

    fn successor(&self, market: &Arc<TeamMarket>, settings: &Settings) -> Option<Stage> {
        Some(search::for_core(market, self.partition().clone(), self.is_settled()?, self.lap(), settings))
    }
}
