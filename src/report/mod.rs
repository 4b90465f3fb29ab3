//! Runs and results as text and JSON, for files and pipes.

pub mod check;
pub mod dot;
mod events;
mod json;
pub mod result;
mod table;
pub mod trace;
