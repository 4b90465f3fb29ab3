//! A run's result, with the checker's findings.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::json::{FORMAT, Json, merged, object};
use super::table::{self, section};
use crate::algorithm::{Ending, Run, Stage, Standing, Status};
use crate::check::{Audit, ContractAudit, TeamAudit};
use crate::diagnose;
use crate::explain::{self, ContractWords, PairWords, TeamWords, Words};
use crate::market::TeamId;
use crate::scenario::Scenario;
use crate::text::counted;

/// The most entries of a long list that the text gives.
const SHOWN: usize = 20;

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
    let mut result = merged(
        head,
        match run.standing() {
            Some(Standing::Couples(audit)) => couples_json(j, &audit),
            Some(Standing::Contracts(audit)) => contracts_json(j, &audit),
            Some(Standing::Teams(audit)) => teams_json(j, &audit),
            None => Value::Null,
        },
    );
    result["unmatched"] = j.names(run.unmatched());
    if let Some((_, contracts)) = run.contracts() {
        result["contracts"] = j.contracts(&contracts);
    }
    if let Some((_, partition)) = run.teams() {
        result["teams"] = j.teams(&partition.teams());
    }
    merged(result, evidence_json(j, run))
}

/// What stands behind a verdict other than the checker's.
fn evidence_json(j: Json<'_>, run: &Run) -> Value {
    let mut evidence = match run.stage() {
        Stage::ContractSearch(search) => {
            json!({"missed": search.problem.missed.as_ref().map(|missed| j.contracts(missed))})
        }
        Stage::CoreSearch(search) => object([
            ("core", search.problem.found.iter().map(|teams| j.teams(teams)).collect()),
            ("core_complete", (search.progress.is_complete == Some(true)).into()),
        ]),
        _ => json!({}),
    };
    if let Some(Ending::NoneStable(proof)) = run.ending() {
        evidence["proof"] = proof.key().into();
    }
    let cycles = run.stage().odd_cycles();
    if !cycles.is_empty() {
        evidence["odd_cycles"] = cycles.iter().map(|cycle| j.names(cycle.agents.iter().copied())).collect();
        evidence["half_partnerships"] =
            cycles.iter().flat_map(|cycle| &cycle.couples).map(|couple| j.couple(couple)).collect();
    }
    evidence
}

fn contracts_json(j: Json<'_>, audit: &ContractAudit<'_>) -> Value {
    let market = audit.market;
    let contracts: Vec<Value> = audit
        .blocking_contracts()
        .map(|id| json!({"agents": j.names([market[id].doctor, market[id].hospital]), "contract": j.contract(id)}))
        .collect();
    let set = |hospital| {
        audit.blocking_set(hospital).map(|set| json!({"hospital": j.name(hospital), "contracts": j.contracts(&set)}))
    };
    object([
        ("pairwise_stable", (contracts.is_empty() && audit.irrational().next().is_none()).into()),
        ("blocking", contracts.into()),
        ("blocking_sets", market.agents.hospitals().filter_map(set).collect()),
        ("irrational", j.names(audit.irrational())),
    ])
}

fn teams_json(j: Json<'_>, audit: &TeamAudit<'_>) -> Value {
    let block = |team| {
        let gains: Value = audit.gains(team).map(|member| j.num(member.1)).collect();
        json!({"team": TeamId::index(team), "agents": j.names(audit.market[team].agents()), "gains": gains})
    };
    object([("blocking", audit.blocking().map(block).collect())])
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
        ("blocking", audit.blocking().filter_map(|pair| audit.block(pair)).map(|block| j.block(&block)).collect()),
        ("improvable", audit.improvable().map(|block| j.block(&block)).collect()),
        ("renegotiation_proof", objections.is_empty().into()),
        ("objections", objections.into()),
        ("below_irp", shortfalls.collect()),
        ("blocking_coalition", coalition.into()),
        ("core_epsilon", j.num(audit.core_epsilon())),
    ])
}

pub fn heading(out: &mut dyn Write, scenario: &Scenario) -> io::Result<()> {
    let epsilon = Words::new(&scenario.market).num(scenario.market.precision().epsilon);
    writeln!(out, "{}: {}, ε {epsilon}", scenario.title, explain::summary(&scenario.market))
}

pub fn text(out: &mut dyn Write, run: &Run, status: Status) -> io::Result<()> {
    verdict(out, run, status)?;
    allocation(out, run)
}

pub fn verdict(out: &mut dyn Write, run: &Run, status: Status) -> io::Result<()> {
    let mut counts = vec![counted(run.steps(), "step")];
    counts.extend((run.iterations() > 0).then(|| counted(run.iterations(), "iteration")));
    counts.extend((run.rounds() > 0).then(|| format!("{} of renegotiation", counted(run.rounds(), "round"))));
    writeln!(out, "status: {} ({})", status.key(), counts.join(", "))?;
    writeln!(out, "{}", explain::verdict(run, status))
}

/// Who is with whom, and what the checker makes of it.
pub fn allocation(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    if let Some(audit) = run.audit() {
        couples_text(out, &audit)?;
    } else if let Some((market, contracts)) = run.contracts() {
        section(out, "Contracts", contracts.iter().map(|&id| vec![ContractWords(market).with_parties(id)]))?;
    } else if let Some((market, partition)) = run.teams() {
        let row = |&team: &TeamId| {
            vec![format!("#{}", team.index()), TeamWords::new(market).payoffs(team), market[team].play.clone()]
        };
        section(out, "Teams", partition.teams().iter().map(row))?;
    }
    let unmatched: Vec<&str> = run.unmatched().into_iter().map(|agent| run.market().agents().name(agent)).collect();
    if !unmatched.is_empty() {
        writeln!(out, "\nUnmatched: {}", unmatched.join(", "))?;
    }
    evidence_text(out, run)?;
    writeln!(out, "\nChecker")?;
    let row =
        |check: explain::Check| vec![check.topic.into(), if check.passes { "yes" } else { "no" }.into(), check.detail];
    table::write(out, &explain::checks(run).into_iter().map(row).collect::<Vec<_>>())
}

fn couples_text(out: &mut dyn Write, audit: &Audit<'_>) -> io::Result<()> {
    let w = PairWords::new(audit.market);
    let headings = if audit.market.is_two_sided {
        ["doctor", "pay", "hospital", "pay", "play"]
    } else {
        ["agent", "pay", "with", "pay", "play"]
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
    let count = audit.blocking().count();
    if count > 0 {
        writeln!(
            out,
            "\n{}{}",
            counted(count, "blocking pair"),
            if count > SHOWN { " (--json lists them all)" } else { "" }
        )?;
        let blocks = audit.blocking().filter_map(|pair| audit.block(pair)).take(SHOWN);
        table::write(out, &blocks.map(|block| vec![w.pair(block.pair), w.block(&block)]).collect::<Vec<_>>())?;
    }
    Ok(())
}

fn evidence_text(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    if let Stage::CoreSearch(search) = run.stage() {
        let (w, found) = (TeamWords::new(&search.problem.market), &search.problem.found);
        let extent = if search.progress.is_complete == Some(true) { "" } else { "at least " };
        let title = format!(
            "The core has {extent}{}{}",
            counted(found.len(), "allocation"),
            if found.len() > SHOWN { " (--json lists them all)" } else { "" }
        );
        section(out, &title, found.iter().take(SHOWN).map(|teams| vec![w.teams(teams)]))?;
    }
    let Some(w) = run.market().as_pairs().map(|market| PairWords::new(market)) else { return Ok(()) };
    run.stage().odd_cycles().iter().take(SHOWN).try_for_each(|cycle| {
        let halves = cycle
            .couples
            .iter()
            .map(|couple| format!("half-partnership: {}", w.split(couple.pair, couple.outcome.payoffs)));
        let pairings = (0..cycle.agents.len().min(SHOWN)).filter_map(|place| diagnose::pairing(run, cycle, place));
        section(
            out,
            &format!("Odd cycle {}", w.ring(&cycle.agents)),
            halves.chain(pairings.map(|pairing| w.pairing(&pairing))).map(|line| vec![line]),
        )
    })
}
