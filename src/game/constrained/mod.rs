//! Constrained Nash equilibria: plays that meet both floors, and that neither side wants to
//! leave by a move that respects the other's floor.

mod competitive;
mod deviation;
mod grid;
mod repeated;
mod responses;

pub use deviation::Deviations;

use super::{Class, Demand, Game, Outcome, Payoffs, Side};
use crate::number::Tolerance;

/// What the rest of the market imposes on a couple.
#[derive(Clone, Copy, Debug)]
pub struct Terms {
    pub floors: Payoffs,
    pub epsilon: f64,
    pub tolerance: Tolerance,
}

/// How an equilibrium was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    LowestPrice,
    SaddlePoint,
    /// The value is below this side's floor, so it is held exactly at that floor.
    HeldAtFloor(Side),
    BestResponses,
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

impl Game {
    /// A constrained equilibrium for a couple whose `current` play is not one.
    pub fn settle(&self, current: &Outcome, terms: Terms) -> Settlement {
        let cheapest = self
            .best(Side::Second, Demand::AtLeast(terms.floors.first()), terms.tolerance)
            .filter(|outcome| outcome.payoffs.meets(terms.floors, terms.tolerance));
        let Some(cheapest) = cheapest else { return Settlement::OutOfReach };
        match self {
            // Neither side can change these alone.
            Self::Fixed(_) | Self::Menu(_) => Settlement::OutOfReach,
            Self::Transfer(_) => Settlement::Found(cheapest, Method::LowestPrice),
            Self::Matrix(game) => match game.class {
                Class::Repeated => repeated::settle(game, current, terms),
                class if class.is_competitive() => competitive::settle(game, terms),
                _ => responses::settle(game, current, terms),
            },
        }
    }
}

impl Terms {
    /// Whether `side` gains more than ε by going from one outcome to the other.
    pub fn is_worth_it(&self, side: Side, from: &Outcome, to: &Outcome) -> bool {
        self.tolerance.exceeds(to.payoffs[side], from.payoffs[side] + self.epsilon)
    }
}
