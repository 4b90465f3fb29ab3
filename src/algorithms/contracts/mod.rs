//! The paper's Algorithm 1, and the cumulative offer mechanism of Hatfield and Milgrom.
//!
//! They differ in one thing: whether a hospital may go back to a contract it has rejected.

mod event;
mod machine;
#[cfg(test)]
mod tests;

pub use event::Event;
pub use machine::ContractOffers;
