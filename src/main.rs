//! The `matchstep` binary.

use std::process::ExitCode;

fn main() -> color_eyre::Result<ExitCode> {
    color_eyre::install()?;
    Ok(matchstep::run_command_line())
}
