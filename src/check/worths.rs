//! Whether a division of teams' worths is in the core.

use crate::market::{AgentId, TeamId, WorthMarket};

pub struct WorthAudit<'a> {
    pub market: &'a WorthMarket,
    /// The teams in being.
    pub teams: &'a [TeamId],
    pub payoffs: &'a [f64],
}

impl WorthAudit<'_> {
    pub fn is_stable(&self) -> bool {
        self.is_feasible() && self.irrational().next().is_none() && self.blocking().next().is_none()
    }

    /// Whether nobody is in two teams, each team divides just its worth, and the rest get their `irp`.
    fn is_feasible(&self) -> bool {
        let (worths, tolerance) = (&self.market.worths, self.market.precision.tolerance);
        let is_in_order = |agent: AgentId| match self.teams.iter().filter(|&&team| worths[team].has(agent)).count() {
            0 => tolerance.same(self.payoffs[agent], worths.alone[agent]),
            teams => teams == 1,
        };
        self.market.agents.ids().all(is_in_order)
            && self.teams.iter().all(|&team| tolerance.same(worths[team].gain_each(self.payoffs), 0.0))
    }

    /// Agents more than ε below their `irp`.
    pub fn irrational(&self) -> impl Iterator<Item = AgentId> {
        let market = self.market;
        market
            .agents
            .ids()
            .filter(move |&agent| market.precision.gains(market.worths.alone[agent], self.payoffs[agent]))
    }

    /// Teams whose worth would give every member more than ε extra.
    pub fn blocking(&self) -> impl Iterator<Item = TeamId> {
        let market = self.market;
        market
            .worths
            .ids()
            .filter(move |&team| market.precision.gains(market.worths[team].gain_each(self.payoffs), 0.0))
    }
}
