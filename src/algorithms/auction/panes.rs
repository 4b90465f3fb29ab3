//! The demand graph in two columns, the table of surpluses, and their layout.

use super::event::{Event, Rise, Until};
use super::machine::Auction;
use crate::game::Demand;
use crate::machine::StateMachine;
use crate::market::{AgentId, PairId, Role};
use crate::order::Sorting;
use crate::text::listed;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, About, Adjacency, Allocation, Blocking, Checker, Code, Log, Market};
use crate::view::panes::givens;
use crate::view::panes::shares::MOST_BARS;
use crate::view::words::PairWords;
use crate::view::{
    Cell, Displayed, Edge, EdgeKind, Fit, Graph, Link, Moment, Node, NodeKind, Pane, Room, Row, Shape, Table, Tone,
    first_screen, side_by_side, slot, stack,
};

/// In a wider market, the table has those in play first.
const MOST_COLUMNS: usize = 40;

const LEGEND: &[(&str, &str)] = &[
    ("root", "needs a seat"),
    ("falls", "rival"),
    ("rises", "overdemanded"),
    ("active", "matched"),
    ("idle", "free"),
    ("link", "demands"),
    ("gained", "new"),
];

const TABLE: PaneId = PaneId::own("table");

impl Displayed for Auction {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        (id == TABLE).then(|| table(moment))
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        match (moment.is_start, moment.ending) {
            (true, _) if !givens::panes(moment.market).is_empty() => moment.view().first_screen(),
            (true, _) => {
                let is_small = moment.market.pairs.len() <= MOST_BARS;
                first_screen(slot(&[TABLE]), is_small.then(|| slot(&[PaneId::Room])))
            }
            (_, Some(_)) => side_by_side(stack(&[TABLE, Allocation], &[]), stack(&[Checker], &[PaneId::Graph])),
            (_, None) => side_by_side(stack(&[TABLE], &[Code, PaneId::Chart(None)]), slot(&[PaneId::Graph])),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let lower = match (moment.is_start, moment.ending) {
            (true, _) => [About, Code, Log, Allocation, Blocking, Checker, Market],
            (_, Some(_)) => [Checker, Allocation, Blocking, Log, Code, About, Market],
            (_, None) => [Code, Log, Allocation, Blocking, Checker, About, Market],
        };
        let (table, graph) = (slot(&[TABLE]), slot(&[PaneId::Graph, Adjacency]));
        match room {
            Room::Large => Columns(vec![(1, Rows(vec![(3, table), (2, slot(&lower))])), (1, graph)]),
            Room::Small if moment.is_start || moment.ending.is_some() => {
                Rows(vec![(4, slot(&[TABLE, PaneId::Graph, Adjacency])), (3, slot(&lower))])
            }
            Room::Small => Columns(vec![(1, Rows(vec![(9, table), (7, slot(&lower))])), (1, graph)]),
        }
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        slot(&[TABLE, PaneId::Graph])
    }

    fn graph(moment: Moment<'_, Self>) -> Option<(&'static str, Graph)> {
        let Moment { market, machine, event, .. } = moment;
        let w = PairWords::new(market);
        let node = |(agent, kind): (AgentId, NodeKind)| {
            let value = machine.level(market, agent).map(|level| w.num(level)).unwrap_or_default();
            Node { name: market.agents.name(agent).into(), value, kind, is_in_play: false }
        };
        let mut nodes: Vec<Node> = market.agents.ids().zip(kinds(moment)).map(node).collect();
        moment.in_play().into_iter().for_each(|agent| nodes[agent].is_in_play = true);
        let edge = |pair: PairId| {
            let kind = match event {
                Some(Event::Raise { until: Until::Link(gained), .. }) if *gained == pair => EdgeKind::Gained,
                _ if machine.seats().assigned(market[pair].doctor()) == Some(pair) => EdgeKind::Couple,
                _ => EdgeKind::Link,
            };
            Edge { ends: market[pair].agents.map(AgentId::index), kind, arrows: [false; 2] }
        };
        let mut edges: Vec<Edge> =
            market.agents.doctors().flat_map(|doctor| machine.demands(market, doctor)).map(edge).collect();
        edges.order_by_key(|edge| edge.kind);
        Some((
            "Demands and prices",
            Graph { nodes, edges, shape: Shape::Columns(market.agents.people()), words: LEGEND },
        ))
    }
}

/// The part that each agent has in this step.
fn kinds(Moment { market, machine, event, .. }: Moment<'_, Auction>) -> Vec<NodeKind> {
    let is_matched = |agent| machine.seats().assigned(agent).is_some() || !machine.seats().claimants(agent).is_empty();
    let mut kinds: Vec<NodeKind> =
        market.agents.ids().map(|agent| if is_matched(agent) { NodeKind::Active } else { NodeKind::Idle }).collect();
    if let Some(Event::Overdemand(tree) | Event::Raise { tree, .. }) = event {
        tree.demanders.iter().for_each(|&doctor| kinds[doctor] = NodeKind::Falling);
        tree.demanded.iter().for_each(|&hospital| kinds[hospital] = NodeKind::Rising);
    }
    machine.root().into_iter().for_each(|root| kinds[root] = NodeKind::Root);
    kinds
}

/// Each pair's surplus, or for other games what its doctor could keep at the seat's price.
fn table(moment: Moment<'_, Auction>) -> Pane<'_> {
    let (Moment { market, machine, .. }, kinds, in_play) = (moment, kinds(moment), moment.in_play());
    let (w, agents) = (PairWords::new(market), &market.agents);
    let mut hospitals: Vec<AgentId> = agents.hospitals().collect();
    if hospitals.len() > MOST_COLUMNS {
        let demands = machine.root().map(|root| machine.demands(market, root)).unwrap_or_default();
        let mut is_in_play = vec![false; agents.len()];
        in_play
            .iter()
            .copied()
            .chain(demands.iter().map(|&pair| market[pair].hospital()))
            .for_each(|agent| is_in_play[agent] = true);
        hospitals.order_by_key(|&hospital| !is_in_play[hospital]);
        hospitals.truncate(MOST_COLUMNS);
    }
    let heading = |&hospital: &AgentId| match agents[hospital].quota {
        1 => w.name(hospital).to_owned(),
        seats => format!("{} ×{seats}", w.name(hospital)),
    };
    let headings: Vec<String> = hospitals.iter().map(heading).collect();
    let columns: Vec<(&str, Fit)> = [(w.noun(Role::Doctor), Fit::Name), ("keeps", Fit::Number)]
        .into_iter()
        .chain(headings.iter().map(|heading| (heading.as_str(), Fit::Number)))
        .collect();
    let is_cut = hospitals.len() < agents.len() - agents.people();
    let level = move |agent| machine.level(market, agent);
    let table = Table::lazy(&columns, agents.people() + 1, move |index| {
        let Some(doctor) = index.checked_sub(1).map(AgentId::new) else {
            let price = |&hospital: &AgentId| {
                let (sign, tone) =
                    if kinds[hospital] == NodeKind::Rising { ("▲", Tone::Good) } else { ("", Tone::Second) };
                Cell::Spans(vec![(
                    level(hospital).map_or("closed".into(), |price| format!("{sign}{}", w.num(price))),
                    tone,
                )])
            };
            return Row::new(["price".into(), "".into()].into_iter().chain(hospitals.iter().map(price)));
        };
        let demands = machine.demands(market, doctor);
        let cell = |&hospital: &AgentId| {
            let Some(pair) = market.pair_between(doctor, hospital) else { return "".into() };
            let kept = || market.most(pair, doctor, Demand::AtLeast(level(hospital)?));
            let number =
                market.surpluses().map(|all| all[pair]).or_else(kept).map_or("can't".into(), |value| w.num(value));
            // One who has given up demands nothing, but her tight cells are what hold the prices up.
            let is_tight =
                level(doctor).zip(kept()).is_some_and(|(keeps, kept)| market.precision.tolerance.same(keeps, kept));
            Cell::Spans(vec![match pair {
                _ if machine.seats().assigned(doctor) == Some(pair) => (format!("[{number}]"), Tone::Good),
                _ if is_tight || demands.contains(&pair) => (format!("*{number}"), Tone::Changed),
                _ => (number, Tone::Plain),
            }])
        };
        let keeps = Cell::Spans(vec![(level(doctor).map(|keeps| w.num(keeps)).unwrap_or_default(), Tone::Second)]);
        let row = Row::new([w.label(doctor).into(), keeps].into_iter().chain(hospitals.iter().map(cell)));
        let (sign, tone, _) = kinds[doctor].style();
        if kinds[doctor] < NodeKind::Active {
            Row { mark: Some(sign), tone: tone.min(Tone::Plain), ..row }
        } else {
            row
        }
        .linked(Link::Agent(doctor))
    });
    let (title, key) = match market.surpluses() {
        Some(_) if machine.ending().is_some() => {
            ("Surplus", "[ ] seated, * tight: cell = keeps + price. No cell is more.")
        }
        Some(_) => ("Surplus", "[ ] seated  * equals keeps + price"),
        None => ("What each could keep", "[ ] seated  * demanded"),
    };
    let title = if is_cut { format!("{title}, {MOST_COLUMNS} columns of many") } else { title.into() };
    let follow = in_play.first().filter(|&&agent| !agents.is_hospital(agent)).map(|doctor| doctor.index() + 1);
    let mut pane = Pane::table(title, table.following(follow)).captioned(key);
    pane.caption.extend(working(moment));
    // The headings, the prices, the key and two lines of working.
    pane.keeping(agents.people().min(12) + 5)
}

/// Where this step's figure comes from.
fn working(Moment { market, machine, event, .. }: Moment<'_, Auction>) -> Option<String> {
    let (w, level) = (PairWords::new(market), |agent| machine.level(market, agent));
    let kept = |pair: PairId| {
        let [keeps, price] = [level(market[pair].doctor())?, level(market[pair].hospital())?];
        Some((keeps, w.what_is_left(pair, &[price], keeps)?))
    };
    match event? {
        Event::Take { demands, .. } => {
            let pair = *demands.first()?;
            Some(format!("{} keeps {} at {}.", w.doctor(pair), kept(pair)?.1, w.hospital(pair)))
        }
        &Event::Raise { rise: Rise::Even(by), until, ref tree } => {
            let (doctor, place) = match until {
                Until::Irp(doctor) => (doctor, "alone".into()),
                Until::Link(pair) | Until::Corner(pair) => (market[pair].doctor(), format!("at {}", w.hospital(pair))),
                Until::Demanded(hospital) => {
                    let is_tight = |&doctor: &AgentId| market.pair_between(doctor, hospital).and_then(kept).is_some();
                    (tree.demanders.iter().copied().find(is_tight)?, format!("at {}", w.name(hospital)))
                }
            };
            let (name, now) = (w.name(doctor), level(doctor)?);
            let (was, sum) = (w.num(now + by), w.less(&w.num(now + by), &[now]));
            Some(format!(
                "{name} kept {was}, and can keep {} {place}, so prices rise {sum} = {}.",
                w.num(now),
                w.num(by)
            ))
        }
        Event::Raise { rise: Rise::Uneven(shifts), .. } => {
            let real = shifts.iter().filter(|shift| !market.precision.tolerance.same(shift.from, shift.to));
            let before = Vec::from_iter(real.map(|shift| format!("{} {}", w.name(shift.agent), w.num(shift.from))));
            (!before.is_empty()).then(|| format!("Before: {}.", listed(before)))
        }
        Event::Done { totals: Some(totals), .. } => {
            Some(format!("keeps + prices = {} = {}.", w.plus(totals.doctors, totals.seats), w.num(totals.surplus)))
        }
        _ => None,
    }
}
