//! The connected parts of a market. Nothing that happens in one bears on another.

use petgraph::unionfind::UnionFind;

use super::{AgentId, Groups, PairMarket};

#[derive(Debug)]
pub struct Parts {
    /// For each agent, one that stands for its part.
    leaders: Vec<AgentId>,
    members: Groups<AgentId>,
    places: Vec<usize>,
}

impl Parts {
    pub fn of(market: &PairMarket) -> Self {
        let mut joined = UnionFind::new(market.agents.len());
        market.pairs.iter().for_each(|pair| _ = joined.union(pair.first().index(), pair.second().index()));
        let leaders: Vec<AgentId> = joined.into_labeling().into_iter().map(AgentId::new).collect();
        let members = Groups::of(leaders.len(), leaders.iter().copied().zip(market.agents.ids()));
        let mut places = vec![0; leaders.len()];
        for leader in market.agents.ids() {
            members[leader].iter().enumerate().for_each(|(place, &agent)| places[agent] = place);
        }
        Self { leaders, members, places }
    }

    /// The members of each part, in order.
    pub fn all(&self) -> impl Iterator<Item = &[AgentId]> {
        AgentId::first(self.leaders.len()).map(|leader| &self.members[leader]).filter(|part| !part.is_empty())
    }

    /// The members of this agent's part, in order.
    pub fn around(&self, agent: AgentId) -> &[AgentId] {
        &self.members[self.leaders[agent]]
    }

    /// Where the agent stands among them.
    pub fn place(&self, agent: AgentId) -> usize {
        self.places[agent]
    }
}
