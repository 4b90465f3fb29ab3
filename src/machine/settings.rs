//! The choices that shape a run without being part of its market.

use crate::market::AgentId;

pub const DEFAULT_BUDGET: u64 = 100_000;
pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;

/// An algorithm, for the kinds of market that have more than one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Algorithm {
    /// TwoSided: deferred acceptance with competitions
    #[value(alias = "deferred", alias = "da")]
    DeferredAcceptance,
    /// Contracts, or TwoSided with only Fixed and Menu games: the paper's Algorithm 1
    Contracts,
    /// The same markets: the cumulative offer mechanism
    #[value(aliases = ["cumulative-offer", "cumulative-offers", "com"])]
    Cumulative,
    /// Roommates: the market procedure
    #[value(alias = "market-procedure")]
    Market,
    /// Roommates with strict rankings: Irving's algorithm
    Irving,
    /// Coalitions: the blocking dynamics, then the search
    Dynamics,
    /// Roommates or Coalitions: the exhaustive search alone
    #[value(alias = "exact")]
    Search,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// `None` is the usual algorithm for the market.
    pub algorithm: Option<Algorithm>,
    pub max_steps: u64,
    /// The nodes that an exhaustive search may visit.
    pub budget: u64,
    /// After each of these steps, that agent goes next, ahead of its turn.
    pub forks: Vec<(u64, AgentId)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { algorithm: None, max_steps: DEFAULT_MAX_STEPS, budget: DEFAULT_BUDGET, forks: Vec::new() }
    }
}
