//! What every kind's verdict is made of.

use crate::market::{AgentId, PairId};

pub const STABLE: &str = "Stable: the checker finds no block, and nobody more than ε worse off than alone.";
pub const NO_TEAM_BLOCKS: &str = "Stable: nobody gains more than ε alone, or in a team whose members all do.";
pub const RATIONAL: &str = "nobody is more than ε worse off than alone";
/// How many of an agent's alternatives are explained.
pub const MOST_ALTERNATIVES: usize = 3;

/// One thing the checker tests.
pub struct Check {
    pub topic: &'static str,
    pub passes: bool,
    /// False if it fails only because the checker could not tell.
    pub is_known: bool,
    pub detail: String,
    pub pair: Option<PairId>,
}

impl Check {
    /// It passes unless there is a fault.
    pub fn new(topic: &'static str, fault: Option<String>, otherwise: &str) -> Self {
        Self {
            topic,
            passes: fault.is_none(),
            is_known: true,
            detail: fault.unwrap_or_else(|| otherwise.into()),
            pair: None,
        }
    }

    /// The same, for a fault that one pair shows.
    pub fn of_pair(topic: &'static str, fault: Option<(String, PairId)>, otherwise: &str) -> Self {
        let (fault, pair) = fault.unzip();
        Self { pair, ..Self::new(topic, fault, otherwise) }
    }
}

/// The verdict, from the first check that fails.
pub fn unstable(checks: Vec<Check>) -> String {
    let failed = checks.into_iter().find(|check| !check.passes);
    format!("Unstable: {}.", failed.map_or("the checker rejects the result".into(), |check| check.detail))
}

/// One reason why an allocation is not stable.
pub struct Fault {
    pub agents: Vec<AgentId>,
    pub detail: String,
}

/// Why an agent does not go to those it would rather have.
pub struct Refusals {
    pub reasons: Vec<String>,
    /// The partners that the reasons are about, in a market of pairs.
    pub partners: Vec<AgentId>,
}

impl Refusals {
    pub fn new(reasons: Vec<String>) -> Self {
        Self { reasons, partners: Vec::new() }
    }
}
