//! The singles' and the couples' lists, and the chain of displacements and withdrawals.

use super::event::Event;
use super::machine::{Applicant, RothPeranson};
use super::words::place;
use crate::algorithms::ranked::panes::{self, DOCTORS, HOSPITALS, Layout};
use crate::market::{AgentId, Role};
use crate::text::listed;
use crate::view::PaneId::{self, Allocation, Checker, Code};
use crate::view::panes::lists::{ListMark, marked_list};
use crate::view::words::PairWords;
use crate::view::{Arrangement, Cell, Displayed, Fit, Link, Moment, Pane, Room, Row, Stroke, Table, Tone, row};

const CHAIN: PaneId = PaneId::own("chain");

impl Displayed for RothPeranson {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            DOCTORS => Some(applicants(moment)),
            HOSPITALS => Some(hospitals(moment)),
            CHAIN => Some(chain(moment).keeping(7)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        match moment.ending {
            Some(_) => Layout { picture: &[Allocation], history: None, beside: Checker },
            None => Layout { picture: &[CHAIN], history: Some(Allocation), beside: Code },
        }
        .essentials(moment)
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        match (moment.ending, room) {
            (Some(_), _) => Layout { picture: &[Allocation, CHAIN], history: None, beside: Checker },
            (_, Room::Small) => Layout { picture: &[CHAIN, Allocation], history: None, beside: Code },
            (_, Room::Large) => Layout { picture: &[CHAIN], history: None, beside: Allocation },
        }
        .arrangement(moment, room)
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        panes::both_sides()
    }
}

fn applicants(moment: Moment<'_, RothPeranson>) -> Pane<'_> {
    let (Moment { market, machine, .. }, w) = (moment, PairWords::new(moment.market));
    let (order, in_play): (Vec<AgentId>, _) = (market.applicants().collect(), moment.in_play());
    let chief = in_play
        .iter()
        .find(|&&agent| !market.agents.is_hospital(agent))
        .map(|&doctor| market.households.leader(doctor));
    let follow = order.iter().position(|&applicant| Some(applicant) == chief);
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], order.len(), move |index| {
        let (applicant, now) = (order[index], machine.seats.places(market, order[index]));
        let alone = || machine.seats.lists.of(applicant).iter().map(|listed| [Some(listed.agent), None]).collect();
        let options: Vec<_> = market.households.of(applicant).map_or_else(alone, |household| household.options.clone());
        let own = options.iter().position(|&option| option == now);
        let passed = if machine.states[applicant] == Applicant::Settled { own.unwrap_or(options.len()) } else { 0 };
        let label = |places: &[Option<AgentId>; 2]| {
            let names = places.iter().map(|place| place.map_or("none", |hospital| w.label(hospital)));
            names.take(market.households.applying_with(applicant).len()).collect::<Vec<_>>().join("+")
        };
        let labels: Vec<String> = options.iter().map(label).collect();
        let mark = |place: usize| match place {
            _ if Some(place) == own => ListMark::Held,
            _ if place < passed => ListMark::Struck,
            _ => ListMark::Open,
        };
        let list = marked_list(labels.iter().enumerate().map(|(place, label)| (label.as_str(), mark(place))));
        row![joined(w, applicant), list].changed_if(chief == Some(applicant)).linked(Link::Agent(applicant))
    });
    Pane::table(market.agents.noun(Role::Doctor).heading(), table.following(follow))
        .captioned("best first  [held]  (was not open)")
}

/// `ana+ben`.
fn joined(w: PairWords<'_>, applicant: AgentId) -> String {
    w.market.households.applying_with(applicant).iter().map(|&doctor| w.name(doctor)).collect::<Vec<_>>().join("+")
}

fn hospitals(moment: Moment<'_, RothPeranson>) -> Pane<'_> {
    let seats = &moment.machine.seats;
    let mark = move |owner: AgentId, place: usize| match seats
        .allocation
        .has_together(owner, seats.lists.of(owner)[place].agent)
    {
        true => ListMark::Held,
        false => ListMark::Open,
    };
    panes::lists(moment, &seats.lists, Role::Hospital, mark)
}

fn chain(moment: Moment<'_, RothPeranson>) -> Pane<'_> {
    let (Moment { machine, event, .. }, w) = (moment, PairWords::new(moment.market));
    let lap = if let Some(&Event::Loop { since, is_repeat: true }) = event { since } else { u64::MAX };
    let arrow = |line, middle, tone| Cell::Stroke(Stroke { ends: [line; 2], line, middle, tone });
    let mut rows: Vec<Row> = Vec::new();
    for (step, link) in &machine.chain {
        let lines = match link {
            &Event::Move { applicant, to, ref displaced, .. } => {
                let loser = |&[doctor, hospital]: &[AgentId; 2]| {
                    row![
                        format!(" └ {}", w.name(doctor)),
                        arrow('┄', '✗', Tone::Bad),
                        format!("{}: displaced", w.name(hospital))
                    ]
                };
                let mover = row![joined(w, applicant), arrow('━', '▶', Tone::Good), place(w, applicant, to)];
                [mover].into_iter().chain(displaced.iter().map(loser)).collect()
            }
            &Event::Stay { applicant, at } => vec![row![
                joined(w, applicant),
                arrow(' ', '○', Tone::Plain),
                format!("stays {}", place(w, applicant, at))
            ]],
            &Event::Withdraw { doctor, hospital } => {
                vec![row![
                    format!(" └ {}", w.name(doctor)),
                    arrow('┄', '✗', Tone::Changed),
                    format!("{}: withdraws", w.name(hospital))
                ]]
            }
            Event::Recall { hospital, applicants } => {
                let recalled = |&applicant| {
                    row![joined(w, applicant), arrow('┄', '◀', Tone::First), format!("{} recalls", w.name(*hospital))]
                };
                applicants.iter().map(recalled).collect()
            }
            Event::Admit { .. } | Event::Loop { .. } | Event::Done { .. } => Vec::new(),
        };
        let is_latest = machine.chain.back().is_some_and(|last| last.0 == *step);
        rows.extend(lines.into_iter().map(|row| {
            if *step > lap { row.marked('↻', Tone::Plain) } else { row.changed_if(is_latest) }.linked(Link::Step(*step))
        }));
    }
    let (follow, stack) =
        (rows.len().checked_sub(1), machine.stack.iter().rev().map(|&applicant| joined(w, applicant)));
    let left = if machine.left.is_empty() {
        String::new()
    } else {
        format!("; to recall: {}", w.names(machine.left.iter().copied()))
    };
    let table = Table::of(&[("", Fit::Name), ("", Fit::Stroke), ("", Fit::Name)], rows).following(follow);
    Pane::table(if lap == u64::MAX { "The chain" } else { "The chain: ↻ repeats" }, table)
        .captioned(format!("stack: {}{left}", listed(stack)))
}
