//! Questions about a run, answered as data from its events.

mod compare;
pub mod condition;
mod diagnosis;
mod examination;
mod figures;
mod lesson;
mod manipulation;
mod prepared;
mod profile;
mod remedy;
mod scan;
pub mod sheets;
mod shrink;
mod stable_pay;
mod survey;
mod sweep;
#[cfg(test)]
mod tests;
mod watch;
pub mod why;

pub use compare::{Comparison, Difference};
pub use condition::{AnyOf, Change, Condition, Quantity};
pub use diagnosis::{Diagnosis, finding_kinds};
pub use examination::Examination;
pub use figures::Figure;
pub use lesson::Lesson;
pub use manipulation::Manipulation;
pub use prepared::Prepared;
pub use remedy::{Remedy, Tweak};
pub use scan::{Observer, Pulse, Scan};
pub use shrink::shrink;
pub use stable_pay::StablePay;
pub use survey::Survey;
pub use sweep::{Trial, sweep};
pub use watch::Changes;
pub use why::Why;
