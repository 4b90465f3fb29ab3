//! Who points to whom, on the lists and as a graph.

use super::machine::{Event, TopTradingCycles};
use crate::algorithms::ranked::panes::{self, DOCTORS, HOSPITALS, Layout};
use crate::market::{AgentId, Role};
use crate::order::Sorting;
use crate::view::PaneId::{self, Adjacency, Allocation, Code};
use crate::view::panes::lists::ListMark;
use crate::view::{
    Arrangement, Displayed, Edge, EdgeKind, Graph, Moment, Node, NodeKind, Pane, Room, Shape, side_by_side, stack,
};

fn layout(moment: Moment<'_, TopTradingCycles>) -> Layout {
    match moment.ending {
        Some(_) => Layout::around(&[Allocation, PaneId::Graph, Adjacency], moment),
        None => Layout::around(&[PaneId::Graph, Adjacency, Allocation], moment),
    }
}

impl Displayed for TopTradingCycles {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            DOCTORS => Some(lists(moment, Role::Doctor)),
            HOSPITALS => Some(lists(moment, Role::Hospital)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        match moment.is_start || moment.ending.is_some() {
            true => layout(moment).essentials(moment),
            false => side_by_side(stack(&[DOCTORS, HOSPITALS], &[Code]), stack(&[PaneId::Graph], &[])),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        layout(moment).arrangement(moment, room)
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        panes::both_sides()
    }

    fn graph(moment: Moment<'_, Self>) -> Option<(&'static str, Graph)> {
        let Moment { market, machine, event, is_start, .. } = moment;
        let node = |agent: AgentId| {
            let kind = if machine.seating.free(agent) > 0 { NodeKind::Active } else { NodeKind::Idle };
            Node { name: market.agents.name(agent).into(), value: String::new(), kind, is_in_play: false }
        };
        let mut nodes: Vec<Node> = market.agents.ids().map(node).collect();
        for agent in moment.in_play() {
            nodes[agent].is_in_play = true;
            if let Some(Event::Point(_)) = event {
                nodes[agent].kind = NodeKind::Root;
            }
        }
        let target = |agent: AgentId| Some(machine.lists.of(agent)[machine.pointer(market, agent)?].agent);
        let pointer = |agent: AgentId| {
            let other = target(agent).filter(|_| !is_start)?;
            let kind = if nodes[agent].kind == NodeKind::Root { EdgeKind::Cycle } else { EdgeKind::Assigned };
            Some(Edge { ends: [agent, other].map(AgentId::index), kind, arrows: [false, true] })
        };
        let couple = |(agents, _): ([AgentId; 2], _)| Edge {
            ends: agents.map(AgentId::index),
            kind: EdgeKind::Couple,
            arrows: [false; 2],
        };
        let traded = machine.seating.allocation.seated().filter(|(agents, _)| nodes[agents[0]].is_in_play);
        let mut edges: Vec<Edge> = market.agents.ids().filter_map(pointer).chain(traded.map(couple)).collect();
        edges.order_by_key(|edge| edge.kind);
        let words = &[
            ("root", "on the cycle"),
            ("assigned", "points"),
            ("active", "waiting"),
            ("idle", "done"),
            ("cycle", ""),
            ("couple", "traded"),
        ];
        Some(("Who points to whom", Graph { nodes, edges, shape: Shape::Pointers, words }))
    }
}

fn lists(moment: Moment<'_, TopTradingCycles>, role: Role) -> Pane<'_> {
    let TopTradingCycles { lists, seating, .. } = moment.machine;
    let mark = move |owner: AgentId, place: usize| {
        let is_pointed_at = || !moment.is_start && moment.machine.pointer(moment.market, owner) == Some(place);
        seating
            .mark(lists, owner, place)
            .unwrap_or_else(|| if is_pointed_at() { ListMark::Pointed } else { ListMark::Open })
    };
    let key = if role == Role::Doctor { "best first  [taken]  (gone)" } else { "→name is pointed to" };
    panes::lists(moment, lists, role, mark).captioned(key)
}
