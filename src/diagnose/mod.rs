//! Questions about a run, answered as data from its events.

mod compare;
pub mod condition;
mod diagnosis;
mod lesson;
mod prepared;
mod scan;
pub mod sheets;
mod shrink;
mod sweep;
#[cfg(test)]
mod tests;
mod watch;
pub mod why;

pub use compare::{Comparison, Difference};
pub use condition::{AnyOf, Change, Condition, Quantity};
pub use diagnosis::{Diagnosis, finding_kinds};
pub use lesson::Lesson;
pub use prepared::Prepared;
pub use scan::{Observer, Scan};
pub use shrink::shrink;
pub use sweep::{Trial, sweep};
pub use watch::Changes;
pub use why::Why;
