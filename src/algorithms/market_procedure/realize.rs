//! From a balanced aspiration to couples, and to odd cycles where couples cannot cover everyone.

use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use super::state::State;
use crate::market::{AgentId, PairId};
use crate::order::Sorting;

impl State<'_> {
    /// The pairs to form, and each odd cycle as its agents, each assigned to the next.
    pub(super) fn realize(&self) -> (Vec<PairId>, Vec<Vec<AgentId>>) {
        let (mut pairs, mut stuck) = (Vec::new(), Vec::new());
        for part in self.curves.parts.all() {
            let (market, place) = (self.market, |agent| self.curves.parts.place(agent));
            let mates = self.mates(part);
            let mut linked = UnionFind::new(part.len());
            self.links_in(part)
                .for_each(|pair| _ = linked.union(place(market[pair].first()), place(market[pair].second())));
            let mut has_failed = vec![false; part.len()];
            for &agent in part.iter().filter(|&&agent| self.is_active(agent) && mates[place(agent)].is_none()) {
                has_failed[linked.find(place(agent))] = true;
            }
            let is_stuck = |agent: &AgentId| has_failed[linked.find(place(*agent))];
            pairs.extend(self.links_in(part).filter(|&pair| {
                let [a, b] = market[pair].agents;
                !is_stuck(&a) && mates[place(a)] == Some(place(b))
            }));
            stuck.extend(part.iter().copied().filter(is_stuck));
        }
        stuck.sort_unstable();
        let cycles = self.decompose(stuck, &mut pairs);
        pairs.sort_unstable();
        (pairs, cycles)
    }

    /// The links of a part that have an active end, each once.
    fn links_in(&self, part: &[AgentId]) -> impl Iterator<Item = PairId> {
        let led_by = move |&agent: &AgentId| {
            self.graph.links(agent).iter().copied().filter(move |&pair| self.market[pair].first() == agent)
        };
        part.iter().flat_map(led_by).filter(|&pair| self.market[pair].agents.iter().any(|&agent| self.is_active(agent)))
    }

    /// A matching that covers as many active agents of a part as any can, by their places in it.
    pub(super) fn mates(&self, part: &[AgentId]) -> Vec<Option<usize>> {
        let (count, place) = (part.len(), |agent| self.curves.parts.place(agent));
        // In two copies of the graph, with each inactive agent joined to its twin, a perfect
        // matching is one that covers the active agents.
        let mut doubled = UnGraph::<(), ()>::default();
        (0..2 * count).for_each(|_| _ = doubled.add_node(()));
        let mut join = |a: usize, b: usize| _ = doubled.add_edge(NodeIndex::new(a), NodeIndex::new(b), ());
        for [a, b] in self.links_in(part).map(|pair| self.market[pair].agents.map(place)) {
            join(a, b);
            join(count + a, count + b);
        }
        part.iter()
            .filter(|&&agent| !self.is_active(agent))
            .for_each(|&agent| join(place(agent), count + place(agent)));
        let matching = maximum_matching(&doubled);
        (0..count)
            .map(|own| matching.mate(NodeIndex::new(own)).map(NodeIndex::index).filter(|&mate| mate < count))
            .collect()
    }

    /// The assignment is made of paths and cycles. Pairs off all but the odd cycles, and returns those.
    fn decompose(&self, mut agents: Vec<AgentId>, pairs: &mut Vec<PairId>) -> Vec<Vec<AgentId>> {
        let next = |agent: AgentId| self.graph.assigned(agent).map(|pair| self.market[pair].partner_of(agent));
        let mut is_seen = vec![false; self.market.agents.len()];
        let mut cycles = Vec::new();
        // Paths first, each from its start; what is left is cycles.
        agents.order_by_key(|&agent| !self.graph.claimants(agent).is_empty());
        for start in agents {
            let unseen = |&agent: &AgentId| !std::mem::replace(&mut is_seen[agent], true);
            let walk: Vec<AgentId> =
                std::iter::successors(Some(start), |&agent| next(agent)).take_while(unseen).collect();
            if walk.len() % 2 == 1 && !self.graph.claimants(start).is_empty() {
                cycles.push(walk);
            } else {
                pairs.extend(walk.chunks_exact(2).filter_map(|couple| self.graph.assigned(couple[0])));
            }
        }
        cycles
    }
}
