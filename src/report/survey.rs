//! What `compare` and `manipulate` print.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::json::FORMAT;
use super::table::section;
use crate::diagnose::{Manipulation, Survey};
use crate::market::AgentId;
use crate::run::Run;
use crate::view::json::Json;
use crate::view::kinds::RankWords;

/// The text gives the partners of this many agents.
const SHOWN: usize = 60;

pub fn json(survey: &Survey) -> Value {
    let entry = |run: &Run| {
        let (j, agents, standing) = (Json(run.market().kind()), run.market().agents(), run.standing());
        let each = |value: &dyn Fn(AgentId) -> Value| {
            Map::from_iter(agents.ids().map(|agent| (agents.name(agent).into(), value(agent))))
        };
        let (view, payoffs) = (run.view(), standing.payoffs());
        json!({
            "algorithm": run.algorithm().map(|algorithm| algorithm.name),
            "proposers": run.settings().proposers.word(),
            "status": Survey::status(run).key(),
            "efficient": view.is_efficient(),
            "steps": run.steps(),
            "ranks": view.ranks(),
            "payoffs": view.has_payoffs().then(|| each(&|agent| j.num(payoffs[agent]))),
            "partners": each(&|agent| j.names(standing.partners(agent))),
        })
    };
    json!({"format": FORMAT, "runs": survey.runs.iter().map(entry).collect::<Value>()})
}

pub fn text(out: &mut dyn Write, survey: &Survey) -> io::Result<()> {
    section(out, "Runs", survey.summary().into_iter())?;
    let is_cut = survey.runs.iter().any(|run| run.market().agents().len() > SHOWN);
    section(
        out,
        if is_cut { "The first partners (--json lists them all)" } else { "Partners" },
        survey.grid(SHOWN).into_iter(),
    )?;
    survey.trades().iter().try_for_each(|trade| writeln!(out, "\n{trade}"))
}

pub fn lie_json(found: &Manipulation) -> Value {
    let (j, partners) = (Json(found.truthful.market().kind()), |run: &Run| run.standing().partners(found.agent));
    json!({
        "format": FORMAT,
        "agent": j.name(found.agent),
        "gains": found.lie.is_some(),
        "report": found.lie.as_ref().map(|lie| j.names(lie.0.iter().copied())),
        "exhaustive": found.is_exhaustive(),
        "tried": found.tried,
        "truthful": j.names(partners(&found.truthful)),
        "lying": found.lie.as_ref().map(|lie| j.names(partners(&lie.1))),
    })
}

pub fn lie_text(out: &mut dyn Write, found: &Manipulation) -> io::Result<()> {
    found.sentences().iter().try_for_each(|line| writeln!(out, "{line}"))?;
    let Some((_, lying)) = &found.lie else { return Ok(()) };
    let w = RankWords::new(&found.market);
    let row = |person: AgentId| {
        let got =
            |run: &Run| run.standing().partners(person).first().map_or("-".into(), |&other| w.ranked(person, other));
        Some(vec![w.name(person).into(), got(&found.truthful), got(lying)]).filter(|row: &Vec<String>| row[1] != row[2])
    };
    let rows = found.market.agents.doctors().filter_map(row).take(SHOWN);
    section(
        out,
        "Who moves, by the true lists",
        [["", "truth", "lie"].map(String::from).to_vec()].into_iter().chain(rows),
    )?;
    let advice = "To step through it, type this in the debugger";
    found.change().iter().try_for_each(|lie| writeln!(out, "\n{advice}:\n  :whatif {lie}"))
}
