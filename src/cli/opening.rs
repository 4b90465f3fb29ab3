//! `--do`, `--script` and `--goto`: what the debugger does before its first frame.

use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, FromArgMatches, ValueHint};

use super::{Failure, note, progress};
use crate::order::Sorting;
use crate::scenario::Input;
use crate::text;
use crate::ui::script::{self, Author};
use crate::ui::{Debugger, Instruction};
use crate::workbench::{Command, Destination, Done};

#[derive(Args)]
struct Flags {
    /// Run a : command first, such as "break settle"; it can be repeated
    #[arg(long = "do", value_name = "COMMAND", requires = "scenario")]
    commands: Vec<String>,

    /// Run a file of : commands first, one to a line, as :script writes
    #[arg(long = "script", value_name = "FILE", requires = "scenario", value_hint = ValueHint::FilePath)]
    scripts: Vec<PathBuf>,

    /// Start at this step
    #[arg(long, value_name = "STEP", requires = "scenario")]
    goto: Option<u64>,
}

enum Flag {
    Do(String),
    Script(PathBuf),
    Goto(u64),
}

/// Those flags in the order given, which a derived struct would lose.
pub struct Opening(Vec<Flag>);

impl FromArgMatches for Opening {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Flags { commands, scripts, goto } = Flags::from_arg_matches(matches)?;
        let places = |name| matches.indices_of(name).into_iter().flatten();
        let mut flags: Vec<(usize, Flag)> = places("commands")
            .zip(commands.into_iter().map(Flag::Do))
            .chain(places("scripts").zip(scripts.into_iter().map(Flag::Script)))
            .chain(places("goto").zip(goto.map(Flag::Goto)))
            .collect();
        flags.order_by_key(|(place, _)| *place);
        Ok(Self(flags.into_iter().map(|(_, flag)| flag).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|updated| *self = updated)
    }
}

impl Args for Opening {
    fn augment_args(command: clap::Command) -> clap::Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Flags::augment_args_for_update(command)
    }
}

impl Opening {
    /// Whether it might show another run than the scenario's.
    pub fn has_commands(&self) -> bool {
        self.0.iter().any(|flag| !matches!(flag, Flag::Goto(_)))
    }

    pub fn perform(&self, debugger: &mut Debugger) -> Result<(), Failure> {
        for (place, flag) in self.0.iter().enumerate() {
            match flag {
                Flag::Do(line) => perform_line(debugger, line, Author::User, &format!("--do \"{line}\""))?,
                Flag::Script(path) => perform_script(debugger, path)?,
                Flag::Goto(_) if debugger.wants_to_quit() => {}
                &Flag::Goto(step) => {
                    let jump = Command::Go(Destination::Jump(step)).into();
                    // A last jump is made on the screen, where a key can stop it.
                    if place + 1 == self.0.len() {
                        debugger.on_instruction(jump)
                    } else {
                        perform(debugger, jump, "--goto")
                    }?
                }
            }
        }
        Ok(())
    }
}

/// `place` begins any message about it.
fn perform_line(debugger: &mut Debugger, line: &str, author: Author, place: &str) -> Done {
    if debugger.wants_to_quit() {
        return Ok(());
    }
    let instruction = script::read(line, author, &debugger.bench).map_err(|cause| format!("{place}: {cause}"))?;
    instruction.map_or(Ok(()), |instruction| perform(debugger, instruction, place))
}

fn perform(debugger: &mut Debugger, instruction: Instruction, place: &str) -> Done {
    let sought = if let Instruction::Workbench(Command::Go(Destination::Jump(step))) = instruction { step } else { 0 };
    progress::during("running the commands", || debugger.perform(instruction))
        .map_err(|cause| format!("{place}: {cause}"))?;
    // It may be the only sign that a script was written for another scenario.
    if debugger.bench.step() < sought {
        note(&format!("warning: {}: the run ends at step {}", text::printable(place), debugger.bench.step()));
    }
    Ok(())
}

fn perform_script(debugger: &mut Debugger, path: &Path) -> Result<(), Failure> {
    let Input::Text(source) = Input::open(path)? else {
        return Err(format!("{} is an archive, and a script is text", path.display()).into());
    };
    for (number, line) in (1..).zip(source.text().lines()) {
        perform_line(debugger, line, Author::Script, &format!("{}: line {number}", source.name()))?;
    }
    Ok(())
}
