//! Questions about a run, answered as data from its events.

mod compare;
pub mod condition;
mod diagnosis;
mod finding;
mod lesson;
mod pairings;
mod prepared;
mod scan;
mod shrink;
mod sweep;
#[cfg(test)]
mod tests;
mod war;
mod watch;
pub mod why;

pub use compare::{Comparison, Difference};
pub use condition::{AnyOf, Change, Condition, Quantity};
pub use diagnosis::Diagnosis;
pub use finding::{Damage, Fault, FaultKind, Finding};
pub use lesson::Lesson;
pub use pairings::{Pairing, pairing};
pub use prepared::Prepared;
pub use scan::{Observer, Scan};
pub use shrink::shrink;
pub use sweep::{Trial, sweep};
pub use war::{Contests, War, iteration_bound};
pub use watch::Changes;
pub use why::Why;
