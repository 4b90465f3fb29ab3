//! Both sides' lists with marks on them, and the layout round them.

use super::lists::{StrictLists, UNLISTED};
use super::seating::Seating;
use crate::machine::{Standing, StateMachine};
use crate::market::{AgentId, PairMarket, RankedMarket, Role};
use crate::text::grouped;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, About, Allocation, Blocking, Checker, Code, Log};
use crate::view::panes::lists::ListMark;
use crate::view::words::Words;
use crate::view::{
    Cell, Displayed, Fit, Link, Moment, Pane, Room, Table, Tone, across, row, rows, side_by_side, slot, slot_showing,
};

pub const DOCTORS: PaneId = PaneId::chief("lists");
pub const HOSPITALS: PaneId = PaneId::chief("other lists");
/// Of a longer list, only the names near the action are shown. Its owner's page has them all.
const WHOLE_LIST: usize = 16;

/// All that most machines on lists need to say to be [`Displayed`].
pub trait ShownAsLists: StateMachine<Market = RankedMarket> {
    /// One side's lists, marked with what the machine has done.
    fn lists(moment: Moment<'_, Self>, role: Role) -> Pane<'_>;

    fn layout(moment: Moment<'_, Self>) -> Layout {
        Layout::around(&[Allocation], moment)
    }

    /// Fills any other pane of its own that the layout names.
    fn other_pane(_: Moment<'_, Self>, _: PaneId) -> Option<Pane<'_>> {
        None
    }

    /// What stands beside a question.
    fn givens() -> Arrangement {
        both_sides()
    }
}

impl<M: ShownAsLists> Displayed for M {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            DOCTORS => Some(M::lists(moment, Role::Doctor)),
            HOSPITALS => Some(M::lists(moment, Role::Hospital)),
            _ => M::other_pane(moment, id),
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        M::layout(moment).essentials(moment)
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        M::layout(moment).arrangement(moment, room)
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        <M as ShownAsLists>::givens()
    }
}

/// The lists on top, and a picture below.
pub struct Layout {
    /// The first shows, and the rest are behind it.
    pub picture: &'static [PaneId],
    /// What a large screen shows under the picture, if it has room for anything.
    pub history: Option<PaneId>,
    /// What stands beside the picture, once the run has begun.
    pub beside: PaneId,
}

impl Layout {
    /// With the pseudo-code beside the picture, and at the end the checker.
    pub fn around<M: StateMachine>(picture: &'static [PaneId], moment: Moment<'_, M>) -> Self {
        Self { picture, history: None, beside: if moment.ending.is_some() { Checker } else { Code } }
    }

    pub fn essentials<M: StateMachine>(self, moment: Moment<'_, M>) -> Arrangement {
        let beside = self.beside;
        let history = self.history.filter(|&history| history != beside).map(|history| slot(&[history]));
        let lists = side_by_side(slot(&[DOCTORS]), slot(&[HOSPITALS]));
        match moment.is_start {
            // There may be a choice to make before the first step.
            true if beside != Code && self.history.is_none() => rows([slot(&[About]), lists, slot(&[beside])], []),
            true => rows([slot(&[About]), lists], [across(Allocation, Code)]),
            false => {
                let needed = [lists, Columns(vec![(38, slot(self.picture)), (42, slot(&[beside]))])];
                Arrangement::Stack(needed.into_iter().chain(history).collect(), 2)
            }
        }
    }

    pub fn arrangement<M: StateMachine<Market = RankedMarket>>(self, moment: Moment<'_, M>, room: Room) -> Arrangement {
        let agents = &moment.market.agents;
        let longest = agents.people().max(agents.len() - agents.people());
        // Each list has a line, and the pane has a key and two borders.
        let height = |most: usize| longest.min(most) as u16 + 3;
        let (lists, picture) = (Columns(vec![(1, slot(&[DOCTORS])), (1, slot(&[HOSPITALS]))]), slot(self.picture));
        let told = |others: &[PaneId]| [self.history.as_slice(), others].concat();
        if room == Room::Small {
            let front = if moment.is_start { About } else { self.beside };
            let own = [self.beside]
                .into_iter()
                .filter(|pane| ![Code, Blocking, Checker].contains(pane) && Some(*pane) != self.history);
            let beside = slot_showing(front, &[vec![Code, Blocking], own.collect(), told(&[Log, Checker])].concat());
            return Rows(vec![(height(6), lists), (16 - height(6), Columns(vec![(38, picture), (42, beside)]))]);
        }
        let judged = match self.beside {
            beside if beside != Code && Some(beside) != self.history => beside,
            _ if moment.ending.is_some() => Checker,
            _ => Blocking,
        };
        let (height, rest) = (height(11).max(9), 34 - height(11).max(9));
        let (left, behind) = match (self.history, moment.is_start) {
            (_, true) => (Rows(vec![(1, picture), (1, slot_showing(About, &told(&[Log])))]), vec![Blocking, Checker]),
            (Some(history), _) => (Rows(vec![(1, picture), (1, slot(&[history, Log]))]), vec![Blocking, Checker]),
            (None, _) => (picture, vec![Blocking, Checker, Log]),
        };
        let right = Rows(vec![(9, slot(&[Code])), (rest - 9, slot_showing(judged, &behind))]);
        Rows(vec![(height, lists), (rest, Columns(vec![(1, left), (1, right)]))])
    }
}

impl Seating {
    /// How a name stands on a list, unless it is still to be had.
    pub fn mark(&self, lists: &StrictLists, owner: AgentId, place: usize) -> Option<ListMark> {
        let other = lists.of(owner)[place].agent;
        let is_gone = self.free(other) == 0 || other > owner && lists.place_there(owner, place) == UNLISTED;
        if self.allocation.has_together(owner, other) {
            Some(ListMark::Held)
        } else {
            is_gone.then_some(ListMark::Struck)
        }
    }
}

pub fn both_sides() -> Arrangement {
    Rows(vec![(1, slot(&[DOCTORS])), (1, slot(&[HOSPITALS]))])
}

/// One side's lists. `mark` is given an owner and a place on its list.
pub fn lists<'a, M: StateMachine<Market = RankedMarket>>(
    moment: Moment<'a, M>,
    lists: &'a StrictLists,
    role: Role,
    mark: impl Fn(AgentId, usize) -> ListMark + 'a,
) -> Pane<'a> {
    let (agents, in_play, standing) = (&moment.market.agents, moment.in_play(), moment.machine.standing(moment.market));
    let (side, chief) = (agents.side(role), in_play.iter().copied().find(|&agent| agents[agent].role == role));
    let first = side.start;
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], side.len(), move |index| {
        let owner = AgentId::new(first + index);
        let name = Words::new(moment.market).with_seats(owner, Standing::partners(standing, owner).len());
        let list = list(moment.market, lists, owner, &in_play, |place| mark(owner, place));
        row![name, list].changed_if(chief == Some(owner)).linked(Link::Agent(owner))
    });
    Pane::table(agents.noun(role).heading(), table.following(chief.map(|agent| agent.index() - first)))
}

fn list(
    market: &PairMarket,
    lists: &StrictLists,
    owner: AgentId,
    in_play: &[AgentId],
    mark: impl Fn(usize) -> ListMark,
) -> Cell {
    let (entries, near) = (lists.of(owner), &in_play[..in_play.len().min(WHOLE_LIST)]);
    let is_shown = |place: usize| {
        entries.len() <= WHOLE_LIST
            || place == 0
            || !matches!(mark(place), ListMark::Open | ListMark::Struck)
            || near.contains(&owner) && near.contains(&entries[place].agent)
    };
    let (mut spans, mut next) = (Vec::new(), 0);
    let gap = |skipped: usize| {
        (skipped > 0)
            .then(|| [(format!("…{}…", grouped(skipped as u64)), Tone::Faint), (" ".into(), Tone::Plain)])
            .into_iter()
            .flatten()
    };
    for place in (0..entries.len()).filter(|&place| is_shown(place)) {
        let is_tied =
            entries.get(place + 1).is_some_and(|after| after.rank == entries[place].rank && is_shown(place + 1));
        spans.extend(gap(place - next));
        spans.extend([
            mark(place).on(market.agents.name(entries[place].agent)),
            (if is_tied { "=" } else { " " }.into(), Tone::Plain),
        ]);
        next = place + 1;
    }
    spans.extend(gap(entries.len() - next));
    spans.pop();
    Cell::Spans(spans)
}
