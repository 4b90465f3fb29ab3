//! The debugger: a workbench, and what is being looked at. `update` hands each input to the part it is for.

mod command_line;
mod contents;
mod dial;
mod disk;
mod file;
mod mark_panes;
mod navigation;
mod pages;
mod playback;
mod quiz;
mod screen;
mod update;

use std::path::Path;
use std::time::Duration;

use command_line::CommandLine;
use contents::Contents;
use dial::Dial;
use file::ScenarioFile;
use navigation::Navigator;
use pages::Pages;
use playback::Playback;
use quiz::Quiz;

use super::Request;
use super::course::Origin;
use super::layout::Canvas;
use crate::diagnose::sheets::Sheet;
use crate::order::distinct;
use crate::scenario::builtin::Builtin;
use crate::view::{Pane, Tone};
use crate::workbench::{Prepared, Workbench};

pub struct Debugger {
    pub bench: Workbench,
    /// Where `L` goes.
    pub(super) next_lesson: Option<Origin>,
    file: ScenarioFile,
    playback: Playback,
    /// The latest answer to why, diagnose, compare or search.
    sheet: Sheet,
    quiz: Option<Quiz>,
    pages: Pages,
    dial: Dial,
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
            next_lesson: prepared.scenario.lesson.and_then(Builtin::next).map(Origin::Builtin),
            file: ScenarioFile::of(&prepared.scenario),
            bench: Workbench::new(prepared),
            playback: Playback::default(),
            sheet: Sheet::of_steps("", Vec::new()),
            quiz: None,
            pages: Pages::default(),
            dial: Dial::default(),
            command_line: CommandLine::default(),
            message: None,
            has_warned: false,
            request: None,
        }
    }

    fn contents(&self, canvas: Canvas) -> Contents<'_> {
        Contents {
            branch: &self.bench.runs.shown,
            marks: &self.bench.marks,
            sheet: &self.sheet,
            quiz: self.quiz.as_ref(),
            dial: &self.dial,
            canvas,
        }
    }

    fn navigator(&mut self, canvas: Canvas) -> Navigator<'_> {
        let Self { bench: Workbench { runs, marks, .. }, sheet, quiz, pages, dial, .. } = self;
        Navigator { pages, contents: Contents { branch: &runs.shown, marks, sheet, quiz: quiz.as_ref(), dial, canvas } }
    }

    /// Among the panes that Tab reaches, those on the screen come first.
    pub fn pane_named(&self, name: &str, canvas: Canvas) -> Result<Pane<'_>, String> {
        let (contents, wanted) = (self.contents(canvas), name.to_lowercase());
        let screen = contents.placement(&self.pages);
        let windows = Vec::from_iter(screen.slots.iter().map(|slot| slot.shown).chain(screen.windows.iter().copied()));
        let by_tab = windows.iter().find(|window| window.tab() == wanted).map(|&window| contents.pane(window));
        let is_titled = |pane: &Pane<'_>| !wanted.is_empty() && pane.title.to_lowercase().contains(&wanted);
        by_tab.or_else(|| windows.iter().map(|&window| contents.pane(window)).find(is_titled)).ok_or_else(|| {
            let names = distinct(screen.windows.iter().map(|window| window.tab()).collect());
            format!("this step has no pane \"{name}\"; it has: {}", names.join(", "))
        })
    }

    pub fn path(&self) -> Option<&Path> {
        self.file.path()
    }

    /// The lesson whose own run has been brought to its end.
    pub fn finished_lesson(&self) -> Option<&'static Builtin> {
        let shown = &self.bench.runs.shown;
        shown.scenario().lesson.filter(|_| shown.is_original() && shown.run().ending().is_some())
    }

    /// Keeps the choice of layout from one lesson to the next.
    pub fn followed_by(&self, prepared: Prepared) -> Self {
        let mut next = Self::new(prepared);
        next.pages.is_dashboard = self.pages.is_dashboard;
        next
    }

    pub fn tick_interval(&self) -> Option<Duration> {
        self.playback.interval()
    }

    /// Whether the user is waiting on something that a key would stop.
    pub fn is_busy(&self) -> bool {
        self.bench.awaited().is_some()
    }
}
