//! Breakpoints and watched values, for any machine.

mod parse;
#[cfg(test)]
mod tests;

pub use parse::{WORDS, quoted, run_words};

use crate::algorithms::AnyEvent;
use crate::market::{AgentId, Market};
use crate::run::Run;
use crate::run::timeline::Probe;

/// A number that can be read off a run at any step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Constant(f64),
    Payoff(AgentId),
    Bar(AgentId),
    /// How many pairs, contracts or teams block.
    Blocking,
    /// How many doctors or roommates have a partner.
    Matched,
    Step,
    Iteration,
    Round,
}

impl Quantity {
    pub fn of(self, run: &Run) -> f64 {
        let count = match self {
            Self::Constant(value) => return value,
            Self::Payoff(agent) => return run.standing().payoff(agent),
            Self::Bar(agent) => return run.standing().bar(agent),
            Self::Blocking => run.standing().blocking(),
            Self::Matched => {
                let agents = run.market().agents();
                agents.people()
                    - run.standing().unmatched().into_iter().filter(|&agent| !agents.is_hospital(agent)).count()
            }
            Self::Step => return run.steps() as f64,
            Self::Iteration => return run.iterations() as f64,
            Self::Round => return run.rounds() as f64,
        };
        count as f64
    }

    /// The work of reading it, in steps of deferred acceptance.
    pub fn cost(self, run: &Run) -> u64 {
        match (self, run.market()) {
            (Self::Constant(_) | Self::Step | Self::Iteration | Self::Round, _) => 0,
            (Self::Payoff(agent) | Self::Bar(agent), Market::Pairs(market, _)) => {
                market.pairs_of(agent).len() as u64 / 16
            }
            (_, market) => market.size() as u64 / 8,
        }
    }
}

/// Which of less, equal and greater make a comparison true.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Comparison([bool; 3]);

#[derive(Clone, Debug, PartialEq)]
enum Term {
    Kind(&'static str),
    Agent(AgentId),
    Line(usize),
    Phase(&'static str),
    End,
    Compare(Quantity, Comparison, Quantity),
}

/// Terms that must all hold. With nothing but comparisons, it hits where they become true.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    terms: Vec<Term>,
    was_true: bool,
}

impl Condition {
    /// The line it stops at in this phase, if it is a breakpoint on a line.
    pub fn line_in(&self, phase: &'static str) -> Option<usize> {
        let line = self.terms.iter().find_map(|term| if let Term::Line(line) = term { Some(*line) } else { None });
        line.filter(|_| self.terms.contains(&Term::Phase(phase)))
    }

    fn is_about_state(&self) -> bool {
        self.terms.iter().all(|term| matches!(term, Term::Compare(..) | Term::Phase(_)))
    }

    fn holds(&self, run: &Run, event: Option<&AnyEvent>) -> bool {
        self.terms.iter().all(|term| match *term {
            Term::Kind(kind) => event.is_some_and(|event| event.kind().name == kind),
            Term::Agent(agent) => event.is_some_and(|event| event.subject().agents.contains(&agent)),
            Term::Line(line) => event.is_some_and(|event| event.kind().line == line),
            Term::Phase(phase) => run.steps() > 0 && run.phase() == phase,
            Term::End => run.ending().is_some(),
            Term::Compare(left, Comparison(accepts), right) => {
                let (left, right, tolerance) = (left.of(run), right.of(run), run.market().precision().tolerance);
                accepts[1 + usize::from(tolerance.exceeds(left, right)) - usize::from(tolerance.exceeds(right, left))]
            }
        })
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
        self.terms
            .iter()
            .map(|term| if let Term::Compare(left, _, right) = term { left.cost(run) + right.cost(run) } else { 0 })
            .sum()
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

/// Hits where a quantity changes.
#[derive(Clone, Copy)]
pub struct WhenChanged {
    pub quantity: Quantity,
    pub value: f64,
}

impl WhenChanged {
    pub fn of(quantity: Quantity) -> Self {
        Self { quantity, value: 0.0 }
    }
}

impl Probe for WhenChanged {
    fn prime(&mut self, run: &Run) {
        self.value = self.quantity.of(run);
    }

    fn is_hit(&mut self, run: &Run, _: &AnyEvent) -> bool {
        let before = std::mem::replace(&mut self.value, self.quantity.of(run));
        before != self.value && !run.market().precision().tolerance.same(before, self.value)
    }

    fn cost(&self, run: &Run) -> u64 {
        self.quantity.cost(run)
    }
}
