//! Games in which each side chooses real numbers, its *actions*, and a formula gives each payoff.
//!
//! Every search here cuts the box of all plays in halves, and drops a part when interval arithmetic shows
//! that it holds nothing better. So no narrow peak is missed, as it would be between the points of a grid.

mod bounds;
mod climb;
mod enclosure;
mod finite;
mod frontier;
mod game;
mod interval;
mod newton;
mod path;
mod quadratic;
mod region;
mod space;
#[cfg(test)]
mod tests;

pub use finite::NotFinite;
pub use game::{Action, FRONTIER_SLACK, FormulaGame};
pub use region::{Actions, MOST_ACTIONS, Pile, Region};
