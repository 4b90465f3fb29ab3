//! How many people got their first choice, their second, and so on.

use super::Audit;
use crate::market::{AgentId, Rankings};

impl Audit<'_> {
    /// Which of its choices the owner has in this partner. A member of a couple has the couple's.
    pub fn choice(&self, lists: &Rankings, owner: AgentId, partner: AgentId) -> Option<u32> {
        match self.market.households.of(owner) {
            Some(household) => household.choice(self.allocation).map(|place| place as u32 + 1),
            None => lists.rank(owner, partner),
        }
    }

    /// It counts the doctors, or all the roommates, as far as the worst choice that anyone got. A tie is
    /// one rank.
    pub fn ranks(&self, lists: &Rankings) -> Vec<usize> {
        let mut counts = Vec::new();
        let both_ways = self.allocation.seated().flat_map(|([first, second], _)| [[first, second], [second, first]]);
        let people = both_ways.filter(|&[owner, _]| !self.market.agents.is_hospital(owner));
        for rank in people.filter_map(|[owner, partner]| self.choice(lists, owner, partner)) {
            counts.resize(counts.len().max(rank as usize), 0);
            counts[rank as usize - 1] += 1;
        }
        counts
    }
}
