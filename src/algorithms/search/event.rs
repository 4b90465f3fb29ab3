//! The steps of a search.

use super::problem::{MarketProblem, Problem};
use super::sat::{Answer, Tally};
use crate::machine::{MachineEvent, Subject, kinds};
use crate::market::AgentId;

/// What a choice leads to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fate {
    Open,
    /// Nothing stable is left for this agent.
    DeadEnd(AgentId),
    Stable,
}

/// Why the SAT solver takes over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handover {
    /// Backtracking has no answer after this many nodes.
    Stalled(u64),
    /// Backtracking has shown that nothing is exactly stable.
    Refuted,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event<P: Problem> {
    /// `fate` is that of the market before any choice is made.
    Begin {
        budget: u64,
        fate: Fate,
    },
    Try {
        agent: AgentId,
        choice: P::Choice,
        depth: usize,
        fate: Fate,
    },
    /// A slice of the solver's work, with the reason for the first.
    Solve {
        tally: Tally,
        handover: Option<Handover>,
    },
    End {
        nodes: u64,
        found: usize,
        is_complete: bool,
        is_by_solver: bool,
    },
}

impl<P: MarketProblem> MachineEvent for Event<P> {
    type Market = P::Market;

    kinds! {
        Self::Begin { .. } => "search" at 1 [];
        Self::Try { fate: Fate::Open, depth: 1, .. } => "try" at 2 [OPENS_ITERATION];
        Self::Try { fate: Fate::Open, .. } => "try" at 2 [];
        Self::Try { fate: Fate::DeadEnd(_), depth: 1, .. } => "dead_end" at 3 [OPENS_ITERATION];
        Self::Try { fate: Fate::DeadEnd(_), .. } => "dead_end" at 3 [];
        Self::Try { fate: Fate::Stable, depth: 1, .. } => "found" at 4 [OPENS_ITERATION, SEATS_ANYONE];
        Self::Try { fate: Fate::Stable, .. } => "found" at 4 [SEATS_ANYONE];
        Self::End { .. } => "done" at 5 [CONCLUDES, SEATS_ANYONE];
        Self::Solve { tally: Tally { answer: Answer::Found, .. }, .. } => "solver" at 6 [SEATS_ANYONE];
        Self::Solve { .. } => "solver" at 6 [];
    }

    fn subject(&self, market: &P::Market) -> Subject {
        match *self {
            Self::Try { agent, choice, .. } => P::subject(market, agent, choice),
            Self::Begin { .. } | Self::Solve { .. } | Self::End { .. } => Subject::default(),
        }
    }
}
