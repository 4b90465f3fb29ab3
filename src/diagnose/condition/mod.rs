//! Breakpoints and watched values, for any machine.

mod measure;
mod parse;
#[cfg(test)]
mod tests;
mod words;

use measure::Fact;
pub use measure::Measure;
pub use words::{WORDS, quoted, run_words};

use crate::algorithms::AnyEvent;
use crate::run::Run;
use crate::run::timeline::Probe;

/// Facts and tests that must all hold. With no event among them, it hits where they become true.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    facts: Vec<Fact>,
    tests: Vec<Measure>,
    was_true: bool,
}

impl Condition {
    /// The line it stops at in this phase, if it is a breakpoint on a line.
    pub fn line_in(&self, phase: &'static str) -> Option<usize> {
        let line = self.facts.iter().find_map(|fact| if let Fact::Line(line) = fact { Some(*line) } else { None });
        line.filter(|_| self.facts.contains(&Fact::Phase(phase)))
    }

    fn is_about_state(&self) -> bool {
        self.facts.iter().all(Fact::is_about_state) && self.tests.iter().all(Measure::is_about_state)
    }

    fn holds(&self, run: &Run, event: Option<&AnyEvent>) -> bool {
        self.facts.iter().all(|fact| fact.holds(run, event))
            && self.tests.iter().all(|test| test.after(run, event) == 1.0)
    }
}

impl Probe for Condition {
    fn prime(&mut self, run: &Run) {
        self.was_true = self.is_about_state() && self.holds(run, None);
    }

    fn is_hit(&mut self, run: &Run, event: &AnyEvent) -> bool {
        let holds = self.holds(run, Some(event));
        let is_about_state = self.is_about_state();
        !std::mem::replace(&mut self.was_true, holds && is_about_state) && holds
    }

    fn cost(&self, run: &Run) -> u64 {
        self.tests.iter().map(|test| test.cost(run)).sum()
    }
}

/// Hits where any of the conditions does.
pub struct AnyOf(pub Vec<Condition>);

impl Probe for AnyOf {
    fn prime(&mut self, run: &Run) {
        self.0.iter_mut().for_each(|condition| condition.prime(run));
    }

    fn is_hit(&mut self, run: &Run, event: &AnyEvent) -> bool {
        // Every condition must see every step, so none may be skipped after a hit.
        self.0.iter_mut().map(|condition| condition.is_hit(run, event)).filter(|&is_hit| is_hit).count() > 0
    }

    fn cost(&self, run: &Run) -> u64 {
        self.0.iter().map(|condition| condition.cost(run)).sum()
    }
}

/// Hits where a measure changes.
#[derive(Clone)]
pub struct WhenChanged {
    pub measure: Measure,
    pub value: f64,
}

impl WhenChanged {
    pub fn of(measure: Measure) -> Self {
        Self { measure, value: 0.0 }
    }
}

impl Probe for WhenChanged {
    fn prime(&mut self, run: &Run) {
        self.value = self.measure.of(run);
    }

    fn is_hit(&mut self, run: &Run, _: &AnyEvent) -> bool {
        let before = std::mem::replace(&mut self.value, self.measure.of(run));
        before != self.value
            && !(before.is_nan() && self.value.is_nan())
            && !run.market().precision().tolerance.same(before, self.value)
    }

    fn cost(&self, run: &Run) -> u64 {
        self.measure.cost(run)
    }
}
