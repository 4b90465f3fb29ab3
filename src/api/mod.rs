//! The public face of the library. It names agents by their names, and hides every index.

mod field;
mod machine;

use std::path::Path;

pub use field::Field;
pub use machine::{Machine, Match, Step};

use crate::algorithms::Algorithm;
use crate::change::Change;
use crate::scenario::{self, LoadError, Source};
use crate::ui::{self, App, Debugger, Theme};
use crate::workbench::Prepared;

/// A validated market, ready to run.
#[derive(Clone, Debug)]
pub struct Scenario(Prepared);

impl Scenario {
    /// Loads a file of any kind that `matchstep` opens, or the built-in scenario of that name.
    pub fn load(name: impl AsRef<Path>) -> Result<Self, LoadError> {
        Self::ready(scenario::Scenario::load(name.as_ref(), &[])?)
    }

    /// Reads a scenario from RON, JSON or typed lists.
    pub fn parse(text: &str) -> Result<Self, LoadError> {
        Self::ready(scenario::Scenario::from_source(Source::new("scenario", text.to_owned()), &[])?)
    }

    fn ready(loaded: scenario::Scenario) -> Result<Self, LoadError> {
        Prepared::new(loaded).map(Self)
    }

    /// The same scenario with one change, as `--what-if` makes it.
    pub fn with(&self, change: &Change) -> Result<Self, LoadError> {
        self.0.what_if(change).map(Self)
    }

    /// The names of the algorithms that can run it, for [`Change::Algorithm`].
    pub fn algorithms(&self) -> Vec<&'static str> {
        Algorithm::fitting(&self.0.scenario.market).map(|algorithm| algorithm.name).collect()
    }

    /// Its algorithm, before the first step. Unless it names one, that is the usual one for the market.
    pub fn machine(&self) -> Machine {
        Machine::new(self.0.origin.clone())
    }

    /// The debugger on this scenario, without a terminal.
    pub fn screen(&self, columns: u16, rows: u16) -> Result<Screen, LoadError> {
        let mut screen = Screen(App::debugging(Debugger::new(self.0.clone()), Vec::new(), Theme::default()));
        screen.resize(columns, rows);
        Ok(screen)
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
