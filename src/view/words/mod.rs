//! The words that every algorithm shares: names, numbers, games and proofs.

mod games;
mod glossary;
mod names;
pub mod proofs;
mod sums;
mod worths;

pub use glossary::{GLOSSARY, GlossaryPart};
pub use names::{PairWords, Words};
pub use worths::WorthWords;
