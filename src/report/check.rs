//! What `check` prints: each game's class and figures, and the audit of `start`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::json::{FORMAT, Stream, joined};
use super::{result, result_json, table};
use crate::check::{Property, irrelevance_of_rejected, substitutability};
use crate::game::{Equilibrium, Game, Guarantees, Meaning, Negotiation};
use crate::market::{AgentId, ContractMarket, Market, PairId, PairMarket, Role};
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::text::counted;
use crate::view::json::{Json, object};
use crate::view::panes::rankings::with_seats;
use crate::view::words::{ContractWords, PairWords, RankWords};

/// The verdict on the scenario's `start`, if it has one. `run` has not been stepped.
pub fn status(run: &Run) -> Option<Status> {
    run.algorithm().is_none().then(|| if run.standing().is_stable() { Status::Stable } else { Status::Unstable })
}

#[derive(Serialize)]
struct Games<L> {
    games: L,
}

pub fn json<'a>(scenario: &Scenario, run: &'a Run) -> impl Serialize + use<'a> {
    let audit = status(run).map(|status| result_json::of(run, status));
    let mut facts = match audit {
        Some(_) => json!({}),
        None => json!({"format": FORMAT, "epsilon": run.market().precision().epsilon}),
    };
    if let Market::Contracts(market) = run.market() {
        let properties = |hospital| [substitutability(market, hospital), irrelevance_of_rejected(market, hospital)];
        facts["hospitals"] = market
            .agents
            .hospitals()
            .map(|hospital| choice_json(Json(market), hospital, properties(hospital)))
            .collect();
    }
    facts["valid"] = true.into();
    facts["warnings"] = scenario.warnings.iter().map(|warning| warning.brief()).collect();
    let with_games = if let Market::Pairs(market, _) = run.market() { Some(market) } else { None };
    let games =
        Stream(move || with_games.into_iter().flat_map(|market| market.pair_ids().map(|pair| game_json(market, pair))));
    joined(joined(audit, facts), Games { games })
}

fn choice_json(j: Json<'_, ContractMarket>, hospital: AgentId, properties: [Property; 2]) -> Value {
    let mut entry = json!({"name": j.name(hospital)});
    for (key, property) in ["substitutes", "irc"].into_iter().zip(properties) {
        entry[key] = (property != Property::Undecided).then_some(!matches!(property, Property::Fails(_))).into();
        if let Property::Fails(witness) = property {
            let [offer, before, after] = [&witness.offer, &witness.before, &witness.after].map(|set| j.contracts(set));
            entry[format!("{key}_witness")] =
                json!({"offer": offer, "picks": before, "added": j.contract(witness.added), "then_picks": after});
        }
    }
    entry
}

fn game_json(market: &PairMarket, pair: PairId) -> Value {
    let (j, game) = (Json(market), &market[pair].game);
    let mut entry = object([("agents", j.pair(pair)), ("class", game.class().key().into())]);
    if let Some(guarantees) = game.guarantees() {
        entry["punishment_levels"] = j.point(guarantees.levels());
        if guarantees.meaning == Meaning::Value {
            entry["value"] = j.num(guarantees.levels().first());
        }
    }
    if let Some(equilibria) = game.listed_equilibria() {
        entry["equilibria"] = equilibria.iter().map(|equilibrium| j.mixes(equilibrium.mixes)).collect();
    }
    entry
}

/// Works out what is reported of a game, which the game then keeps. This is the slow part.
pub fn prepare(game: &Game) {
    game.guarantees().map(Guarantees::levels);
    game.listed_equilibria();
}

/// `audited` is the word for what the run starts from.
pub fn text(out: &mut dyn Write, scenario: &Scenario, run: &Run, audited: &str) -> io::Result<()> {
    result::heading(out, scenario, run)?;
    writeln!(out, "The scenario is valid.")?;
    if let Market::Pairs(market, _) = run.market() {
        match RankWords::of(market) {
            Some(ranks) => lists_text(out, ranks),
            None => games_text(out, market),
        }?;
    }
    if let Market::Contracts(market) = run.market() {
        let w = ContractWords(market);
        let rows = market.agents.hospitals().flat_map(|hospital| {
            let substitutes =
                [w.name(hospital), "substitutes", &w.property(hospital, &substitutability(market, hospital))]
                    .map(String::from);
            let irc = [
                "",
                "irrelevance of rejected contracts",
                &w.property(hospital, &irrelevance_of_rejected(market, hospital)),
            ]
            .map(String::from);
            [substitutes.to_vec(), irc.to_vec()]
        });
        table::section(out, "Choices", rows)?;
    }
    if let Some(status) = status(run) {
        writeln!(out, "\n{audited}: {}\n{}", status.key(), crate::run::verdict(run, status))?;
        result::allocation(out, run)?;
    }
    Ok(())
}

/// The lists as they were read, unless there are too many to look over.
fn lists_text(out: &mut dyn Write, w: RankWords<'_>) -> io::Result<()> {
    const AGENTS_SHOWN: usize = 200;
    let agents = &w.market.agents;
    let sides = if w.market.is_two_sided { &[Role::Doctor, Role::Hospital][..] } else { &[Role::Roommate] };
    sides.iter().filter(|_| agents.len() <= AGENTS_SHOWN).try_for_each(|&role| {
        let rows = agents.side(role).map(AgentId::new).map(|agent| vec![with_seats(w, agent), w.list(agent)]);
        table::section(out, &agents.noun(role).heading(), rows)
    })?;
    let supervisors = w.market.supervisors.iter().map(|own| vec![w.supervisor(own), w.entries(&own.list)]);
    match w.market.supervisors.is_empty() || agents.len() > AGENTS_SHOWN {
        true => Ok(()),
        false => table::section(out, "Supervisors", supervisors),
    }
}

fn games_text(out: &mut dyn Write, market: &PairMarket) -> io::Result<()> {
    /// Past this many, games with nothing to work out are only counted.
    const SIMPLE_GAMES_SHOWN: usize = 200;
    let w = PairWords::new(market);
    let simple = || market.pairs.iter().map(|pair| &pair.game).filter(|game| game.guarantees().is_none());
    let are_counted = simple().count() > SIMPLE_GAMES_SHOWN;
    let mut rows = Vec::new();
    for pair in market.pair_ids() {
        let game = &market[pair].game;
        let Some(guarantees) = game.guarantees() else {
            rows.extend((!are_counted).then(|| vec![w.pair(pair), w.game(pair)]));
            continue;
        };
        rows.push(vec![w.pair(pair), format!("{}, {}", w.game(pair), w.guarantees(guarantees))]);
        let noun = if game.negotiation() == Negotiation::ByThreats { "one-round equilibrium" } else { "equilibrium" };
        for Equilibrium { payoffs, mixes } in game.listed_equilibria().unwrap_or_default() {
            rows.push(vec![String::new(), format!("{noun} {}: {}", w.point(payoffs), w.mixes(mixes))]);
        }
    }
    if are_counted {
        let mut counts = BTreeMap::new();
        simple().for_each(|game| *counts.entry(game.class()).or_insert(0_usize) += 1);
        rows.extend(counts.into_iter().map(|(class, count)| vec![counted(count, "pair"), class.key().into()]));
    }
    table::section(out, "Games", rows.into_iter())
}
