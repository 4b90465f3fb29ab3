//! What a search is asked to solve.

use std::fmt::Debug;

use super::sat::Encodable;
use crate::machine::{Standing, Subject};
use crate::market::{AgentId, MarketKind};

/// A partial allocation after pruning.
pub enum Examined<P: Problem> {
    DeadEnd(AgentId),
    /// The problem has recorded it.
    Stable,
    /// Every stable completion makes one of these choices for this agent.
    Open(P::Node, AgentId, Vec<P::Choice>),
}

pub trait Problem: Clone + Debug + PartialEq + 'static {
    type Node: Clone + Debug + PartialEq;
    /// One way to decide something about an agent.
    type Choice: Copy + Debug + PartialEq;

    /// Whether to go on after the first stable allocation.
    const WANTS_ALL: bool;

    fn root(&mut self) -> Examined<Self>;

    /// A choice that gave an open node must give the same node when it is made again.
    fn child(&mut self, parent: &Self::Node, agent: AgentId, choice: Self::Choice) -> Examined<Self>;
}

/// What the machine around a search asks of its problem.
pub trait MarketProblem: Problem + Encodable + Send {
    type Market: MarketKind;

    fn subject(market: &Self::Market, agent: AgentId, choice: Self::Choice) -> Subject;

    /// `is_complete` is whether the search has answered its question.
    fn standing(&self, is_complete: bool) -> Standing<'_>;

    /// Whether it has a stable allocation that the search need not find, as when it was handed one.
    fn has_answer(&self) -> bool;

    /// Roughly the memory of a node, and of what it has found.
    fn bytes(&self) -> [usize; 2];

    /// How many things a node looks at.
    fn size(&self) -> usize;
}
