//! Blocking dynamics: the first blocking team forms, and dissolves the teams it draws from.

mod event;
mod machine;
#[cfg(test)]
mod tests;

pub use event::Event;
pub use machine::Dynamics;
