//! What can be read off a run, and formulas over that.

use std::sync::Arc;

use crate::algorithms::AnyEvent;
use crate::formula::{Fault, Formula, Meaning, Node, Scope, What};
use crate::market::{AgentId, Market};
use crate::number::Tolerance;
use crate::run::Run;

/// A number that a run has at every step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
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

/// Something that is true of a step, or not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fact {
    Kind(&'static str),
    Agent(AgentId),
    Line(usize),
    Phase(&'static str),
    End,
}

/// What a formula's `Given` stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Reading {
    Quantity(Quantity),
    /// 1 if all of them hold, and otherwise 0.
    Facts(Vec<Fact>),
}

/// A formula over a run, such as `payoff(ana) - payoff(ben)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Measure {
    pub(super) formula: Arc<Formula>,
    pub(super) readings: Arc<[Reading]>,
}

impl Quantity {
    fn of(self, run: &Run) -> f64 {
        let count = match self {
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

    fn cost(self, run: &Run) -> u64 {
        match (self, run.market()) {
            (Self::Step | Self::Iteration | Self::Round, _) => 0,
            (Self::Payoff(agent) | Self::Bar(agent), Market::Pairs(market, _)) => {
                market.pairs_of(agent).len() as u64 / 16
            }
            (_, market) => market.size() as u64 / 8,
        }
    }
}

impl Fact {
    pub(super) fn holds(self, run: &Run, event: Option<&AnyEvent>) -> bool {
        match self {
            Self::Kind(kind) => event.is_some_and(|event| event.kind().name == kind),
            Self::Agent(agent) => event.is_some_and(|event| event.subject().agents.contains(&agent)),
            Self::Line(line) => event.is_some_and(|event| event.kind().line == line),
            Self::Phase(phase) => run.steps() > 0 && run.phase() == phase,
            Self::End => run.ending().is_some(),
        }
    }

    /// Whether it stays true from step to step, as a test of payoffs may.
    pub(super) fn is_about_state(&self) -> bool {
        matches!(self, Self::Phase(_))
    }
}

impl Measure {
    /// It is NaN where the formula has no value, as after a division of 0 by 0.
    pub fn of(&self, run: &Run) -> f64 {
        self.after(run, None)
    }

    pub(super) fn after(&self, run: &Run, event: Option<&AnyEvent>) -> f64 {
        let folded = self.formula.fold(&Moment { run, event, readings: &self.readings }, None);
        folded.ok().and_then(|term| term.as_constant()).unwrap_or(f64::NAN)
    }

    /// The work of reading it, in steps of deferred acceptance.
    pub fn cost(&self, run: &Run) -> u64 {
        let cost = |reading: &Reading| if let Reading::Quantity(quantity) = reading { quantity.cost(run) } else { 0 };
        self.readings.iter().map(cost).sum()
    }

    pub(super) fn is_about_state(&self) -> bool {
        self.readings.iter().all(|reading| match reading {
            Reading::Quantity(_) => true,
            Reading::Facts(facts) => facts.iter().all(Fact::is_about_state),
        })
    }
}

struct Moment<'a> {
    run: &'a Run,
    event: Option<&'a AnyEvent>,
    readings: &'a [Reading],
}

impl Scope for Moment<'_> {
    fn meaning(&self, leaf: &Node, is_needed: bool) -> Result<Meaning, Fault> {
        let reading = if let What::Given(index) = leaf.what { self.readings.get(index) } else { None };
        Ok(Meaning::Number(match reading.filter(|_| is_needed) {
            Some(Reading::Quantity(quantity)) => quantity.of(self.run),
            Some(Reading::Facts(facts)) => facts.iter().all(|fact| fact.holds(self.run, self.event)).into(),
            None => f64::NAN,
        }))
    }

    fn tolerance(&self, _: f64) -> Tolerance {
        self.run.market().precision().tolerance
    }
}
