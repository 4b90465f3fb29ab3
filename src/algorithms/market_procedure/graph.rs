//! The demand graph, with an assignment of active agents to distinct neighbours.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::market::{AgentId, PairId, PairMarket};

#[derive(Clone, Debug, PartialEq)]
pub struct DemandGraph {
    /// Each agent's links, sorted.
    links: Vec<Vec<PairId>>,
    /// The link to the neighbour that each agent is assigned.
    assigned: Vec<Option<PairId>>,
    /// The agent that each agent is assigned to.
    claimant: Vec<Option<AgentId>>,
}

/// What alternating paths from one unassigned agent reach.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    /// The set B, root first.
    pub demanders: Vec<AgentId>,
    /// The overdemanded set S, one fewer. Each is assigned to the demander one place later.
    pub demanded: Vec<AgentId>,
}

impl DemandGraph {
    pub fn empty(agents: usize) -> Self {
        Self { links: vec![Vec::new(); agents], assigned: vec![None; agents], claimant: vec![None; agents] }
    }

    pub fn links(&self, agent: AgentId) -> &[PairId] {
        &self.links[agent]
    }

    /// Every link, once.
    pub fn all_links<'a>(&'a self, market: &'a PairMarket) -> impl Iterator<Item = PairId> + 'a {
        market
            .agents
            .ids()
            .flat_map(move |agent| self.links[agent].iter().copied().filter(move |&pair| market[pair].first() == agent))
    }

    pub fn assigned(&self, agent: AgentId) -> Option<PairId> {
        self.assigned[agent]
    }

    pub fn claimant(&self, agent: AgentId) -> Option<AgentId> {
        self.claimant[agent]
    }

    pub fn link(&mut self, market: &PairMarket, pair: PairId) {
        for agent in market[pair].agents {
            if let Err(place) = self.links[agent].binary_search(&pair) {
                self.links[agent].insert(place, pair);
            }
        }
    }

    pub fn unlink(&mut self, market: &PairMarket, pair: PairId) {
        for agent in market[pair].agents {
            if let Ok(place) = self.links[agent].binary_search(&pair) {
                self.links[agent].remove(place);
            }
            if self.assigned[agent] == Some(pair) {
                self.release(market, agent);
            }
        }
    }

    pub fn release(&mut self, market: &PairMarket, agent: AgentId) {
        if let Some(pair) = self.assigned[agent].take() {
            self.claimant[market[pair].partner_of(agent)] = None;
        }
    }

    /// Gives each of these agents the neighbour across its link.
    pub fn reassign(&mut self, market: &PairMarket, moves: &[(AgentId, PairId)]) {
        moves.iter().for_each(|&(agent, _)| self.release(market, agent));
        for &(agent, pair) in moves {
            self.assigned[agent] = Some(pair);
            self.claimant[market[pair].partner_of(agent)] = Some(agent);
        }
    }

    /// Assigns as many of `active` as can be, and returns those left over.
    pub fn maximise(&mut self, market: &PairMarket, active: impl Iterator<Item = AgentId>) -> Vec<AgentId> {
        // What a failed search reached can never be part of a later augmenting path.
        let mut reached = FxHashMap::default();
        let mut left_over = Vec::new();
        for root in active {
            if self.assigned[root].is_some() {
                continue;
            }
            let (tree, free) = self.explore(market, root, &mut reached);
            let Some(free) = free else {
                left_over.push(root);
                continue;
            };
            let step_back = |&(agent, _): &(AgentId, PairId)| {
                reached.get(&market[self.assigned[agent]?].partner_of(agent)).copied()
            };
            let path: Vec<(AgentId, PairId)> = std::iter::successors(reached.get(&free).copied(), step_back).collect();
            self.reassign(market, &path);
            tree.demanded.iter().for_each(|agent| _ = reached.remove(agent));
        }
        left_over
    }

    pub fn tree(&self, market: &PairMarket, root: AgentId) -> Tree {
        self.explore(market, root, &mut FxHashMap::default()).0
    }

    /// Follows alternating paths until one ends at an unclaimed agent. `reached` records the
    /// demander and link by which each agent was reached.
    fn explore(
        &self,
        market: &PairMarket,
        root: AgentId,
        reached: &mut FxHashMap<AgentId, (AgentId, PairId)>,
    ) -> (Tree, Option<AgentId>) {
        let mut tree = Tree { demanders: vec![root], demanded: Vec::new() };
        let mut queue = VecDeque::from([root]);
        while let Some(agent) = queue.pop_front() {
            for &pair in &self.links[agent] {
                let neighbour = market[pair].partner_of(agent);
                if let Entry::Vacant(way) = reached.entry(neighbour) {
                    way.insert((agent, pair));
                    tree.demanded.push(neighbour);
                    let Some(claimant) = self.claimant[neighbour] else { return (tree, Some(neighbour)) };
                    tree.demanders.push(claimant);
                    queue.push_back(claimant);
                }
            }
        }
        (tree, None)
    }

    pub fn bytes(&self) -> usize {
        self.links.iter().map(|links| 56 + 4 * links.len()).sum()
    }
}
