//! Questions about a run, answered as data from its events.

mod compare;
pub mod condition;
mod diagnosis;
mod examination;
mod figures;
mod job;
mod lesson;
mod manipulation;
mod profile;
mod remedy;
mod scan;
mod search;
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
pub use condition::{AnyOf, Condition, Measure, WhenChanged};
pub use diagnosis::{Diagnosis, finding_kinds};
pub use examination::Examination;
pub use figures::Figure;
pub use job::{Job, Position, Pulse};
pub use lesson::Lesson;
pub use manipulation::Manipulation;
pub use remedy::Remedy;
pub use scan::{Observer, Scan};
pub use search::TextSearch;
pub use shrink::shrink;
pub use stable_pay::StablePay;
pub use survey::Survey;
pub use sweep::{Trial, sweep};
pub use watch::Changes;
pub use why::Why;
