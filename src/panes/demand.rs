//! The demand graph of the market procedure, and the graph of proposals of Irving's algorithm.

use rustc_hash::FxHashMap;

use super::tone::Tone;
use super::{Body, Cell, Edge, EdgeKind, Fit, Graph, Link, Node, NodeKind, Pane, Scene, Table, row};
use crate::algorithms::market_procedure::{self, Aspirations, Stop};
use crate::algorithms::{Event, irving};
use crate::explain::PairWords;
use crate::market::{AgentId, PairId};
use crate::run::Stage;

/// Edges by pair, each taking the most important kind it is given.
struct Edges<'a>(PairWords<'a>, FxHashMap<PairId, Edge>);

impl Edges<'_> {
    fn add(&mut self, pair: PairId, kind: EdgeKind) -> &mut Edge {
        let ends = self.0.market[pair].agents.map(AgentId::index);
        let edge = self.1.entry(pair).or_insert(Edge { ends, kind, arrows: [false; 2] });
        edge.kind = edge.kind.max(kind);
        edge
    }

    fn assign(&mut self, agent: AgentId, pair: PairId) {
        let target = self.0.market[pair].side_of(agent).other();
        self.add(pair, EdgeKind::Assigned).arrows[target] = true;
    }
}

/// `None` in a phase that has no graph.
pub fn graph_of(scene: Scene<'_>) -> Option<Graph> {
    let (run, w) = (scene.run, scene.pair_words().filter(|w| !w.market.is_two_sided)?);
    let node = |agent| {
        let payoff = run.payoff(agent);
        let kind = if w.market.precision.tolerance.exceeds(payoff, w.market.agents[agent].irp) {
            NodeKind::Active
        } else {
            NodeKind::Idle
        };
        Node { name: w.name(agent).to_owned(), value: w.num(payoff), kind, is_in_play: false }
    };
    let mut nodes: Vec<Node> = w.market.agents.ids().map(node).collect();
    let mut edges = Edges(w, FxHashMap::default());
    match run.stage() {
        Stage::Aspirations(_, machine) => add_demands(&mut nodes, &mut edges, machine, scene.event),
        Stage::Irving(_, machine) => add_proposals(&mut nodes, &mut edges, machine, scene.event),
        _ => {}
    }
    run.couples()?.1.couples().for_each(|couple| _ = edges.add(couple.pair, EdgeKind::Couple));
    for cycle in run.stage().odd_cycles() {
        cycle.couples.iter().for_each(|couple| _ = edges.add(couple.pair, EdgeKind::OddCycle));
        for (&agent, couple) in
            cycle.agents.iter().zip(&cycle.couples).filter(|_| matches!(run.stage(), Stage::RoommateSearch(_)))
        {
            (nodes[agent].value, nodes[agent].kind) = (w.num(couple.payoff_of(w.market, agent)), NodeKind::Active);
        }
    }
    scene.in_play().into_iter().for_each(|agent| nodes[agent].is_in_play = true);
    let mut edges: Vec<Edge> = edges.1.into_values().collect();
    edges.sort_unstable_by_key(|edge| (edge.kind, edge.ends));
    Some(Graph { nodes, edges })
}

/// The part that an agent has in the current move.
pub fn role(machine: &Aspirations, agent: AgentId) -> NodeKind {
    match machine.tree() {
        Some(tree) if tree.demanders[0] == agent => NodeKind::Root,
        Some(tree) if tree.demanders.contains(&agent) => NodeKind::Falling,
        Some(tree) if tree.demanded.contains(&agent) => NodeKind::Rising,
        _ if machine.is_active(agent) => NodeKind::Active,
        _ => NodeKind::Idle,
    }
}

fn add_demands(nodes: &mut [Node], edges: &mut Edges<'_>, machine: &Aspirations, event: Option<&Event>) {
    let market = edges.0.market;
    machine.graph().all_links(market).for_each(|pair| _ = edges.add(pair, EdgeKind::Link));
    machine.matching().into_iter().flatten().for_each(|&pair| _ = edges.add(pair, EdgeKind::Couple));
    for agent in market.agents.ids() {
        nodes[agent].kind = role(machine, agent);
        if machine.aspiration(agent).is_none() {
            nodes[agent].value = "?".into();
        }
        machine
            .graph()
            .assigned(agent)
            .filter(|_| machine.matching().is_none())
            .into_iter()
            .for_each(|pair| edges.assign(agent, pair));
    }
    match event {
        Some(Event::Aspiration(market_procedure::Event::Aspire { agent, .. })) => {
            machine.graph().links(*agent).iter().for_each(|&pair| _ = edges.add(pair, EdgeKind::Gained));
        }
        Some(Event::Aspiration(market_procedure::Event::Demand { unassigned, .. })) => {
            unassigned.first().into_iter().for_each(|&root| nodes[root].kind = NodeKind::Root);
        }
        Some(Event::Aspiration(market_procedure::Event::Stop { stops, lost })) => {
            lost.iter().for_each(|&pair| _ = edges.add(pair, EdgeKind::Lost));
            for stop in stops {
                if let Stop::Link(pair) = *stop {
                    edges.add(pair, EdgeKind::Gained);
                }
            }
        }
        _ => {}
    }
}

fn add_proposals(nodes: &mut [Node], edges: &mut Edges<'_>, machine: &irving::Irving, event: Option<&Event>) {
    let market = edges.0.market;
    for agent in market.agents.ids() {
        let is_listed = machine.table().left(agent).next().is_some();
        (nodes[agent].value, nodes[agent].kind) =
            (String::new(), if is_listed { NodeKind::Active } else { NodeKind::Idle });
        if let Some((proposer, pair)) =
            machine.holds(agent).and_then(|from| Some((from, market.pair_between(from, agent)?)))
        {
            edges.assign(proposer, pair);
        }
    }
    match event {
        Some(Event::Irving(irving::Event::Propose { pair, .. })) => _ = edges.add(*pair, EdgeKind::Gained),
        Some(Event::Irving(irving::Event::Hold { holder, dropped: Some(dropped), .. })) => {
            market.pair_between(*holder, *dropped).into_iter().for_each(|pair| _ = edges.add(pair, EdgeKind::Lost));
        }
        Some(Event::Irving(irving::Event::Rotation { turns })) => {
            turns.iter().for_each(|turn| _ = edges.add(turn.second, EdgeKind::Link))
        }
        Some(Event::Irving(irving::Event::Eliminate { turns })) => {
            for turn in turns {
                edges.add(turn.first, EdgeKind::Lost);
                edges.add(turn.second, EdgeKind::Gained);
            }
        }
        _ => {}
    }
}

pub fn graph(scene: Scene<'_>) -> Option<Pane<'static>> {
    let title = match scene.run.stage() {
        Stage::Aspirations(..) => "Demand graph",
        Stage::Irving(..) => "Proposals held",
        _ => "Partners",
    };
    Some(Pane::new(title, Body::Graph(graph_of(scene)?)))
}

/// The same graph as a list, which fits any size.
pub fn adjacency(scene: Scene<'_>) -> Option<Pane<'static>> {
    let graph = graph_of(scene)?;
    let mut neighbours = vec![Vec::new(); graph.nodes.len()];
    for edge in graph.edges.iter().rev() {
        for (from, to) in [(0, 1), (1, 0)] {
            let is_plain = edge.kind == EdgeKind::Link || edge.kind == EdgeKind::Assigned && !edge.arrows[to];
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
        .filter(|entry| entry.2 != "link")
        .map(|(sign, _, meaning)| format!("{sign} {meaning}"))
        .collect();
    let follow = scene.in_play().first().map(|agent| agent.index());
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
    Some(Pane::table("Adjacency list", table.following(follow)).captioned(key.join("  ")))
}
