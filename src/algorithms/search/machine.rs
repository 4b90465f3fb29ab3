//! The state of the machine, and its step.

use std::fmt::Debug;
use std::sync::Arc;

use super::event::{Event, Fate};
use super::problem::{Examined, MarketProblem, Problem};
use super::trail::Trail;
use crate::machine::{Ending, Progress, Proof, Standing, StateMachine, Turns};
use crate::market::AgentId;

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
        }
    }

    pub fn advance(&mut self) -> Event<P> {
        if !std::mem::replace(&mut self.has_begun, true) {
            let root = self.problem.root();
            return Event::Begin { budget: self.budget, fate: self.enter(root) };
        }
        while self.stack.pop_if(|(branch, tried)| *tried == branch.choices.len()).is_some() {}
        let Self { budget, nodes, found, .. } = *self;
        let (is_satisfied, depth) = (found > 0 && !P::WANTS_ALL, self.stack.len());
        let Some((branch, tried)) = self.stack.last_mut().filter(|_| !is_satisfied && nodes < budget) else {
            let is_complete = is_satisfied || self.stack.is_empty();
            self.is_complete = Some(is_complete);
            return Event::End { nodes, found, is_complete };
        };
        let (agent, choice) = (branch.agent, branch.choices[*tried]);
        *tried += 1;
        self.nodes += 1;
        self.path.truncate(depth - 1);
        self.path.push((agent, choice, *tried, branch.choices.len()));
        let child = self.follow_path(depth - 1);
        Event::Try { agent, choice, depth, fate: self.enter(child) }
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

impl<P: MarketProblem> StateMachine for Search<P> {
    type Market = P::Market;
    type Event = Event<P>;

    const PHASE: &'static str = "search";
    const COUNTS_ITERATIONS: bool = false;
    const TURNS: Turns = Turns::None;

    fn step(&mut self, _: &P::Market) -> Event<P> {
        self.advance()
    }

    fn ending(&self) -> Option<Ending> {
        Some(match self.is_complete? {
            _ if self.found > 0 || self.problem.has_answer() => Ending::Finished,
            true => Ending::NoneStable(Proof::Search),
            false => Ending::Undecided,
        })
    }

    fn standing<'a>(&'a self, _: &'a P::Market) -> Standing<'a> {
        self.problem.standing(self.is_complete == Some(true))
    }

    fn put_first(&mut self, _: &P::Market, _: AgentId) {}

    fn progress(&self) -> Progress {
        Progress::Nodes { visited: self.nodes, budget: self.budget }
    }

    /// A checkpoint keeps its nodes alive after the search has left them.
    fn bytes(&self, _: &P::Market) -> usize {
        let [node, found] = self.problem.bytes();
        node * (self.trail.kept() + 1) + found + size_of_val(&self.stack[..]) + size_of_val(&self.path[..])
    }

    fn step_cost(&self, _: &P::Market) -> u64 {
        16 + self.problem.size() as u64 / 4
    }
}
