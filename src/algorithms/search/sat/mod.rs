//! Hands a search to a SAT solver, which finds values for true-or-false claims that meet a list of
//! clauses, or deduces that there are none. It learns from each dead end, as backtracking does not.

mod contracts;
mod formula;
mod households;
mod roommates;
mod teams;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use formula::Formula;
pub use formula::LITERALS_OF_A_NODE;

use crate::check::proof::{Literal, Refutation};

/// The nodes of the budget that one step of the solver spends.
const SLICE: u64 = 100;

pub trait Encodable: Sized {
    /// The problem as clauses.
    fn encoding(&self) -> Box<dyn Encoding<Self>>;

    /// Roughly how many literals those clauses begin with.
    fn literals(&self) -> usize;
}

/// A problem `P` as clauses that every stable allocation meets.
pub trait Encoding<P>: Send {
    fn begin(&mut self, formula: &mut Formula);

    /// Where to look next for a solution, as literals to suppose. A wrong guess costs only time.
    fn guess(&mut self) -> Vec<Literal> {
        Vec::new()
    }

    /// The problem with the stable allocation that the solver has found. If that is not stable
    /// after all, this adds clauses that rule it out.
    fn read(&mut self, formula: &mut Formula) -> Option<P>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    NotYet,
    Found,
    Refuted,
}

/// The solver's totals after one of its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tally {
    pub nodes: u64,
    pub clauses: usize,
    pub dead_ends: usize,
    pub answer: Answer,
}

/// A solver cannot be copied, so one runs ahead and remembers its steps for every copy of a search.
pub struct Solver<P>(Mutex<State<P>>);

struct State<P> {
    at_work: Option<(Formula, Box<dyn Encoding<P>>)>,
    tallies: Vec<Tally>,
    found: Option<P>,
    refutation: Option<Arc<Refutation>>,
}

impl<P> Default for Solver<P> {
    fn default() -> Self {
        Self(Mutex::new(State { at_work: None, tallies: Vec::new(), found: None, refutation: None }))
    }
}

impl<P: Clone> Solver<P> {
    fn state(&self) -> MutexGuard<'_, State<P>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The step that follows `done` steps. There must be no answer yet, and some budget left.
    pub fn step(&self, done: usize, budget: u64, encode: impl FnOnce() -> Box<dyn Encoding<P>>) -> Tally {
        let mut state = self.state();
        if let Some(&tally) = state.tallies.get(done) {
            return tally;
        }
        let (mut formula, mut encoding) = state.at_work.take().unwrap_or_else(|| {
            let (mut formula, mut encoding) = (Formula::new(), encode());
            encoding.begin(&mut formula);
            (formula, encoding)
        });
        formula.allow((formula.nodes() + SLICE).min(budget));
        let answer = loop {
            match formula.solve(&encoding.guess()) {
                Answer::Found => state.found = encoding.read(&mut formula),
                Answer::NotYet => {}
                Answer::Refuted => break Answer::Refuted,
            }
            if state.found.is_some() {
                break Answer::Found;
            } else if formula.is_spent() {
                break Answer::NotYet;
            }
        };
        let tally = formula.tally(answer, budget);
        state.tallies.push(tally);
        match answer {
            Answer::NotYet if tally.nodes < budget => state.at_work = Some((formula, encoding)),
            Answer::Refuted => state.refutation = Some(Arc::new(formula.into_record())),
            Answer::NotYet | Answer::Found => {}
        }
        tally
    }

    pub fn found(&self) -> Option<P> {
        self.state().found.clone()
    }

    pub fn refutation(&self) -> Option<Arc<Refutation>> {
        self.state().refutation.clone()
    }
}
