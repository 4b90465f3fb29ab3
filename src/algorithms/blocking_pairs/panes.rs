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
        (id == CHOICES).then(|| choices(moment).keeping(6))
    }
}

fn choices(Moment { market, machine, .. }: Moment<'_, BlockingPairs>) -> Pane<'_> {
    let pairs: Vec<PairId> = machine.blocking(market).collect();
    let title = format!("Blocking pairs ({}): Enter forms one", grouped(pairs.len() as u64));
    if pairs.is_empty() {
        return Pane::table("Blocking pairs (0)", Table::prose(vec![row!["No pair blocks."].marked('✓', Tone::Good)]));
    }
    let w = RankWords::new(market);
    let [first, second] =
        [Role::Doctor, Role::Hospital].map(|role| (market.agents.noun(role).one.as_str(), Fit::Number));
    let columns = [("", Fit::Name), first, second];
    let table = Table::lazy(&columns, pairs.len(), move |index| {
        let [doctor, hospital] = market[pairs[index]].agents;
        let room = |agent: AgentId, other: AgentId| {
            let worst = w.least_liked(machine.book.allocation(), agent);
            format!("{} → {}", worst.map_or("free".into(), |worst| w.rank(agent, worst)), w.rank(agent, other))
        };
        row![w.pair(pairs[index]), room(doctor, hospital), room(hospital, doctor)].linked(Link::Choice(pairs[index]))
    });
    Pane::table(title, table)
}
