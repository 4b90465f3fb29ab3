//! Formulas, such as `(1 - tax) * wage`: the one grammar of scenarios, breakpoints and watches.
//!
//! A text is cut into tokens and parsed into a [`Formula`], which knows nothing of what its names mean.
//! A [`Scope`] gives them their meanings, and *folding* then works out all that it can. What is left is
//! a [`Term`]: a number, or a function of the actions that a couple has yet to choose.

mod draws;
mod fold;
mod operator;
mod parse;
mod term;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

pub use draws::Lot;
pub use fold::{Filled, Meaning, Scope, Sighting};
pub use operator::Operator;
pub use term::{Arithmetic, Curve, Term};
pub use tokens::{Sign, Token, is_a_name, tokens};
pub use tree::{Fault, Formula, Node, What};
