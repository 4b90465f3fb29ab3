//! Runs and results as text, JSON, CSV and handouts, for files and pipes.

pub mod check;
pub mod csv;
pub mod diagnosis;
pub mod figure;
pub mod handout;
pub mod json;
pub mod lattice;
pub mod result;
pub mod result_json;
pub mod survey;
mod table;
pub mod trace;
