//! Which panes each phase shows, and where.

use Arrangement::{Columns, Rows};

use super::PaneId::{
    self, About, Adjacency, Allocation, Aspirations, Blocking, Candidates, Chart, Checker, Code, Competition, Core,
    Deviations, Floors, Formations, Graph, Hospitals, Lists, Log, Market, OddCycles, Plane, Proposal, Reservations,
    Search,
};
use super::Scene;
use crate::algorithms::{Event, Kind, Phase};
use crate::machine::Ending;

/// Parts with their relative sizes.
#[derive(Clone, Debug)]
pub enum Arrangement<P = PaneId> {
    Rows(Vec<(u16, Self)>),
    Columns(Vec<(u16, Self)>),
    /// Panes that share one place. The first shows unless another has the focus.
    Slot(Vec<P>),
}

fn slot(panes: &[PaneId]) -> Arrangement {
    Arrangement::Slot(panes.to_vec())
}

/// A slot with `front` brought to the front.
fn slot_showing(front: PaneId, panes: &[PaneId]) -> Arrangement {
    let behind = panes.iter().copied().filter(|&pane| pane != front);
    Arrangement::Slot([front].into_iter().chain(behind).collect())
}

/// Two rows of two, which is what fits 80×24.
fn quarters([a, b, c, d]: [Arrangement; 4]) -> Arrangement {
    Rows(vec![(1, Columns(vec![(38, a), (42, b)])), (1, Columns(vec![(38, c), (42, d)]))])
}

/// `is_roomy` is for a screen of about 120×40.
pub fn arrangement(scene: Scene<'_>, is_roomy: bool) -> Arrangement {
    let run = scene.run;
    let kind = scene.event.map(Event::kind);
    match (run.phase(), is_roomy) {
        _ if run.steps() == 0 => opening(is_roomy),
        (Phase::Aspirations | Phase::Irving, _) => roommates(scene, is_roomy),
        (Phase::Search, _) => search(scene, is_roomy),
        _ if run.ending() == Some(Ending::Finished) => closing(scene, is_roomy),
        (Phase::Contracts, true) => Rows(vec![
            (
                3,
                Columns(vec![
                    (39, Rows(vec![(1, slot(&[Code])), (2, slot(&[Market]))])),
                    (38, slot(&[Lists])),
                    (43, slot(&[Hospitals])),
                ]),
            ),
            (2, Columns(vec![(77, slot(&[Log, Allocation])), (43, slot(&[Blocking, Checker]))])),
        ]),
        (Phase::Contracts, false) => quarters([
            slot(&[Code, Log, Market]),
            slot(&[Hospitals, Allocation]),
            slot(&[Lists]),
            slot(&[Blocking, Checker]),
        ]),
        (Phase::Dynamics, true) => Rows(vec![
            (
                3,
                Columns(vec![
                    (40, Rows(vec![(1, slot(&[Code])), (2, slot(&[Formations]))])),
                    (40, slot(&[Allocation])),
                    (40, slot(&[Blocking, Checker])),
                ]),
            ),
            (2, Columns(vec![(80, slot(&[Log, Chart(None)])), (40, slot(&[Market]))])),
        ]),
        (Phase::Dynamics, false) => {
            let first =
                slot_showing(if kind == Some(Kind::Cycle) { Formations } else { Code }, &[Code, Formations, Log]);
            quarters([first, slot(&[Market, Chart(None)]), slot(&[Allocation]), slot(&[Blocking, Checker])])
        }
        (Phase::Deferred, true) => Rows(vec![
            (11, Columns(vec![(39, slot(&[Code])), (38, slot(&[Proposal])), (43, slot(&[Allocation]))])),
            (
                8,
                Columns(vec![
                    (39, slot(&[Reservations])),
                    (38, slot(&[Competition])),
                    (43, slot(&[Blocking, Checker])),
                ]),
            ),
            (14, Columns(vec![(77, slot(&[Log, Market])), (43, slot(&[Plane(None), Chart(None)]))])),
        ]),
        (Phase::Deferred, false) => {
            let front = match kind {
                Some(Kind::Reserve) => Reservations,
                Some(Kind::Compete | Kind::Bid | Kind::Settle) => Competition,
                _ => Proposal,
            };
            let working = slot_showing(front, &[Proposal, Reservations, Competition, Plane(None)]);
            quarters([
                slot(&[Code, Log, Market]),
                working,
                slot(&[Allocation, Chart(None)]),
                slot(&[Blocking, Checker]),
            ])
        }
        (Phase::Renegotiation, true) => Columns(vec![
            (39, Rows(vec![(10, slot(&[Code])), (12, slot(&[Allocation, Market])), (11, slot(&[Log]))])),
            (38, Rows(vec![(7, slot(&[Floors])), (15, slot(&[Deviations])), (11, slot(&[Blocking, Checker]))])),
            (43, Rows(vec![(22, slot(&[Plane(None)])), (11, slot(&[Chart(None)]))])),
        ]),
        (Phase::Renegotiation, false) => {
            let front = match kind {
                Some(Kind::Visit | Kind::Reserve | Kind::Floors | Kind::Stuck) => Floors,
                Some(Kind::Test | Kind::NoEquilibrium) => Deviations,
                _ => Blocking,
            };
            let working = slot_showing(front, &[Floors, Deviations, Blocking, Checker]);
            let picture = if matches!(kind, Some(Kind::Round | Kind::EndRound | Kind::Cycle | Kind::Audit)) {
                Allocation
            } else {
                Plane(None)
            };
            Columns(vec![
                (40, Rows(vec![(6, slot(&[Code, Log, Market])), (10, working)])),
                (40, slot_showing(picture, &[Plane(None), Allocation, Chart(None)])),
            ])
        }
    }
}

fn opening(is_roomy: bool) -> Arrangement {
    match is_roomy {
        true => Columns(vec![
            (1, Rows(vec![(2, slot(&[About])), (1, slot(&[Code]))])),
            (1, Rows(vec![(2, slot(&[Market, Allocation])), (1, slot(&[Blocking, Checker]))])),
        ]),
        false => Rows(vec![(1, slot(&[About, Code])), (1, slot(&[Market, Allocation, Blocking, Checker]))]),
    }
}

fn closing(scene: Scene<'_>, is_roomy: bool) -> Arrangement {
    let picture = if scene.run.phase() == Phase::Contracts { Hospitals } else { Chart(None) };
    match is_roomy {
        true => Rows(vec![
            (
                1,
                Columns(vec![
                    (1, slot(&[Allocation, Market])),
                    (1, Rows(vec![(2, slot(&[Checker])), (1, slot(&[Blocking]))])),
                ]),
            ),
            (1, Columns(vec![(1, slot(&[Log, Code])), (1, slot(&[picture]))])),
        ]),
        false => Rows(vec![(1, slot(&[Allocation, picture, Log, Market])), (1, slot(&[Checker, Blocking]))]),
    }
}

/// The graph keeps one large place throughout, with the tables beside it. Where both do not fit,
/// Irving's table matters more.
fn roommates(scene: Scene<'_>, is_roomy: bool) -> Arrangement {
    let run = scene.run;
    if run.phase() == Phase::Irving && !is_roomy && run.stage().odd_cycles().is_empty() && run.ending().is_none() {
        let beside = Rows(vec![(9, slot(&[Code])), (7, slot(&[Log, Allocation, Blocking, Checker]))]);
        return Columns(vec![(42, slot(&[Lists, Graph, Adjacency])), (38, beside)]);
    }
    let (table, working) = if run.phase() == Phase::Irving { (Lists, Log) } else { (Aspirations, Candidates) };
    let graph = slot(&[Graph, Adjacency]);
    let others = [Log, Allocation, Blocking, Checker, Market];
    let beside = match (run.stage().odd_cycles().is_empty(), run.ending().is_some(), is_roomy) {
        (false, _, true) => vec![(2, slot(&[table, Code])), (3, slot_showing(OddCycles, &others))],
        (false, _, false) => vec![(1, slot_showing(OddCycles, &[&[table, Code][..], &others].concat()))],
        (true, true, _) => vec![(1, slot(&[Allocation, table, Market])), (1, slot(&[Checker, Blocking, Log, Code]))],
        (true, false, true) => vec![(10, slot(&[Code])), (14, slot(&[table])), (9, slot_showing(working, &others))],
        (true, false, false) => {
            let is_moving = matches!(scene.event.map(Event::kind), Some(Kind::Direction | Kind::Move | Kind::Stop));
            let lower = if is_moving { working } else { Code };
            vec![(10, slot(&[table])), (6, slot_showing(lower, &[&[Code][..], &others].concat()))]
        }
    };
    Columns(vec![(if is_roomy { 76 } else { 47 }, graph), (if is_roomy { 44 } else { 33 }, Rows(beside))])
}

fn search(scene: Scene<'_>, is_roomy: bool) -> Arrangement {
    let run = scene.run;
    let (subject, behind): (_, &[PaneId]) = match (run.teams().is_some(), run.stage().odd_cycles().is_empty()) {
        (true, _) => (Core, &[Market]),
        (false, false) => (OddCycles, &[Graph, Adjacency, Market]),
        (false, true) => (Market, &[]),
    };
    let subject = slot_showing(subject, behind);
    let result = if run.ending().is_some() { slot(&[Checker, Blocking, Log]) } else { slot(&[Log, Blocking, Checker]) };
    match is_roomy {
        true => Columns(vec![
            (2, Rows(vec![(7, slot(&[Code])), (13, slot(&[Search])), (13, slot(&[Allocation]))])),
            (3, Rows(vec![(20, subject), (13, result)])),
        ]),
        false => quarters([slot(&[Search, Code]), subject, slot(&[Allocation]), result]),
    }
}

/// What a student needs to predict the next step, and nothing that shows it.
pub fn givens(scene: Scene<'_>) -> Arrangement {
    let working = match (scene.run.phase(), scene.event.map(Event::kind)) {
        (Phase::Aspirations, _) => return slot(&[Graph, Adjacency]),
        (Phase::Irving, _) => return slot(&[Lists]),
        (Phase::Deferred, Some(Kind::Take)) => Proposal,
        (Phase::Deferred, Some(Kind::Reserve)) => Reservations,
        _ => Allocation,
    };
    Rows(vec![(2, slot_showing(working, &[Allocation])), (3, slot(&[Market]))])
}

impl<P: Copy> Arrangement<P> {
    pub fn map<Q>(&self, convert: &impl Fn(P) -> Q) -> Arrangement<Q> {
        let parts = |parts: &[(u16, Self)]| parts.iter().map(|(size, part)| (*size, part.map(convert))).collect();
        match self {
            Self::Rows(rows) => Rows(parts(rows)),
            Self::Columns(columns) => Columns(parts(columns)),
            Self::Slot(panes) => Arrangement::Slot(panes.iter().map(|&pane| convert(pane)).collect()),
        }
    }
}
