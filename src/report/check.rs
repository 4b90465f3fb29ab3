//! What `check` prints: each game's class and figures, and the audit of `start`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::json::{FORMAT, Stream, joined};
use super::{result, result_json, table};
use crate::game::{Game, Guarantees, Meaning};
use crate::market::{PairId, PairMarket};
use crate::number::brief;
use crate::run::{Run, Status};
use crate::scenario::{Drawn, Scenario};
use crate::view::json::{Json, merged, object};
use crate::view::kinds::{self, LISTED, Section};
use crate::view::panes::givens;

/// The verdict on the scenario's `start`, if it has one. `run` has not been stepped.
pub fn status(run: &Run) -> Option<Status> {
    run.algorithm().is_none().then(|| Status::of(run.standing().stability()))
}

#[derive(Serialize)]
struct Games<L> {
    games: L,
}

pub fn json<'a>(scenario: &Scenario, run: &'a Run) -> impl Serialize + use<'a> {
    let audit = status(run).map(|status| result_json::of(run, status));
    let head = match audit {
        Some(_) => json!({}),
        None => json!({"format": FORMAT, "epsilon": run.market().precision().epsilon}),
    };
    let mut facts = merged(head, kinds::of_market(run.market()).description_json());
    facts = merged(facts, givens::json(run.market().kind()));
    if let Some(seed) = scenario.market.givens().seed {
        let entry = |Drawn { owners, field, draw, value }| json!({"agents": owners, "field": field, "draw": draw, "value": value});
        (facts["seed"], facts["draws"]) = (seed.into(), scenario.draws().into_iter().map(entry).collect());
    }
    facts["valid"] = true.into();
    facts["warnings"] = scenario.warnings.iter().map(|warning| warning.brief()).collect();
    let with_games = run.market().as_pairs();
    let games =
        Stream(move || with_games.into_iter().flat_map(|market| market.pair_ids().map(|pair| game_json(market, pair))));
    joined(joined(audit, facts), Games { games })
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

/// The parameters, the traits, and whatever else was drawn.
fn givens(scenario: &Scenario) -> Vec<Section> {
    let market = scenario.market.kind();
    let first_of = |title: String, count: usize, rows: &mut dyn Iterator<Item = Vec<String>>| {
        Section::new(title + if count > LISTED { " (--json lists them all)" } else { "" }, rows.take(LISTED + 1))
    };
    let parameters = market.givens().parameters.iter().map(|(name, value)| vec![name.to_string(), brief(*value)]);
    let agents = givens::with_traits(market);
    let headings = (!agents.is_empty()).then(|| givens::trait_headings(market));
    let mut traits = headings.into_iter().chain(agents.iter().map(|&agent| givens::trait_row(market, agent)));
    let mut draws = scenario.draws();
    draws.retain(|drawn| drawn.owners.len() != 1 || !market.givens().trait_names.contains(&drawn.field));
    let row = |Drawn { owners, field, draw, value }: &Drawn| {
        vec![owners.join("–"), field.to_string(), draw.clone(), brief(*value)]
    };
    let drawn = format!("Drawn with seed {}", market.givens().seed.unwrap_or_default());
    vec![
        Section::new("Parameters", parameters),
        first_of(givens::traits_title(market), agents.len(), &mut traits),
        first_of(drawn, draws.len(), &mut draws.iter().map(row)),
    ]
}

/// `audited` is the word for what the run starts from.
pub fn text(out: &mut dyn Write, scenario: &Scenario, run: &Run, audited: &str) -> io::Result<()> {
    result::heading(out, scenario, run)?;
    writeln!(out, "The scenario is valid.")?;
    table::sections(out, givens(scenario))?;
    table::sections(out, kinds::of_market(run.market()).description())?;
    if let Some(status) = status(run) {
        writeln!(out, "\n{audited}: {}\n{}", status.key(), crate::run::verdict(run, status))?;
        result::allocation(out, run)?;
    }
    Ok(())
}
