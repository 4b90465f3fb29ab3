//! The words that every algorithm shares: names, numbers, games and proofs.

mod games;
mod glossary;
mod names;
pub mod proofs;
mod sums;

pub use glossary::{GLOSSARY, GlossaryPart};
pub use names::{PairWords, Words};
