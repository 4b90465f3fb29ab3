//! The public face of the library. It names agents by their names, and hides every index.

use std::path::Path;

use crate::algorithms::AnyEvent;
use crate::market::Market;
use crate::report;
use crate::run::{Run, Status};
use crate::scenario::{self, LoadError, Source};
use crate::ui::{self, App, Debugger, Theme};
use crate::workbench::Prepared;

/// A validated market, ready to run.
#[derive(Clone, Debug)]
pub struct Scenario(Prepared);

impl Scenario {
    /// Loads a RON file, or the built-in scenario of that name.
    pub fn load(name: impl AsRef<Path>) -> Result<Self, LoadError> {
        Self::ready(scenario::Scenario::load(name.as_ref(), &[])?)
    }

    /// Reads a scenario from RON text.
    pub fn parse(text: &str) -> Result<Self, LoadError> {
        Self::ready(scenario::Scenario::from_source(Source::new("scenario", text.to_owned()), &[])?)
    }

    fn ready(loaded: scenario::Scenario) -> Result<Self, LoadError> {
        Prepared::new(loaded).map(Self)
    }

    /// The market's usual algorithm, before its first step.
    pub fn machine(&self) -> Machine {
        Machine(self.0.origin.clone())
    }

    /// The debugger on this scenario, without a terminal.
    pub fn screen(&self, columns: u16, rows: u16) -> Result<Screen, LoadError> {
        let mut screen = Screen(App::debugging(Debugger::new(self.0.clone()), Vec::new(), Theme::default()));
        screen.resize(columns, rows);
        Ok(screen)
    }
}

/// An algorithm in mid-run. It is deterministic, and a clone carries on independently.
#[derive(Clone, Debug)]
pub struct Machine(Run);

impl Machine {
    /// Does one line of the pseudo-code. Returns `None` once the run has ended.
    pub fn step(&mut self) -> Option<Step<'_>> {
        let event = self.0.step()?;
        Some(Step { market: self.0.market(), number: self.0.steps(), event })
    }

    /// Steps to the end, and returns the checker's verdict.
    pub fn finish(&mut self) -> Status {
        while self.0.step().is_some() {}
        self.status().unwrap_or(Status::StepLimit)
    }

    /// The verdict, once the run has ended.
    pub fn status(&self) -> Option<Status> {
        self.0.status()
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.0.steps()
    }

    /// What the named agent has now; for a hospital, the sum over its seats.
    pub fn payoff(&self, agent: &str) -> Option<f64> {
        Some(self.0.standing().payoff(self.0.market().agents().find(agent)?))
    }

    /// What `matchstep solve --json` prints, once the run has ended.
    pub fn result_json(&self) -> Option<String> {
        serde_json::to_string(&report::result_json::of(&self.0, self.status()?)).ok()
    }
}

/// What one step did.
#[derive(Debug)]
pub struct Step<'a> {
    market: &'a Market,
    number: u64,
    event: AnyEvent,
}

impl Step<'_> {
    /// Its place in the run, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The kind of event, as traces name it: `propose`, `bid`, `settle` and so on.
    pub fn kind(&self) -> &'static str {
        self.event.kind().name
    }

    /// The agents it is about.
    pub fn agents(&self) -> Vec<&str> {
        self.event.subject().agents.into_iter().map(|agent| self.market.agents().name(agent)).collect()
    }

    /// What happened, in words. The wording may change between releases.
    pub fn sentence(&self) -> String {
        self.event.sentence()
    }
}

/// The debugger, driven by scripted keys. What it draws may change between releases.
pub struct Screen(App);

impl Screen {
    /// Presses keys written as for `matchstep screenshot`, such as `"ll<End>h"`.
    pub fn press(&mut self, keys: &str) -> Result<(), String> {
        ui::parse_keys(keys).map(|keys| self.0.press(&keys))
    }

    /// Changes the size, as resizing a terminal does.
    pub fn resize(&mut self, columns: u16, rows: u16) {
        self.0.resize(columns, rows);
    }

    /// Draws the screen, and returns it as lines of text.
    pub fn text(&self) -> String {
        ui::screenshot::text(&self.0.screen())
    }
}
