//! What `check` prints: each game's class and figures, and the audit of `start`.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Value, json};

use super::json::{FORMAT, Stream, joined};
use super::{result, result_json, table};
use crate::game::{Game, Guarantees, Meaning};
use crate::market::{PairId, PairMarket};
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::view::json::{Json, merged, object};
use crate::view::kinds;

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

/// `audited` is the word for what the run starts from.
pub fn text(out: &mut dyn Write, scenario: &Scenario, run: &Run, audited: &str) -> io::Result<()> {
    result::heading(out, scenario, run)?;
    writeln!(out, "The scenario is valid.")?;
    table::sections(out, kinds::of_market(run.market()).description())?;
    if let Some(status) = status(run) {
        writeln!(out, "\n{audited}: {}\n{}", status.key(), crate::run::verdict(run, status))?;
        result::allocation(out, run)?;
    }
    Ok(())
}
