//! A document whose lists are held by index, so that a large import need not spell out and look up each name.

use std::sync::Arc;

use super::document::{Document, Rank};
use crate::market::{AgentId, Listed, Name, Rankings};

#[derive(Debug, PartialEq)]
pub struct Indexed {
    pub document: Document,
    /// If set, these stand for the document's lists, which are then empty. They have no fault.
    pub lists: Option<Arc<Rankings>>,
}

impl From<Document> for Indexed {
    fn from(document: Document) -> Self {
        Self { document, lists: None }
    }
}

/// Writes the lists into the document, by name.
pub fn spelled_out(mut document: Document, lists: Option<&Rankings>) -> Document {
    let Some(lists) = lists else { return document };
    let names: Vec<Name> = document.everyone().map(|agent| agent.name.clone()).collect();
    let name = |listed: &Listed| names[listed.agent].clone();
    let rank = |tie: &[Listed]| match tie {
        [only] => Rank::One(name(only)),
        _ => Rank::Several(tie.iter().map(name).collect()),
    };
    let everyone = document.agents.iter_mut().chain(&mut document.doctors).chain(&mut document.hospitals);
    for (owner, entry) in AgentId::first(names.len()).zip(everyone) {
        let list = lists.of(owner);
        let mut ranks = Vec::with_capacity(list.last().map_or(0, |last| last.rank as usize));
        ranks.extend(list.chunk_by(|a, b| a.rank == b.rank).map(rank));
        entry.prefers = Some(ranks);
    }
    document
}
