//! Which panes each phase shows, and where.

use super::PaneId::{
    About, Agent, Allocation, Blocking, Chart, Checker, Code, Competition, Deviations, Floors, Game, Log, Market,
    Plane, Proposal, Reservations,
};
use super::{Link, PaneId, Scene};
use crate::algorithm::{Ending, Event, Kind, Phase};

/// Parts with their relative sizes.
#[derive(Clone, Debug)]
pub enum Arrangement<P = PaneId> {
    Rows(Vec<(u16, Self)>),
    Columns(Vec<(u16, Self)>),
    /// Panes that share one place. The first shows unless another has the focus.
    Slot(Vec<P>),
}

use Arrangement::{Columns, Rows};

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
    let run = scene.run();
    let kind = scene.event().map(Event::kind);
    match (run.phase(), is_roomy) {
        _ if run.steps() == 0 => opening(is_roomy),
        _ if run.ending() == Some(Ending::Finished) => closing(is_roomy),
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

fn closing(is_roomy: bool) -> Arrangement {
    match is_roomy {
        true => Rows(vec![
            (
                1,
                Columns(vec![
                    (1, slot(&[Allocation, Market])),
                    (1, Rows(vec![(2, slot(&[Checker])), (1, slot(&[Blocking]))])),
                ]),
            ),
            (1, Columns(vec![(1, slot(&[Log, Code])), (1, slot(&[Chart(None)]))])),
        ]),
        false => Rows(vec![(1, slot(&[Allocation, Chart(None), Log, Market])), (1, slot(&[Checker, Blocking]))]),
    }
}

/// The page that Enter opens on an agent or a pair.
pub fn inspection(link: Link, _market: &crate::market::Market) -> Arrangement {
    let (facts, picture) = match link {
        Link::Agent(agent) => (Agent(agent), Chart(Some(agent))),
        Link::Pair(pair) => (Game(pair), Plane(Some(pair))),
        Link::Step(_) => (Log, Code),
    };
    Columns(vec![(1, slot(&[facts])), (1, slot(&[picture]))])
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
