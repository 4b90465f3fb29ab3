//! The algorithms, each a value that does one line of its pseudo-code a step.
//!
//! Machines are deterministic and cloneable, and hold no I/O and no prose. [`Run`] chains them
//! into the phases of a whole run, and is the only engine there is.

pub mod blocking_dynamics;
pub mod contracts;
pub mod deferred_acceptance;
mod event;
pub mod irving;
pub mod market_procedure;
pub mod renegotiation;
pub mod search;

pub use event::{Event, Kind, Phase};
