//! The panes that every run shares, whatever its kind of market, and the parts that machines build theirs from.

mod about;
pub mod actions;
pub mod alternatives;
pub mod chart;
mod checker;
pub mod game;
pub mod givens;
pub mod lists;
mod matrix;
pub mod partners;
pub mod plane;
mod programs;
pub mod shares;
pub mod story;

pub use about::about;
pub use checker::{checker, proof};

use crate::machine::{EventRole, Subject};

/// What the step did, as far as the shared panes need to know.
#[derive(Default)]
pub struct Spotlight {
    pub subject: Subject,
    pub role: EventRole,
}
