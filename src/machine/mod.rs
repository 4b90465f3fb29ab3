//! What the machines share.

mod book;
mod ending;
mod settings;

pub use book::{Book, Reservation};
pub use ending::{Ending, OddCycle, Proof};
pub use settings::{Algorithm, DEFAULT_BUDGET, DEFAULT_MAX_STEPS, Settings};
