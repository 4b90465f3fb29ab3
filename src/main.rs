//! The `matchstep` binary.

use std::process::ExitCode;

/// Page faults are a fifth of a large run under the system's allocator, and this one has far fewer.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> color_eyre::Result<ExitCode> {
    color_eyre::install()?;
    Ok(matchstep::run_command_line())
}
