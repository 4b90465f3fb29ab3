//! Irving's algorithm for roommates with strict rankings, with Tan's odd parties as its proof of
//! failure. Lists may be incomplete, and the number of agents odd.

mod event;
mod machine;
mod table;

pub use event::{Event, RotationMember};
pub use machine::Irving;
pub use table::Table;
