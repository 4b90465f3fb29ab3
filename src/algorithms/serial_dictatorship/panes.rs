//! The lists with what is gone struck out, and the order of choosing.

use super::machine::SerialDictatorship;
use crate::algorithms::ranked::panes::{self, DOCTORS, HOSPITALS, Layout};
use crate::market::Role;
use crate::view::PaneId::{Allocation, Checker, Code};
use crate::view::panes::lists::ListMark;
use crate::view::words::Words;
use crate::view::{Arrangement, Displayed, Moment, Pane, PaneId, Room};

fn layout(moment: Moment<'_, SerialDictatorship>) -> Layout<'static> {
    Layout { picture: &[Allocation], history: None, beside: if moment.ending.is_some() { Checker } else { Code } }
}

impl Displayed for SerialDictatorship {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            DOCTORS => Some(lists(moment, Role::Doctor)),
            HOSPITALS => Some(lists(moment, Role::Hospital)),
            _ => None,
        }
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        layout(moment).essentials(moment)
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        layout(moment).arrangement(moment, room)
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        panes::givens()
    }
}

fn lists(moment: Moment<'_, SerialDictatorship>, role: Role) -> Pane<'_> {
    let SerialDictatorship { lists, seating, queue, .. } = moment.machine;
    let key = match role {
        Role::Doctor => "best first  [taken]  (gone)".into(),
        _ => format!("to choose: {}", Words::new(moment.market).names(queue.iter().copied())),
    };
    panes::lists(moment, lists, role, |owner, place| seating.mark(lists, owner, place).unwrap_or(ListMark::Open))
        .captioned(key)
}
