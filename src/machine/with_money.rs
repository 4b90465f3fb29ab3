//! The standings of markets in which whole teams make money.

use crate::change::DEFAULT_BUDGET;
use crate::check::{Hiring, SetAudit, WorthAudit};
use crate::market::{AgentId, Allocation, PairMarket, TeamId, Worth, WorthMarket};

/// Doctors at hospitals that are judged by their whole sets, and so have no bars.
#[derive(Clone, Copy)]
pub struct JobStanding<'a> {
    pub market: &'a PairMarket,
    pub allocation: &'a Allocation,
    pub least_core: Option<&'a LeastCore>,
    /// The checker's, for each pair with formulas.
    pub budget: u64,
}

#[derive(Clone, Copy)]
pub struct WorthStanding<'a> {
    pub market: &'a WorthMarket,
    /// The teams in being, sorted.
    pub teams: &'a [TeamId],
    pub payoffs: &'a [f64],
    pub least_core: Option<&'a LeastCore>,
}

/// How near the best partition comes to stability, once every objection that matters has been heard.
#[derive(Clone, Debug, PartialEq)]
pub struct LeastCore {
    /// The least at which it is stable.
    pub epsilon: f64,
    /// Each with its share of the time, if they have shown the core to be empty.
    pub part_time: Vec<(TeamId, f64)>,
}

impl<'a> JobStanding<'a> {
    pub fn new(market: &'a PairMarket, allocation: &'a Allocation) -> Self {
        Self { market, allocation, least_core: None, budget: DEFAULT_BUDGET }
    }

    pub fn audit(self) -> SetAudit<'a> {
        SetAudit::new(self.market, self.allocation, self.budget)
    }

    pub fn hiring(self, hospital: AgentId) -> Hiring {
        Hiring::of(self.market, self.allocation, hospital)
    }

    pub fn payoff(self, agent: AgentId) -> f64 {
        match self.market.agents.is_hospital(agent) {
            true => self.hiring(agent).earns(self.market),
            false => {
                self.allocation.led_by(agent).map_or(self.market.agents.alone(agent), |own| own.outcome.payoffs.first())
            }
        }
    }
}

impl<'a> WorthStanding<'a> {
    pub fn audit(self) -> WorthAudit<'a> {
        WorthAudit { market: self.market, teams: self.teams, payoffs: self.payoffs }
    }

    pub fn team_of(self, agent: AgentId) -> Option<Worth> {
        self.teams.iter().map(|&team| self.market.worths[team]).find(|team| team.has(agent))
    }
}
