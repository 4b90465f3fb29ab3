//! Who is with whom.

use std::num::NonZeroU32;

use super::tone::Tone;
use super::{Fit, Link, Pane, Row, Scene, Table, row};
use crate::algorithms::{Event, Kind, renegotiation};
use crate::explain::PairWords;
use crate::market::{AgentId, Allocation, Couple, Groups, PairId, PairMarket, RenegotiationMode};

/// Small, since every frame makes one for each agent.
#[derive(Clone, Copy)]
enum Entry {
    /// A couple by its first agent. The count is of the hospital's doctors, given on its first row.
    Together(AgentId, Option<NonZeroU32>),
    Alone(AgentId),
}

/// Each hospital with its doctors, or else each couple of roommates; then everyone single.
fn entries(market: &PairMarket, allocation: &Allocation) -> Vec<Entry> {
    let agents = &market.agents;
    let teams = Groups::of(agents.len(), allocation.seated().map(|([first, second], _)| (second, first)));
    let mut entries = Vec::with_capacity(agents.len());
    for hospital in agents.hospitals() {
        let mut taken = NonZeroU32::new(teams[hospital].len() as u32);
        entries.extend(taken.is_none().then_some(Entry::Alone(hospital)));
        entries.extend(teams[hospital].iter().map(|&doctor| Entry::Together(doctor, taken.take())));
    }
    if !market.is_two_sided {
        entries.extend(allocation.seated().map(|([first, _], _)| Entry::Together(first, None)));
    }
    let is_single = |&agent: &AgentId| allocation.second_of(agent).is_none() && teams[agent].is_empty();
    entries.extend(agents.doctors().filter(is_single).map(Entry::Alone));
    entries
}

pub fn allocation<'a>(scene: Scene<'a>, market: &'a PairMarket, allocation: &'a Allocation) -> Pane<'a> {
    let (w, agents, entries) = (PairWords::new(market), &market.agents, entries(market, allocation));
    let changed = changed_pairs(scene, market.renegotiation);
    let chief_pair =
        scene.event.and_then(|event| event.pairs().into_iter().find(|&p| allocation.of_pair(market, p).is_some()));
    let in_play = scene.in_play();
    let chief = chief_pair.map(|pair| market[pair].first());
    let follow = entries.iter().position(|&entry| match entry {
        Entry::Together(first, _) if chief.is_some() => chief == Some(first),
        Entry::Together(first, taken) => {
            (taken.is_some() || !market.is_two_sided) && allocation.second_of(first) == in_play.get(1).copied()
        }
        Entry::Alone(agent) => chief.is_none() && in_play.last() == Some(&agent),
    });

    let headings = if market.is_two_sided { ["hospital", "doctor"] } else { ["agent", "with"] };
    let columns = [
        (headings[0], Fit::Name),
        ("pay", Fit::Number),
        (headings[1], Fit::Name),
        ("pay", Fit::Number),
        ("play", Fit::Text),
    ];
    let seats = move |hospital, taken| format!("{} {taken}/{}", w.name(hospital), agents[hospital].quota);
    let table = Table::lazy(&columns, entries.len(), move |index| match entries[index] {
        Entry::Together(first, taken) => {
            let Some(Couple { pair, outcome }) = allocation.led_by(first) else { return Row::blank() };
            let ([first, second], [a, b]) = (w.both(*pair), outcome.payoffs.0.map(|payoff| w.num(payoff)));
            let play = w.play(*pair, &outcome.play);
            let row = match market.is_two_sided {
                true => row![
                    taken.map(|taken| seats(market[*pair].hospital(), taken.get())).unwrap_or_default(),
                    b,
                    first,
                    a,
                    play
                ],
                false => row![first, a, second, b, play],
            };
            row.changed_if(changed.binary_search(pair).is_ok()).linked(Link::Pair(*pair))
        }
        Entry::Alone(agent) => {
            let (name, irp) = (w.name(agent), w.num(agents[agent].irp));
            let row = match (agents.is_hospital(agent), market.is_two_sided) {
                (true, _) => row![seats(agent, 0), "", "empty", "", ""],
                (false, true) => row!["single", "", name, irp, ""],
                (false, false) => row![name, irp, "single", "", ""],
            };
            row.toned(Tone::Faint).linked(Link::Agent(agent))
        }
    });
    Pane::table("Allocation", table.following(follow))
}

/// The couples that this step formed or moved, sorted.
fn changed_pairs(scene: Scene<'_>, mode: RenegotiationMode) -> Vec<PairId> {
    let mut pairs = match scene.event {
        Some(Event::Renegotiation(renegotiation::Event::EndRound { moved, .. }))
            if mode == RenegotiationMode::Together =>
        {
            moved.clone()
        }
        Some(Event::Renegotiation(renegotiation::Event::Move { couple, is_planned: false, .. })) => vec![couple.pair],
        Some(event) if matches!(event.kind(), Kind::Accept | Kind::Settle | Kind::Play) => event.pairs(),
        _ => Vec::new(),
    };
    pairs.sort_unstable();
    pairs
}
