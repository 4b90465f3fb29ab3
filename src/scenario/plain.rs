//! The long lists of a file in their commonest form, with no ties. That is quicker to read, since
//! ron tries a dozen keywords on each value whose type it is not told.

use serde::Deserialize;

use super::document::{AgentEntry, Document, Entries, GameEntry, Key, Number};
use super::rank::Rank;
use crate::market::Name;

/// Agents without ties or choices of contracts, and games.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PlainLists {
    agents: Vec<PlainAgent>,
    doctors: Vec<PlainAgent>,
    hospitals: Vec<PlainAgent>,
    games: Entries<Key, GameEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename = "Agent")]
struct PlainAgent {
    name: Name,
    irp: Option<Number>,
    quota: Option<Number>,
    #[serde(default, deserialize_with = "super::rank::ranking::<_, false>")]
    prefers: Option<Vec<Rank>>,
}

impl From<PlainLists> for Document {
    fn from(PlainLists { agents, doctors, hospitals, games }: PlainLists) -> Self {
        let entry = |PlainAgent { name, irp, quota, prefers }| AgentEntry {
            name,
            irp,
            quota,
            prefers,
            ..AgentEntry::default()
        };
        let [agents, doctors, hospitals] =
            [agents, doctors, hospitals].map(|list| list.into_iter().map(entry).collect());

        Self { agents, doctors, hospitals, games, ..Self::default() }
    }
}
