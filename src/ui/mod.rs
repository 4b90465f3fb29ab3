//! The interface: key → command → update → draw. It draws on a buffer, and drawing changes nothing.

mod course;
mod debugger;
mod draw;
mod help;
pub mod input;
pub mod keymap;
mod layout;
mod picker;
mod progress;
mod prompt;
pub mod screenshot;
pub mod script;
mod theme;
mod verbs;

use std::path::Path;
use std::time::Duration;

use course::Origin;
pub use course::lessons_in;
pub use debugger::Debugger;
use input::Input;
pub use input::parse_keys;
use picker::Picker;
pub use progress::Progress;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
pub use theme::Theme;
pub use verbs::{Instruction, breakpoint};

use crate::change::Change;
use crate::view::Pane;
use crate::workbench::Prepared;

/// What a screen asks of the application after an input.
pub enum Request {
    Quit,
    Suspend,
    Edit,
    Pick,
    Open(Origin, Box<Prepared>),
    Lesson(Origin),
}

pub struct App {
    /// Kept while a scenario is open, so that going back finds it as it was left.
    picker: Option<Picker>,
    debugger: Option<Debugger>,
    /// For any scenario that is picked.
    flags: Vec<Change>,
    pub progress: Progress,
    theme: Theme,
    area: Rect,
    has_quit: bool,
    wants_suspend: bool,
    wants_editor: bool,
}

impl App {
    pub fn picking(flags: Vec<Change>, theme: Theme) -> Self {
        let mut app = Self::blank(flags, theme);
        app.grant(Request::Pick);
        app
    }

    /// A teacher's files, as a course.
    pub fn teaching(folder: &Path, flags: Vec<Change>, theme: Theme) -> Result<Self, String> {
        Ok(Self { picker: Some(Picker::of_folder(folder, flags.clone())?), ..Self::blank(flags, theme) })
    }

    pub fn debugging(debugger: Debugger, flags: Vec<Change>, theme: Theme) -> Self {
        Self { has_quit: debugger.wants_to_quit(), debugger: Some(debugger), ..Self::blank(flags, theme) }
    }

    fn blank(flags: Vec<Change>, theme: Theme) -> Self {
        let area = Rect::new(0, 0, 120, 40);
        Self {
            picker: None,
            debugger: None,
            flags,
            progress: Progress::default(),
            theme,
            area,
            has_quit: false,
            wants_suspend: false,
            wants_editor: false,
        }
    }

    pub fn resize(&mut self, width: u16, height: u16) {
        self.area = Rect::new(0, 0, width, height);
    }

    pub fn handle(&mut self, input: Input) {
        let canvas = layout::Canvas { area: self.area, theme: self.theme };
        let request = match (input, &mut self.debugger, &mut self.picker) {
            (Input::Resize(width, height), ..) => return self.resize(width, height),
            (input::INTERRUPT, debugger, _) if !debugger.as_ref().is_some_and(Debugger::is_busy) => Some(Request::Quit),
            (input::SUSPEND, ..) => Some(Request::Suspend),
            (_, Some(debugger), _) => debugger.handle(input, canvas),
            (_, None, Some(picker)) => picker.handle(input, canvas),
            (_, None, None) => None,
        };
        request.into_iter().for_each(|request| self.grant(request));
    }

    fn grant(&mut self, request: Request) {
        match request {
            Request::Quit => self.has_quit = true,
            Request::Suspend => self.wants_suspend = true,
            Request::Edit => self.wants_editor = true,
            Request::Pick => {
                self.debugger = None;
                self.picker.get_or_insert_with(|| Picker::new(self.flags.clone()));
            }
            Request::Open(origin, opened) => {
                self.debugger = Some(Debugger::new(*opened));
                self.line_up_after(&origin);
            }
            Request::Lesson(origin) => {
                let flags = if matches!(origin, Origin::File(_)) { &self.flags[..] } else { &[] };
                let opened = origin.load(flags).and_then(Prepared::new);
                self.picker.iter_mut().for_each(|picker| picker.go_to(&origin));
                match (&mut self.debugger, opened) {
                    (Some(debugger), Ok(next)) => *debugger = debugger.followed_by(next),
                    (Some(debugger), Err(error)) => debugger
                        .report(Err(format!("The next lesson does not open, and o shows where: {}", error.cause()))),
                    (None, _) => {}
                }
                self.line_up_after(&origin);
            }
        }
    }

    fn line_up_after(&mut self, origin: &Origin) {
        if let (Some(debugger), Some(picker), Origin::File(_)) = (&mut self.debugger, &self.picker, origin) {
            debugger.next_lesson = picker.file_after(origin);
        }
    }

    /// The pane of this name, or with these words in its title.
    pub fn pane_named(&self, name: &str) -> Result<Pane<'_>, String> {
        let canvas = layout::Canvas { area: self.area, theme: self.theme };
        self.debugger.as_ref().ok_or("--pane needs an open scenario")?.pane_named(name, canvas)
    }

    /// A screen with nothing but this pane.
    pub fn screen_of(&self, pane: &Pane<'_>) -> Buffer {
        let want = draw::want(pane, self.area, self.theme);
        let is_table = want.spread.is_some() && want.least > 0;
        let area = Rect { height: if is_table { want.least } else { self.area.height }, ..self.area };
        let mut buffer = Buffer::empty(area);
        draw::pane(&mut draw::Painter::new(&mut buffer, self.theme), pane, area, &draw::Frame::default());
        buffer
    }

    /// Does a slice of any job under way, and says whether more is left.
    pub fn work(&mut self) -> bool {
        let is_busy = self.debugger.as_mut().is_some_and(Debugger::work);
        self.debugger
            .as_ref()
            .and_then(Debugger::finished_lesson)
            .into_iter()
            .for_each(|lesson| self.progress.record(lesson));
        is_busy
    }

    /// How long until playback wants its next [`Self::tick`]; `None` while paused.
    pub fn tick_interval(&self) -> Option<Duration> {
        self.debugger.as_ref()?.tick_interval()
    }

    /// The file to watch for changes.
    pub fn path(&self) -> Option<&Path> {
        self.debugger.as_ref()?.path()
    }

    pub fn reload(&mut self) {
        self.debugger.iter_mut().for_each(Debugger::reload);
    }

    /// The debugger, once, after the user has asked for an editor.
    pub fn debugger_to_edit(&mut self) -> Option<&mut Debugger> {
        self.debugger.as_mut().filter(|_| std::mem::take(&mut self.wants_editor))
    }

    /// True once, after the user has asked to go back to the shell.
    pub fn asks_to_suspend(&mut self) -> bool {
        std::mem::take(&mut self.wants_suspend)
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    pub fn tick(&mut self) {
        self.debugger.iter_mut().for_each(Debugger::tick);
    }

    /// Gives each input in turn, letting every job finish, as a patient user would.
    pub fn press(&mut self, inputs: &[Input]) {
        while self.work() {}
        for &input in inputs {
            if !self.has_quit {
                self.handle(input);
                if let Some(debugger) = self.debugger_to_edit() {
                    debugger.report(Err("e needs a terminal, to open an editor in.".into()));
                }
                while self.work() {}
            }
        }
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        let canvas = layout::Canvas { area: buffer.area, theme: self.theme };
        let mut painter = draw::Painter::new(buffer, self.theme);
        match (&self.debugger, &self.picker) {
            (Some(debugger), _) => debugger.draw(&mut painter, canvas),
            (None, Some(picker)) => picker.draw(&mut painter, canvas, &self.progress),
            (None, None) => {}
        }
    }

    pub fn screen(&self) -> Buffer {
        let mut buffer = Buffer::empty(self.area);
        self.draw(&mut buffer);
        buffer
    }
}
