//! The state of the machine, and its step.

use std::fmt::Debug;
use std::sync::Arc;

use super::event::{Event, Fate};
use super::problem::{Choice, Examined, Problem};
use super::trail::Trail;
use crate::market::AgentId;

/// How far a search has got, whatever it is searching for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    pub budget: u64,
    pub nodes: u64,
    pub found: usize,
    /// The choices that lead to the latest node, each with its number and how many there were.
    pub path: Vec<(AgentId, Choice, usize, usize)>,
    /// Set at the end: whether the search answered its question within the budget.
    pub is_complete: Option<bool>,
}

#[derive(Debug, PartialEq)]
struct Branch {
    agent: AgentId,
    choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Search<P: Problem> {
    pub problem: P,
    pub progress: Progress,
    has_begun: bool,
    /// Each branch with how many of its choices have been tried. Copies share the branches.
    stack: Vec<(Arc<Branch>, usize)>,
    pub(super) trail: Trail<P::Node>,
}

impl<P: Problem> Search<P> {
    pub fn new(problem: P, budget: u64) -> Self {
        let progress = Progress { budget, ..Progress::default() };
        Self { problem, progress, has_begun: false, stack: Vec::new(), trail: Trail::new() }
    }

    /// A checkpoint keeps its nodes alive after the search has left them.
    pub fn bytes(&self, node_bytes: usize) -> usize {
        node_bytes * (self.trail.kept() + 1) + size_of_val(&self.stack[..]) + size_of_val(&self.progress.path[..])
    }

    pub fn step(&mut self) -> Event {
        if !std::mem::replace(&mut self.has_begun, true) {
            let root = self.problem.root();
            return Event::Begin { budget: self.progress.budget, fate: self.enter(root) };
        }
        while self.stack.pop_if(|(branch, tried)| *tried == branch.choices.len()).is_some() {}
        let Progress { budget, nodes, found, .. } = self.progress;
        let (is_satisfied, depth) = (found > 0 && !P::WANTS_ALL, self.stack.len());
        let Some((branch, tried)) = self.stack.last_mut().filter(|_| !is_satisfied && nodes < budget) else {
            let is_complete = is_satisfied || self.stack.is_empty();
            self.progress.is_complete = Some(is_complete);
            return Event::End { nodes, found, is_complete };
        };
        let (agent, choice) = (branch.agent, branch.choices[*tried]);
        *tried += 1;
        self.progress.nodes += 1;
        self.progress.path.truncate(depth - 1);
        self.progress.path.push((agent, choice, *tried, branch.choices.len()));
        let child = self.follow_path(depth - 1);
        Event::Try { agent, choice, depth, fate: self.enter(child) }
    }

    /// Makes the path's choices up to the one at `last`, from the nearest node that was kept.
    fn follow_path(&mut self, last: usize) -> Examined<P::Node> {
        loop {
            let (depth, examined) = match self.trail.back_to(last) {
                Some((depth, node)) => {
                    let (agent, choice, ..) = self.progress.path[depth];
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

    fn enter(&mut self, examined: Examined<P::Node>) -> Fate {
        match examined {
            Examined::DeadEnd(agent) => Fate::DeadEnd(agent),
            Examined::Stable => {
                self.progress.found += 1;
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
