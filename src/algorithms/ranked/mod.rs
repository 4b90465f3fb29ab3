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

use super::entry::{Algorithm, Start};
use crate::change::Settings;
use crate::market::{Market, RankedMarket};

const MARKETS: &str = "TwoSided with only prefers lists, and no epsilon or irp that hides a rank";

/// One that runs any two sides' lists, and breaks their ties by lottery if it is given a seed.
pub const fn algorithm(name: &'static str, about: &'static str, start: Start) -> Algorithm {
    Algorithm { draws_lottery: true, ..Algorithm::new(name, about, MARKETS, start) }
}

/// The market, if it has two sides and nothing but lists.
pub fn market(market: &Market) -> Option<Arc<RankedMarket>> {
    RankedMarket::of(market).filter(|market| market.is_two_sided).map(Arc::new)
}

/// The same, with its ties broken as the settings say.
pub fn with_lists(given: &Market, settings: &Settings) -> Option<(Arc<RankedMarket>, Arc<StrictLists>)> {
    let market = market(given)?;
    let lists = Arc::new(StrictLists::new(&market, settings.seed));
    Some((market, lists))
}

/// The same, unless it has no lattice: it has a bond, or ties and no lottery to break them.
pub fn without_ties(given: &Market, settings: &Settings) -> Option<(Arc<RankedMarket>, Arc<StrictLists>)> {
    let market = market(given)?;
    let has_ties = |agent| !market.lists.of(agent).is_sorted_by(|a, b| a.rank < b.rank);
    (market.bond().is_none() && (settings.seed.is_some() || !market.agents.ids().any(has_ties)))
        .then(|| with_lists(given, settings))?
}
