//! The named numbers that a market's games were worked out from: its parameters, and its agents' traits.

use super::{AgentId, Groups, Name};

/// The trait by which an agent with a `count` knows its number.
pub const INDEX: &str = "index";

#[derive(Debug)]
pub struct Givens {
    pub parameters: Vec<(Name, f64)>,
    /// Every trait that some agent has, in the order they were first met.
    pub trait_names: Vec<Name>,
    /// For each agent, its traits by their places in `trait_names`. It may be left empty if there are none.
    pub traits: Groups<(u32, f64)>,
    /// The seed, if anything was drawn from it.
    pub seed: Option<u64>,
}

impl Default for Givens {
    fn default() -> Self {
        Self { parameters: Vec::new(), trait_names: Vec::new(), traits: Groups::with_capacity(0), seed: None }
    }
}

impl Givens {
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.parameters.iter().find(|parameter| parameter.0 == name).map(|parameter| parameter.1)
    }

    pub fn trait_of(&self, agent: AgentId, name: &str) -> Option<f64> {
        self.traits_of(agent).find(|own| own.0 == name).map(|own| own.1)
    }

    pub fn traits_of(&self, agent: AgentId) -> impl Iterator<Item = (&str, f64)> {
        let own = if self.trait_names.is_empty() { &[] } else { &self.traits[agent] };
        own.iter().map(|&(name, value)| (self.trait_names[name as usize].as_str(), value))
    }
}
