//! The debugger, on a terminal or as a screenshot.

use std::io::Write;

use super::args::{DebuggerOptions, ScreenFormat};
use super::{Failure, open, progress};
use crate::tui::{self, Action, App, Debugger, Progress, Theme};

fn app(options: &DebuggerOptions) -> Result<App, Failure> {
    let (theme, settings) = (Theme::from_environment(options.ascii), options.run.settings());
    let Some(name) = &options.scenario else { return Ok(App::picking(options.run.overrides(), settings, theme)) };
    let mut debugger = Debugger::new(open(name, &options.run)?);
    for condition in &options.breakpoints {
        let reply =
            debugger.carry_out(Action::Break, condition).map_err(|cause| format!("--break {condition}: {cause}"))?;
        debugger.tell(Ok(reply));
    }
    let (quiz, goto) = (
        options.quiz.then(|| (Action::Quiz, String::new())),
        options.goto.map(|step| (Action::Goto, step.to_string())),
    );
    for (action, arguments) in quiz.into_iter().chain(goto) {
        let reply = debugger.carry_out(action, &arguments);
        debugger.tell(reply);
    }
    Ok(App::debugging(debugger, settings, theme))
}

pub fn interactive(options: &DebuggerOptions) -> Result<(), Failure> {
    let mut app = app(options)?;
    app.progress = Progress::load(true);
    Ok(tui::terminal::run(app).map_err(|error| format!("cannot use the terminal: {error}"))?)
}

pub fn screenshot(
    out: &mut dyn Write,
    options: &DebuggerOptions,
    keys: &str,
    (width, height): (u16, u16),
    format: ScreenFormat,
) -> Result<(), Failure> {
    let keys = tui::parse_keys(keys)?;
    let mut app = app(options)?;
    app.progress = Progress::load(false);
    app.resize(width, height);
    progress::during("pressing the keys", || app.press(&keys));
    let picture = match format {
        ScreenFormat::Text => tui::screenshot::text(&app.screen()),
        ScreenFormat::Svg => tui::screenshot::svg(&app.screen()),
    };
    Ok(out.write_all(picture.as_bytes())?)
}
