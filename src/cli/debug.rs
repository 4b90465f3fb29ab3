//! The debugger, on a terminal or as a screenshot.

use std::io::Write;

use super::args::{DebuggerOptions, ScreenFormat};
use super::{Failure, open, progress};
use crate::change::Change;
use crate::ui::{self, App, Debugger, Instruction, Progress, Theme};
use crate::workbench::{Command, Destination};

fn app(options: &DebuggerOptions) -> Result<App, Failure> {
    let (theme, flags) = (Theme::from_environment(options.ascii), options.run.flags());
    let Some(name) = &options.scenario else { return Ok(App::picking(flags, theme)) };
    let mut debugger = Debugger::new(open(name, &options.run)?);
    for condition in &options.breakpoints {
        let command =
            ui::breakpoint(condition, &debugger.bench).map_err(|cause| format!("--break {condition}: {cause}"))?;
        debugger.on_instruction(command.into())?;
    }
    let goto = options.goto.map(|step| Command::Go(Destination::Jump(step)).into());
    for instruction in options.quiz.then_some(Instruction::Quiz).into_iter().chain(goto) {
        debugger.on_instruction(instruction)?;
    }
    let limits = flags.into_iter().filter(|flag| matches!(flag, Change::MaxSteps(_) | Change::Budget(_)));
    Ok(App::debugging(debugger, limits.collect(), theme))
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
) -> Result<(), Failure> {
    let keys = ui::parse_keys(keys)?;
    let mut app = app(options)?;
    app.progress = Progress::load(false);
    app.resize(width, height);
    progress::during("pressing the keys", || app.press(&keys));
    let picture = match format {
        ScreenFormat::Text => ui::screenshot::text(&app.screen()),
        ScreenFormat::Svg => ui::screenshot::svg(&app.screen()),
    };
    Ok(out.write_all(picture.as_bytes())?)
}
