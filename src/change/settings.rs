//! The choices that shape a run without being part of its market.

use super::Change;
use crate::market::{AgentId, Agents, Proposers};

pub const DEFAULT_BUDGET: u64 = 100_000;
pub const DEFAULT_MAX_STEPS: u64 = 100_000_000;

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// An algorithm's name, unchecked until a run starts. `None` is the usual one for the market.
    pub algorithm: Option<String>,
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

impl Settings {
    /// Makes the part of a change that is not to the market.
    pub fn apply(&mut self, change: &Change, agents: &Agents) -> Result<(), String> {
        match change {
            Change::Algorithm(name) => self.algorithm = Some(name.clone()),
            Change::Proposers(side) => self.proposers = Proposers::named(side, agents)?,
            Change::Seed(seed) => self.seed = *seed,
            Change::MaxSteps(steps) => self.max_steps = *steps,
            Change::Budget(nodes) => self.budget = *nodes,
            // Without its last couple, the market would have another algorithm by default.
            Change::Split(_) => _ = self.algorithm.get_or_insert("roth-peranson".into()),
            _ => {}
        }
        Ok(())
    }
}
