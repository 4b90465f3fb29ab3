//! The lists, the matching, and the pairs that could form next.

use super::machine::BlockingPairs;
use crate::algorithms::ranked::panes::{self, DOCTORS, HOSPITALS, Layout};
use crate::market::{AgentId, PairId, Role};
use crate::text::grouped;
use crate::view::PaneId::{self, Allocation};
use crate::view::panes::lists::ListMark;
use crate::view::words::RankWords;
use crate::view::{Arrangement, Displayed, Fit, Link, Moment, Pane, Room, Table, Tone, row};

const CHOICES: PaneId = PaneId::first("choices");

fn layout(_: Moment<'_, BlockingPairs>) -> Layout<'static> {
    Layout { picture: &[Allocation], history: None, beside: CHOICES }
}

impl Displayed for BlockingPairs {
    fn own_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            DOCTORS => Some(lists(moment, Role::Doctor)),
            HOSPITALS => Some(lists(moment, Role::Hospital)),
            CHOICES => Some(choices(moment)),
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

fn lists(moment: Moment<'_, BlockingPairs>, role: Role) -> Pane<'_> {
    let BlockingPairs { lists, book, .. } = moment.machine;
    let mark = move |owner: AgentId, place: usize| {
        if book.allocation().has_together(owner, lists.of(owner)[place].agent) {
            ListMark::Held
        } else {
            ListMark::Open
        }
    };
    panes::lists(moment, lists, role, mark).captioned("best first  [partner]")
}

fn choices(Moment { market, machine, .. }: Moment<'_, BlockingPairs>) -> Pane<'_> {
    let pairs: Vec<PairId> = machine.blocking(market).collect();
    let title = format!("Blocking pairs ({}): Enter forms one", grouped(pairs.len() as u64));
    let Some(w) = RankWords::of(market).filter(|_| !pairs.is_empty()) else {
        return Pane::table("Blocking pairs (0)", Table::prose(vec![row!["No pair blocks."].marked('✓', Tone::Good)]));
    };
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], pairs.len(), move |index| {
        let [doctor, hospital] = market[pairs[index]].agents;
        let ranks = format!("{}, {}", w.own_rank(doctor, hospital), w.own_rank(hospital, doctor));
        row![w.pair(pairs[index]), ranks].linked(Link::Choice(pairs[index]))
    });
    Pane::table(title, table)
}
