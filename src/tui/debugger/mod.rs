//! The debugger. Each part owns its state, and `update` hands each command to the part it is for.

mod branch;
mod command_line;
mod contents;
mod inquiry;
mod job;
mod marks;
mod motion;
mod navigation;
mod pages;
mod quiz;
mod runs;
mod screen;
mod update;

use std::path::Path;
use std::time::Duration;

use command_line::CommandLine;
use contents::Contents;
use inquiry::Inquiry;
use marks::Marks;
use motion::Motion;
use navigation::Navigator;
use pages::Pages;
use quiz::Quiz;
use runs::Runs;

use super::Request;
use super::layout::Canvas;
use crate::diagnose::Prepared;
use crate::diagnose::sheets::Sheet;
use crate::scenario::builtin::Builtin;
use crate::view::Tone;

/// Work done between looks at the clock and the keyboard.
const SLICE: u64 = 512;

/// What to tell the user, which may be nothing, or why a command was refused.
type Reply = Result<String, String>;

pub struct Debugger {
    runs: Runs,
    motion: Motion,
    marks: Marks,
    inquiry: Option<Inquiry>,
    /// The latest answer to why, diagnose, compare or search.
    sheet: Sheet,
    quiz: Option<Quiz>,
    pages: Pages,
    command_line: CommandLine,
    /// Shown in place of the footer until the next input.
    message: Option<(String, Tone)>,
    /// Whether the last input was met with a warning that a what-if is unsaved.
    has_warned: bool,
    request: Option<Request>,
}

impl Debugger {
    pub fn new(prepared: Prepared) -> Self {
        Self {
            runs: Runs::new(prepared),
            motion: Motion::default(),
            marks: Marks::default(),
            inquiry: None,
            sheet: Sheet::of_steps("", Vec::new()),
            quiz: None,
            pages: Pages::default(),
            command_line: CommandLine::default(),
            message: None,
            has_warned: false,
            request: None,
        }
    }

    fn contents(&self, canvas: Canvas) -> Contents<'_> {
        Contents { branch: &self.runs.shown, marks: &self.marks, sheet: &self.sheet, quiz: self.quiz.as_ref(), canvas }
    }

    fn navigator(&mut self, canvas: Canvas) -> Navigator<'_> {
        let Self { runs, marks, sheet, quiz, pages, .. } = self;
        Navigator { pages, contents: Contents { branch: &runs.shown, marks, sheet, quiz: quiz.as_ref(), canvas } }
    }

    pub fn path(&self) -> Option<&Path> {
        self.runs.path()
    }

    pub fn finished_lesson(&self) -> Option<&'static Builtin> {
        self.runs.finished_lesson()
    }

    /// Keeps the choice of layout from one lesson to the next.
    pub fn followed_by(&self, prepared: Prepared) -> Self {
        let mut next = Self::new(prepared);
        next.pages.is_dashboard = self.pages.is_dashboard;
        next
    }

    pub fn tick_interval(&self) -> Option<Duration> {
        self.motion.interval()
    }

    /// Whether the user is waiting on something that a key would stop.
    pub fn is_busy(&self) -> bool {
        self.motion.awaited().is_some() || self.inquiry.is_some()
    }
}
