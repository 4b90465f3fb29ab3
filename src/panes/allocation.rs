//! Who is with whom.

use super::{Fit, Link, Pane, Scene, Table, Tone, row};
use crate::algorithm::{Event, Kind, renegotiation};
use crate::explain::PairWords;
use crate::market::{AgentId, Allocation, Couple, PairId, PairMarket, Renegotiation};

enum Entry<'a> {
    /// The count is of the hospital's doctors, and is given on its first row.
    Together(&'a Couple, Option<usize>),
    Alone(AgentId),
}

pub fn allocation<'a>(scene: Scene<'a>, market: &'a PairMarket, allocation: &'a Allocation) -> Pane<'a> {
    let (w, agents) = (PairWords::new(market), &market.agents);
    let mut is_matched = vec![false; agents.len()];
    allocation.seated().flat_map(|(agents, _)| agents).for_each(|agent| is_matched[agent] = true);
    let couples = by_hospital(market, allocation);
    let mut entries: Vec<Entry<'_>> = Vec::with_capacity(agents.len());
    let mut teams = couples.chunk_by(|a, b| a.0 == b.0).peekable();
    let together =
        |team: &[(AgentId, _)], index: usize| Entry::Together(team[index].1, (index == 0).then_some(team.len()));
    for hospital in agents.hospitals() {
        match teams.next_if(|team| team[0].0 == hospital) {
            Some(team) => entries.extend((0..team.len()).map(|index| together(team, index))),
            None => entries.push(Entry::Alone(hospital)),
        }
    }
    entries.extend(teams.map(|team| together(team, 0)));
    entries.extend(agents.doctors().filter(|&agent| !is_matched[agent]).map(Entry::Alone));

    let changed = changed_pairs(scene, market.renegotiation);
    let chief_pair =
        scene.event.and_then(|event| event.pairs().into_iter().find(|&p| allocation.of_pair(market, p).is_some()));
    let in_play = scene.in_play();
    let follow = entries.iter().position(|entry| match (entry, chief_pair) {
        (Entry::Together(couple, _), Some(pair)) => couple.pair == pair,
        (Entry::Together(couple, taken), None) => {
            taken.is_some() && in_play.get(1).is_some_and(|&agent| market[couple.pair].agents[1] == agent)
        }
        (Entry::Alone(agent), _) => chief_pair.is_none() && in_play.last() == Some(agent),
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
        Entry::Together(Couple { pair, outcome }, taken) => {
            let ([first, second], [a, b]) = (w.both(*pair), outcome.payoffs.0.map(|payoff| w.num(payoff)));
            let play = w.play(*pair, &outcome.play);
            let row = match market.is_two_sided {
                true => row![
                    taken.map(|taken| seats(market[*pair].agents[1], taken)).unwrap_or_default(),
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
fn changed_pairs(scene: Scene<'_>, mode: Renegotiation) -> Vec<PairId> {
    let mut pairs = match scene.event {
        Some(Event::Renegotiation(renegotiation::Event::EndRound { moved, .. })) if mode == Renegotiation::Together => {
            moved.clone()
        }
        Some(Event::Renegotiation(renegotiation::Event::Move { couple, is_planned: false, .. })) => vec![couple.pair],
        Some(event) if matches!(event.kind(), Kind::Accept | Kind::Settle | Kind::Play) => event.pairs(),
        _ => Vec::new(),
    };
    pairs.sort_unstable();
    pairs
}

/// The couples with their second agents, grouped by hospital if there are any. This runs on every
/// frame, so it counts rather than sorts.
fn by_hospital<'a>(market: &PairMarket, allocation: &'a Allocation) -> Vec<(AgentId, &'a Couple)> {
    let seated = || allocation.seated().map(|([_, second], couple)| (second, couple));
    let mut couples: Vec<_> = seated().collect();
    if market.is_two_sided {
        let mut next = vec![0; market.agents.len() + 1];
        seated().for_each(|(hospital, _)| next[hospital.index() + 1] += 1);
        (1..next.len()).for_each(|index| next[index] += next[index - 1]);
        for (hospital, couple) in seated() {
            couples[next[hospital]] = (hospital, couple);
            next[hospital] += 1;
        }
    }
    couples
}
