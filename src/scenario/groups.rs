//! Writes out the agents that a `count` stands for, so that one of them can be changed or removed.
//!
//! Each keeps its formulas, and is given its `index` as a trait. Draws go by name, so they stay as they were.

use super::build;
use super::document::{AgentEntry, Document, Number};
use crate::market::INDEX;

impl Document {
    /// Every group, or only the one that `member` is in.
    pub fn write_out_groups(&mut self, member: Option<&str>) {
        let mut counts = build::counts(self).into_iter();
        // A table's rows and columns go by the entries.
        let member = member.filter(|_| self.surplus.is_none());
        for list in [&mut self.agents, &mut self.doctors, &mut self.hospitals] {
            for entry in std::mem::take(list) {
                let has = |name: &str, count: usize| {
                    let index = name.strip_prefix(entry.name.as_str()).and_then(|digits| digits.parse().ok());
                    index.is_some_and(|index| (1..=count).contains(&index) && entry.member(index) == name)
                };
                match counts.next().filter(|&count| entry.count.is_some() && member.is_none_or(|name| has(name, count)))
                {
                    Some(count) => list.extend((1..=count).map(|index| written_out(&entry, index))),
                    None => list.push(entry),
                }
            }
        }
    }
}

fn written_out(group: &AgentEntry, index: usize) -> AgentEntry {
    let mut agent = AgentEntry { name: group.member(index), count: None, ..group.clone() };
    agent.traits.get_or_insert_default().0.insert(0, (INDEX.into(), Number::Plain(index as f64)));
    agent
}
