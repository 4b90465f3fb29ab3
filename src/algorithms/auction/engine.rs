//! What the auction asks of the arithmetic behind it.

use std::sync::Arc;

use super::event::Event;
use crate::algorithms::market_procedure::shared::{DemandGraph, Path, Tree};
use crate::market::{AgentId, Couple, PairId, PairMarket};

/// It keeps the prices, and what each doctor keeps. `seats` says who sits where.
pub trait Engine {
    /// Begins the doctor's turn, with her at the most that she can keep.
    fn admit(&mut self, market: &PairMarket, seats: &mut DemandGraph, doctor: AgentId);

    /// Whether the doctor keeps more than she would alone.
    fn is_keen(&self, market: &PairMarket, doctor: AgentId) -> bool;

    /// A way to seat the root, or else all who compete with her and the seats that they demand.
    fn look(&mut self, market: &PairMarket, seats: &DemandGraph, root: AgentId) -> Result<Path, Tree>;

    fn raise(&mut self, market: &PairMarket, seats: &mut DemandGraph, tree: Arc<Tree>) -> Event;

    fn end_turn(&mut self);

    /// What a doctor keeps, or the price of a hospital's seats.
    fn level(&self, agent: AgentId) -> f64;

    /// Where a doctor who has entered keeps the most.
    fn demands(&self, market: &PairMarket, seats: &DemandGraph, doctor: AgentId) -> Vec<PairId>;

    /// The play that pays a seated doctor and her hospital their levels.
    fn couple(&self, market: &PairMarket, seats: &DemandGraph, pair: PairId) -> Option<Couple>;
}
