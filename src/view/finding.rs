//! Something wrong with a run, and how a machine looks for it.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Value, json};

use super::words::Words;
use crate::change::Change;
use crate::machine::{Ending, StateMachine};
use crate::market::{AgentId, RenegotiationMode};
use crate::text::{counted, grouped};

#[derive(Clone, Debug)]
pub struct Finding {
    /// Its name in JSON and on the command line.
    pub kind: &'static str,
    pub gravity: Gravity,
    pub agents: BTreeSet<AgentId>,
    /// The steps that show it.
    pub steps: BTreeSet<u64>,
    pub summary: String,
    pub evidence: Vec<String>,
    /// What to try, with those that change the answer least first. The first that works is offered.
    pub remedies: Vec<Attempt>,
    /// For when none does. It has not been tried, and so promises nothing.
    pub advice: String,
    /// Further fields for JSON.
    pub figures: Value,
}

/// A remedy that a diagnosis can try.
#[derive(Clone, Debug, PartialEq)]
pub enum Attempt {
    Changes(Vec<Change>),
    /// Ten times ε, then a hundred times, and so on, at most this often.
    LargerEpsilon(usize),
    /// An ε at which the nearest miss is stable.
    NearMiss,
    /// A higher limit, if the run stopped at its own.
    MoreSteps,
}

impl Attempt {
    /// As far as ε can usefully go: a billion times, or the size of the payoffs.
    pub const ANY_LARGER_EPSILON: Self = Self::LargerEpsilon(10);

    pub fn algorithm(name: &str) -> Self {
        Self::Changes(vec![Change::Algorithm(name.into())])
    }

    pub fn renegotiation(mode: RenegotiationMode) -> Self {
        Self::Changes(vec![Change::Renegotiation(mode)])
    }

    /// The auction, whose prices are exact, with nothing after it.
    pub fn auction_alone() -> Self {
        Self::Changes(vec![Change::Algorithm("auction".into()), Change::Renegotiation(RenegotiationMode::Off)])
    }
}

/// Findings are listed in this order, the likeliest cause of a failure first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gravity {
    /// It is about the market, not the path that the run took.
    InMarket,
    Endless,
    Failure,
    Slow,
    /// It would be slow, if it went on as it has begun.
    Projected,
}

impl Finding {
    /// A run that repeats the steps from `first_step`, `period` of them, which make up `laps`.
    pub fn cycle(
        w: Words<'_>,
        agents: BTreeSet<AgentId>,
        [first_step, last_step]: [u64; 2],
        period: u64,
        laps: &str,
        advice: &str,
    ) -> Self {
        Self {
            kind: "cycle",
            gravity: Gravity::Endless,
            summary: format!("{} go round in a cycle.", w.names(agents.iter().copied())),
            evidence: vec![format!(
                "From step {} the run repeats every {} ({laps}).",
                grouped(first_step),
                counted(period, "step")
            )],
            remedies: Vec::new(),
            advice: advice.into(),
            figures: json!({"first_step": first_step, "period": period}),
            steps: [first_step, last_step].into(),
            agents,
        }
    }
}

/// Watches one machine's events for what can go wrong with it.
pub trait Detector<M: StateMachine>: Default {
    /// The kinds of finding that it can make.
    const KINDS: &'static [&'static str];

    /// `machine` is as the event left it.
    fn see(&mut self, market: &M::Market, machine: &M, step: u64, event: &M::Event);

    /// `machine` is as it ended, or as it is now.
    fn findings(&self, market: &M::Market, machine: &M, run: RunSoFar) -> Vec<Finding>;

    /// The most laps that theory allows the machine, where it says.
    fn bound(&self, _: &M::Market, _: &M) -> Option<Bound> {
        None
    }

    /// A crawl that these latest steps show to be going on. Every frame asks this.
    fn stall<'a>(_: &Arc<M::Market>, _: &M, _: impl Iterator<Item = (u64, &'a M::Event)>) -> Option<Stall<M::Event>> {
        None
    }
}

/// What a detector is told of the whole run.
#[derive(Clone, Copy)]
pub struct RunSoFar {
    pub steps: u64,

    pub ending: Option<Ending>,
    /// Whether the detector's machine is the one now running, or the last to run.
    pub is_current: bool,
}

/// On a machine's iterations, or on its rounds if it counts those.
#[derive(Clone, Copy, Debug)]
pub struct Bound {
    pub most: f64,
    pub source: &'static str,
}

pub struct Stall<E> {
    /// A line for the debugger to show while it goes on.
    pub alert: String,
    /// Whether a step is the one to skip to.
    pub is_ended_by: Box<dyn Fn(&E) -> bool>,
}

/// For a machine with no way of its own to go wrong.
#[derive(Default)]
pub struct NoFindings;

impl<M: StateMachine> Detector<M> for NoFindings {
    const KINDS: &'static [&'static str] = &[];

    fn see(&mut self, _: &M::Market, _: &M, _: u64, _: &M::Event) {}

    fn findings(&self, _: &M::Market, _: &M, _: RunSoFar) -> Vec<Finding> {
        Vec::new()
    }
}
