//! From a balanced aspiration to couples, and to odd cycles where couples cannot cover everyone.

use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use super::state::State;
use crate::market::{AgentId, PairId};

impl State<'_> {
    /// The pairs to form, and each odd cycle as its agents, each assigned to the next.
    pub(super) fn realize(&self) -> (Vec<PairId>, Vec<Vec<AgentId>>) {
        let (market, count) = (self.market, self.market.agents.len());
        let links: Vec<PairId> = self
            .graph
            .all_links(market)
            .filter(|&pair| market[pair].agents.iter().any(|&a| self.is_active(a)))
            .collect();
        // In two copies of the graph, with each inactive agent joined to its twin, a perfect
        // matching is one that covers the active agents.
        let mut doubled = UnGraph::<(), ()>::default();
        (0..2 * count).for_each(|_| _ = doubled.add_node(()));
        let mut parts = UnionFind::new(count);
        let mut join = |a: usize, b: usize| _ = doubled.add_edge(NodeIndex::new(a), NodeIndex::new(b), ());
        for &pair in &links {
            let [a, b] = market[pair].agents.map(AgentId::index);
            join(a, b);
            join(count + a, count + b);
            parts.union(a, b);
        }
        market
            .agents
            .ids()
            .filter(|&agent| !self.is_active(agent))
            .for_each(|agent| join(agent.index(), count + agent.index()));
        let matching = maximum_matching(&doubled);
        let mate = |agent: AgentId| {
            matching.mate(NodeIndex::new(agent.index())).map(NodeIndex::index).filter(|&mate| mate < count)
        };

        let mut has_failed = vec![false; count];
        for agent in market.agents.ids().filter(|&agent| self.is_active(agent) && mate(agent).is_none()) {
            has_failed[parts.find(agent.index())] = true;
        }
        let is_in_failed_part = |agent: &AgentId| has_failed[parts.find(agent.index())];
        let is_matched = |&pair: &PairId| {
            let [a, b] = market[pair].agents;
            !is_in_failed_part(&a) && mate(a) == Some(b.index())
        };
        let mut pairs: Vec<PairId> = links.into_iter().filter(is_matched).collect();
        let cycles = self.decompose(market.agents.ids().filter(is_in_failed_part).collect(), &mut pairs);
        pairs.sort_unstable();
        (pairs, cycles)
    }

    /// The assignment is made of paths and cycles. Pairs off all but the odd cycles, and returns those.
    fn decompose(&self, mut agents: Vec<AgentId>, pairs: &mut Vec<PairId>) -> Vec<Vec<AgentId>> {
        let next = |agent: AgentId| self.graph.assigned(agent).map(|pair| self.market[pair].partner_of(agent));
        let mut is_seen = vec![false; self.market.agents.len()];
        let mut cycles = Vec::new();
        // Paths first, each from its start; what is left is cycles.
        agents.sort_by_key(|&agent| self.graph.claimant(agent).is_some());
        for start in agents {
            let unseen = |&agent: &AgentId| !std::mem::replace(&mut is_seen[agent], true);
            let walk: Vec<AgentId> =
                std::iter::successors(Some(start), |&agent| next(agent)).take_while(unseen).collect();
            if walk.len() % 2 == 1 && self.graph.claimant(start).is_some() {
                cycles.push(walk);
            } else {
                pairs.extend(walk.chunks_exact(2).filter_map(|couple| self.graph.assigned(couple[0])));
            }
        }
        cycles
    }
}
