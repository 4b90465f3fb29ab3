//! Teams that share a *worth*: a sum that their members may divide in any way.

use super::{AgentId, Agents, Givens, Precision, TeamId};

/// With the most doctors, each hospital adds 3^16 trials to the search for the best partition.
pub const MOST_SHARING_HOSPITALS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Worth {
    /// Bit i stands for doctor i. There is one at least.
    pub doctors: u16,
    pub hospital: Option<AgentId>,
    pub worth: f64,
}

impl Worth {
    /// The doctors in order, and then any hospital.
    pub fn members(self) -> impl Iterator<Item = AgentId> + Clone {
        let doctors = AgentId::first(u16::BITS as usize).filter(move |doctor| self.doctors >> doctor.index() & 1 == 1);
        doctors.chain(self.hospital)
    }

    pub fn size(self) -> usize {
        self.doctors.count_ones() as usize + usize::from(self.hospital.is_some())
    }

    pub fn has(self, agent: AgentId) -> bool {
        self.members().any(|member| member == agent)
    }

    /// The sum of its members' payoffs, from those of every agent.
    pub fn gets(self, payoffs: &[f64]) -> f64 {
        self.members().map(|member| payoffs[member]).sum()
    }

    /// What each member would gain if it formed, and shared its gain equally.
    pub fn gain_each(self, payoffs: &[f64]) -> f64 {
        (self.worth - self.gets(payoffs)) / self.size() as f64
    }
}

/// Every team that can form. No two have the same members.
#[derive(Debug)]
pub struct Worths {
    pub teams: Vec<Worth>,
    /// What each agent gets in no team.
    pub alone: Vec<f64>,
}

impl Worths {
    pub fn ids(&self) -> impl Iterator<Item = TeamId> + use<> {
        TeamId::first(self.teams.len())
    }

    /// Whether anyone gets anything alone.
    pub fn has_irps(&self) -> bool {
        self.alone.iter().any(|&alone| alone != 0.0)
    }

    /// What the whole market makes with these teams, which must not overlap.
    pub fn of_partition(&self, teams: &[TeamId]) -> f64 {
        self.total(teams.iter().map(|&team| (team, 1.0)))
    }

    /// What a team makes beyond what its members get alone.
    pub fn gain(&self, team: TeamId) -> f64 {
        self[team].worth - self[team].gets(&self.alone)
    }

    /// What the whole market makes if each of these teams works for its share of the time, and everyone is
    /// alone for the rest.
    pub fn total(&self, shares: impl IntoIterator<Item = (TeamId, f64)>) -> f64 {
        self.alone.iter().sum::<f64>() + shares.into_iter().map(|(team, share)| share * self.gain(team)).sum::<f64>()
    }
}

impl std::ops::Index<TeamId> for Worths {
    type Output = Worth;
    fn index(&self, id: TeamId) -> &Worth {
        &self.teams[id]
    }
}

/// A `Coalitions` scenario whose teams have worths.
#[derive(Debug)]
pub struct WorthMarket {
    pub agents: Agents,
    pub precision: Precision,
    pub givens: Givens,
    pub worths: Worths,
}
