//! Constrained Nash equilibria: plays that meet both floors, and that neither side wants to
//! leave by a move that respects the other's floor.

pub(super) mod competitive;
pub(super) mod deviation;
mod grid;
pub(super) mod of_actions;
pub(super) mod repeated;
pub(super) mod responses;
mod turns;

use std::sync::Arc;

pub use turns::Responses;

use super::{Outcome, Payoffs, Side};
use crate::number::Tolerance;

/// What the rest of the market imposes on a couple.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub floors: Payoffs,
    pub epsilon: f64,
    pub tolerance: Tolerance,
}

/// How a game's play changes in renegotiation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Negotiation {
    /// Neither side can change it alone.
    Impossible,
    /// Only the second side acts, and it presses the first to its floor.
    ByThePayer,
    /// It moves toward the value of a zero-sum game.
    ZeroSum,
    /// A side may stray from a cycle of rounds, and be punished.
    ByThreats,
    /// Each side may change its own actions, and no theorem bounds how long that goes on.
    ByResponses,
}

/// One side's options against a play.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Deviations {
    /// Its best move that keeps the partner at or above the partner's floor.
    pub allowed: Option<Outcome>,
    /// A better move, which that floor forbids.
    pub forbidden: Option<Outcome>,
}

/// How an equilibrium was reached.
#[derive(Clone, Debug, PartialEq)]
pub enum Method {
    LowestPrice,
    /// This side has no action, so the other takes all that its floor leaves.
    Pressed(Side),
    SaddlePoint,
    /// The value is below this side's floor, so it is held exactly at that floor.
    HeldAtFloor(Side),
    BestResponses(Arc<Responses>),
    Nash,
    /// A search of ever finer grids for the play that tempts either side least.
    Grid,
    /// The nearest Pareto-optimal point that threats can enforce.
    Enforced,
    /// This side cannot reach its punishment level, and takes what the other's floor leaves.
    Unpunishable(Side),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Settlement {
    Found(Outcome, Method),
    /// The couple has no move that meets both floors.
    OutOfReach,
    /// The search failed. These deviations, each with the side that makes it, chase each other.
    NoneFound(Vec<(Side, Outcome)>),
}

impl Terms {
    /// Whether `side` gains more than ε by going from one outcome to the other.
    pub fn is_worth_it(&self, side: Side, from: &Outcome, to: &Outcome) -> bool {
        self.tolerance.exceeds(to.payoffs[side], from.payoffs[side] + self.epsilon)
    }
}
