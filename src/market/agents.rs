//! Who takes part in a market.

use rustc_hash::FxHashMap;

use super::AgentId;
use crate::text;

pub type Name = compact_str::CompactString;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Doctor,
    Hospital,
    Roommate,
}

impl Role {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Doctor => "doctor",
            Self::Hospital => "hospital",
            Self::Roommate => "agent",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Agent {
    pub name: Name,
    pub role: Role,
    /// The payoff of being alone; for a hospital, of each empty seat.
    pub irp: f64,
    pub quota: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Agents {
    list: Vec<Agent>,
    by_name: FxHashMap<Name, AgentId>,
}

impl Agents {
    /// Returns false if the name was taken, in which case it still means the earlier agent.
    pub fn add(&mut self, agent: Agent) -> bool {
        let id = AgentId::new(self.list.len());
        let owner = *self.by_name.entry(agent.name.clone()).or_insert(id);
        self.list.push(agent);
        owner == id
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = AgentId> + Clone + use<> {
        AgentId::first(self.len())
    }

    /// How many agents are not hospitals. They have the lowest indices.
    pub fn people(&self) -> usize {
        self.list.partition_point(|agent| agent.role != Role::Hospital)
    }

    pub fn doctors(&self) -> impl DoubleEndedIterator<Item = AgentId> + Clone + use<> {
        AgentId::first(self.people())
    }

    pub fn hospitals(&self) -> impl DoubleEndedIterator<Item = AgentId> + Clone + use<> {
        (self.people()..self.len()).map(AgentId::new)
    }

    pub fn is_hospital(&self, id: AgentId) -> bool {
        self[id].role == Role::Hospital
    }

    pub fn name(&self, id: AgentId) -> &str {
        &self[id].name
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|agent| agent.name.as_str())
    }

    pub fn find(&self, name: &str) -> Option<AgentId> {
        self.by_name.get(name).copied()
    }

    /// As [`Self::find`], with a message for the person who typed the name.
    pub fn named(&self, name: &str) -> Result<AgentId, String> {
        self.find(name).ok_or_else(|| {
            let hint = text::suggestion(name, self.names()).map(|hint| format!("; {hint}"));
            format!("there is no agent \"{}\"{}", text::printable(name), hint.unwrap_or_default())
        })
    }
}

impl std::ops::Index<AgentId> for Agents {
    type Output = Agent;
    fn index(&self, id: AgentId) -> &Agent {
        &self.list[id]
    }
}
