//! Questions about a run, answered as data.

mod pairings;

pub use pairings::{Pairing, pairing};
