//! Where panes go, and the layouts that several machines share.

use Arrangement::{Columns, Rows};

use super::pane_id::PaneId::{
    self, About, Adjacency, Allocation, Blocking, Checker, Code, Graph, Log, Market, OddCycles,
};

/// Parts with their relative sizes.
#[derive(Clone, Debug)]
pub enum Arrangement<P = PaneId> {
    Rows(Vec<(u16, Self)>),
    Columns(Vec<(u16, Self)>),
    /// Rows, each as tall as its content. This many of the first are needed, and the rest show if there is room.
    Stack(Vec<Self>, usize),
    /// Panes that share one place. The first shows unless another has the focus.
    Slot(Vec<P>),
}

pub fn slot(panes: &[PaneId]) -> Arrangement {
    Arrangement::Slot(panes.to_vec())
}

/// A slot with `front` brought to the front.
pub fn slot_showing(front: PaneId, panes: &[PaneId]) -> Arrangement {
    let behind = panes.iter().copied().filter(|&pane| pane != front);
    Arrangement::Slot([front].into_iter().chain(behind).collect())
}

/// Two rows of two, which is what fits 80×24.
pub fn quarters([a, b, c, d]: [Arrangement; 4]) -> Arrangement {
    Rows(vec![(1, Columns(vec![(38, a), (42, b)])), (1, Columns(vec![(38, c), (42, d)]))])
}

impl<P: Copy> Arrangement<P> {
    /// Each place, with the panes that share it.
    pub fn slots(&self) -> Vec<&[P]> {
        match self {
            Self::Rows(parts) | Self::Columns(parts) => parts.iter().flat_map(|part| part.1.slots()).collect(),
            Self::Stack(parts, _) => parts.iter().flat_map(Self::slots).collect(),
            Self::Slot(panes) => vec![panes],
        }
    }

    /// Puts these behind the last pane that is sure to show.
    pub fn hide(&mut self, panes: Vec<P>) {
        match self {
            Self::Rows(parts) | Self::Columns(parts) => {
                parts.last_mut().into_iter().zip([panes]).for_each(|(last, panes)| last.1.hide(panes))
            }
            Self::Stack(parts, needed) => parts[*needed - 1].hide(panes),
            Self::Slot(own) => own.extend(panes),
        }
    }

    /// Puts this in front, at the top right.
    pub fn feature(&mut self, pane: P) {
        match self {
            Self::Rows(parts) => parts.iter_mut().take(1).for_each(|top| top.1.feature(pane)),
            Self::Columns(parts) => parts.iter_mut().rev().take(1).for_each(|right| right.1.feature(pane)),
            Self::Stack(parts, _) => parts[0].feature(pane),
            Self::Slot(own) => own.insert(0, pane),
        }
    }

    pub fn map<Q>(&self, convert: &impl Fn(P) -> Q) -> Arrangement<Q> {
        let parts = |parts: &[(u16, Self)]| parts.iter().map(|(size, part)| (*size, part.map(convert))).collect();
        match self {
            Self::Rows(rows) => Rows(parts(rows)),
            Self::Columns(columns) => Columns(parts(columns)),
            Self::Stack(parts, needed) => {
                Arrangement::Stack(parts.iter().map(|part| part.map(convert)).collect(), *needed)
            }
            Self::Slot(panes) => Arrangement::Slot(panes.iter().map(|&pane| convert(pane)).collect()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Room {
    /// About 80×24.
    Small,
    /// About 120×40.
    Large,
}

/// Before the first step.
pub fn opening(room: Room) -> Arrangement {
    match room {
        Room::Large => Columns(vec![
            (1, Rows(vec![(2, slot(&[About])), (1, slot(&[Code]))])),
            (1, Rows(vec![(2, slot(&[Market, Allocation])), (1, slot(&[Blocking, Checker]))])),
        ]),
        Room::Small => Rows(vec![(1, slot(&[About, Code])), (1, slot(&[Market, Allocation, Blocking, Checker]))]),
    }
}

/// Once the run has finished.
pub fn closing(picture: PaneId, room: Room) -> Arrangement {
    // No pane may stand in two places.
    let market = &[Market][..usize::from(picture != Market)];
    let verdict = Rows(vec![(2, slot(&[Checker])), (1, slot(&[Blocking]))]);
    match room {
        Room::Large => Rows(vec![
            (1, Columns(vec![(1, slot(&[&[Allocation], market].concat())), (1, verdict)])),
            (1, Columns(vec![(1, slot(&[Log, Code])), (1, slot(&[picture]))])),
        ]),
        Room::Small => {
            Rows(vec![(1, slot(&[&[Allocation, picture, Log], market].concat())), (1, slot(&[Checker, Blocking]))])
        }
    }
}

/// For a quiz: the market, under what the step has worked out.
pub fn beside_market(working: PaneId) -> Arrangement {
    Rows(vec![(2, slot_showing(working, &[Allocation])), (3, slot(&[Market]))])
}

/// For roommates: the graph keeps one large place throughout, with the tables beside it.
pub struct BesideGraph {
    pub table: PaneId,
    pub working: PaneId,
    /// Whether a small screen shows `working` in place of the pseudo-code.
    pub is_working: bool,
    pub has_odd_cycles: bool,
    pub has_ended: bool,
}

impl BesideGraph {
    pub fn arrangement(self, room: Room) -> Arrangement {
        let Self { table, working, .. } = self;
        let others = [Log, Allocation, Blocking, Checker, Market];
        let beside = match (self.has_odd_cycles, self.has_ended, room) {
            (true, true, Room::Small) => {
                vec![(1, slot_showing(Checker, &[&[OddCycles, table, Code][..], &others].concat()))]
            }
            (true, true, Room::Large) => {
                vec![(1, slot(&[Checker, Code])), (1, slot(&[OddCycles, table, Log, Allocation, Blocking, Market]))]
            }
            (true, _, Room::Large) => vec![(2, slot(&[table, Code])), (3, slot_showing(OddCycles, &others))],
            (true, _, Room::Small) => vec![(1, slot_showing(OddCycles, &[&[table, Code][..], &others].concat()))],
            (false, true, _) => {
                vec![(1, slot(&[Allocation, table, Market])), (1, slot(&[Checker, Blocking, Log, Code]))]
            }
            (false, false, Room::Large) => {
                vec![(10, slot(&[Code])), (14, slot(&[table])), (9, slot_showing(working, &others))]
            }
            (false, false, Room::Small) => {
                let lower = if self.is_working { working } else { Code };
                vec![(10, slot(&[table])), (6, slot_showing(lower, &[&[Code][..], &others].concat()))]
            }
        };
        let [left, right] = if room == Room::Large { [76, 44] } else { [47, 33] };
        Columns(vec![(left, slot(&[Graph, Adjacency])), (right, Rows(beside))])
    }
}
