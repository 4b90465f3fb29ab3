//! The state of the machine, and its step.

use std::fmt::Debug;
use std::sync::Arc;

use super::event::{Event, Fate, Handover};
use super::problem::{Examined, MarketProblem, Problem};
use super::sat::{Answer, LITERALS_OF_A_NODE, Solver, Tally};
use super::trail::Trail;
use crate::check::proof::Certificate;
use crate::machine::{Ending, Progress, Proof, Shared, Standing, StateMachine};
use crate::market::{AgentId, MarketKind};

/// Backtracking has stalled after this many nodes, or after as many as read this many agents in all.
const PATIENCE: u64 = 2_000;
const AGENTS_READ: u64 = 2_000_000;

#[derive(Debug, PartialEq)]
struct Branch<C> {
    agent: AgentId,
    choices: Vec<C>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Search<P: Problem> {
    pub problem: P,
    pub budget: u64,
    pub nodes: u64,
    found: usize,
    /// The choices that lead to the latest node, each with its number and how many there were.
    pub path: Vec<(AgentId, P::Choice, usize, usize)>,
    /// Set at the end: whether the search answered its question within the budget.
    pub is_complete: Option<bool>,
    has_begun: bool,
    /// Each branch with how many of its choices have been tried. Copies share the branches.
    stack: Vec<(Arc<Branch<P::Choice>>, usize)>,
    pub(super) trail: Trail<P::Node>,
    /// The nodes after which the solver takes over.
    patience: u64,
    solver: Shared<Solver<P>>,
    /// How many steps the solver has taken, and where they have got to.
    pub solving: Option<(usize, Tally)>,
}

impl<P: Problem> Search<P> {
    pub fn new(problem: P, budget: u64) -> Self {
        Self {
            problem,
            budget,
            nodes: 0,
            found: 0,
            path: Vec::new(),
            is_complete: None,
            has_begun: false,
            stack: Vec::new(),
            trail: Trail::new(),
            patience: PATIENCE,
            solver: Shared::default(),
            solving: None,
        }
    }

    pub fn advance(&mut self) -> Event<P> {
        if !std::mem::replace(&mut self.has_begun, true) {
            let root = self.problem.root();
            return Event::Begin { budget: self.budget, fate: self.enter(root) };
        }
        self.back_up();
        let Self { budget, nodes, found, .. } = *self;
        let (is_satisfied, depth) = (found > 0 && !P::WANTS_ALL, self.stack.len());
        let Some((branch, tried)) = self.stack.last_mut().filter(|_| !is_satisfied && nodes < budget) else {
            let is_complete = is_satisfied || self.stack.is_empty();
            self.is_complete = Some(is_complete);
            return Event::End { nodes, found, is_complete, is_by_solver: false };
        };
        let (agent, choice) = (branch.agent, branch.choices[*tried]);
        *tried += 1;
        self.nodes += 1;
        self.path.truncate(depth - 1);
        self.path.push((agent, choice, *tried, branch.choices.len()));
        let child = self.follow_path(depth - 1);
        Event::Try { agent, choice, depth, fate: self.enter(child) }
    }

    /// Leaves the branches that have no choice left.
    fn back_up(&mut self) {
        while self.stack.pop_if(|(branch, tried)| *tried == branch.choices.len()).is_some() {}
    }

    /// Makes the path's choices up to the one at `last`, from the nearest node that was kept.
    fn follow_path(&mut self, last: usize) -> Examined<P> {
        loop {
            let (depth, examined) = match self.trail.back_to(last) {
                Some((depth, node)) => {
                    let (agent, choice, ..) = self.path[depth];
                    (depth + 1, self.problem.child(node, agent, choice))
                }
                None => (0, self.problem.root()),
            };
            match examined {
                Examined::Open(node, ..) if depth <= last => self.trail.push(depth, node),
                examined => return examined,
            }
        }
    }

    fn enter(&mut self, examined: Examined<P>) -> Fate {
        match examined {
            Examined::DeadEnd(agent) => Fate::DeadEnd(agent),
            Examined::Stable => {
                self.found += 1;
                Fate::Stable
            }
            Examined::Open(node, agent, choices) => {
                self.trail.push(self.stack.len(), node);
                self.stack.push((Arc::new(Branch { agent, choices }), 0));
                Fate::Open
            }
        }
    }
}

impl<P: MarketProblem> Search<P> {
    /// A search that the solver takes over at once.
    pub fn by_solver(problem: P, budget: u64) -> Self {
        Self { patience: 0, ..Self::new(problem, budget) }
    }

    /// Whether the clauses alone would not spend this budget.
    fn can_encode(&self, budget: u64) -> bool {
        self.problem.literals() as u64 / LITERALS_OF_A_NODE < budget
    }

    /// The solver's step, if it is the solver's turn.
    fn consult(&mut self, agents: usize) -> Option<Event<P>> {
        if let Some((_, Tally { answer, .. })) = self.solving {
            if answer == Answer::NotYet && self.nodes < self.budget {
                return Some(self.solve(None));
            }
            let is_complete = *self.is_complete.insert(answer != Answer::NotYet);
            return Some(Event::End { nodes: self.nodes, found: self.found, is_complete, is_by_solver: true });
        }
        if !self.has_begun || self.found > 0 || self.problem.has_answer() {
            return None;
        }
        self.back_up();
        if self.stack.is_empty() {
            return self.confirm();
        }
        let has_stalled = self.nodes == self.patience.min(AGENTS_READ / agents as u64);
        if self.patience == 0 && !self.can_encode(self.budget) {
            // It was meant for the solver, and its clauses alone would spend the budget.
            self.nodes = self.budget;
            return None;
        }
        (has_stalled && !P::WANTS_ALL && self.can_encode(self.budget - self.nodes))
            .then(|| self.solve(Some(Handover::Stalled(self.nodes))))
    }

    fn solve(&mut self, handover: Option<Handover>) -> Event<P> {
        let (done, spent) = self.solving.map_or((0, 0), |(done, tally)| (done, tally.nodes));
        let backtracked = self.nodes - spent;
        let tally = self.solver.step(done, self.budget - backtracked, || self.problem.encoding());
        self.nodes = backtracked + tally.nodes;
        self.adopt(done + 1, tally, handover)
    }

    /// Backtracking leaves no proof that the checker could read, so the solver writes one. It may
    /// instead come upon an allocation that is stable within ε, and only that is an event.
    fn confirm(&mut self) -> Option<Event<P>> {
        let steps = (0..).take_while(|_| self.can_encode(self.budget));
        let mut tallies = steps.map(|done| self.solver.step(done, self.budget, || self.problem.encoding()));
        let tally = tallies.find(|tally| tally.answer != Answer::NotYet || tally.nodes == self.budget)?;
        (tally.answer == Answer::Found && !P::WANTS_ALL).then(|| self.adopt(1, tally, Some(Handover::Refuted)))
    }

    fn adopt(&mut self, done: usize, tally: Tally, handover: Option<Handover>) -> Event<P> {
        (self.solving, self.path, self.stack, self.trail) = (Some((done, tally)), Vec::new(), Vec::new(), Trail::new());
        if let Some(solved) = self.solver.found().filter(|_| tally.answer == Answer::Found) {
            (self.problem, self.found) = (solved, 1);
        }
        Event::Solve { tally, handover }
    }
}

impl<P: MarketProblem> StateMachine for Search<P> {
    type Market = P::Market;
    type Event = Event<P>;

    const PHASE: &'static str = "search";
    const COUNTS_ITERATIONS: bool = false;

    fn step(&mut self, market: &P::Market) -> Event<P> {
        self.consult(market.agents().len()).unwrap_or_else(|| self.advance())
    }

    fn ending(&self) -> Option<Ending> {
        Some(match self.is_complete? {
            _ if self.found > 0 || self.problem.has_answer() => Ending::Finished,
            true => Ending::NoneStable(Proof::Search),
            false => Ending::Undecided,
        })
    }

    fn certificate(&self, _: &P::Market) -> Option<Certificate> {
        self.solver.refutation().map(Certificate::Refutation)
    }

    fn standing<'a>(&'a self, _: &'a P::Market) -> Standing<'a> {
        self.problem.standing(self.is_complete == Some(true))
    }

    fn progress(&self) -> Progress {
        Progress::Nodes { visited: self.nodes, budget: self.budget }
    }

    /// A checkpoint keeps its nodes alive after the search has left them.
    fn bytes(&self, _: &P::Market) -> usize {
        let [node, found] = self.problem.bytes();
        node * (self.trail.kept() + 1) + found + size_of_val(&self.stack[..]) + size_of_val(&self.path[..])
    }

    fn step_cost(&self, _: &P::Market) -> u64 {
        if self.solving.is_some() { 1 << 17 } else { 16 + self.problem.size() as u64 / 4 }
    }
}
