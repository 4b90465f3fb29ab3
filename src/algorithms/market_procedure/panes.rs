//! The demand graph, and the layout round it.

use rustc_hash::FxHashSet;

use super::event::{Event, Stop};
use super::machine::Aspirations;
use super::tables::{self, role};
use crate::market::{AgentId, PairId};
use crate::view::PaneId::{self, Adjacency, Allocation, Checker, Code, Market};
use crate::view::panes::partners::PartnerGraph;
use crate::view::{
    AlternatingTree, Arrangement, BesideGraph, Displayed, EdgeKind, Graph, Moment, NodeKind, Pane, Room, Shape,
    opening, side_by_side, slot, stack,
};

const ASPIRATIONS: PaneId = PaneId::own("aspirations");
const WORKING: PaneId = PaneId::own("working");
/// So few agents all stay in the picture of a tree.
const FEW: usize = 6;
/// More than any screen has rows for.
const MOST_BRANCHES: usize = 100;

impl Displayed for Aspirations {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        let pane = match id {
            ASPIRATIONS => tables::aspirations(moment),
            WORKING => tables::working(moment),
            _ => return None,
        };
        // Either has a row for each agent, or for each of the nearest events and two lines of key.
        Some(pane.keeping(moment.market.agents.len().clamp(6, 13) + 1))
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let beside = match moment.event {
            _ if moment.is_start => return moment.view().first_screen(),
            _ if moment.ending.is_some() && moment.machine.cycles().is_empty() => {
                stack(&[Allocation, Checker], &[Market])
            }
            _ if moment.ending.is_some() => stack(&[Checker], &[PaneId::OddCycles, Market]),
            Some(Event::OddCycles { .. }) => stack(&[PaneId::OddCycles], &[Market]),
            _ => stack(&[if has_working(moment) { WORKING } else { ASPIRATIONS }], &[Market, Code]),
        };
        side_by_side(beside, slot(&[PaneId::Graph]))
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let beside = BesideGraph {
            table: ASPIRATIONS,
            working: WORKING,
            is_working: has_working(moment),
            has_odd_cycles: !moment.machine.cycles().is_empty(),
            has_ended: moment.ending.is_some(),
        };
        if moment.is_start { opening(room) } else { beside.arrangement(room) }
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        slot(&[PaneId::Graph, Adjacency])
    }

    fn graph(moment: Moment<'_, Self>) -> Option<(&'static str, Graph)> {
        let mut graph = PartnerGraph::new(moment.machine.couples(moment.market));
        add_demands(&mut graph, moment);
        let (graph, tree) = (graph.finished(&moment.in_play()), tree(moment));
        Some(("Demand graph", Graph { shape: tree.map_or(Shape::Roommates, Shape::Tree), ..graph }))
    }

    fn pairs_read(Moment { machine, event, .. }: Moment<'_, Self>) -> Option<Vec<PairId>> {
        match event? {
            Event::Overdemand { demanders, .. } => Some(
                demanders.iter().take(MOST_BRANCHES).flat_map(|&agent| machine.graph().links(agent)).copied().collect(),
            ),
            Event::Direction { .. } | Event::Move { .. } => Some(first_pairs(machine).collect()),
            Event::Stop { gained, .. } => Some(gained.iter().map(|link| link.0).collect()),
            _ => None,
        }
    }
}

fn has_working(moment: Moment<'_, Aspirations>) -> bool {
    matches!(
        moment.event,
        Some(Event::Aspire { .. } | Event::Direction { .. } | Event::Stop { .. } | Event::Play { .. })
    )
}

/// The pairs that end the move.
fn first_pairs(machine: &Aspirations) -> impl Iterator<Item = PairId> {
    machine.candidates().into_iter().filter_map(|candidate| match candidate {
        (Stop::Link(pair) | Stop::Corner(pair), _, true) => Some(pair),
        _ => None,
    })
}

/// Depth first, so that each branch stands just under the one it grows from.
fn tree(Moment { market, machine, .. }: Moment<'_, Aspirations>) -> Option<AlternatingTree> {
    let (tree, graph) = (machine.tree()?, machine.graph());
    let mut left = FxHashSet::from_iter(tree.demanded.iter().copied());
    let demands = |agent: AgentId| graph.links(agent).iter().rev().map(move |&pair| market[pair].partner_of(agent));
    let (mut branches, mut pending) = (Vec::new(), Vec::from_iter(demands(tree.demanders[0])));
    while let Some(rising) = pending.pop().filter(|_| branches.len() < MOST_BRANCHES) {
        if let Some(&falling) = graph.claimants(rising).first().filter(|_| left.remove(&rising)) {
            branches.push([rising.index(), falling.index()]);
            pending.extend(demands(falling));
        }
    }
    let ends = first_pairs(machine).flat_map(|pair| market[pair].agents);
    let others = market.agents.ids().take_while(|_| market.agents.len() <= FEW);
    let mut seen = FxHashSet::from_iter(tree.demanders.iter().chain(&tree.demanded).copied());
    let outsiders = machine.stranded().iter().copied().chain(ends).chain(others).filter(|&agent| seen.insert(agent));
    Some(AlternatingTree {
        root: tree.demanders[0].index(),
        branches,
        outsiders: outsiders.map(AgentId::index).collect(),
    })
}

fn add_demands(graph: &mut PartnerGraph<'_>, Moment { market, machine, event, .. }: Moment<'_, Aspirations>) {
    machine.graph().all_links(market).for_each(|pair| _ = graph.add(pair, EdgeKind::Link));
    machine.matching().into_iter().flatten().for_each(|&pair| _ = graph.add(pair, EdgeKind::Couple));
    for agent in market.agents.ids() {
        graph.nodes[agent].kind = role(machine, agent);
        if machine.aspiration(agent).is_none() {
            graph.nodes[agent].value = "?".into();
        }
        machine
            .graph()
            .assigned(agent)
            .filter(|_| machine.matching().is_none())
            .into_iter()
            .for_each(|pair| graph.assign(agent, pair));
    }
    match event {
        Some(Event::Aspire { agent, .. }) => {
            machine.graph().links(*agent).iter().for_each(|&pair| _ = graph.add(pair, EdgeKind::Gained));
        }
        Some(Event::Demand { unassigned, .. }) => {
            unassigned.first().into_iter().for_each(|&root| graph.nodes[root].kind = NodeKind::Root);
        }
        Some(Event::Stop { gained, lost, .. }) => {
            lost.iter().for_each(|&pair| _ = graph.add(pair, EdgeKind::Lost));
            gained.iter().for_each(|link| _ = graph.add(link.0, EdgeKind::Gained));
        }
        _ => {}
    }
}
