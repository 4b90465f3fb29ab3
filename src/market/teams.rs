//! The general model: teams whose pay depends on who is in them and on what they play.

use super::precision::Precision;
use super::{AgentId, Agents, Givens, TeamId};

/// One line of a scenario: a team playing one strategy profile.
#[derive(Debug)]
pub struct Team {
    /// The doctors, then the hospital if there is one, each with its payoff. Never empty.
    pub members: Vec<(AgentId, f64)>,
    pub play: String,
}

impl Team {
    pub fn agents(&self) -> impl Iterator<Item = AgentId> {
        self.members.iter().map(|member| member.0)
    }

    pub fn payoff_of(&self, agent: AgentId) -> Option<f64> {
        self.members.iter().find(|member| member.0 == agent).map(|member| member.1)
    }
}

#[derive(Debug)]
pub struct TeamMarket {
    pub agents: Agents,
    pub precision: Precision,
    pub givens: Givens,
    pub teams: Vec<Team>,
    /// Whether `every_team` made any of them.
    pub has_a_rule: bool,
}

impl TeamMarket {
    pub fn team_ids(&self) -> impl Iterator<Item = TeamId> + use<> {
        TeamId::first(self.teams.len())
    }

    pub fn teams_of(&self, agent: AgentId) -> impl Iterator<Item = TeamId> {
        self.team_ids().filter(move |&team| self[team].payoff_of(agent).is_some())
    }
}

impl std::ops::Index<TeamId> for TeamMarket {
    type Output = Team;
    fn index(&self, id: TeamId) -> &Team {
        &self.teams[id]
    }
}

/// The team that each agent is in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Partition(Vec<Option<TeamId>>);

impl Partition {
    /// The teams must not overlap.
    pub fn of(market: &TeamMarket, teams: &[TeamId]) -> Self {
        let mut partition = Self(vec![None; market.agents.len()]);
        teams.iter().for_each(|&team| _ = partition.form(market, team));
        partition
    }

    pub fn team_of(&self, agent: AgentId) -> Option<TeamId> {
        self.0[agent]
    }

    /// The teams in being, sorted.
    pub fn teams(&self) -> Vec<TeamId> {
        let mut teams: Vec<TeamId> = self.0.iter().flatten().copied().collect();
        teams.sort_unstable();
        teams.dedup();
        teams
    }

    pub fn payoff(&self, market: &TeamMarket, agent: AgentId) -> f64 {
        self.team_of(agent).and_then(|team| market[team].payoff_of(agent)).unwrap_or(market.agents[agent].irp)
    }

    pub fn payoffs(&self, market: &TeamMarket) -> Vec<f64> {
        let mut payoffs: Vec<f64> = market.agents.ids().map(|agent| market.agents[agent].irp).collect();
        for team in self.teams() {
            market[team].members.iter().for_each(|&(agent, payoff)| payoffs[agent] = payoff);
        }
        payoffs
    }

    /// Forms a team, and returns the teams that this dissolves.
    pub fn form(&mut self, market: &TeamMarket, team: TeamId) -> Vec<TeamId> {
        let mut dissolved = Vec::new();
        for member in market[team].agents() {
            if let Some(old) = self.0[member] {
                market[old].agents().for_each(|agent| self.0[agent] = None);
                dissolved.push(old);
            }
            self.0[member] = Some(team);
        }
        dissolved
    }
}
