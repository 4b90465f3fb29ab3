//! How a run stopped, and what that comes to once the checker has spoken.

use crate::market::{AgentId, Couple};

/// A machine's own account of why it stopped. It never includes "stable".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Cycle,
    NoEquilibrium,
    NoneStable(Proof),
    Undecided,
    StepLimit,
}

/// Why no allocation is exactly stable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// Theorem 8: a balanced aspiration cannot be realized, and every frontier falls strictly.
    OddCycles,
    /// Tan's theorem: a stable partition of strict rankings has an odd party.
    OddParty,
    Search,
}

impl Proof {
    pub fn key(self) -> &'static str {
        match self {
            Self::OddCycles => "odd_cycles",
            Self::OddParty => "odd_party",
            Self::Search => "exhaustive_search",
        }
    }
}

/// An odd ring of roommates, each half a partner to both its neighbours.
#[derive(Clone, Debug, PartialEq)]
pub struct OddCycle {
    pub agents: Vec<AgentId>,
    /// The half-partnership of each agent with the next.
    pub couples: Vec<Couple>,
}

/// The verdict on a finished run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The checker found nothing wrong with the allocation.
    Stable,
    /// The allocation is blocked, or leaves someone worse off than alone.
    Unstable,
    /// It is proved that no allocation is stable.
    NoStableAllocation,
    /// The run came back to a state it had been in.
    Cycle,
    /// No constrained equilibrium was found for some couple.
    NoEquilibrium,
    /// A search spent its budget without an answer.
    Undecided,
    /// The run was cut off at the step limit.
    StepLimit,
}

impl Status {
    /// The name used in JSON, such as `no_stable_allocation`.
    pub fn key(self) -> &'static str {
        match self {
            Self::Stable => "stable",
            Self::Unstable => "unstable",
            Self::NoStableAllocation => "no_stable_allocation",
            Self::Cycle => "cycle",
            Self::NoEquilibrium => "no_equilibrium",
            Self::Undecided => "undecided",
            Self::StepLimit => "step_limit",
        }
    }
}
