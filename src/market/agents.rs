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
    /// Most names fit in a word or two, and are found without following a pointer.
    by_short_name: FxHashMap<[u64; 2], AgentId>,
    by_long_name: FxHashMap<Name, AgentId>,
    people: usize,
}

/// A name of up to 15 bytes, with its length, as two words.
fn packed(name: &str) -> Option<[u64; 2]> {
    let word = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let (head, tail) = name.as_bytes().split_at(name.len().min(8));
    (name.len() < 16).then(|| [word(head), word(tail) << 8 | name.len() as u64])
}

impl Agents {
    /// Returns false if the name was taken, in which case it still means the earlier agent.
    pub fn add(&mut self, agent: Agent) -> bool {
        let id = AgentId::new(self.list.len());
        let owner = *match packed(&agent.name) {
            Some(key) => self.by_short_name.entry(key).or_insert(id),
            None => self.by_long_name.entry(agent.name.clone()).or_insert(id),
        };
        self.people += usize::from(agent.role != Role::Hospital);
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
        self.people
    }

    pub fn doctors(&self) -> impl DoubleEndedIterator<Item = AgentId> + Clone + use<> {
        AgentId::first(self.people())
    }

    pub fn hospitals(&self) -> impl DoubleEndedIterator<Item = AgentId> + Clone + use<> {
        (self.people()..self.len()).map(AgentId::new)
    }

    pub fn is_hospital(&self, id: AgentId) -> bool {
        id.index() >= self.people
    }

    pub fn name(&self, id: AgentId) -> &str {
        &self[id].name
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|agent| agent.name.as_str())
    }

    pub fn find(&self, name: &str) -> Option<AgentId> {
        packed(name).map_or_else(|| self.by_long_name.get(name), |key| self.by_short_name.get(&key)).copied()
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
