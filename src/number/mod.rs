//! Numbers: how close counts as equal, how they are written, and their exact values.

mod dice;
mod exact;
mod show;
mod tolerance;
pub mod written;

pub use dice::Dice;
pub use exact::{Rational, Recovery, approximate};
pub use show::{Numbers, brief, rough, roundest, share, significant};
pub use tolerance::Tolerance;
