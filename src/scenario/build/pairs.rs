//! Builds a `TwoSided` or `Roommates` market.

use std::sync::Arc;

use super::games::{self, Rules};
use super::keys::{key_agents, unordered};
use super::{Cast, Faults, Names, Place, Urn, bonds, outputs, rankings, start};
use crate::game::{Game, Payoffs, Transfer};
use crate::market::{AgentId, Allocation, Pair, PairMarket, Rankings, Role};
use crate::scenario::document::{Document, GameEntry, Number, ScenarioKind};
use crate::scenario::limits::{self, LARGEST_FILE_MB, LARGEST_FORMULAS_MB, MOST_PAIRS};
use crate::text::{counted, grouped};

/// What a pair's draws are said to be in, where no field of the game holds them.
const GAME: &str = "game";

/// What the pairs are made from.
#[derive(Clone, Copy)]
struct Maker<'a> {
    document: &'a Document,
    cast: &'a Cast,
    rules: Rules,
    urn: &'a Urn,
}

/// `None` if nothing further could be checked.
pub fn build(
    document: &Document,
    lists: Option<&Arc<Rankings>>,
    cast: Cast,
    epsilon: f64,
    urn: &Urn,
    faults: &mut Faults,
) -> Option<(PairMarket, Option<Allocation>)> {
    let commitment = document.commitment.unwrap_or(true);
    let maker = Maker { document, cast: &cast, rules: Rules { commitment, epsilon }, urn };
    let mut pairs = maker.written_pairs(faults);
    if let Some(entry) = &document.every_pair {
        pairs = maker.with_every_pair(pairs, entry, faults)?;
    } else if let Some(rows) = &document.surplus {
        pairs = maker.with_surpluses(pairs, rows, faults);
    }
    let (lists, bonds, ranked) = rankings::read(document, lists, &cast, &pairs, faults);
    let has_lists = bonds::field(document).is_some() || document.everyone().any(|agent| agent.prefers.is_some());
    let has_only_lists = pairs.is_empty() && has_lists;
    if pairs.is_empty() {
        pairs = ranked;
    } else if !ranked.is_empty() {
        pairs.extend(ranked);
        pairs.sort_by_key(|pair| unordered(pair.agents));
    }
    let outputs = outputs::build(document, &cast, &pairs, urn, faults)?;
    let Cast { agents, givens, .. } = cast;

    let scale = start::scale(document, &givens.parameters).max(outputs.scale());
    let scale = pairs.iter().map(|pair| pair.game.scale()).fold(scale, f64::max);
    let precision = super::precision(epsilon, &agents, scale, faults);
    let ranks_count = precision.gains(1.0, agents.ids().map(|agent| agents[agent].irp).fold(0.0, f64::max));
    let has_irps = agents.ids().any(|agent| agents[agent].irp != 0.0);
    if let Some(field) = bonds::field(document).filter(|_| has_irps || !ranks_count) {
        faults.error(Place::top(field), format!("{field} need plain lists, with no irp and no epsilon of 1 or more"));
    }
    let mut market = PairMarket::new(agents, pairs, precision, document.kind == ScenarioKind::TwoSided);
    market.rankings = (has_only_lists && ranks_count && outputs.is_empty()).then_some(lists);
    market.outputs = outputs;
    (market.households, market.supervisors) = (bonds.households, bonds.supervisors);
    market.commitment = commitment;
    market.is_as_printed = document.as_printed.unwrap_or(false);
    market.renegotiation = document.renegotiation.unwrap_or_default();
    market.givens = givens;
    let start = document.start.as_ref().map(|entries| start::allocation(entries, &market, urn, faults));
    market.givens.seed = urn.is_used.get().then_some(urn.seed);
    Some((market, start))
}

impl Maker<'_> {
    /// The pairs of `games`, sorted.
    fn written_pairs(self, faults: &mut Faults) -> Vec<Pair> {
        let (Self { document, cast, rules, urn }, list) = (self, Place::top("games"));
        let is_two_sided = document.kind == ScenarioKind::TwoSided;
        let mut pairs = Vec::with_capacity(document.games.0.len());
        let mut keys = Vec::with_capacity(document.games.0.len());
        for (index, (key, entry)) in document.games.0.iter().enumerate() {
            let place = list.value(index);
            let Some(agents) = key_agents(key, &cast.agents, is_two_sided, list.item(index), faults) else {
                // With no pair, a trait in a formula would be a second error.
                if cast.givens.trait_names.is_empty() {
                    let names = Names::of(&cast.givens.parameters);
                    games::game(entry, rules, &names.drawing(urn, GAME, place), place, faults);
                }
                continue;
            };
            let game = games::game(entry, rules, &cast.names_for(agents).drawing(urn, GAME, place), place, faults);
            keys.push((unordered(agents), index));
            // A faulty game still holds its pair's place, so that no second error follows from it.
            pairs.push(Pair { agents, game: game.unwrap_or(Game::fixed(Payoffs([f64::NAN; 2]))) });
        }
        keys.sort_unstable();
        for repeat in keys.windows(2).filter(|keys| keys[0].0 == keys[1].0) {
            let (a, b) = &document.games.0[repeat[1].1].0;
            faults.error(list.item(repeat[1].1), format!("the pair (\"{a}\", \"{b}\") is given twice"));
        }
        pairs.sort_unstable_by_key(|pair| unordered(pair.agents));
        pairs
    }

    /// Adds a game for each pair that has none yet. It stops at the first pair at fault, since most would be alike.
    fn with_every_pair(self, written: Vec<Pair>, entry: &GameEntry, faults: &mut Faults) -> Option<Vec<Pair>> {
        let (Self { document, cast, rules, urn }, place) = (self, Place::top("every_pair"));
        let (agents, is_two_sided, errors) =
            (&cast.agents, document.kind == ScenarioKind::TwoSided, faults.errors.count());
        let (people, hospitals) = (agents.people() as u64, (agents.len() - agents.people()) as u64);
        let count = if is_two_sided { people * hospitals } else { people * people.saturating_sub(1) / 2 };
        let most_mb = if matches!(entry, GameEntry::Formula(_)) { LARGEST_FORMULAS_MB } else { LARGEST_FILE_MB };
        let lists = document.everyone().any(|agent| agent.prefers.is_some()).then_some("prefers");
        if let Some(other) = document.surplus.as_ref().map(|_| "surplus").or(bonds::field(document)).or(lists) {
            let hint = || Some("an entry in games gives one pair another game".into());
            faults.error_with(place, format!("every_pair cannot be mixed with {other}"), hint);
        } else if count > MOST_PAIRS {
            faults.error(
                place,
                format!("every_pair would make {}, and the limit is {}", counted(count, "pair"), grouped(MOST_PAIRS)),
            );
        } else if count * entry.to_string().len() as u64 > most_mb << 20 {
            faults.error(place, limits::too_long_in_full("every_pair", most_mb));
        }
        let (mut pairs, mut written) = (Vec::new(), written.into_iter().peekable());
        (faults.errors.count() == errors).then(|| pairs.reserve_exact(count as usize))?;
        for first in agents.doctors() {
            let from = if is_two_sided { agents.people() } else { first.index() + 1 };
            for pair in (from..agents.len()).map(|second| [first, AgentId::new(second)]) {
                pairs.push(written.next_if(|own| unordered(own.agents) == pair).or_else(|| {
                    let game =
                        games::game(entry, rules, &cast.names_for(pair).drawing(urn, GAME, place), place, faults);
                    Some(Pair { agents: pair, game: game.filter(|_| faults.errors.count() == errors)? })
                })?);
            }
        }
        Some(pairs)
    }

    /// Adds a transfer for each cell of `surplus` whose pair has no game yet.
    fn with_surpluses(self, written: Vec<Pair>, rows: &[Vec<Option<Number>>], faults: &mut Faults) -> Vec<Pair> {
        let (agents, commitment) = (&self.cast.agents, self.rules.commitment);
        let (table, doctors, hospitals) = (Place::top("surplus"), agents.people(), agents.len() - agents.people());
        if !commitment {
            faults.error(
                table,
                "without commitment a transfer needs a price range, so write it in games and not in surplus",
            );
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
                    format!(
                        "the row of {name} has {} for {wanted}; None stands for no game",
                        counted(row.len(), "cell")
                    ),
                );
            }
            for (column, (hospital, cell)) in agents.hospitals().zip(row).enumerate() {
                let place = place.item(column);
                let names = || self.cast.names_for([doctor, hospital]).drawing(self.urn, "surplus", place);
                let value =
                    |cell: &Number| cell.as_plain().or_else(|| names().unchecked(place, cell, faults)).unwrap_or(0.0);
                let surplus = cell.as_ref().map(value).map(|surplus| faults.number(place, surplus));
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
}
