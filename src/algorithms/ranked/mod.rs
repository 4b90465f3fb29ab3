//! What the algorithms on two sides' lists share.

mod held_seats;
mod lattice;
mod lists;
pub mod panes;
mod rotations;
mod seating;

use std::sync::Arc;

pub use held_seats::HeldSeats;
pub use lattice::{Count, Lattice};
pub use lists::{StrictLists, UNLISTED};
pub use rotations::{Move, Rotation};
pub use seating::Seating;

use crate::machine::Settings;
use crate::market::{Market, PairMarket};

pub const MARKETS: &str = "TwoSided with only prefers lists, and no epsilon or irp that hides a rank";

/// The market, if it has two sides and nothing but lists.
pub fn market(market: &Market) -> Option<&Arc<PairMarket>> {
    match market {
        Market::Pairs(market, _) if market.is_two_sided && market.rankings.is_some() => Some(market),
        _ => None,
    }
}

/// The same, with its ties broken as the settings say.
pub fn with_lists<'a>(given: &'a Market, settings: &Settings) -> Option<(&'a Arc<PairMarket>, Arc<StrictLists>)> {
    let market = market(given)?;
    Some((market, Arc::new(StrictLists::new(&market.agents, market.rankings.as_ref()?, settings.seed))))
}

/// The same, unless it has no lattice: it has a bond, or ties and no lottery to break them.
pub fn without_ties<'a>(given: &'a Market, settings: &Settings) -> Option<(&'a Arc<PairMarket>, Arc<StrictLists>)> {
    let has_ties = |agent| given.rankings().is_some_and(|lists| !lists.of(agent).is_sorted_by(|a, b| a.rank < b.rank));
    (given.bond().is_none() && (settings.seed.is_some() || !given.agents().ids().any(has_ties)))
        .then(|| with_lists(given, settings))?
}
