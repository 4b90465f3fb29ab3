//! Why a machine stopped.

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
    /// Teams that work part time make more than any partition.
    PartTimeTeams,
}

impl Proof {
    pub fn key(self) -> &'static str {
        match self {
            Self::OddCycles => "odd_cycles",
            Self::OddParty => "odd_party",
            Self::Search => "exhaustive_search",
            Self::PartTimeTeams => "part_time_teams",
        }
    }
}
