//! Judges allocations. It shares the games with the algorithms and nothing else, so a fault in an
//! algorithm cannot vouch for itself.

mod bonds;
mod boxes;
mod choice;
mod contracts;
mod core;
mod efficiency;
mod pair_set;
mod pairs;
pub mod proof;
mod ranks;
mod renegotiation;
mod sets;
mod sieve;
mod substitutes;
mod teams;
#[cfg(test)]
mod tests;
mod worths;

pub use bonds::Welcome;
pub use choice::{Property, Witness, irrelevance_of_rejected, substitutability};
pub use contracts::ContractAudit;
pub use core::{Coalition, CoreAudit};
pub use pairs::{Audit, Block, Shortfall, Stability};
pub use renegotiation::Objection;
pub use sets::{Hiring, SetAudit};
pub use substitutes::{Complements, complements};
pub use teams::TeamAudit;
pub use worths::WorthAudit;
