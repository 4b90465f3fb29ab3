//! The algorithms, each a value that does one line of its pseudo-code a step.
//!
//! Machines are deterministic and cloneable, and hold no I/O and no prose. [`Run`] chains them
//! into the phases of a whole run, and is the only engine there is.

pub mod aspiration;
mod book;
pub mod contracts;
pub mod deferred;
pub mod dynamics;
mod event;
pub mod irving;
pub mod renegotiation;
mod run;
pub mod search;
mod settings;
mod stage;
mod standing;
mod status;
#[cfg(test)]
mod tests;

pub use book::{Book, Reservation};
pub use event::{Event, Kind, Phase};
pub use run::{Misfit, Run};
pub use settings::{Algorithm, DEFAULT_BUDGET, DEFAULT_MAX_STEPS, Settings};
pub use stage::Stage;
pub use standing::Standing;
pub use status::{Ending, OddCycle, Proof, Status};
