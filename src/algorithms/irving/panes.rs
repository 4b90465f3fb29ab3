//! The preference table, the graph of proposals, and their layout.

use super::event::Event;
use super::machine::Irving;
use crate::market::AgentId;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Adjacency, Allocation, Blocking, Checker, Code, Log};
use crate::view::panes::lists::{LIST_KEY, ListMark, marked_list};
use crate::view::panes::partners::PartnerGraph;
use crate::view::words::PairWords;
use crate::view::{
    BesideGraph, Body, Displayed, EdgeKind, Fit, Graph, Link, Moment, NodeKind, Pane, Room, Table, opening, row, slot,
};
use crate::view::{side_by_side, stack};

const LISTS: PaneId = PaneId::chief("lists");
const RING: PaneId = PaneId::own("rotation");

impl Displayed for Irving {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            LISTS => Some(reduced_table(moment)),
            RING => ring(moment),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        match (moment.is_start, moment.ending) {
            (true, _) => moment.view().first_screen(),
            (_, Some(_)) => side_by_side(stack(&[Checker], &[LISTS, Code]), slot(&[PaneId::Graph])),
            (_, None) if ring(moment).is_some() => side_by_side(stack(&[LISTS], &[Code]), slot(&[RING])),
            (_, None) => side_by_side(stack(&[LISTS], &[Code]), slot(&[PaneId::Graph])),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let (has_odd_cycles, has_ended) = (!moment.machine.parties().is_empty(), moment.ending.is_some());
        if moment.is_start {
            opening(room)
        } else if room == Room::Small && !has_odd_cycles && !has_ended {
            // The table and the graph do not both fit, and the table matters more.
            let beside = Rows(vec![(9, slot(&[Code])), (7, slot(&[Log, Allocation, Blocking, Checker]))]);
            Columns(vec![(42, slot(&[LISTS, PaneId::Graph, Adjacency])), (38, beside)])
        } else {
            BesideGraph { table: LISTS, working: Log, is_working: false, has_odd_cycles, has_ended }.arrangement(room)
        }
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        slot(&[LISTS])
    }

    fn graph(moment: Moment<'_, Self>) -> Option<(&'static str, Graph)> {
        let mut graph = PartnerGraph::new(moment.machine.couples(moment.market));
        add_proposals(&mut graph, moment);
        Some(("Proposals held", graph.finished(&moment.in_play())))
    }
}

fn ring(Moment { market, event, .. }: Moment<'_, Irving>) -> Option<Pane<'static>> {
    let (Event::Rotation { turns } | Event::Eliminate { turns }) = event? else { return None };
    let moves = turns.iter().map(|turn| [turn.agent, market[turn.second].partner_of(turn.agent)]);
    let is_made = matches!(event, Some(Event::Eliminate { .. }));
    let mut graph = Graph::of_rotation(moves.map(|both| both.map(|agent| market.agents.name(agent))), is_made);
    graph.words = &[
        ("falls", "moves"),
        ("rises", ""),
        ("cycle", "2nd choice"),
        ("couple", "1st choice"),
        ("lost", "1st choice, lost"),
    ];
    Some(Pane::new("The rotation", Body::Graph(graph)))
}

fn reduced_table(moment: Moment<'_, Irving>) -> Pane<'_> {
    let (w, machine, in_play) = (PairWords::new(moment.market), moment.machine, moment.in_play());
    let chief = in_play.first().copied();
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Text)], w.market.agents.len(), move |index| {
        let agent = AgentId::new(index);
        let entries = machine.table().list(agent).map(|(entry, is_left)| {
            let state = if machine.holds(agent) == Some(entry.partner) { ListMark::Held } else { ListMark::Open };
            (w.name(entry.partner), if is_left { state } else { ListMark::Struck })
        });
        row![w.label(agent), marked_list(entries)].changed_if(chief == Some(agent)).linked(Link::Agent(agent))
    });
    Pane::table("Preference table", table.following(chief.map(AgentId::index))).captioned(LIST_KEY)
}

fn add_proposals(graph: &mut PartnerGraph<'_>, Moment { market, machine, event, .. }: Moment<'_, Irving>) {
    for agent in market.agents.ids() {
        let is_listed = machine.table().left(agent).next().is_some();
        (graph.nodes[agent].value, graph.nodes[agent].kind) =
            (String::new(), if is_listed { NodeKind::Active } else { NodeKind::Idle });
        if let Some((proposer, pair)) =
            machine.holds(agent).and_then(|from| Some((from, market.pair_between(from, agent)?)))
        {
            graph.assign(proposer, pair);
        }
    }
    match event {
        Some(Event::Propose { pair, .. }) => _ = graph.add(*pair, EdgeKind::Gained),
        Some(Event::Hold { holder, dropped: Some(dropped), .. }) => {
            market.pair_between(*holder, *dropped).into_iter().for_each(|pair| _ = graph.add(pair, EdgeKind::Lost));
        }
        Some(Event::Rotation { turns }) => turns.iter().for_each(|turn| _ = graph.add(turn.second, EdgeKind::Link)),
        Some(Event::Eliminate { turns }) => {
            for turn in turns {
                graph.add(turn.first, EdgeKind::Lost);
                graph.add(turn.second, EdgeKind::Gained);
            }
        }
        _ => {}
    }
}
