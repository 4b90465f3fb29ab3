//! A scenario's notes, each tied to the first step that meets its condition.

use super::{Condition, Observer};
use crate::algorithms::AnyEvent;
use crate::run::Run;
use crate::run::timeline::Probe;
use crate::scenario::{LoadError, Scenario};

#[derive(Clone, Debug)]
pub struct Lesson {
    /// Each note's condition and text, and its step once that is reached.
    notes: Vec<(Condition, String, Option<u64>)>,
}

impl Lesson {
    /// Fails if a note's condition cannot be read.
    pub(super) fn of(scenario: &Scenario, origin: &Run) -> Result<Self, LoadError> {
        let (mut notes, mut faults) = (Vec::new(), Vec::new());
        for (index, note) in scenario.notes.iter().enumerate() {
            match Condition::parse(&note.on, scenario.market.agents(), origin.phase()) {
                Ok(mut condition) => {
                    condition.prime(origin);
                    notes.push((condition, crate::text::paragraph(&note.say), None));
                }
                Err(cause) => faults.push((index, cause)),
            }
        }
        if faults.is_empty() { Ok(Self { notes }) } else { Err(scenario.faults_in_notes(faults)) }
    }

    pub fn at(&self, step: u64) -> Vec<&str> {
        self.notes.iter().filter(|note| note.2 == Some(step)).map(|note| note.1.as_str()).collect()
    }
}

impl Observer for Lesson {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        for (condition, _, step) in self.notes.iter_mut().filter(|note| note.2.is_none()) {
            *step = condition.is_hit(run, event).then_some(run.steps());
        }
    }

    fn cost(&self, run: &Run) -> u64 {
        self.notes.iter().filter(|note| note.2.is_none()).map(|note| 1 + note.0.cost(run)).sum()
    }

    fn has_enough(&self) -> bool {
        self.notes.iter().all(|note| note.2.is_some())
    }
}
