//! The demand graph, with an assignment of active agents to distinct neighbours.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::market::{AgentId, PairId, PairMarket};

#[derive(Clone, Debug, PartialEq)]
pub struct DemandGraph {
    /// Each agent's links, sorted.
    links: Vec<Vec<PairId>>,
    /// The link to the neighbour that each agent is assigned.
    assigned: Vec<Option<PairId>>,
    /// The agents that each agent is assigned to: at most one for each of its seats.
    claimants: Vec<Vec<AgentId>>,
}

/// What alternating paths from one unassigned agent reach.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    /// The set B, root first.
    pub demanders: Vec<AgentId>,
    /// The overdemanded set S, whose seats are one fewer. They are assigned to the demanders after the root.
    pub demanded: Vec<AgentId>,
}

/// A way to give the root a partner.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    /// Each takes the seat of the one before, and the last is the root.
    pub moves: Vec<(AgentId, PairId)>,
    /// The one who gives up its seat to the first, unless that finds a free one.
    pub leaver: Option<AgentId>,
}

impl DemandGraph {
    pub fn empty(agents: usize) -> Self {
        Self { links: vec![Vec::new(); agents], assigned: vec![None; agents], claimants: vec![Vec::new(); agents] }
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

    pub fn claimants(&self, agent: AgentId) -> &[AgentId] {
        &self.claimants[agent]
    }

    pub fn has_free_seat(&self, market: &PairMarket, agent: AgentId) -> bool {
        self.claimants[agent].len() < market.agents[agent].quota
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
            self.claimants[market[pair].partner_of(agent)].retain(|&claimant| claimant != agent);
        }
    }

    /// Gives each of these agents the neighbour across its link.
    pub fn reassign(&mut self, market: &PairMarket, moves: &[(AgentId, PairId)]) {
        moves.iter().for_each(|&(agent, _)| self.release(market, agent));
        for &(agent, pair) in moves {
            self.assigned[agent] = Some(pair);
            self.claimants[market[pair].partner_of(agent)].push(agent);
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
            let (tree, path) = self.explore(market, root, &mut reached, |_| false);
            let Some(path) = path else {
                left_over.push(root);
                continue;
            };
            self.reassign(market, &path.moves);
            tree.demanded.iter().for_each(|agent| _ = reached.remove(agent));
        }
        left_over
    }

    pub fn tree(&self, market: &PairMarket, root: AgentId) -> Tree {
        self.explore(market, root, &mut FxHashMap::default(), |_| false).0
    }

    /// Follows alternating paths until one ends at a free seat, or at that of someone who gives way.
    /// `reached` records the demander and link by which each agent was reached.
    pub fn explore(
        &self,
        market: &PairMarket,
        root: AgentId,
        reached: &mut FxHashMap<AgentId, (AgentId, PairId)>,
        gives_way: impl Fn(AgentId) -> bool,
    ) -> (Tree, Option<Path>) {
        let (mut tree, mut next) = (Tree { demanders: vec![root], demanded: Vec::new() }, 0);
        while let Some(&agent) = tree.demanders.get(next) {
            next += 1;
            for &pair in &self.links[agent] {
                let neighbour = market[pair].partner_of(agent);
                let Entry::Vacant(way) = reached.entry(neighbour) else { continue };
                way.insert((agent, pair));
                tree.demanded.push(neighbour);
                let is_free = self.has_free_seat(market, neighbour);
                let leaver = self.claimants[neighbour].iter().copied().find(|&held| !is_free && gives_way(held));
                if is_free || leaver.is_some() {
                    return (tree, Some(self.path_to(market, neighbour, leaver, |agent| reached.get(&agent).copied())));
                }
                tree.demanders.extend(&self.claimants[neighbour]);
            }
        }
        (tree, None)
    }

    /// Goes back from `end` to the root. `way_to` gives the demander and link that reached an agent.
    pub fn path_to(
        &self,
        market: &PairMarket,
        end: AgentId,
        leaver: Option<AgentId>,
        way_to: impl Fn(AgentId) -> Option<(AgentId, PairId)>,
    ) -> Path {
        let step_back = |&(agent, _): &(AgentId, PairId)| way_to(market[self.assigned[agent]?].partner_of(agent));
        Path { moves: std::iter::successors(way_to(end), step_back).collect(), leaver }
    }

    pub fn bytes(&self) -> usize {
        self.links.iter().map(|links| 80 + 4 * links.len()).sum()
    }
}
