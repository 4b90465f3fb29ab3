//! The debugger's state, and what each command does to it.

mod branch;
mod commands;
mod disk;
mod inquiry;
mod marks;
mod motion;
mod navigation;
mod quiz;
mod screen;
mod view;
mod whatif;

use std::time::Duration;

use branch::Branch;
pub use commands::COMMANDS;
use inquiry::Inquiry;
use marks::Marks;
use motion::{PendingSeek, Playback, Visits};
use quiz::Quiz;
use view::{Page, View, Window};

use super::Request;
use super::input::Input;
use super::keymap::{Command, Way, command_for};
use super::layout::Canvas;
use super::prompt::{Prompt, Typed};
use crate::diagnose::Prepared;
use crate::diagnose::sheets::Sheet;
use crate::run::{Run, Scene};
use crate::view::{Link, Pane, PaneId, Tone};

/// Work done between looks at the clock and the keyboard.
const SLICE: u64 = 512;

/// A refusal is a message for the user.
type Done = Result<(), String>;

pub struct Debugger {
    /// The run on the screen, and the others in the order that `r` reaches them.
    branch: Branch,
    others: std::collections::VecDeque<Branch>,
    pending: Option<PendingSeek>,
    visits: Visits,
    playback: Playback,
    marks: Marks,
    inquiry: Option<Inquiry>,
    /// The latest answer to why, diagnose, compare or search.
    sheet: Sheet,
    /// Whether the file had an error when it was last read again.
    is_file_broken: bool,
    quiz: Option<Quiz>,
    view: View,
    prompt: Option<Prompt>,
    typed: Vec<String>,
    /// Shown in place of the footer until the next input.
    message: Option<(String, Tone)>,
    request: Option<Request>,
}

impl Debugger {
    pub fn new(prepared: Prepared) -> Self {
        Self {
            pending: None,
            branch: Branch::original(prepared),
            others: Default::default(),
            visits: Visits::default(),
            playback: Playback::default(),
            marks: Marks::default(),
            inquiry: None,
            sheet: Sheet::of_steps("", Vec::new()),
            is_file_broken: false,
            quiz: None,
            view: View::default(),
            prompt: None,
            typed: Vec::new(),
            message: None,
            request: None,
        }
    }

    fn run(&self) -> &Run {
        self.branch.timeline.run()
    }

    fn scene(&self) -> Scene<'_> {
        let notes = self.branch.lesson.observer.at(self.run().steps());
        Scene {
            notes,
            stop_lines: self.marks.lines_in(self.run().phase()),
            ..Scene::new(&self.branch.scenario, &self.branch.timeline)
        }
    }

    fn pane(&self, window: Window) -> Pane<'_> {
        match window {
            Window::Run(pane @ (PaneId::Blocking | PaneId::Checker))
                if self.quiz.is_some() && self.run().ending().is_none() =>
            {
                Pane::waiting(pane.tab(), "Hidden during the quiz.")
            }
            Window::Run(pane) => self.scene().pane(pane),
            Window::Keys => super::help::keys(),
            Window::Glossary => super::help::glossary(),
            Window::Sheet => self.sheet.pane(),
            Window::Marks => self.marks_pane(),
            Window::Watches => self.watches_pane(),
            Window::Question => self.question_pane(),
        }
    }

    pub fn tick_interval(&self) -> Option<Duration> {
        self.playback.interval()
    }

    fn say(&mut self, message: impl Into<String>) {
        self.message = Some((message.into(), Tone::Strong));
    }

    fn report(&mut self, done: Done) {
        if let Err(refusal) = done {
            self.message = Some((refusal, Tone::Bad));
        }
    }

    /// Does a slice of whatever is under way, and says whether more is left.
    pub fn work(&mut self) -> bool {
        let step = self.run().steps();
        self.pursue()
            || self.inquire()
            || !self.branch.lesson.advance(step, SLICE)
            || self.marks.follow(self.branch.timeline.origin(), step)
    }

    /// Whether the user is waiting on something that a key would stop.
    pub fn is_busy(&self) -> bool {
        self.is_seeking() || self.inquiry.is_some()
    }

    pub fn handle(&mut self, input: Input, canvas: Canvas) -> Option<Request> {
        self.message = None;
        let command = if let Input::Key(key) = input { command_for(key) } else { None };
        let was_busy = self.is_busy();
        self.stop_seeking();
        self.conclude_inquiry();
        let done = match (self.prompt.take(), input) {
            // A key that stops a long job does nothing else, unless it is the key to quit.
            _ if was_busy && command != Some(Command::Quit) => Ok(()),
            (Some(prompt), _) => self.type_into(prompt, input),
            _ if self.take_answer(input, command) => Ok(()),
            (_, Input::Click(at)) => self.click(at, canvas),
            (_, Input::Wheel(at, lines)) => {
                self.wheel(at, lines, canvas);
                Ok(())
            }
            _ => command.map_or(Ok(()), |command| self.obey(command, canvas)),
        };
        self.report(done);
        self.request.take()
    }

    fn type_into(&mut self, mut prompt: Prompt, input: Input) -> Done {
        match prompt.handle(input, &self.typed, |line| self.completions(line)) {
            Typed::More => self.prompt = Some(prompt),
            Typed::Entered(line) if line.is_empty() => {}
            Typed::Entered(line) if prompt.sign == '/' => self.search(&line),
            Typed::Entered(line) => {
                self.typed.retain(|earlier| *earlier != line);
                self.typed.push(line.clone());
                return self.enter(&line);
            }
            Typed::Cancelled => {}
        }
        Ok(())
    }

    fn obey(&mut self, command: Command, canvas: Canvas) -> Done {
        match command {
            Command::Step(Way::Forward) if self.ask() => {}
            Command::Step(way) => self.step(way),
            Command::Iteration(way) => self.next_iteration(way),
            Command::Phase(way) => self.next_phase(way),
            Command::Edge(way) => self.edge(way),
            Command::Play => self.toggle_playback(),
            Command::Speed(way) => self.change_speed(way),
            Command::Revisit(way) => return self.revisit(way),
            Command::SkipWar => return self.skip_war(),
            Command::Focus(way) => self.move_focus(way, canvas),
            Command::Select(way) => self.select(way, canvas),
            Command::Page(way) => self.turn_page(way, canvas),
            Command::Pan(way) => self.pan(way, canvas),
            Command::Zoom => self.zoom(canvas),
            Command::Adjacency => self.toggle_adjacency(canvas),
            Command::Inspect => self.inspect(canvas)?,
            Command::Close => self.view.close(),
            Command::Break => return self.toggle_breakpoint(self.chosen_link(canvas)),
            Command::Continue(way) => self.continue_to_breakpoint(way),
            Command::Marks => self.view.toggle(Page::Marks),
            Command::Bookmark => self.toggle_bookmark(""),
            Command::NextBookmark => return self.next_bookmark(),
            Command::Why => return self.why_about(self.chosen_link(canvas)),
            Command::Diagnose => self.diagnose(),
            Command::NextRun => return self.next_run(),
            Command::Quiz => self.toggle_quiz(),
            Command::Prompt(sign) => self.prompt = Some(Prompt::new(sign, "")),
            Command::Help => self.view.toggle(Page::Help),
            Command::Open => self.request = Some(Request::Pick),
            Command::Quit => self.request = Some(Request::Quit),
        }
        Ok(())
    }

    fn inspect(&mut self, canvas: Canvas) -> Done {
        if self.selected_link(canvas).is_none() {
            self.take_focus(canvas);
        }
        self.follow(
            self.selected_link(canvas).ok_or("Nothing is selected. Tab focuses a pane, and ↑ ↓ select a row.")?,
        );
        Ok(())
    }

    fn follow(&mut self, link: Link) {
        match link {
            Link::Step(step) => {
                self.view.close_pages();
                self.jump_to(step);
            }
            Link::Line(line) => self.next_pass_of(line),
            Link::Agent(agent) => self.view.open(Page::Agent(agent)),
            Link::Pair(pair) => self.view.open(Page::Pair(pair)),
        }
    }
}
