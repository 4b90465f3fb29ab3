//! The debugger's state, and what each command does to it.

mod commands;
mod motion;
mod screen;
mod view;

use std::time::Duration;

pub use commands::COMMANDS;
use motion::Playback;
use view::{Page, View, Window};

use super::Request;
use super::input::Input;
use super::keymap::{Command, command_for};
use super::layout::Canvas;
use super::prompt::{Prompt, Typed};
use crate::algorithm::Run;
use crate::panes::{Link, Pane, Scene, Tone};
use crate::scenario::Scenario;
use crate::timeline::{Timeline, Trip};

pub struct Debugger {
    scenario: Scenario,
    timeline: Timeline,
    trip: Option<Trip>,
    playback: Playback,
    view: View,
    prompt: Option<Prompt>,
    typed: Vec<String>,
    /// Shown in place of the footer until the next input.
    message: Option<(String, Tone)>,
}

impl Debugger {
    pub fn new(scenario: Scenario, run: Run) -> Self {
        let timeline = Timeline::new(run);
        Self {
            trip: motion::scout(&timeline),
            scenario,
            timeline,
            playback: Playback::default(),
            view: View::default(),
            prompt: None,
            typed: Vec::new(),
            message: None,
        }
    }

    fn scene(&self) -> Scene<'_> {
        Scene::new(&self.scenario, &self.timeline)
    }

    fn pane(&self, window: Window) -> Pane<'_> {
        match window {
            Window::Run(pane) => self.scene().pane(pane),
            Window::Keys => super::help::keys(),
            Window::Glossary => super::help::glossary(),
        }
    }

    pub fn tick_interval(&self) -> Option<Duration> {
        self.playback.interval()
    }

    fn say(&mut self, message: impl Into<String>) {
        self.message = Some((message.into(), Tone::Strong));
    }

    pub fn handle(&mut self, input: Input, canvas: Canvas) -> Option<Request> {
        self.message = None;
        let command = if let Input::Key(key) = input { command_for(key) } else { None };
        // A key that stops a long jump does nothing else, unless it is the key to quit.
        if self.interrupt() && command != Some(Command::Quit) {
            return None;
        }
        if let Some(mut prompt) = self.prompt.take() {
            match prompt.handle(input, &self.typed, |line| self.completions(line)) {
                Typed::More => self.prompt = Some(prompt),
                Typed::Entered(line) => return self.enter(&line),
                Typed::Cancelled => {}
            }
            return None;
        }
        match input {
            Input::Click(at) => self.click(at, canvas),
            Input::Wheel(at, lines) => self.wheel(at, lines, canvas),
            _ => return self.obey(command?, canvas),
        }
        None
    }

    fn obey(&mut self, command: Command, canvas: Canvas) -> Option<Request> {
        match command {
            Command::Step(way) => self.step(way),
            Command::Iteration(way) => self.next_iteration(way),
            Command::Phase(way) => self.next_phase(way),
            Command::Edge(way) => self.edge(way),
            Command::Play => self.toggle_playback(),
            Command::Speed(way) => self.change_speed(way),
            Command::Focus(way) => self.move_focus(way, canvas),
            Command::Select(way) => self.select(way, canvas),
            Command::Page(way) => self.turn_page(way, canvas),
            Command::Pan(way) => self.pan(way, canvas),
            Command::Zoom => self.zoom(canvas),
            Command::Adjacency => self.toggle_adjacency(canvas),
            Command::Inspect => match self.selected_link(canvas) {
                Some(link) => self.follow(link),
                None => self.say("Nothing is selected. Tab focuses a pane, and ↑ ↓ select a row."),
            },
            Command::Close => self.view.close(),
            Command::Prompt => self.prompt = Some(Prompt::new(':', "")),
            Command::Help => self.view.toggle(Page::Help),
            Command::Open => return Some(Request::Pick),
            Command::Quit => return Some(Request::Quit),
        }
        None
    }

    fn follow(&mut self, link: Link) {
        match link {
            Link::Step(step) => self.go_to(step),
            link => self.view.open(Page::Inspect(link)),
        }
    }
}
