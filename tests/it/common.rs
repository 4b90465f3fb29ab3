//! Runs the real binary.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

pub const BINARY: &str = env!("CARGO_BIN_EXE_matchstep");

pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}\n{}{}", self.stdout, self.stderr))
    }
}

pub fn run(arguments: &[&str]) -> Ran {
    run_with(arguments, b"")
}

pub fn run_with(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    run_in(Path::new(env!("CARGO_TARGET_TMPDIR")), arguments, input)
}

pub fn run_in(folder: &Path, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut command = Command::new(BINARY);
    command.args(arguments).current_dir(folder).env_remove("NO_COLOR").env_remove("COLUMNS");
    command.env("XDG_STATE_HOME", folder.join("state"));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its arguments never reads its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn builtins() -> Vec<String> {
    run(&["list"]).stdout.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
}

/// The screen after some keys, from the real binary.
pub fn screen(scenario: &str, keys: &str, size: &str) -> String {
    let ran = run(&["screenshot", scenario, "--keys", keys, "--size", size]);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stdout
}
