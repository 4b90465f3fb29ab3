//! What no allocation in the core of a market of teams can be like.

use super::claims::{Case, Claim, Rules};
use crate::market::{AgentId, Groups, TeamId, TeamMarket};

pub struct Teams<'a> {
    market: &'a TeamMarket,
    by_agent: Groups<TeamId>,
}

impl<'a> Teams<'a> {
    pub fn of(market: &'a TeamMarket) -> Self {
        let members: Vec<_> =
            market.team_ids().flat_map(|team| market[team].agents().map(move |agent| (agent, team))).collect();
        Self { market, by_agent: Groups::of(market.agents.len(), members.into_iter()) }
    }

    /// Whether the case lets the agent have this payoff, and the agent would not rather be alone.
    fn allows(&self, case: &Case, agent: AgentId, payoff: f64) -> bool {
        let tempts = |level: f64| self.market.precision.gains(level, payoff);
        !tempts(self.market.agents[agent].irp)
            && !case.levels(agent, true).any(tempts)
            && case.levels(agent, false).all(tempts)
    }

    fn has_no_option(&self, case: &Case, agent: AgentId) -> bool {
        let teams = &self.by_agent[agent];
        let place_of = |claim| if let Claim::Formed(team) = claim { teams.binary_search(&team).ok() } else { None };
        !case.open_places(agent, teams.len(), place_of).any(|place| match teams.get(place) {
            Some(&team) => self.market[team].members.iter().all(|&(member, payoff)| self.allows(case, member, payoff)),
            None => self.allows(case, agent, self.market.agents[agent].irp),
        })
    }

    fn blocks(&self, case: &Case, team: TeamId) -> bool {
        self.market[team]
            .members
            .iter()
            .all(|&(member, payoff)| case.levels(member, false).any(|level| level <= payoff))
    }
}

impl Rules for Teams<'_> {
    fn knows(&self, claim: Claim) -> bool {
        match claim {
            Claim::Gets(agent, _) | Claim::Among(agent, _) => agent.index() < self.market.agents.len(),
            Claim::Formed(team) => team.index() < self.market.teams.len(),
            _ => false,
        }
    }

    fn rules_out(&self, case: &Case) -> bool {
        case.0.iter().any(|&(claim, _)| match claim {
            Claim::Gets(agent, _) => {
                self.has_no_option(case, agent) || self.by_agent[agent].iter().any(|&team| self.blocks(case, team))
            }
            Claim::Among(agent, _) => self.has_no_option(case, agent),
            Claim::Formed(team) => self.market[team].agents().any(|agent| self.has_no_option(case, agent)),
            _ => false,
        })
    }
}
