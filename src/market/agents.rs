//! Who takes part in a market.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use super::AgentId;
use super::nouns::Noun;
use crate::text;

pub type Name = compact_str::CompactString;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Doctor,
    Hospital,
    Roommate,
}

impl Role {
    pub fn of_partner(self) -> Self {
        match self {
            Self::Doctor => Self::Hospital,
            Self::Hospital => Self::Doctor,
            Self::Roommate => Self::Roommate,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Doctor => "doctor",
            Self::Hospital => "hospital",
            Self::Roommate => "agent",
        }
    }
}

/// The side that makes the offers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum Proposers {
    #[default]
    Doctors,
    Hospitals,
}

impl Proposers {
    pub fn role(self) -> Role {
        match self {
            Self::Doctors => Role::Doctor,
            Self::Hospitals => Role::Hospital,
        }
    }

    /// In flags and JSON.
    pub fn word(self) -> &'static str {
        match self {
            Self::Doctors => "doctors",
            Self::Hospitals => "hospitals",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::Doctors => Self::Hospitals,
            Self::Hospitals => Self::Doctors,
        }
    }

    /// By the market's own noun for a side, or else as `doctors`, `hospitals` or `supervisors`.
    pub fn named(word: &str, agents: &Agents) -> Result<Self, String> {
        let both = [Self::Doctors, Self::Hospitals];
        let find = |agents: &Agents| both.into_iter().find(|side| agents.noun(side.role()).answers_to(word));
        let supervisors = Noun::regular("supervisor").answers_to(word).then_some(Self::Hospitals);
        find(agents).or_else(|| find(&Agents::default())).or(supervisors).ok_or_else(|| {
            let [first, second] = both.map(|side| &agents.noun(side.role()).many);
            format!("\"{word}\" is not a side of this market: the sides are {first} and {second}")
        })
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

#[derive(Clone, Debug)]
pub struct Agents {
    /// Of the doctors, the hospitals and the roommates.
    nouns: [Noun; 3],
    list: Vec<Agent>,
    /// Most names fit in a word or two, and are found without following a pointer.
    by_short_name: FxHashMap<[u64; 2], AgentId>,
    by_long_name: FxHashMap<Name, AgentId>,
    people: usize,
    /// Each name as a sentence has it, if any would garble one.
    spoken: OnceLock<Vec<Name>>,
}

/// A name of up to 15 bytes, with its length, as two words. It reads from both ends, which covers
/// every byte without a loop.
#[inline]
fn packed(name: &str) -> Option<[u64; 2]> {
    let (bytes, length) = (name.as_bytes(), name.len() as u64);
    Some(match length {
        16.. => return None,
        8.. => {
            let [head, tail] = [bytes.first_chunk()?, bytes.last_chunk()?].map(|&word| u64::from_le_bytes(word));
            // The tail's first byte is also in the head, so the length can take its place.
            [head, tail & !0xff | length]
        }
        4.. => {
            let [head, tail] = [bytes.first_chunk()?, bytes.last_chunk()?].map(|&word| u32::from_le_bytes(word));
            [u64::from(head) << 32 | u64::from(tail), length]
        }
        1.. => [u32::from_le_bytes([bytes[0], bytes[bytes.len() / 2], bytes[bytes.len() - 1], 0]).into(), length],
        0 => [0, 0],
    })
}

impl Default for Agents {
    fn default() -> Self {
        Self::called([Role::Doctor, Role::Hospital].map(|role| Noun::regular(role.noun())))
    }
}

impl Agents {
    /// Nobody yet, with these nouns for the two sides.
    pub fn called([doctor, hospital]: [Noun; 2]) -> Self {
        let nouns = [doctor, hospital, Noun::regular(Role::Roommate.noun())];
        Self {
            nouns,
            list: Vec::new(),
            by_short_name: FxHashMap::default(),
            by_long_name: FxHashMap::default(),
            people: 0,
            spoken: OnceLock::new(),
        }
    }

    pub fn noun(&self, role: Role) -> &Noun {
        &self.nouns[role as usize]
    }

    pub fn noun_of(&self, id: AgentId) -> &Noun {
        self.noun(self[id].role)
    }

    /// That of the doctors, or of the roommates.
    pub fn noun_of_people(&self) -> &Noun {
        let are_roommates = self.list.first().is_some_and(|agent| agent.role == Role::Roommate);
        self.noun(if are_roommates { Role::Roommate } else { Role::Doctor })
    }

    /// Everyone in this role, in order. They stand together.
    pub fn side(&self, role: Role) -> Range<usize> {
        if role == Role::Hospital { self.people..self.len() } else { 0..self.people }
    }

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

    /// What an agent gets with nobody: its `irp` from each seat.
    pub fn alone(&self, id: AgentId) -> f64 {
        self[id].irp * self[id].quota as f64
    }

    pub fn name(&self, id: AgentId) -> &str {
        &self[id].name
    }

    /// In quotes, if a sentence would take it for a number or for one of its own words. Beside "a", so is "b".
    pub fn spoken(&self, id: AgentId) -> &str {
        const WORDS: [&str; 16] = [
            "a", "I", "an", "the", "and", "or", "it", "to", "at", "is", "with", "none", "nobody", "nowhere", "alone",
            "single",
        ];
        let garbles = |name: &str| {
            WORDS.contains(&name) || name.bytes().all(|byte| byte.is_ascii_digit() || b"./-".contains(&byte))
        };
        let spoken = self.spoken.get_or_init(|| {
            let quoted =
                |name: &str| if garbles(name) || name.len() == 1 { format!("\"{name}\"").into() } else { name.into() };
            if self.names().any(garbles) { self.names().map(quoted).collect() } else { Vec::new() }
        });
        spoken.get(id.index()).unwrap_or(&self[id].name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.list.iter().map(|agent| agent.name.as_str())
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<AgentId> {
        packed(name).map_or_else(|| self.by_long_name.get(name), |key| self.by_short_name.get(&key)).copied()
    }

    /// As [`Self::find`], with a message for the person who typed the name.
    pub fn named(&self, name: &str) -> Result<AgentId, String> {
        // A file's accents are composed when it is read, and a keyboard's may not be.
        let composed = || self.find(&name.nfc().collect::<String>());
        self.find(name).or_else(composed).ok_or_else(|| text::no_such_agent(name, self.names()))
    }
}

impl std::ops::Index<AgentId> for Agents {
    type Output = Agent;
    fn index(&self, id: AgentId) -> &Agent {
        &self.list[id]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_differ_in_any_byte_or_in_length_are_told_apart() {
        let with_a_change =
            |length: usize| (0..length).map(move |at| "a".repeat(at) + "b" + &"a".repeat(length - at - 1));
        let names: Vec<String> = (0..20).flat_map(|length| with_a_change(length).chain(["a".repeat(length)])).collect();
        let mut agents = Agents::default();
        for name in &names {
            assert!(agents.add(Agent { name: name.into(), role: Role::Doctor, irp: 0.0, quota: 1 }), "{name}");
        }
        assert!(agents.ids().all(|id| agents.find(&names[id]) == Some(id)));
    }
}
