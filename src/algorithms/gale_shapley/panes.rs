//! Both sides' lists with names struck out, the matching and the rounds, and their layout.

use super::event::{Event, Proposal};
use super::machine::GaleShapley;
use crate::algorithms::ranked::panes::{self, Layout, ShownAsLists};
use crate::market::{AgentId, Role};
use crate::text::{counted, grouped};
use crate::view::PaneId::{self, Code};
use crate::view::kinds::{PassingLine, RankWords, matching};
use crate::view::panes::lists::ListMark;
use crate::view::words::Words;
use crate::view::{Fit, Moment, Pane, Table, Tone, row};

const PROPOSALS_SHOWN: usize = 24;

const MATCHING: PaneId = PaneId::own("matching");
const ROUNDS: PaneId = PaneId::own("rounds");

impl ShownAsLists for GaleShapley {
    fn lists(moment: Moment<'_, Self>, role: Role) -> Pane<'_> {
        let (machine, is_proposer) = (moment.machine, role == moment.machine.proposers().role());
        let mark = move |owner: AgentId, place: usize| {
            let other = machine.lists().of(owner)[place].agent;
            let (proposal, place) = match is_proposer {
                true => (Proposal { from: owner, to: other }, place),
                false => (Proposal { from: other, to: owner }, machine.lists().place_there(owner, place) as usize),
            };
            match () {
                () if is_proposer && place == machine.asked(owner) => ListMark::Next,
                () if place >= machine.asked(proposal.from) => ListMark::Open,
                () if machine.pending() == Some(proposal) => ListMark::Offered,
                () if machine.allocation().has_together(owner, other) => ListMark::Held,
                () => ListMark::Struck,
            }
        };
        let key = if is_proposer { "best first  [held]  (turned away)" } else { "name? awaits an answer" };
        panes::lists(moment, machine.lists(), role, mark).captioned(key)
    }

    fn layout(moment: Moment<'_, Self>) -> Layout {
        let beside = if moment.ending.is_some() { ROUNDS } else { Code };
        Layout { picture: &[MATCHING], history: Some(ROUNDS), beside }
    }

    fn other_pane(moment: Moment<'_, Self>, id: PaneId) -> Option<Pane<'_>> {
        match id {
            MATCHING => Some(drawing(moment)),
            ROUNDS => Some(rounds(moment).keeping(4)),
            _ => None,
        }
    }
}

fn drawing(moment: Moment<'_, GaleShapley>) -> Pane<'_> {
    let Moment { market, machine, event, .. } = moment;
    let w = RankWords::new(market);
    let line = |Proposal { from, to }, is_broken| Some(PassingLine { from, to, is_broken });
    let passing = match event {
        Some(&Event::Propose { proposal, .. }) => line(proposal, false),
        Some(&Event::Refuse { proposal, .. }) => line(proposal, true),
        Some(&Event::TradeUp { proposal, dropped }) => line(Proposal { from: dropped.agent, ..proposal }, true),
        _ => None,
    };
    let pane = matching(w, machine.allocation(), &moment.spotlight(), passing);
    match machine.queue().is_empty() {
        true => pane,
        false => pane.captioned(format!("waiting: {}", w.names(machine.queue().iter().copied()))),
    }
}

fn rounds(Moment { market, machine, ending, .. }: Moment<'_, GaleShapley>) -> Pane<'_> {
    let (w, history, count) = (Words::new(market), machine.history(), machine.round() as usize);
    if count == 0 {
        return Pane::waiting("Rounds", "Each round's proposals, and who was turned away.");
    }
    let table = Table::lazy(
        &[("", Fit::Number), ("proposals", Fit::Prose), ("turned away", Fit::Prose)],
        count,
        move |index| {
            let all = history.of_round(index as u64 + 1);
            let shown = (all.end - all.len().min(PROPOSALS_SHOWN)..all.end).map(|index| history.get(index));
            let line = |names: Vec<String>| match (all.len().saturating_sub(PROPOSALS_SHOWN), names.join(", ")) {
                (0, names) => names,
                (_, names) => format!("… {names}"),
            };
            let proposals =
                shown.clone().map(|past| format!("{}→{}", w.name(past.proposal.from), w.name(past.proposal.to)));
            let losers = shown.filter_map(|past| Some(w.label(past.turned_away?).to_owned()));
            let total = if all.len() > PROPOSALS_SHOWN {
                format!(" ({} in all)", grouped(all.len() as u64))
            } else {
                String::new()
            };
            row![(index + 1).to_string(), line(proposals.collect()) + &total, line(losers.collect())]
                .toned(if index + 1 == count && ending.is_none() { Tone::Strong } else { Tone::Plain })
        },
    );
    Pane::table(format!("Rounds ({})", counted(history.len(), "proposal")), table.following(Some(count - 1)))
}
