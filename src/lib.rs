//! A step-through debugger for matching markets.
//!
//! The library loads a scenario and steps its algorithm, one line of pseudo-code at a time:
//!
//! ```
//! use matchstep::{Scenario, Status};
//!
//! let scenario = Scenario::load("first-competition")?;
//! let mut machine = scenario.machine();
//! let saved = machine.clone(); // A clone is a checkpoint.
//!
//! while let Some(step) = machine.step() {
//!     println!("{:>3} {}", step.number(), step.sentence());
//! }
//! assert_eq!(machine.status(), Some(Status::Stable));
//! assert_eq!(machine.payoff("ana"), Some(5.0));
//! assert_eq!(saved.payoff("ana"), Some(0.0));
//! # Ok::<(), matchstep::LoadError>(())
//! ```
//!
//! A [`Change`] makes a what-if, or chooses the algorithm. A machine also steps back:
//!
//! ```
//! use matchstep::{Change, Field, Scenario};
//!
//! let scenario = Scenario::load("first-competition")?;
//! let mut machine = scenario.with(&Change::Quota("north".into(), 2))?.machine();
//! machine.finish();
//! assert_eq!(machine.matching().len(), 3); // With a third seat, nobody is left out.
//!
//! let mut machine = scenario.machine();
//! while machine.step().is_some_and(|step| step.kind() != "settle") {}
//! machine.step_back();
//! let settlement = machine.step().map(|step| step.fields()).unwrap_or_default();
//! assert_eq!(settlement["losing_bid"], Field::Number(3.5));
//! # Ok::<(), matchstep::LoadError>(())
//! ```

mod algorithms;
mod api;
mod change;
mod check;
mod cli;
mod diagnose;
mod files;
mod formula;
mod game;
mod machine;
mod market;
mod number;
mod order;
mod report;
mod run;
mod scenario;
mod signals;
mod terminal;
#[cfg(test)]
mod testing;
mod text;
mod tokens;
mod ui;
mod view;
mod workbench;

pub use api::{Field, Machine, Match, Scenario, Screen, Step};
pub use change::Change;
pub use cli::main as run_command_line;
pub use market::RenegotiationMode;
pub use run::Status;
pub use scenario::LoadError;
