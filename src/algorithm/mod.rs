//! The algorithms, each a value that does one line of its pseudo-code a step.
//!
//! Machines are deterministic and cloneable, and hold no I/O and no prose. [`Run`] chains them
//! into the phases of a whole run, and is the only engine there is.

mod book;
pub mod deferred;
mod event;
pub mod renegotiation;
mod run;
mod settings;
mod status;

pub use book::{Book, Reservation};
pub use event::{Event, Kind, Phase};
pub use run::{Run, Stage};
pub use settings::{Algorithm, DEFAULT_MAX_STEPS, Settings};
pub use status::{Ending, Status};
