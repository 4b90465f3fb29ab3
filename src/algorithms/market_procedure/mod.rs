//! The market procedure for roommates: aspirations fall and rise until demand is balanced.
//!
//! It runs in exact rationals, since its decisions are all tests of equality.

mod curve;
mod direction;
mod event;
mod graph;
mod machine;
mod realize;
mod state;
mod stops;
#[cfg(test)]
mod tests;
mod tilt;

pub use event::{Event, Shift, Stop};
pub use machine::Aspirations;
