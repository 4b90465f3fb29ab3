//! Whether a partition into teams is in the core.

use crate::market::{AgentId, Partition, TeamId, TeamMarket};

pub struct TeamAudit<'a> {
    pub market: &'a TeamMarket,
    pub payoffs: Vec<f64>,
}

impl<'a> TeamAudit<'a> {
    pub fn new(market: &'a TeamMarket, partition: &Partition) -> Self {
        Self { market, payoffs: partition.payoffs(market) }
    }

    pub fn is_stable(&self) -> bool {
        self.irrational().next().is_none() && self.blocking().next().is_none()
    }

    /// Agents more than ε below their `irp`.
    pub fn irrational(&self) -> impl Iterator<Item = AgentId> {
        self.market
            .agents
            .ids()
            .filter(|&agent| self.market.precision.gains(self.market.agents[agent].irp, self.payoffs[agent]))
    }

    /// Teams in which every member gains more than ε.
    pub fn blocking(&self) -> impl Iterator<Item = TeamId> {
        self.market.team_ids().filter(|&team| self.gains(team).all(|(_, gain)| self.market.precision.gains(gain, 0.0)))
    }

    pub fn gains(&self, team: TeamId) -> impl Iterator<Item = (AgentId, f64)> {
        self.market[team].members.iter().map(|&(agent, payoff)| (agent, payoff - self.payoffs[agent]))
    }
}
