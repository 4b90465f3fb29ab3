//! Whether some doctors could trade seats so that one gains and none loses.
//!
//! A doctor points to each hospital that she likes as much as her own, and a hospital to its doctors. A
//! free seat points to everyone, since anyone may leave her own to start a chain. Under a full supervisor
//! it points only to those that the supervisor holds. A trade is a cycle on which some doctor strictly gains.

use petgraph::algo::{astar, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};

use super::Audit;
use crate::game::Side;
use crate::market::{AgentId, PairId};

impl Audit<'_> {
    /// The new pairs of such a trade, in a two-sided market of fixed games.
    pub fn trade(&self) -> Option<Vec<PairId>> {
        self.trade_among(self.market.agents.people())
    }

    /// Whether no trade helps the doctors of a market of lists. `None` unless it has two sides, and no couples.
    pub fn is_pareto_efficient(&self) -> Option<bool> {
        // In a large market with a trade, an eighth of the doctors nearly always have one, which is quicker to find.
        let has_none = || self.trade_among(self.market.agents.people() / 8).is_none() && self.trade().is_none();
        (self.market.is_two_sided && self.market.households.is_empty()).then(has_none)
    }

    /// A trade in which only the first `count` doctors move.
    pub(super) fn trade_among(&self, count: usize) -> Option<Vec<PairId>> {
        let may_move = |doctor: &AgentId| doctor.index() < count;
        let (market, agents) = (self.market, &self.market.agents);
        let (node, anyone) = (|agent: AgentId| NodeIndex::new(agent.index()), NodeIndex::new(agents.len()));
        let gain = |pair: PairId| market.ceilings()[pair].of(Side::First) - self.bar(market.ceilings()[pair].agents[0]);
        let wanted: Vec<PairId> = market
            .pair_ids()
            .filter(|&pair| may_move(&market.ceilings()[pair].agents[0]))
            .filter(|&pair| gain(pair) >= 0.0 && !self.allocation.joins(market.ceilings()[pair].agents))
            .collect();
        let mut graph =
            DiGraph::<(), ()>::from_edges(agents.doctors().filter(may_move).map(|doctor| (anyone, node(doctor))));
        let mut taken = vec![0; agents.len()];
        for ([doctor, hospital], _) in self.allocation.seated() {
            graph.extend_with_edges(may_move(&doctor).then_some((node(hospital), node(doctor))));
            taken[hospital] += 1;
        }
        let supervisor = |index: usize| NodeIndex::new(agents.len() + 1 + index);
        for (index, own) in market.supervisors.iter().enumerate() {
            let held = self.supervised_by(index);
            let ends = held.iter().map(|doctor| node(doctor.agent)).chain((held.len() < own.quota).then_some(anyone));
            graph.extend_with_edges(ends.map(|end| (supervisor(index), end)));
        }
        graph.extend_with_edges(
            agents
                .hospitals()
                .filter(|&hospital| taken[hospital] < agents[hospital].quota)
                .map(|hospital| (node(hospital), market.supervisors.index_over(hospital).map_or(anyone, supervisor))),
        );
        graph.extend_with_edges(wanted.iter().map(|&pair| <(_, _)>::from(market.ceilings()[pair].agents.map(node))));

        let mut rings = vec![0; graph.node_count()];
        for (number, ring) in kosaraju_scc(&graph).into_iter().enumerate() {
            ring.into_iter().for_each(|member| rings[member.index()] = number);
        }
        let first = *wanted
            .iter()
            .find(|&&pair| gain(pair) > 0.0 && rings[market[pair].doctor()] == rings[market[pair].hospital()])?;
        let [doctor, hospital] = market[first].agents.map(node);
        let (_, way) = astar(&graph, hospital, |end| end == doctor, |_| 1, |_| 0)?;
        let moves = way.windows(2).filter(|step| step[0].index() < agents.people());
        Some(
            [first]
                .into_iter()
                .chain(moves.filter_map(|step| {
                    market.pair_between(AgentId::new(step[0].index()), AgentId::new(step[1].index()))
                }))
                .collect(),
        )
    }
}
