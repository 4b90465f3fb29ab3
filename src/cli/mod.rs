//! The command line: reads the arguments, runs a command, and chooses the exit status.

mod args;
mod progress;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use args::{Cli, Command, RunOptions, ScreenFormat, ScreenOptions, TraceFormat};
use clap::{CommandFactory, Parser};
use progress::Progress;

use crate::algorithm::{Event, Run, Status};
use crate::panes::{self, Scene};
use crate::report::trace::{self, Tracer};
use crate::report::{check, dot, result};
use crate::scenario::{LoadError, Scenario, builtin};
use crate::text;
use crate::timeline::{Arrival, Timeline, Trip};
use crate::tui::{self, App, Theme, screenshot};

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

/// The verdict that the exit status reports, for the commands that have one.
type Outcome = Result<Option<Status>, Failure>;

/// Runs the `matchstep` command with the process's arguments, and returns its exit status.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
    let outcome = dispatch(cli, &mut out).and_then(|status| Ok(out.flush().map(|()| status)?));
    match outcome {
        Ok(None | Some(Status::Stable)) => ExitCode::SUCCESS,
        Ok(Some(_)) => ExitCode::from(1),
        // The reader has all it wants, as with `| head`.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            note(&failure);
            ExitCode::from(2)
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn note(message: &impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn dispatch(cli: Cli, out: &mut dyn Write) -> Outcome {
    match cli.command {
        None if io::stdout().is_terminal() => {
            let app = app(cli.scenario.as_deref(), &cli.run, &cli.screen)?;
            tui::terminal::run(app).map_err(|error| format!("cannot use the terminal: {error}"))?;
        }
        None => match cli.scenario {
            Some(scenario) => return solve(out, &scenario, &cli.run, false),
            None => list(out)?,
        },
        Some(Command::Solve { target, json }) => return solve(out, &target.scenario, &target.run, json),
        Some(Command::Trace { target, format }) => {
            let (scenario, mut run) = open(&target.scenario, &target.run)?;
            let mut tracer: Box<dyn Tracer> = match format {
                TraceFormat::Text => Box::new(trace::Text::begin(out, &scenario)?),
                TraceFormat::Jsonl => Box::new(trace::JsonLines),
            };
            finish(&mut run, !io::stdout().is_terminal(), |run, event| tracer.step(out, run, event))?;
            tracer.finish(out, &run)?;
        }
        Some(Command::Check { target, json }) => {
            let (scenario, run) = open(&target.scenario, &target.run)?;
            match json {
                true => write_json(out, &check::json(&scenario, &run))?,
                false => check::text(out, &scenario, &run)?,
            }
            return Ok(check::status(&run));
        }
        Some(Command::Screenshot { scenario, keys, size, format, run, screen }) => {
            let keys = tui::parse_keys(&keys)?;
            let mut app = app(scenario.as_deref(), &run, &screen)?;
            app.resize(size.0, size.1);
            app.press(&keys);
            let picture = match format {
                ScreenFormat::Text => screenshot::text(&app.screen()),
                ScreenFormat::Svg => screenshot::svg(&app.screen()),
            };
            out.write_all(picture.as_bytes())?;
        }
        Some(Command::Graph { target, step }) => {
            let (scenario, run) = open(&target.scenario, &target.run)?;
            let mut timeline = Timeline::new(run);
            let phase = timeline.run().phase();
            if timeline.go(step.map_or_else(|| Trip::forward(move |event: &Event| event.phase() != phase), Trip::to))
                == Arrival::Found
                && step.is_none()
            {
                timeline.go(Trip::to(timeline.step() - 1));
            }
            let graph = panes::graph_of(Scene::new(&scenario, &timeline))
                .ok_or("only a Roommates scenario has a demand graph".to_owned())?;
            out.write_all(dot::dot(&graph).as_bytes())?;
        }
        Some(Command::Generate(recipe)) => write!(out, "{}", recipe.generate()?)?,
        Some(Command::List) => list(out)?,
        Some(Command::Completions { shell }) => {
            // Through a buffer, because the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "matchstep", &mut script);
            out.write_all(&script)?;
        }
    }
    Ok(None)
}

/// Loads a scenario, reports its warnings, and readies its run.
fn open(name: &Path, options: &RunOptions) -> Result<(Scenario, Run), Failure> {
    let scenario = Scenario::load(name, options.overrides())?;
    scenario.warnings.iter().for_each(|warning| note(&format!("warning: {}", warning.brief())));
    let run = Run::new(&scenario.market, options.settings())?;
    Ok((scenario, run))
}

fn app(scenario: Option<&Path>, run: &RunOptions, screen: &ScreenOptions) -> Result<App, Failure> {
    let theme = Theme::from_environment(screen.ascii);
    let Some(name) = scenario else { return Ok(App::picking(run.overrides(), run.settings(), theme)) };
    let (scenario, run) = open(name, run)?;
    Ok(App::debugging(scenario, run, theme))
}

fn solve(out: &mut dyn Write, name: &Path, options: &RunOptions, json: bool) -> Outcome {
    let (scenario, mut run) = open(name, options)?;
    let status = finish(&mut run, true, |_, _| Ok(()))?;
    if json {
        write_json(out, &result::json(&run, status))?;
    } else {
        result::heading(out, &scenario)?;
        result::text(out, &run, status)?;
    }
    Ok(Some(status))
}

/// Runs to the end, showing each step to `observe`.
fn finish(
    run: &mut Run,
    shows_progress: bool,
    mut observe: impl FnMut(&Run, &Event) -> io::Result<()>,
) -> io::Result<Status> {
    let mut progress = Progress::new(shows_progress);
    while let Some(event) = run.step() {
        observe(run, &event)?;
        progress.stepped(run);
    }
    drop(progress);
    let status = run.status().unwrap_or(Status::StepLimit);
    if status == Status::StepLimit {
        note(&format!("warning: stopped at --max-steps {} before the run ended", run.settings().max_steps));
    }
    Ok(status)
}

fn write_json(out: &mut dyn Write, value: &serde_json::Value) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, value)?;
    writeln!(out)
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    builtin::ALL
        .iter()
        .try_for_each(|builtin| writeln!(out, "{:<22} {:<20} {}", builtin.name, builtin.chapter, builtin.title()))
}
