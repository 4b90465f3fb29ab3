//! The command line: reads the arguments, runs a command, and chooses the exit status.

mod args;
mod choices;
mod debug;
mod diagnose;
mod generate;
mod import;
mod lattice;
mod new;
mod opening;
mod progress;
mod solve;
mod trace;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use args::{Cli, Command, ResultFormat, RunOptions};
use clap::{CommandFactory, Parser};

use crate::change::Change;
use crate::files::Refusal;
use crate::run::{Run, Status};
use crate::scenario::document::Document;
use crate::scenario::generate::Recipe;
use crate::scenario::import::{ImportRequest, Notes};
use crate::scenario::{LoadError, Scenario, builtin};
use crate::text;
use crate::workbench::Prepared;

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error("error: {}", text::printable(.0))]
    Usage(String),
    #[error("error: cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Usage(message)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        let hint = if matches!(refusal, Refusal::Exists(_)) { "; --force replaces it" } else { "" };
        Self::Usage(format!("{refusal}{hint}"))
    }
}

/// Runs the `matchstep` command with the process's arguments, and returns its exit status.
pub fn main() -> ExitCode {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    // Set by `solve` and `check` before they print, so that it holds even if nobody is reading.
    let mut verdict = None;
    let done = match Cli::try_parse() {
        Ok(cli) => dispatch(cli, &mut out, &mut verdict),
        Err(misuse) if misuse.use_stderr() => misuse.exit(),
        Err(help) => help.print().map_err(Failure::from),
    };
    match done.and_then(|()| Ok(out.flush()?)) {
        // The reader has all it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
        Err(failure) => {
            note(&failure);
            return ExitCode::from(2);
        }
        Ok(()) => {}
    }
    ExitCode::from(u8::from(verdict.is_some_and(|status| status != Status::Stable)))
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn note(message: &impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Whether output goes to a terminal that can be drawn on.
fn has_a_screen() -> bool {
    let (is_terminal, is_dumb) =
        (io::stdout().is_terminal(), std::env::var_os("TERM").is_some_and(|name| name == "dumb"));
    if is_terminal && is_dumb {
        note(&"note: TERM is dumb, so the debugger cannot be drawn; `matchstep trace` prints every step");
    }
    is_terminal && !is_dumb
}

fn dispatch(cli: Cli, out: &mut dyn Write, verdict: &mut Option<Status>) -> Result<(), Failure> {
    match (cli.command, cli.debugger.scenario.as_deref()) {
        (None, _) if has_a_screen() => debug::interactive(&cli.debugger),
        (None, Some(folder)) if debug::is_a_course(folder) => {
            let lessons = crate::ui::lessons_in(folder)?;
            Ok(lessons.iter().try_for_each(|path| writeln!(out, "{}", text::printable(&path.to_string_lossy())))?)
        }
        (None, Some(scenario)) => {
            solve::solve(out, debug::run_shown(scenario, &cli.debugger)?, ResultFormat::Text, verdict)
        }
        (None, None) | (Some(Command::List), _) => Ok(list(out)?),
        (Some(Command::Solve { target, json, csv, format }), _) => {
            let format = [(json, ResultFormat::Json), (csv, ResultFormat::Csv)]
                .into_iter()
                .find(|flag| flag.0)
                .map_or(format, |flag| flag.1);
            solve::solve(out, open(&target.scenario, &target.run)?, format, verdict)
        }
        (Some(Command::Check { target, matching, json }), _) => {
            solve::check(out, &target, matching.as_deref(), json, verdict)
        }
        (Some(Command::Trace { target, format, steps }), _) => trace::trace(out, &target, format, steps),
        (Some(Command::Graph { target, step }), _) => trace::graph(out, &target, step),
        (Some(Command::Why { target, agent, other }), _) => diagnose::why(out, &target, &agent, other.as_deref()),
        (Some(Command::Lattice(options)), _) => lattice::lattice(out, &options),
        (Some(Command::Compare { target, json }), _) => lattice::compare(out, &target, json),
        (Some(Command::Manipulate { target, agent, json }), _) => lattice::manipulate(out, &target, &agent, json),
        (Some(Command::Diagnose(options)), _) => diagnose::diagnose(out, &options),
        (Some(Command::Screenshot { debugger, keys, size, format, pane }), _) => {
            debug::screenshot(out, &debugger, &keys, size, format, pane.as_deref())
        }
        (Some(Command::New { file, formulas, force }), _) => new::new(&file, formulas, force),
        (Some(Command::Generate(options)), _) => {
            let generate = if options.surplus { Recipe::generate_surplus } else { Recipe::generate };
            let (write, recipe) =
                (if options.json { Document::to_json } else { Document::to_string }, Recipe::from(options));
            let text = progress::during("generating", || generate(&recipe).map(|document| write(&document)))?;
            Ok(out.write_all(text.as_bytes())?)
        }
        (Some(Command::Import(options)), _) => {
            let (as_json, request) = (options.json, ImportRequest::from(options));
            let mut notes = Notes::default();
            let imported = reading(&request.files, || crate::scenario::import::import(&request, &mut notes));
            notes.0.iter().for_each(|line| note(&format!("note: {line}")));
            Ok(if as_json { out.write_all(imported?.to_json().as_bytes()) } else { write!(out, "{}", imported?) }?)
        }
        (Some(Command::Completions { shell }), _) => {
            // Through a buffer, because the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "matchstep", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

/// Loads a scenario, makes its what-ifs, reports its warnings, and readies its run.
fn open(name: &Path, options: &RunOptions) -> Result<Prepared, Failure> {
    load(name, options).inspect(warn_of_idle_flags)
}

/// The same, for a command that runs other algorithms than the scenario's own.
fn load(name: &Path, options: &RunOptions) -> Result<Prepared, Failure> {
    let mut prepared = read(name, options)?;
    for change in &options.what_ifs {
        let changed = progress::during("making the what-if", || prepared.what_if(change));
        let changed = changed.map_err(|error| about(change, &error.cause()))?;
        let other = changed.origin.algorithm().filter(|&now| Some(now) != prepared.origin.algorithm());
        if let Some(algorithm) = other.filter(|_| !matches!(change, Change::Algorithm(_))) {
            note(&format!("note: {}", about(change, &format!("the algorithm is now {}", algorithm.name))));
        }
        prepared = changed;
    }
    warn_of_faults(&prepared);
    Ok(prepared)
}

/// With its flags, and before its what-ifs.
fn read(name: &Path, options: &RunOptions) -> Result<Prepared, LoadError> {
    let prepared = reading(&[name], || Prepared::new(Scenario::load(name, &options.flags())?))?;
    prepared.scenario.account.iter().for_each(|line| note(&format!("note: {line}")));
    Ok(prepared)
}

fn about(what_if: &Change, remark: &str) -> String {
    format!("--what-if \"{}\": {remark}", text::printable(&what_if.to_string()))
}

fn warn_of_faults(prepared: &Prepared) {
    prepared.scenario.warnings.iter().for_each(|warning| note(&format!("warning: {}", warning.brief())));
}

fn warn_of_idle_flags(prepared: &Prepared) {
    prepared.idle_seed().iter().chain(&prepared.idle_side()).for_each(|warning| note(&format!("warning: {warning}")));
}

/// Shows progress while `job` reads these files, unless one of them is being typed.
fn reading<T>(paths: &[impl AsRef<Path>], job: impl FnOnce() -> T) -> T {
    let names: Vec<String> = paths.iter().map(|path| path.as_ref().display().to_string()).collect();
    match names.iter().any(|name| name == "-") && io::stdin().is_terminal() {
        true => job(),
        false => progress::during(&format!("reading {}", text::listed(names)), job),
    }
}

/// The verdict of a run that has stopped, with a warning if it was cut short.
fn status_of(run: &Run) -> Status {
    let status = progress::during("checking", || run.status()).unwrap_or(Status::StepLimit);
    if status == Status::StepLimit {
        note(&format!("warning: stopped at --max-steps {} before the run ended", run.settings().max_steps));
    }
    status
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    builtin::ALL.iter().try_for_each(|builtin| {
        writeln!(out, "{:<22} {:<5} {:<24} {}", builtin.name, builtin.number(), builtin.chapter, builtin.title())
    })
}
