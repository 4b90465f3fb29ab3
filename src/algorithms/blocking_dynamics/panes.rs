//! The teams formed so far, and the layout.

use super::event::Event;
use super::machine::Dynamics;
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, Allocation, Blocking, Chart, Checker, Code, Log, Market};
use crate::view::kinds::TeamWords;
use crate::view::kinds::team_row;
use crate::view::{Displayed, Fit, Moment, Pane, Room, Table, Tone, opening, quarters, row, slot, slot_showing};
use crate::view::{across, rows};

const FORMED: PaneId = PaneId::own("formed");

impl Displayed for Dynamics {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        (id == FORMED).then(|| formations(moment).keeping(7))
    }

    fn essentials(moment: Moment<'_, Self>) -> Arrangement {
        let picture = if matches!(moment.event, Some(Event::Cycle { .. })) { FORMED } else { Blocking };
        match moment.is_start {
            true => moment.view().first_screen(),
            false => rows([across(Market, Allocation), across(Code, picture)], []),
        }
    }

    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        match room {
            _ if moment.is_start => opening(room),
            Room::Large => {
                let working = Rows(vec![(1, slot(&[Code])), (2, slot(&[FORMED]))]);
                Rows(vec![
                    (3, Columns(vec![(40, working), (40, slot(&[Allocation])), (40, slot(&[Blocking, Checker]))])),
                    (2, Columns(vec![(80, slot(&[Log, Chart(None)])), (40, slot(&[Market]))])),
                ])
            }
            Room::Small => {
                let front = if matches!(moment.event, Some(Event::Cycle { .. })) { FORMED } else { Code };
                let first = slot_showing(front, &[Code, FORMED, Log]);
                quarters([first, slot(&[Market, Chart(None)]), slot(&[Allocation]), slot(&[Blocking, Checker])])
            }
        }
    }
}

/// Every team that has formed, with a cycle's lap bracketed.
fn formations(moment: Moment<'_, Dynamics>) -> Pane<'_> {
    let (w, machine) = (TeamWords::new(moment.market), moment.machine);
    let (formed, lap) = (machine.formed(), machine.lap().len());
    let table = Table::lazy(&[("", Fit::Text)], formed.len(), move |index| {
        let row = row![w.team(formed[index])].linked(team_row(w, formed[index]).link);
        match formed.len() - index {
            left if left > lap => row,
            left if left == lap => row.marked('╭', Tone::Bad),
            1 => row.marked('╰', Tone::Bad),
            _ => row.marked('│', Tone::Bad),
        }
    });
    let pane = Pane::table(
        if lap > 0 { "Teams formed: a cycle" } else { "Teams formed" },
        table.following(formed.len().checked_sub(1)),
    );
    if lap > 0 { pane.captioned("The bracketed teams form again and again.") } else { pane }
}
