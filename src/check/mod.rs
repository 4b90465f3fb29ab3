//! Judges allocations. It shares the games with the algorithms and nothing else, so a fault in an
//! algorithm cannot vouch for itself.

mod core;
mod pairs;
mod renegotiation;
#[cfg(test)]
mod tests;

pub use core::Coalition;
pub use pairs::{Audit, Block, Shortfall};
pub use renegotiation::Objection;
