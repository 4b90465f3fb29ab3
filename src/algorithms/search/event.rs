//! The steps of a search.

use super::problem::Choice;
use crate::algorithms::Kind;
use crate::market::AgentId;

/// What a choice leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Open,
    /// Nothing stable is left for this agent.
    DeadEnd(AgentId),
    Stable,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    /// `fate` is that of the market before any choice is made.
    Begin {
        budget: u64,
        fate: Fate,
    },
    Try {
        agent: AgentId,
        choice: Choice,
        depth: usize,
        fate: Fate,
    },
    End {
        nodes: u64,
        found: usize,
        is_complete: bool,
    },
}

impl Event {
    pub fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::Begin { .. } => (Kind::Search, 1),
            Self::Try { fate: Fate::Open, .. } => (Kind::Try, 2),
            Self::Try { fate: Fate::DeadEnd(_), .. } => (Kind::DeadEnd, 3),
            Self::Try { fate: Fate::Stable, .. } => (Kind::Found, 4),
            Self::End { .. } => (Kind::Done, 5),
        }
    }
}
