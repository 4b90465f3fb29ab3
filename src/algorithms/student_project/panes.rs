//! The doctors' and the supervisors' lists, and both kinds of quota filling.

use super::loads::head;
use super::machine::StudentProject;
use crate::algorithms::ranked::panes::{self, Layout, ShownAsLists};
use crate::market::{AgentId, Proposers, Role};
use crate::view::PaneId::{self, Allocation};
use crate::view::panes::lists::{ListMark, marked_list};
use crate::view::words::PairWords;
use crate::view::{Arrangement, Cell, Fit, Link, Moment, Pane, Table, Tone, row, slot};

/// Of a longer list, a supervisor shows only those it holds or is asked by.
const WHOLE_LIST: usize = 16;

const QUOTAS: PaneId = PaneId::own("quotas");

impl ShownAsLists for StudentProject {
    fn lists(moment: Moment<'_, Self>, role: Role) -> Pane<'_> {
        if role == Role::Doctor { doctors(moment) } else { supervisors(moment) }
    }

    fn layout(moment: Moment<'_, Self>) -> Layout {
        Layout::around(&[QUOTAS, Allocation], moment)
    }

    fn other_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        (id == QUOTAS).then(|| quotas(moment))
    }

    fn givens() -> Arrangement {
        Arrangement::Rows(vec![(3, panes::both_sides()), (2, slot(&[QUOTAS]))])
    }
}

fn doctors(moment: Moment<'_, StudentProject>) -> Pane<'_> {
    let StudentProject { loads, asked, pending, proposers, .. } = moment.machine;
    let mark = move |doctor: AgentId, place: usize| {
        let (hospital, own) = (loads.lists.of(doctor)[place].agent, loads.allocation.second_of(doctor));
        match *proposers {
            _ if *pending == Some([doctor, hospital]) => ListMark::Offered,
            _ if own == Some(hospital) => ListMark::Held,
            Proposers::Doctors if place < asked[doctor] => ListMark::Struck,
            Proposers::Hospitals if place > loads.entry(doctor, own) => ListMark::Struck,
            _ => ListMark::Open,
        }
    };
    panes::lists(moment, &loads.lists, Role::Doctor, mark).captioned("best first  [held]  (ruled out)")
}

fn hospital_in_play(moment: Moment<'_, StudentProject>) -> Option<AgentId> {
    moment.in_play().into_iter().find(|&agent| moment.market.agents.is_hospital(agent))
}

fn supervisors(moment: Moment<'_, StudentProject>) -> Pane<'_> {
    let (Moment { market, machine, .. }, w, in_play) = (moment, PairWords::new(moment.market), moment.in_play());
    let heads: Vec<AgentId> =
        market.agents.hospitals().filter(|&hospital| head(market, hospital) == hospital).collect();
    let chief = hospital_in_play(moment).and_then(|hospital| heads.binary_search(&head(market, hospital)).ok());
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], heads.len(), move |index| {
        let first = heads[index];
        let list = market.supervisors.over(first).map_or(machine.loads.lists.of(first), |supervisor| &supervisor.list);
        let is_own = |hospital: Option<AgentId>| hospital.is_some_and(|hospital| head(market, hospital) == first);
        let mark = |doctor: AgentId| match machine.pending {
            Some([asker, hospital]) if asker == doctor && is_own(Some(hospital)) => ListMark::Offered,
            _ if is_own(machine.loads.allocation.second_of(doctor)) => ListMark::Held,
            _ => ListMark::Open,
        };
        let is_shown = |doctor| {
            list.len() <= WHOLE_LIST
                || mark(doctor) != ListMark::Open
                || chief == Some(index) && in_play.contains(&doctor)
        };
        let (mut spans, mut last) = (Vec::new(), None);
        for (place, listed) in list.iter().enumerate().filter(|entry| is_shown(entry.1.agent)) {
            let joint = match last.replace(place) {
                before if before.map_or(0, |before: usize| before + 1) < place => " … ",
                Some(before) if list[before].rank == listed.rank => "=",
                before => before.map_or("", |_| " "),
            };
            spans.extend([(joint.to_owned(), Tone::Plain), mark(listed.agent).on(w.name(listed.agent))]);
        }
        spans.extend((last.map_or(0, |last| last + 1) < list.len()).then(|| (" …".to_owned(), Tone::Plain)));
        row![w.judge(first), Cell::Spans(spans)].changed_if(chief == Some(index)).linked(Link::Agent(first))
    });
    let title =
        if market.supervisors.is_empty() { market.agents.noun(Role::Hospital).heading() } else { "Supervisors".into() };
    Pane::table(title, table.following(chief))
}

/// `●●○ 2/3`.
fn gauge(load: usize, quota: usize) -> Cell {
    let seats =
        if quota <= 8 { "●".repeat(load) + &"○".repeat(quota.saturating_sub(load)) + " " } else { String::new() };
    Cell::Spans(vec![(format!("{seats}{load}/{quota}"), if load >= quota { Tone::Strong } else { Tone::Plain })])
}

fn quotas(moment: Moment<'_, StudentProject>) -> Pane<'_> {
    let (Moment { market, machine, .. }, w, chief) = (moment, PairWords::new(moment.market), hospital_in_play(moment));
    // Each line is a hospital, and whether it stands for its supervisor.
    let lines = market.supervisors.iter().filter(|own| !own.hospitals.is_empty()).flat_map(|own| {
        [(own.hospitals[0], true)].into_iter().chain(own.hospitals.iter().map(|&hospital| (hospital, false)))
    });
    let alone = market.agents.hospitals().filter(|&hospital| market.supervisors.over(hospital).is_none());
    let lines: Vec<(AgentId, bool)> = lines.chain(alone.map(|hospital| (hospital, false))).collect();
    let follow = lines.iter().position(|&(hospital, is_head)| !is_head && Some(hospital) == chief);
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Name), ("", Fit::Prose)], lines.len(), move |index| {
        let (hospital, is_head) = lines[index];
        let [own, total] = machine.loads.of(market, hospital);
        match market.supervisors.over(hospital) {
            Some(supervisor) if is_head => {
                row![supervisor.name.as_str(), gauge(total, supervisor.quota), ""].toned(Tone::First)
            }
            supervisor => {
                let name = format!("{}{}", supervisor.map_or("", |_| " └ "), w.label(hospital));
                let held = marked_list(machine.loads.held(hospital).map(|doctor| (w.label(doctor), ListMark::Open)));
                row![name, gauge(own, market.agents[hospital].quota), held].changed_if(follow == Some(index))
            }
        }
        .linked(Link::Agent(hospital))
    });
    Pane::table("Quotas", table.following(follow))
}
