//! The lists, the matching, and the pairs that could form next.

use super::machine::BlockingPairs;
use crate::algorithms::ranked::panes::{self, Layout, ShownAsLists};
use crate::market::{AgentId, PairId, Role};
use crate::text::grouped;
use crate::view::PaneId::{self, Allocation};
use crate::view::kinds::RankWords;
use crate::view::panes::lists::ListMark;
use crate::view::{Fit, Link, Moment, Pane, Table, Tone, row};

const CHOICES: PaneId = PaneId::first("choices");

impl ShownAsLists for BlockingPairs {
    fn lists(moment: Moment<'_, Self>, role: Role) -> Pane<'_> {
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

    fn layout(_: Moment<'_, Self>) -> Layout {
        Layout { picture: &[Allocation], history: None, beside: CHOICES }
    }

    fn other_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        (id == CHOICES).then(|| choices(moment))
    }
}

fn choices(Moment { market, machine, .. }: Moment<'_, BlockingPairs>) -> Pane<'_> {
    let pairs: Vec<PairId> = machine.blocking(market).collect();
    let title = format!("Blocking pairs ({}): Enter forms one", grouped(pairs.len() as u64));
    if pairs.is_empty() {
        return Pane::table("Blocking pairs (0)", Table::prose(vec![row!["No pair blocks."].marked('✓', Tone::Good)]));
    }
    let w = RankWords::new(market);
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], pairs.len(), move |index| {
        let [doctor, hospital] = market[pairs[index]].agents;
        let ranks = format!("{}, {}", w.own_rank(doctor, hospital), w.own_rank(hospital, doctor));
        row![w.pair(pairs[index]), ranks].linked(Link::Choice(pairs[index]))
    });
    Pane::table(title, table)
}
