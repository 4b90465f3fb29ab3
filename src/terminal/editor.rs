//! Opens a file in the user's own editor, and waits for it to close.

use std::io::{self, ErrorKind, IsTerminal};
use std::path::Path;
use std::process::{Command, ExitStatus};

use crate::signals;

/// Tried in turn when the user has named none.
const USUAL: &[&str] = if cfg!(windows) { &["notepad"] } else { &["nano", "vi"] };

pub fn edit(path: &Path) -> Result<(), String> {
    // A leading dash would read as a flag.
    let path = Path::new(".").join(path);
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|editor| !editor.trim().is_empty()));
    let Some(editor) = chosen else {
        let mut tries = USUAL.iter().map(|editor| run(Command::new(editor).arg(&path)));
        let ran = tries.find(|ran| !ran.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound));
        return ran
            .and_then(Result::ok)
            .map(drop)
            .ok_or(format!("No editor was found. Set $EDITOR, or open {} in another window.", path.display()));
    };
    // It may have flags of its own, as `code --wait` does, so the shell reads it. The path is never part of the script.
    let ran = match cfg!(windows) {
        true => run(Command::new("cmd").args(["/C", &editor]).arg(&path)),
        false => run(Command::new("sh").args(["-c", &format!("{editor} \"$@\""), "sh"]).arg(&path)),
    };
    match ran {
        Ok(status) if status.success() => Ok(()),
        Ok(status) if status.code() == Some(127) => {
            Err(format!("The editor \"{editor}\" was not found. $VISUAL or $EDITOR names it."))
        }
        Ok(status) => Err(format!("The editor \"{editor}\" failed ({status}).")),
        Err(error) => Err(format!("The editor \"{editor}\" could not be started: {error}.")),
    }
}

fn run(command: &mut Command) -> io::Result<ExitStatus> {
    // Standard input may have been the scenario.
    if let Some(terminal) = (!io::stdin().is_terminal()).then(|| std::fs::File::open("/dev/tty").ok()).flatten() {
        command.stdin(terminal);
    }
    signals::leaving_interrupts(|| command.status())
}
