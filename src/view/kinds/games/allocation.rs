//! Who is with whom.

use std::num::NonZeroU32;

use crate::machine::EventRole;
use crate::market::{AgentId, Allocation, Couple, Groups, PairMarket, Role};
use crate::view::panes::Spotlight;
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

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

pub fn allocation<'a>(market: &'a PairMarket, allocation: &'a Allocation, spotlight: &Spotlight) -> Pane<'a> {
    let (w, agents, entries) = (PairWords::new(market), &market.agents, entries(market, allocation));
    let (pairs, in_play) = (&spotlight.subject.pairs, &spotlight.subject.agents);
    let mut changed = if spotlight.role.contains(EventRole::CHANGES_PARTNERS) { pairs.clone() } else { Vec::new() };
    changed.sort_unstable();
    let chief_pair = pairs.iter().copied().find(|&pair| allocation.of_pair(market, pair).is_some());
    let chief = chief_pair.map(|pair| market[pair].first());
    let follow = entries.iter().position(|&entry| match entry {
        Entry::Together(first, _) if chief.is_some() => chief == Some(first),
        Entry::Together(first, taken) => {
            (taken.is_some() || !market.is_two_sided) && allocation.second_of(first) == in_play.get(1).copied()
        }
        Entry::Alone(agent) => chief.is_none() && in_play.last() == Some(&agent),
    });

    let headings = if market.is_two_sided { [w.noun(Role::Hospital), w.noun(Role::Doctor)] } else { ["agent", "with"] };
    let columns = [
        (headings[0], Fit::Name),
        ("gets", Fit::Number),
        (headings[1], Fit::Name),
        ("gets", Fit::Number),
        ("play", Fit::Aside),
    ];
    let table = Table::lazy(&columns, entries.len(), move |index| match entries[index] {
        Entry::Together(first, taken) => {
            let Some(Couple { pair, outcome }) = allocation.led_by(first) else { return Row::blank() };
            let ([first, second], [a, b]) = (w.labels(*pair), outcome.payoffs.0.map(|payoff| w.num(payoff)));
            let play = w.play(*pair, &outcome.play);
            let row = match market.is_two_sided {
                true => row![
                    taken.map(|taken| w.with_seats(market[*pair].hospital(), taken.get() as usize)).unwrap_or_default(),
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
            let (name, irp) = (agents.name(agent), w.num(agents[agent].irp));
            let row = match (agents.is_hospital(agent), market.is_two_sided) {
                (true, _) => row![w.with_seats(agent, 0), w.num(allocation.payoff(market, agent)), "empty", "", ""],
                (false, true) => row!["single", "", name, irp, ""],
                (false, false) => row![name, irp, "single", "", ""],
            };
            row.toned(Tone::Faint).linked(Link::Agent(agent))
        }
    });
    Pane::table("Allocation", table.following(follow))
}
