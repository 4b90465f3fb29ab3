//! What a search is asked to solve.

use std::fmt::Debug;

use crate::market::{AgentId, ContractId, PairId, TeamId};

/// One way to decide something about an agent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    Alone,
    Partner(PairId),
    Contract(ContractId),
    Team(TeamId),
    AtLeast(f64),
    AtMost(f64),
}

/// A partial allocation after pruning.
pub enum Examined<N> {
    DeadEnd(AgentId),
    /// The problem has recorded it.
    Stable,
    /// Every stable completion makes one of these choices for this agent.
    Open(N, AgentId, Vec<Choice>),
}

pub trait Problem {
    type Node: Clone + Debug + PartialEq;

    /// Whether to go on after the first stable allocation.
    const WANTS_ALL: bool = false;

    fn root(&mut self) -> Examined<Self::Node>;

    /// A choice that gave an open node must give the same node when it is made again.
    fn child(&mut self, parent: &Self::Node, agent: AgentId, choice: Choice) -> Examined<Self::Node>;
}
