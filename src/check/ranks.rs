//! How many people got their first choice, their second, and so on.

use super::Audit;
use crate::market::AgentId;

impl Audit<'_> {
    /// Which of its choices the owner has in this partner. A member of a couple has the couple's.
    pub fn choice(&self, owner: AgentId, partner: AgentId) -> Option<u32> {
        match self.market.households.of(owner) {
            Some(household) => household.choice(self.allocation).map(|place| place as u32 + 1),
            None => self.market.rankings.as_ref()?.rank(owner, partner),
        }
    }

    /// It counts the doctors, or all the roommates, as far as the worst choice that anyone got. A tie is
    /// one rank. `None` unless the market has nothing but rankings.
    pub fn ranks(&self) -> Option<Vec<usize>> {
        let mut counts = self.market.rankings.as_ref().map(|_| Vec::new())?;
        let both_ways = self.allocation.seated().flat_map(|([first, second], _)| [[first, second], [second, first]]);
        let people = both_ways.filter(|&[owner, _]| !self.market.agents.is_hospital(owner));
        for rank in people.filter_map(|[owner, partner]| self.choice(owner, partner)) {
            counts.resize(counts.len().max(rank as usize), 0);
            counts[rank as usize - 1] += 1;
        }
        Some(counts)
    }

    /// Whether no trade helps the doctors. `None` unless the market is two sides' rankings, with no couples.
    pub fn is_pareto_efficient(&self) -> Option<bool> {
        (self.market.is_two_sided && self.market.rankings.is_some() && self.market.households.is_empty())
            .then(|| self.trade().is_none())
    }
}
