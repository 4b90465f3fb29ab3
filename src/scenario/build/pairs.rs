//! Builds a `TwoSided` or `Roommates` market.

use std::sync::Arc;

use super::keys::{key_agents, unordered};
use super::{Faults, Place, bonds, games, rankings, start};
use crate::game::{Game, Payoffs, Transfer};
use crate::market::{AgentId, Agents, Allocation, Pair, PairMarket, Rankings, Role};
use crate::scenario::document::{Document, Number, ScenarioKind};
use crate::text::counted;

pub fn build(
    document: &Document,
    lists: Option<&Arc<Rankings>>,
    agents: Agents,
    faults: &mut Faults,
) -> (PairMarket, Option<Allocation>) {
    let commitment = document.commitment.unwrap_or(true);
    let mut pairs = written_pairs(document, &agents, commitment, faults);
    if let Some(rows) = &document.surplus {
        pairs = with_surpluses(pairs, rows, &agents, commitment, faults);
    }
    let (lists, bonds, ranked) = rankings::read(document, lists, &agents, &pairs, faults);
    let has_lists = bonds::field(document).is_some() || document.everyone().any(|agent| agent.prefers.is_some());
    let has_only_lists = pairs.is_empty() && has_lists;
    if pairs.is_empty() {
        pairs = ranked;
    } else if !ranked.is_empty() {
        pairs.extend(ranked);
        pairs.sort_by_key(|pair| unordered(pair.agents));
    }

    let scale = pairs.iter().map(|pair| pair.game.scale()).fold(start::scale(document), f64::max);
    let precision = super::precision(document, &agents, scale, faults);
    let ranks_count = precision.gains(1.0, agents.ids().map(|agent| agents[agent].irp).fold(0.0, f64::max));
    let has_irps = agents.ids().any(|agent| agents[agent].irp != 0.0);
    if let Some(field) = bonds::field(document).filter(|_| has_irps || !ranks_count) {
        faults.error(Place::top(field), format!("{field} need plain lists, with no irp and no epsilon of 1 or more"));
    }
    let mut market = PairMarket::new(agents, pairs, precision, document.kind == ScenarioKind::TwoSided);
    market.rankings = (has_only_lists && ranks_count).then_some(lists);
    (market.households, market.supervisors) = (bonds.households, bonds.supervisors);
    market.commitment = commitment;
    market.is_as_printed = document.as_printed.unwrap_or(false);
    market.renegotiation = document.renegotiation.unwrap_or_default();
    let start = document.start.as_ref().map(|entries| start::allocation(entries, &market, faults));
    (market, start)
}

/// The pairs of `games`, sorted.
fn written_pairs(document: &Document, agents: &Agents, commitment: bool, faults: &mut Faults) -> Vec<Pair> {
    let list = Place::top("games");
    let is_two_sided = document.kind == ScenarioKind::TwoSided;
    let mut pairs = Vec::with_capacity(document.games.0.len());
    let mut keys = Vec::with_capacity(document.games.0.len());
    for (index, (key, entry)) in document.games.0.iter().enumerate() {
        let ids = key_agents(key, agents, is_two_sided, list.item(index), faults);
        let game = games::game(entry, commitment, list.value(index), faults);
        if let Some(agents) = ids {
            keys.push((unordered(agents), index));
            // A faulty game still holds its pair's place, so that no second error follows from it.
            pairs.push(Pair { agents, game: game.unwrap_or(Game::fixed(Payoffs([f64::NAN; 2]))) });
        }
    }
    keys.sort_unstable();
    for repeat in keys.windows(2).filter(|keys| keys[0].0 == keys[1].0) {
        let (a, b) = &document.games.0[repeat[1].1].0;
        faults.error(list.item(repeat[1].1), format!("the pair (\"{a}\", \"{b}\") is given twice"));
    }
    pairs.sort_unstable_by_key(|pair| unordered(pair.agents));
    pairs
}

/// Adds a transfer for each cell of `surplus` whose pair has no game yet.
fn with_surpluses(
    written: Vec<Pair>,
    rows: &[Vec<Option<Number>>],
    agents: &Agents,
    commitment: bool,
    faults: &mut Faults,
) -> Vec<Pair> {
    let (table, doctors, hospitals) = (Place::top("surplus"), agents.people(), agents.len() - agents.people());
    if !commitment {
        faults
            .error(table, "without commitment a transfer needs a price range, so write it in games and not in surplus");
    }
    if rows.len() != doctors {
        let wanted = agents.noun(Role::Doctor).counted(doctors);
        faults.error(table, format!("surplus has {} for {wanted}", counted(rows.len(), "row")));
        return written;
    }
    let mut pairs = Vec::with_capacity(written.len() + rows.iter().map(Vec::len).sum::<usize>());
    let mut written = written.into_iter().peekable();
    for (doctor, row) in AgentId::first(doctors).zip(rows) {
        let place = table.item(doctor.index());
        if row.len() != hospitals {
            let (name, wanted) = (agents.name(doctor), agents.noun(Role::Hospital).counted(hospitals));
            faults.error(
                place,
                format!("the row of {name} has {} for {wanted}; None stands for no game", counted(row.len(), "cell")),
            );
        }
        for (column, (hospital, cell)) in agents.hospitals().zip(row).enumerate() {
            let surplus = cell.map(|surplus| faults.number(place.item(column), surplus));
            if let Some(pair) = written.next_if(|pair| pair.agents == [doctor, hospital]) {
                pairs.push(pair);
            } else if let Some(surplus) = surplus {
                let game =
                    Transfer { base: Payoffs([0.0, surplus]), lowest: f64::NEG_INFINITY, highest: f64::INFINITY };
                pairs.push(Pair { agents: [doctor, hospital], game: Game::transfer(game) });
            }
        }
    }
    pairs
}
