//! The tables beside the demand graph: the aspirations, and the working of a step.

use rustc_hash::FxHashMap;

use super::event::{Event, Shift, Stop};
use super::machine::Aspirations;
use crate::game::Payoffs;
use crate::machine::Reservation;
use crate::market::{AgentId, PairId};
use crate::number::share;
use crate::order::Sorting;
use crate::text::listed;
use crate::view::panes::alternatives::{self, Hurdle, Outlook};
use crate::view::words::PairWords;
use crate::view::{EdgeKind, Fit, Link, Moment, NodeKind, Pane, Table, panes, row};

type Now<'a> = Moment<'a, Aspirations>;

/// The part that an agent has in the current move.
pub fn role(machine: &Aspirations, agent: AgentId) -> NodeKind {
    match machine.tree() {
        Some(tree) if tree.demanders[0] == agent => NodeKind::Root,
        Some(tree) if tree.demanders.contains(&agent) => NodeKind::Falling,
        Some(tree) if tree.demanded.contains(&agent) => NodeKind::Rising,
        _ if machine.stranded().contains(&agent) => NodeKind::Falling,
        _ if machine.is_active(agent) => NodeKind::Active,
        _ => NodeKind::Idle,
    }
}

pub fn aspirations(moment: Now<'_>) -> Pane<'_> {
    let (w, machine, in_play) = (PairWords::new(moment.market), moment.machine, moment.in_play());
    let (speeds, mut shifts) = (machine.speeds(), FxHashMap::default());
    if let Some(Event::Move { shifts: movers, .. }) = moment.event {
        shifts.extend(movers.iter().map(|shift| (shift.agent, *shift)));
    }
    let columns = [("agent", Fit::Name), ("wants", Fit::Number), ("speed", Fit::Number), ("demands", Fit::Text)];
    let columns = if speeds.is_empty() { [columns[0], columns[1], ("", Fit::Number), columns[3]] } else { columns };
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
        let wants = match (shifts.get(&agent), machine.aspiration(agent)) {
            (Some(&Shift { from, to, .. }), _) if to > from => format!("{} = {}", w.plus(from, to - from), w.num(to)),
            (Some(&Shift { from, to, .. }), _) => format!("{} = {}", w.less(&w.num(from), &[from - to]), w.num(to)),
            (None, wants) => wants.map_or("?".into(), |payoff| w.num(payoff)),
        };
        let (sign, tone, _) = kind.style();
        if let Some((sum, partner)) = best_offer(w, machine, agent).filter(|_| !shifts.is_empty()) {
            return row![w.label(agent), sum, "at once", partner].marked(sign, tone).linked(Link::Agent(agent));
        }
        row![w.label(agent), wants, speed.unwrap_or_default(), demands.join(" ")]
            .marked(sign, tone)
            .linked(Link::Agent(agent))
    });
    Pane::table("Aspirations", table.following(in_play.first().map(|agent| agent.index())))
}

/// For one who is stranded: the sum of the best offer left, to which it has dropped, and whose that is.
fn best_offer<'a>(w: PairWords<'a>, machine: &Aspirations, agent: AgentId) -> Option<(String, &'a str)> {
    let wants = machine.aspiration(agent).filter(|_| machine.stranded().contains(&agent))?;
    let offer = |&pair: &PairId| {
        let theirs = machine.aspiration(w.market[pair].partner_of(agent))?;
        Some((w.what_is_left(pair, &[theirs], wants)?, w.partner(pair, agent)))
    };
    Some(w.market.pairs_of(agent).iter().find_map(offer).unwrap_or((w.num(wants), "")))
}

pub fn working(moment: Now<'_>) -> Pane<'_> {
    let (Moment { market, machine, event, .. }, w) = (moment, PairWords::new(moment.market));
    match event {
        Some(&Event::Aspire { agent, payoff, pair }) => {
            let earlier = |&pair: &PairId| Some((pair, machine.aspiration(market[pair].partner_of(agent))?));
            let open = market.pairs_of(agent).iter().filter_map(earlier).collect();
            let outlook = Outlook::new(agent, open, Some(Reservation { payoff, pair }), "");
            alternatives::pane(w, format!("What {} could get so far", w.name(agent)), Hurdle::Wants, vec![outlook])
        }
        Some(Event::Stop { stops, gained, lost }) => changes(w, machine, stops, gained, lost),
        Some(Event::Play { couple }) if panes::game::has_table(market, couple.pair) => {
            panes::game::table(market, couple.pair, Some(&couple.outcome), &[])
        }
        Some(Event::Play { .. }) => moment.view().allocation(&moment.spotlight()),
        _ => candidates(w, machine),
    }
}

fn wants(w: PairWords<'_>, machine: &Aspirations, pair: PairId) -> Payoffs {
    Payoffs(w.market[pair].agents.map(|agent| machine.aspiration(agent).unwrap_or_default()))
}

fn are_sums(w: PairWords<'_>) -> bool {
    panes::game::sample(w.market).all(|pair| w.market[pair].game.surplus().is_some())
}

fn link_of(stop: Stop) -> Link {
    match stop {
        Stop::Irp(agent) => Link::Agent(agent),
        Stop::Link(pair) | Stop::Corner(pair) => Link::Pair(pair),
    }
}

/// The nearest events. Each is a gap, and the speed at which it closes.
fn candidates(w: PairWords<'_>, machine: &Aspirations) -> Pane<'static> {
    let (title, speeds) = ("What could stop the move, and when", machine.speeds());
    let fall = |agents: &[AgentId]| -agents.iter().filter_map(|agent| speeds.get(agent)).sum::<f64>();
    let entry = |(stop, distance, is_first): (Stop, f64, bool)| {
        let (name, gap) = match stop {
            Stop::Irp(agent) => {
                let (wants, irp) = (machine.aspiration(agent).unwrap_or_default(), w.market.agents[agent].irp);
                (
                    format!("{} alone", w.label(agent)),
                    Some((w.less(&w.num(wants), &[irp]), wants - irp, fall(&[agent]))),
                )
            }
            Stop::Link(pair) => {
                let Payoffs([first, second]) = wants(w, machine, pair);
                let gap = |surplus: f64| {
                    (w.less(&w.plus(first, second), &[surplus]), first + second - surplus, fall(&w.market[pair].agents))
                };
                (w.pair(pair), w.market[pair].game.surplus().map(gap))
            }
            Stop::Corner(pair) => (format!("{} corner", w.pair(pair)), None),
        };
        let sum = gap.filter(|&(_, gap, speed)| w.market.precision.tolerance.same(gap / speed, distance)).map(
            |(sum, _, speed)| {
                if share(speed) == "1" { format!("{sum} = ") } else { format!("({sum}) ÷ {} = ", share(speed)) }
            },
        );
        row![name, sum.unwrap_or_default() + &w.num(distance)].changed_if(is_first).linked(link_of(stop))
    };
    // The tilt of a flat frontier gives stops that are only nominally within reach.
    let demanders = machine.tree().into_iter().flat_map(|tree| &tree.demanders);
    let falls = demanders.filter_map(|&agent| Some(machine.aspiration(agent)? - w.market.agents[agent].irp));
    let (reach, mut candidates) = (1e6 * falls.fold(0.0, f64::max), machine.candidates());
    candidates.retain(|&(_, distance, is_first)| is_first || distance <= reach);
    if candidates.is_empty() {
        return Pane::waiting(title, "Once the speeds are known: the nearest events, and how far off each is.");
    }
    let table = Table::of(&[("", Fit::Name), ("", Fit::Sum)], candidates.into_iter().map(entry).collect());
    let mut movers = Vec::from_iter(speeds.iter().map(|(&agent, speed)| (agent, share(speed.abs()))));
    movers.order();
    Pane::table(title, table).captioned(match movers.iter().all(|mover| mover.1 == "1") {
        true if are_sums(w) => "A pair links after (want + want − surplus) ÷ how many of the two fall.".into(),
        _ => {
            format!("Speeds: {}.", listed(movers.iter().map(|(agent, speed)| format!("{} {speed}", w.name(*agent)))))
        }
    })
}

/// What the move has come to.
fn changes(
    w: PairWords<'_>,
    machine: &Aspirations,
    stops: &[Stop],
    gained: &[(PairId, Payoffs)],
    lost: &[PairId],
) -> Pane<'static> {
    let marked = |pair: PairId, kind: EdgeKind, sum: String| {
        row![w.pair(pair), sum].marked(kind.style().0, kind.style().1).linked(Link::Pair(pair))
    };
    let gained = gained.iter().map(|&(pair, wants)| {
        marked(pair, EdgeKind::Gained, w.link(pair, wants).unwrap_or_else(|| format!("can get {}", w.point(wants))))
    });
    let lost = lost.iter().map(|&pair| {
        let wants = wants(w, machine, pair);
        let sum = w.market[pair]
            .game
            .surplus()
            .map(|surplus| format!("{} > {}", w.plus(wants.first(), wants.second()), w.num(surplus)));
        marked(pair, EdgeKind::Lost, sum.unwrap_or_else(|| format!("cannot get {}", w.point(wants))))
    });
    let others = stops.iter().filter_map(|&stop| {
        let row = match stop {
            Stop::Irp(agent) => row![w.label(agent), format!("wants {}, as alone", w.num(w.market.agents[agent].irp))],
            Stop::Corner(pair) => row![w.pair(pair), format!("a corner at {}", w.point(wants(w, machine, pair)))],
            Stop::Link(_) => return None,
        };
        Some(row.changed_if(true).linked(link_of(stop)))
    });
    let heading = if are_sums(w) { "want + want = surplus" } else { "" };
    let rows = others.chain(gained).chain(lost).collect();
    Pane::table("Links made and lost", Table::of(&[("", Fit::Name), (heading, Fit::Text)], rows))
}
