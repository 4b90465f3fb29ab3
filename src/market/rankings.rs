//! Each agent's list as it was written, with the entries that are not returned.

use super::agents::Agents;
use super::groups::Groups;
use super::ids::AgentId;
use crate::number::Dice;

/// One name on a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Listed {
    pub agent: AgentId,
    /// 1 for a first choice. Names in a tie share a rank, and the next rank follows without a gap.
    pub rank: u32,
}

#[derive(Debug, PartialEq)]
pub struct Rankings(Groups<Listed>);

impl Rankings {
    pub fn new(lists: Groups<Listed>) -> Self {
        Self(lists)
    }

    /// Best first, with each tie in its written order.
    #[inline]
    pub fn of(&self, owner: AgentId) -> &[Listed] {
        &self.0[owner]
    }

    /// `None` if the owner does not list that agent.
    pub fn rank(&self, owner: AgentId, agent: AgentId) -> Option<u32> {
        self.of(owner).iter().find(|listed| listed.agent == agent).map(|listed| listed.rank)
    }

    /// The same lists, with each tie in the order of one lottery over all the agents.
    pub fn by_lottery(&self, agents: &Agents, seed: u64) -> Self {
        let tickets = lottery(agents, seed);
        let (mut lists, mut list) = (Groups::with_capacity(self.0.total()), Vec::new());
        for owner in agents.ids() {
            list.extend_from_slice(self.of(owner));
            list.sort_unstable_by_key(|listed| (listed.rank, tickets[listed.agent]));
            list.drain(..).for_each(|listed| lists.push(listed));
            lists.end_group();
        }
        Self(lists)
    }
}

/// Each agent's ticket. The lowest comes first.
pub fn lottery(agents: &Agents, seed: u64) -> Vec<usize> {
    let mut tickets: Vec<usize> = (0..agents.len()).collect();
    Dice::new(seed).deal(&mut tickets, agents.len());
    tickets
}
