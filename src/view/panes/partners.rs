//! A graph of roommates, which a machine can draw its own links on.

use rustc_hash::FxHashMap;

use crate::machine::{CoupleStanding, Standing};
use crate::market::{AgentId, PairId};
use crate::order::Sorting;
use crate::view::graph::{Edge, EdgeKind, Graph, Node, NodeKind, Shape};
use crate::view::pane::{Cell, Fit, Link, Pane, Table, row};
use crate::view::tone::Tone;
use crate::view::words::Words;

pub struct PartnerGraph<'a> {
    couples: CoupleStanding<'a>,
    /// One for each agent, in order.
    pub nodes: Vec<Node>,
    /// Each takes the most important kind that it is given.
    edges: FxHashMap<PairId, Edge>,
}

impl<'a> PartnerGraph<'a> {
    pub fn new(couples: CoupleStanding<'a>) -> Self {
        let (market, w) = (couples.market, Words::new(couples.market));
        let node = |agent| {
            let payoff = Standing::Couples(couples).payoff(agent);
            let is_active = market.precision.tolerance.exceeds(payoff, market.agents[agent].irp);
            let kind = if is_active { NodeKind::Active } else { NodeKind::Idle };
            Node { name: market.agents.name(agent).to_owned(), value: w.num(payoff), kind, is_in_play: false }
        };
        Self { couples, nodes: market.agents.ids().map(node).collect(), edges: FxHashMap::default() }
    }

    pub fn add(&mut self, pair: PairId, kind: EdgeKind) -> &mut Edge {
        let ends = self.couples.market[pair].agents.map(AgentId::index);
        let edge = self.edges.entry(pair).or_insert(Edge { ends, kind, arrows: [false; 2] });
        edge.kind = edge.kind.max(kind);
        edge
    }

    /// An arrow from the agent to its partner in this pair.
    pub fn assign(&mut self, agent: AgentId, pair: PairId) {
        let target = self.couples.market[pair].side_of(agent).other();
        self.add(pair, EdgeKind::Assigned).arrows[target] = true;
    }

    /// Adds the couples and the odd cycles.
    pub fn finished(mut self, in_play: &[AgentId]) -> Graph {
        let CoupleStanding { allocation, odd_cycles, .. } = self.couples;
        allocation.couples().for_each(|couple| _ = self.add(couple.pair, EdgeKind::Couple));
        odd_cycles.iter().flat_map(|cycle| &cycle.couples).for_each(|half| _ = self.add(half.pair, EdgeKind::OddCycle));
        in_play.iter().for_each(|&agent| self.nodes[agent].is_in_play = true);
        let mut edges: Vec<Edge> = self.edges.into_values().collect();
        edges.order_by_key(|edge| (edge.kind, edge.ends));
        Graph { nodes: self.nodes, edges, shape: Shape::Roommates, words: &[] }
    }
}

/// The same graph as a list, which fits any size.
pub fn adjacency(graph: Graph, chief: Option<AgentId>) -> Pane<'static> {
    let mut neighbours = vec![Vec::new(); graph.nodes.len()];
    for edge in graph.edges.iter().rev() {
        for (from, to) in [(0, 1), (1, 0)] {
            let is_plain = edge.kind == EdgeKind::Link
                || matches!(edge.kind, EdgeKind::Assigned | EdgeKind::Cycle) && !edge.arrows[to];
            let (sign, tone, _) = edge.kind.style();
            let name = &graph.nodes[edge.ends[to]].name;
            neighbours[edge.ends[from]].push(if is_plain {
                (format!("{name} "), Tone::Plain)
            } else {
                (format!("{sign}{name} "), tone)
            });
        }
    }
    let key: Vec<String> = graph
        .legend()
        .into_iter()
        .filter(|entry| entry.0 != EdgeKind::Link.style().0)
        .map(|(sign, _, meaning)| format!("{sign} {meaning}"))
        .collect();
    let follow = chief.map(AgentId::index);
    let table = Table::lazy(
        &[("agent", Fit::Name), ("", Fit::Number), ("links", Fit::Prose)],
        graph.nodes.len(),
        move |index| {
            let (node, (sign, tone, _)) = (&graph.nodes[index], graph.nodes[index].kind.style());
            let links = Cell::Spans(neighbours[index].clone());
            row![node.name.as_str(), node.value.as_str(), links]
                .marked(sign, tone.max(Tone::Plain))
                .linked(Link::Agent(AgentId::new(index)))
        },
    );
    Pane::table("Adjacency list", table.following(follow)).captioned(key.join("  "))
}
