//! How a run stopped, and what that comes to once the checker has spoken.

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
    /// A search, or the check of a game of formulas, spent its budget without an answer.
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
