//! Exhaustive search by backtracking, one node a step, under a budget of nodes.

mod contracts;
mod core;
mod event;
mod machine;
mod problem;
mod roommates;
mod trail;

pub use contracts::StableContracts;
pub use core::Core;
pub use event::{Event, Fate};
pub use machine::{Progress, Search};
pub use problem::{Choice, Examined, Problem};
pub use roommates::StableRoommates;
