//! Both sides' lists with names struck out, the matching and the rounds, and their layout.

use super::event::{Event, Proposal};
use super::machine::GaleShapley;
use crate::machine::MachineEvent;
use crate::market::{AgentId, Role};
use crate::text::{counted, grouped};
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, About, Blocking, Checker, Code, Log};
use crate::view::panes::Spotlight;
use crate::view::panes::lists::ListMark;
use crate::view::panes::matching::{PassingLine, matching};
use crate::view::words::{RankWords, Words};
use crate::view::{
    Cell, Displayed, Fit, Link, Moment, Pane, Picture, Room, Table, Tone, own_panes, row, slot, slot_showing,
};

/// Of a longer list, only the names near the action are shown. Its owner's page has them all.
const WHOLE_LIST: usize = 16;
const PROPOSALS_SHOWN: usize = 24;

own_panes! {
    GaleShapley:
    DOCTORS = PaneId::chief("lists") => |moment| lists(moment, Role::Doctor);
    HOSPITALS = PaneId::chief("other lists") => |moment| lists(moment, Role::Hospital);
    MATCHING = PaneId::own("matching") => drawing;
    ROUNDS = PaneId::own("rounds") => rounds;
}

impl Displayed for GaleShapley {
    fn arrangement(moment: Moment<'_, Self>, room: Room) -> Arrangement {
        let (agents, has_ended) = (&moment.market.agents, moment.ending.is_some());
        let longest = agents.people().max(agents.len() - agents.people());
        // Each list has a line, and the pane has a key and two borders.
        let height = |most: usize| longest.min(most) as u16 + 3;
        let lists = Columns(vec![(1, slot(&[DOCTORS])), (1, slot(&[HOSPITALS]))]);
        match room {
            Room::Small => {
                let front = if moment.is_start {
                    About
                } else if has_ended {
                    ROUNDS
                } else {
                    Code
                };
                let beside = slot_showing(front, &[Code, Blocking, ROUNDS, Log, Checker]);
                Rows(vec![(height(6), lists), (16 - height(6), Columns(vec![(38, slot(&[MATCHING])), (42, beside)]))])
            }
            Room::Large => {
                let (told, judged) = if moment.is_start {
                    (About, Blocking)
                } else {
                    (ROUNDS, if has_ended { Checker } else { Blocking })
                };
                let (height, rest) = (height(11).max(9), 34 - height(11).max(9));
                let left = Rows(vec![(1, slot(&[MATCHING])), (1, slot_showing(told, &[ROUNDS, Log]))]);
                let right = Rows(vec![(9, slot(&[Code])), (rest - 9, slot_showing(judged, &[Blocking, Checker]))]);
                Rows(vec![(height, lists), (rest, Columns(vec![(1, left), (1, right)]))])
            }
        }
    }

    fn givens(_: Moment<'_, Self>) -> Arrangement {
        Rows(vec![(1, slot(&[DOCTORS])), (1, slot(&[HOSPITALS]))])
    }

    fn picture(_: Moment<'_, Self>) -> Option<Picture> {
        None
    }
}

fn lists(moment: Moment<'_, GaleShapley>, role: Role) -> Pane<'_> {
    let (agents, in_play) = (&moment.market.agents, moment.in_play());
    let (side, chief) = (agents.side(role), in_play.iter().copied().find(|&agent| agents[agent].role == role));
    let first = side.start;
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], side.len(), move |index| {
        let owner = AgentId::new(first + index);
        let seats = match agents[owner].quota {
            1 => String::new(),
            quota => format!(" {}/{quota}", moment.machine.allocation().of_agent(moment.market, owner).count()),
        };
        row![format!("{}{seats}", agents.name(owner)), list(moment, owner, &in_play)]
            .changed_if(chief == Some(owner))
            .linked(Link::Agent(owner))
    });
    let key = if role == moment.machine.proposers().role() {
        "best first  [held]  (turned away)"
    } else {
        "name? awaits an answer"
    };
    Pane::table(agents.noun(role).heading(), table.following(chief.map(|agent| agent.index() - first))).captioned(key)
}

fn list(Moment { market, machine, .. }: Moment<'_, GaleShapley>, owner: AgentId, in_play: &[AgentId]) -> Cell {
    let (entries, is_proposer) = (machine.lists().of(owner), market.agents[owner].role == machine.proposers().role());
    let mark = |place: usize| {
        let other = entries[place].agent;
        let (proposal, place) = match is_proposer {
            true => (Proposal { from: owner, to: other }, place),
            false => (Proposal { from: other, to: owner }, machine.lists().place_there(owner, place) as usize),
        };
        match () {
            () if place >= machine.asked(proposal.from) => ListMark::Open,
            () if machine.pending() == Some(proposal) => ListMark::Offered,
            () if machine.allocation().has_together(owner, other) => ListMark::Held,
            () => ListMark::Struck,
        }
    };
    let is_shown = |place: usize| {
        entries.len() <= WHOLE_LIST
            || place == 0
            || is_proposer && place == machine.asked(owner)
            || mark(place) == ListMark::Held
            || in_play.contains(&owner) && in_play.contains(&entries[place].agent)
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

fn drawing(Moment { market, machine, event, .. }: Moment<'_, GaleShapley>) -> Pane<'_> {
    let Some(w) = RankWords::of(market) else { return Pane::waiting("Matching", "") };
    let line = |Proposal { from, to }, is_broken| Some(PassingLine { from, to, is_broken });
    let passing = match event {
        Some(&Event::Propose { proposal, .. }) => line(proposal, false),
        Some(&Event::Refuse { proposal, .. }) => line(proposal, true),
        Some(&Event::TradeUp { proposal, dropped }) => line(Proposal { from: dropped.agent, ..proposal }, true),
        _ => None,
    };
    let spotlight =
        event.map(|event| Spotlight { subject: event.subject(market), role: event.kind().role }).unwrap_or_default();
    let pane = matching(w, machine.allocation(), &spotlight, passing);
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
            let losers = shown.filter_map(|past| Some(w.name(past.turned_away?).to_owned()));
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
