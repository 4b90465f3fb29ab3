//! Deferred acceptance with competitions.

mod event;
mod machine;
mod offers;
#[cfg(test)]
mod tests;

pub use event::{Event, Seat};
pub use machine::{CHALLENGER, Contest, Deferred, INCUMBENT, Turn};
pub use offers::{Offer, offer};
