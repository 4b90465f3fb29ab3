//! A run's result, with the checker's findings.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::json::{FORMAT, Json, merged, object};
use super::table;
use crate::algorithm::{Run, Status};
use crate::check::Audit;
use crate::explain::{self, PairWords, Words};
use crate::market::AgentId;
use crate::scenario::Scenario;
use crate::text::counted;

pub fn json(run: &Run, status: Status) -> Value {
    let j = Json(run.market());
    let head = json!({
        "format": FORMAT,
        "status": status.key(),
        "epsilon": run.market().precision().epsilon,
        "steps": run.steps(),
        "iterations": run.iterations(),
        "rounds": run.rounds(),
    });
    merged(head, run.audit().map_or(Value::Null, |audit| couples_json(j, &audit)))
}

fn couples_json(j: Json<'_>, audit: &Audit<'_>) -> Value {
    let objections = audit.objections().map(|objection| {
        let deviation = objection.deviation.map(|outcome| j.outcome(objection.pair, &outcome));
        json!({"agents": j.pair(objection.pair), "agent": j.name(objection.agent), "floor": j.num(objection.floor), "deviation": deviation})
    });
    let objections: Vec<Value> = objections.collect();
    let shortfalls = audit
        .shortfalls()
        .map(|s| json!({"agent": j.name(s.agent), "agents": j.pair(s.pair), "payoff": j.num(s.payoff)}));
    let coalition = audit.best_coalition().map(|coalition| {
        let team = coalition.team.iter().map(|&(pair, _)| audit.market[pair].partner_of(coalition.hospital));
        json!({"hospital": j.name(coalition.hospital), "doctors": j.names(team), "gain": j.num(coalition.gain)})
    });
    object([
        ("couples", audit.allocation.couples().map(|couple| j.couple(couple)).collect()),
        ("unmatched", j.names(unmatched(audit))),
        ("blocking", audit.blocking().filter_map(|pair| audit.block(pair)).map(|block| j.block(&block)).collect()),
        ("improvable", audit.improvable().map(|block| j.block(&block)).collect()),
        ("renegotiation_proof", objections.is_empty().into()),
        ("objections", objections.into()),
        ("below_irp", shortfalls.collect()),
        ("blocking_coalition", coalition.into()),
        ("core_epsilon", j.num(audit.core_epsilon())),
    ])
}

fn unmatched(audit: &Audit<'_>) -> Vec<AgentId> {
    let mut is_matched = vec![false; audit.market.agents.len()];
    audit
        .allocation
        .couples()
        .flat_map(|couple| audit.market[couple.pair].agents)
        .for_each(|agent| is_matched[agent] = true);
    audit.market.agents.ids().filter(|&agent| !is_matched[agent]).collect()
}

pub fn heading(out: &mut dyn Write, scenario: &Scenario) -> io::Result<()> {
    let epsilon = Words::new(&scenario.market).num(scenario.market.precision().epsilon);
    writeln!(out, "{}: {}, ε {epsilon}", scenario.title, explain::summary(&scenario.market))
}

pub fn text(out: &mut dyn Write, run: &Run, status: Status) -> io::Result<()> {
    let mut counts = vec![counted(run.steps(), "step")];
    counts.extend((run.iterations() > 0).then(|| counted(run.iterations(), "iteration")));
    counts.extend((run.rounds() > 0).then(|| format!("{} of renegotiation", counted(run.rounds(), "round"))));
    writeln!(out, "status: {} ({})", status.key(), counts.join(", "))?;
    writeln!(out, "{}", explain::verdict(run, status))?;
    allocation(out, run)
}

/// Who is with whom, and what the checker makes of it.
pub fn allocation(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    if let Some(audit) = run.audit() {
        couples_text(out, &audit)?;
    }
    writeln!(out, "\nChecker")?;
    let row =
        |check: explain::Check| vec![check.topic.into(), if check.passes { "yes" } else { "no" }.into(), check.detail];
    table::write(out, &explain::checks(run).into_iter().map(row).collect::<Vec<_>>())
}

fn couples_text(out: &mut dyn Write, audit: &Audit<'_>) -> io::Result<()> {
    const BLOCKS_SHOWN: usize = 20;
    let w = PairWords::new(audit.market);
    let headings = if audit.market.is_two_sided {
        ["doctor", "gets", "hospital", "gets", "play"]
    } else {
        ["agent", "gets", "with", "gets", "play"]
    };
    let mut rows = vec![headings.map(String::from).to_vec()];
    rows.extend(audit.allocation.couples().map(|couple| {
        let ([first, second], [a, b]) = (w.both(couple.pair), couple.outcome.payoffs.0.map(|payoff| w.num(payoff)));
        vec![first.into(), a, second.into(), b, w.play(couple.pair, &couple.outcome.play)]
    }));
    if rows.len() > 1 {
        writeln!(out, "\nCouples")?;
        table::write(out, &rows)?;
    }
    for threat in audit.allocation.couples().flat_map(|couple| w.threats(couple.pair, &couple.outcome)) {
        writeln!(out, "  {threat}")?;
    }
    let unmatched: Vec<&str> = unmatched(audit).into_iter().map(|agent| w.name(agent)).collect();
    if !unmatched.is_empty() {
        writeln!(out, "\nUnmatched: {}", unmatched.join(", "))?;
    }
    let count = audit.blocking().count();
    if count > 0 {
        writeln!(
            out,
            "\n{}{}",
            counted(count, "blocking pair"),
            if count > BLOCKS_SHOWN { " (--json lists them all)" } else { "" }
        )?;
        let blocks = audit.blocking().filter_map(|pair| audit.block(pair)).take(BLOCKS_SHOWN);
        table::write(out, &blocks.map(|block| vec![w.pair(block.pair), w.block(&block)]).collect::<Vec<_>>())?;
    }
    Ok(())
}
