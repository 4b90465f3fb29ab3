//! The choices that shape a run without being part of its market.

use crate::market::{AgentId, Proposers};

pub const DEFAULT_BUDGET: u64 = 100_000;
pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// One of an algorithm's names. `None` is the usual one for the market.
    pub algorithm: Option<&'static str>,
    pub proposers: Proposers,
    /// For an algorithm that draws a lottery.
    pub seed: Option<u64>,
    pub max_steps: u64,
    /// The nodes that an exhaustive search may visit.
    pub budget: u64,
    /// After each of these steps, that agent goes next, ahead of its turn.
    pub forks: Vec<(u64, AgentId)>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: None,
            proposers: Proposers::Doctors,
            seed: None,
            max_steps: DEFAULT_MAX_STEPS,
            budget: DEFAULT_BUDGET,
            forks: Vec::new(),
        }
    }
}
