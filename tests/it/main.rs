//! Tests of the binary and the public library, in one executable so that they link once.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a test helper fails by panicking")]

mod api;
mod bad_input;
mod bonds;
mod commands;
mod common;
mod debugging;
mod empty;
mod formulas;
mod fuzz;
mod import;
mod imports;
mod json;
mod mechanisms;
mod prices;
mod project;
mod released;
mod screens;
mod scripts;
mod teaching;
mod teams;
#[cfg(unix)]
mod terminal;
mod textbook;
#[cfg(unix)]
mod working;
mod writing;
