//! Renegotiation: couples move to constrained Nash equilibria, round after round.

mod event;
mod machine;
#[cfg(test)]
mod tests;

pub use event::{Event, Verdict};
pub use machine::{Renegotiation, Visit, is_called_for};
