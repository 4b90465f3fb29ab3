//! The debugger, on a terminal or as a screenshot.

use std::io::Write;
use std::path::Path;

use super::args::{DebuggerOptions, ScreenFormat};
use super::{Failure, about, open, progress, read, warn_of_faults, warn_of_idle_flags};
use crate::change::Change;
use crate::report::figure;
use crate::scenario::builtin;
use crate::ui::{self, App, Debugger, Instruction, Progress, Theme};
use crate::workbench::{Command, Destination, Prepared};

/// As it is for its first frame.
fn debugger(name: &Path, options: &DebuggerOptions) -> Result<Debugger, Failure> {
    let mut debugger = Debugger::new(read(name, &options.run)?);
    // Each is a run of its own, so that r and :compare have the original.
    for change in &options.run.what_ifs {
        let commands = [Command::WhatIf(change.clone()), Command::Go(Destination::Step(0))];
        let made = || commands.into_iter().try_for_each(|command| debugger.perform(command.into()));
        progress::during("making the what-if", made).map_err(|cause| about(change, &cause))?;
    }
    warn_of_faults(&debugger.bench.runs.shown.prepared);
    warn_of_idle_flags(&debugger.bench.runs.shown.prepared);
    for condition in &options.breakpoints {
        let command =
            ui::breakpoint(condition, &debugger.bench).map_err(|cause| format!("--break {condition}: {cause}"))?;
        debugger.on_instruction(command.into())?;
    }
    if options.quiz {
        debugger.on_instruction(Instruction::Quiz)?;
    }
    options.opening.perform(&mut debugger)?;
    // The same command line would make these runs again.
    debugger.bench.runs.mark_all_saved();
    Ok(debugger)
}

/// The run that the debugger would open on.
pub fn run_shown(name: &Path, options: &DebuggerOptions) -> Result<Prepared, Failure> {
    match options.opening.has_commands() {
        true => Ok(debugger(name, options)?.bench.runs.shown.prepared),
        false => open(name, &options.run),
    }
}

/// A built-in scenario wins over a folder of its name, which `./NAME` opens.
pub fn is_a_course(name: &Path) -> bool {
    name.is_dir() && builtin::find(&name.to_string_lossy()).is_none()
}

fn app(options: &DebuggerOptions) -> Result<App, Failure> {
    let (theme, flags) = (Theme::from_environment(options.ascii), options.run.flags());
    let Some(name) = &options.scenario else { return Ok(App::picking(flags, theme)) };
    if is_a_course(name) {
        let DebuggerOptions { run, breakpoints, opening, quiz, .. } = options;
        if !run.what_ifs.is_empty() || !breakpoints.is_empty() || opening.has_commands() || *quiz {
            let flags = "--what-if, --break, --do, --script, --goto and --quiz";
            return Err(format!("{} is a folder, and {flags} need one scenario", name.display()).into());
        }
        return Ok(App::teaching(name, flags, theme)?);
    }
    let limits = flags.into_iter().filter(|flag| matches!(flag, Change::MaxSteps(_) | Change::Budget(_)));
    Ok(App::debugging(debugger(name, options)?, limits.collect(), theme))
}

pub fn interactive(options: &DebuggerOptions) -> Result<(), Failure> {
    let mut app = app(options)?;
    app.progress = Progress::load(true);
    Ok(crate::terminal::run(app).map_err(|error| format!("cannot use the terminal: {error}"))?)
}

pub fn screenshot(
    out: &mut dyn Write,
    options: &DebuggerOptions,
    keys: &str,
    (width, height): (u16, u16),
    format: ScreenFormat,
    pane: Option<&str>,
) -> Result<(), Failure> {
    let keys = ui::parse_keys(keys)?;
    let mut app = app(options)?;
    app.progress = Progress::load(false);
    app.resize(width, height);
    progress::during("pressing the keys", || app.press(&keys));
    let picture = match (format, pane.map(|name| app.pane_named(name)).transpose()?) {
        (ScreenFormat::Text, None) => ui::screenshot::text(&app.screen()),
        (ScreenFormat::Text, Some(pane)) => ui::screenshot::text(&app.screen_of(&pane)),
        (ScreenFormat::Svg, None) => ui::screenshot::svg(&app.screen()),
        (ScreenFormat::Svg, Some(pane)) => figure::svg(&pane),
    };
    Ok(out.write_all(picture.as_bytes())?)
}
