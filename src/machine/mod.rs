//! What a machine, an event and a standing are. Every algorithm implements these traits. What
//! most would leave empty has a default, and one that leaves out anything else does not compile.

mod book;
mod ending;
mod event;
mod repeats;
mod shared;
mod standing;
mod state_machine;
mod with_money;

pub use book::{Book, Reservation};
pub use ending::{Ending, Proof};
pub(crate) use event::kinds;
pub use event::{EventKind, EventRole, MachineEvent, Subject, last_line};
pub use repeats::{Repeats, fingerprint};
pub use shared::Shared;
pub use standing::{ContractStanding, CoreSoFar, CoupleStanding, OddCycle, Promise, Standing, TeamStanding};
pub use state_machine::{Progress, StateMachine, Turns, bring_forward};
pub use with_money::{JobStanding, LeastCore, WorthStanding};
