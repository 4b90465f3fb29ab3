//! The demand graph, the tables beside it, and their layout.

use super::event::{Event, Stop};
use super::machine::Aspirations;
use crate::market::AgentId;
use crate::number::share;
use crate::view::PaneId::{self, Adjacency, Allocation, Checker, Code, Market};
use crate::view::panes::partners::PartnerGraph;
use crate::view::words::PairWords;
use crate::view::{
    Arrangement, BesideGraph, Displayed, EdgeKind, Fit, Link, Moment, NodeKind, Pane, Picture, Room, Table, opening,
    row, slot,
};
use crate::view::{side_by_side, stack};

const ASPIRATIONS: PaneId = PaneId::own("aspirations");
const CANDIDATES: PaneId = PaneId::own("events");

impl Displayed for Aspirations {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            ASPIRATIONS => Some(aspirations(moment)),
            CANDIDATES => Some(candidates(moment)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let beside = match moment.event {
            _ if moment.is_start => return moment.view().first_screen(),
            _ if moment.ending.is_some() && moment.machine.cycles().is_empty() => {
                stack(&[Allocation, Checker], &[Market])
            }
            _ if moment.ending.is_some() => stack(&[Checker], &[PaneId::OddCycles, Market]),
            Some(Event::OddCycles { .. }) => stack(&[PaneId::OddCycles], &[Market]),
            Some(Event::Direction { .. } | Event::Move { .. } | Event::Stop { .. }) => {
                stack(&[ASPIRATIONS], &[CANDIDATES, Market])
            }
            Some(Event::Aspire { .. } | Event::Play { .. }) => stack(&[Market, ASPIRATIONS], &[Code]),
            _ => stack(&[ASPIRATIONS], &[Market, Code]),
        };
        side_by_side(beside, slot(&[PaneId::Graph]))
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let beside = BesideGraph {
            table: ASPIRATIONS,
            working: CANDIDATES,
            is_working: matches!(moment.event, Some(Event::Direction { .. } | Event::Move { .. } | Event::Stop { .. })),
            has_odd_cycles: !moment.machine.cycles().is_empty(),
            has_ended: moment.ending.is_some(),
        };
        if moment.is_start { opening(room) } else { beside.arrangement(room) }
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        slot(&[PaneId::Graph, Adjacency])
    }

    fn picture(moment: Moment<'_, Self>) -> Option<Picture> {
        let mut graph = PartnerGraph::new(moment.machine.couples(moment.market));
        add_demands(&mut graph, moment);
        Some(Picture::Graph("Demand graph", graph.finished(&moment.in_play())))
    }
}

fn aspirations(moment: Moment<'_, Aspirations>) -> Pane<'_> {
    let (w, machine, in_play) = (PairWords::new(moment.market), moment.machine, moment.in_play());
    let speeds = machine.speeds();
    let columns = [("agent", Fit::Name), ("wants", Fit::Number), ("speed", Fit::Number), ("demands", Fit::Prose)];
    let table = Table::lazy(&columns, w.market.agents.len(), move |index| {
        let (agent, graph) = (AgentId::new(index), machine.graph());
        let kind = role(machine, agent);
        let speed = speeds.get(&agent).filter(|_| kind < NodeKind::Active).map(|&speed| match share(speed) {
            text if speed > 0.0 && text != "0" && !text.starts_with('≈') => format!("+{text}"),
            text => text,
        });
        let others = graph.links(agent).iter().filter(|&&pair| Some(pair) != graph.assigned(agent));
        let assigned = graph.assigned(agent).map(|pair| format!("→{}", w.partner(pair, agent)));
        let demands: Vec<String> =
            assigned.into_iter().chain(others.map(|&pair| w.partner(pair, agent).to_owned())).collect();
        let (sign, tone, _) = kind.style();
        let wants = machine.aspiration(agent).map_or("?".into(), |payoff| w.num(payoff));
        row![w.market.agents.name(agent), wants, speed.unwrap_or_default(), demands.join(" ")]
            .marked(sign, tone)
            .linked(Link::Agent(agent))
    });
    Pane::table("Aspirations", table.following(in_play.first().map(|agent| agent.index())))
}

fn candidates(moment: Moment<'_, Aspirations>) -> Pane<'_> {
    let (w, machine) = (PairWords::new(moment.market), moment.machine);
    let title = "What could stop the move";
    let entry = |(stop, distance, is_first)| {
        let link = match stop {
            Stop::Irp(agent) => Link::Agent(agent),
            Stop::Link(pair) | Stop::Corner(pair) => Link::Pair(pair),
        };
        row![w.num(distance), w.stop(stop)].changed_if(is_first).linked(link)
    };
    // The tilt of a flat frontier gives stops that are only nominally within reach.
    let demanders = machine.tree().into_iter().flat_map(|tree| &tree.demanders);
    let falls = demanders.filter_map(|&agent| Some(machine.aspiration(agent)? - w.market.agents[agent].irp));
    let (reach, mut candidates) = (1e6 * falls.fold(0.0, f64::max), machine.candidates());
    candidates.retain(|&(_, distance, is_first)| is_first || distance <= reach);
    match candidates {
        candidates if candidates.is_empty() => {
            Pane::waiting(title, "Once the speeds are known: the nearest events, and how far off each is.")
        }
        candidates => Pane::table(
            title,
            Table::of(&[("after", Fit::Number), ("event", Fit::Prose)], candidates.into_iter().map(entry).collect()),
        ),
    }
}

/// The part that an agent has in the current move.
fn role(machine: &Aspirations, agent: AgentId) -> NodeKind {
    match machine.tree() {
        Some(tree) if tree.demanders[0] == agent => NodeKind::Root,
        Some(tree) if tree.demanders.contains(&agent) => NodeKind::Falling,
        Some(tree) if tree.demanded.contains(&agent) => NodeKind::Rising,
        _ if machine.is_active(agent) => NodeKind::Active,
        _ => NodeKind::Idle,
    }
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
        Some(Event::Stop { stops, lost }) => {
            lost.iter().for_each(|&pair| _ = graph.add(pair, EdgeKind::Lost));
            for stop in stops {
                if let Stop::Link(pair) = *stop {
                    graph.add(pair, EdgeKind::Gained);
                }
            }
        }
        _ => {}
    }
}
