//! A run's result as JSON, with the checker's findings.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use super::json::{FORMAT, Json, Stream, joined, merged, object};
use crate::check::{Audit, ContractAudit, CoreAudit, TeamAudit};
use crate::machine::Ending;
use crate::market::TeamId;
use crate::run::{Run, Stage, Standing, Status};

/// The two lists that can be as long as the market, which are made as they are written.
struct Couples<'a>(Json<'a>, Audit<'a>);

impl Serialize for Couples<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(j, audit) = self;
        let blocks = || audit.blocking().filter_map(|pair| audit.block(pair));
        let mut fields = serializer.serialize_map(Some(2))?;
        fields.serialize_entry("couples", &Stream(|| audit.allocation.couples().map(|couple| j.couple(couple))))?;
        fields.serialize_entry("blocking", &Stream(|| blocks().map(|block| j.block(&block))))?;
        fields.end()
    }
}

pub fn of(run: &Run, status: Status) -> impl Serialize {
    let j = Json(run.market());
    let head = json!({
        "format": FORMAT,
        "status": status.key(),
        "epsilon": run.market().precision().epsilon,
        "steps": run.steps(),
        "iterations": run.iterations(),
        "rounds": run.rounds(),
    });
    let mut tail = match run.standing() {
        Some(Standing::Couples(audit)) => couples_audit(j, &audit),
        Some(Standing::Contracts(audit)) => contracts_audit(j, &audit),
        Some(Standing::Teams(audit)) => teams_audit(j, &audit),
        None => json!({}),
    };
    tail["unmatched"] = j.names(run.unmatched());
    if let Some((_, contracts)) = run.contracts() {
        tail["contracts"] = j.contracts(&contracts);
    }
    if let Some((_, partition)) = run.teams() {
        tail["teams"] = j.teams(&partition.teams());
    }
    joined(joined(head, run.audit().map(|audit| Couples(j, audit))), merged(tail, evidence(j, run)))
}

/// What stands behind a verdict other than the checker's.
fn evidence(j: Json<'_>, run: &Run) -> Value {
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
            cycles.iter().flat_map(|cycle| &cycle.couples).map(|couple| json!(j.couple(couple))).collect();
    }
    evidence
}

fn contracts_audit(j: Json<'_>, audit: &ContractAudit<'_>) -> Value {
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

fn teams_audit(j: Json<'_>, audit: &TeamAudit<'_>) -> Value {
    let block = |team| {
        let gains: Value = audit.gains(team).map(|member| j.num(member.1)).collect();
        json!({"team": TeamId::index(team), "agents": j.names(audit.market[team].agents()), "gains": gains})
    };
    object([("blocking", audit.blocking().map(block).collect())])
}

/// What the checker finds beyond blocking pairs.
fn couples_audit(j: Json<'_>, audit: &Audit<'_>) -> Value {
    let objections = audit.objections().map(|objection| {
        let deviation = objection.deviation.map(|outcome| j.outcome(objection.pair, &outcome));
        json!({"agents": j.pair(objection.pair), "agent": j.name(objection.agent), "floor": j.num(objection.floor), "deviation": deviation})
    });
    let objections: Vec<Value> = objections.collect();
    let shortfalls = audit
        .shortfalls()
        .map(|s| json!({"agent": j.name(s.agent), "agents": j.pair(s.pair), "payoff": j.num(s.payoff)}));
    let teams = CoreAudit::new(audit);
    let coalition = teams.best_coalition().map(|coalition| {
        let team = coalition.team.iter().map(|&(pair, _)| audit.market[pair].partner_of(coalition.hospital));
        json!({"hospital": j.name(coalition.hospital), "doctors": j.names(team), "gain": j.num(coalition.gain)})
    });
    object([
        ("improvable", audit.improvable().map(|block| json!(j.block(&block))).collect()),
        ("renegotiation_proof", objections.is_empty().into()),
        ("objections", objections.into()),
        ("below_irp", shortfalls.collect()),
        ("blocking_coalition", coalition.into()),
        ("core_epsilon", j.num(teams.core_epsilon())),
    ])
}
