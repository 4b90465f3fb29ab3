//! A run's result as JSON, with the checker's findings.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use super::json::{FORMAT, Stream, joined};
use crate::check::{Audit, ContractAudit, CoreAudit, TeamAudit};
use crate::machine::{ContractStanding, CoupleStanding, Ending, Standing, TeamStanding};
use crate::market::TeamId;
use crate::run::{Run, Status};
use crate::view::json::{Json, merged, object};

/// The two lists that can be as long as the market, which are made as they are written.
struct Couples<'a>(Audit<'a>);

#[derive(serde::Serialize)]
#[serde(untagged)]
enum Blocker<P> {
    Pair(P),
    Household(Value),
}

impl Serialize for Couples<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (j, audit) = (Json(self.0.market), &self.0);
        let blocks = || audit.blocking().filter_map(|pair| audit.block(pair));
        let joint =
            || audit.joint_blocks().map(|(household, places)| Blocker::Household(j.joint_block(household, places)));
        let mut fields = serializer.serialize_map(Some(2))?;
        fields.serialize_entry("couples", &Stream(|| audit.allocation.couples().map(|couple| j.couple(couple))))?;
        fields.serialize_entry(
            "blocking",
            &Stream(|| blocks().map(|block| Blocker::Pair(j.block(&block))).chain(joint())),
        )?;
        fields.end()
    }
}

pub fn of(run: &Run, status: Status) -> impl Serialize {
    let standing = run.standing();
    let head = json!({
        "format": FORMAT,
        "status": status.key(),
        "epsilon": run.market().precision().epsilon,
        "steps": run.steps(),
        "iterations": run.iterations(),
        "rounds": run.rounds(),
    });
    let (mut tail, evidence, long_lists) = match standing {
        Standing::Couples(couples) => {
            let audit = couples.audit();
            (couples_audit(&audit, status), couples_evidence(couples), Some(Couples(audit)))
        }
        Standing::Contracts(contracts) => (contracts_audit(&contracts.audit()), contracts_evidence(contracts), None),
        Standing::Teams(teams) => (teams_audit(&teams.audit()), teams_evidence(teams), None),
    };
    tail["unmatched"] = Json(standing.market()).names(standing.unmatched());
    if let Some(Ending::NoneStable(proof)) = run.ending() {
        tail["proof"] = proof.key().into();
        tail["proof_checked"] =
            run.conclusion().is_some_and(|conclusion| matches!(conclusion.proof, Some(Ok(_)))).into();
    }
    if let Some((left_out, epsilon)) = run.conclusion().and_then(|conclusion| conclusion.near_miss.as_ref()) {
        let j = Json(standing.market());
        tail["near_miss"] = json!({"epsilon": j.num(*epsilon), "left_out": j.names(left_out.iter().copied())});
    }
    joined(joined(head, long_lists), merged(tail, evidence))
}

fn couples_evidence(couples: CoupleStanding<'_>) -> Value {
    let (j, cycles, mut evidence) =
        (Json(couples.market), couples.odd_cycles, couples.contracts.map_or(json!({}), contracts_evidence));
    let audit = couples.audit();
    audit.is_pareto_efficient().into_iter().for_each(|is_efficient| evidence["pareto_efficient"] = is_efficient.into());
    audit.ranks().into_iter().for_each(|ranks| evidence["ranks"] = ranks.into());
    if !cycles.is_empty() {
        evidence["odd_cycles"] = cycles.iter().map(|cycle| j.names(cycle.agents.iter().copied())).collect();
        evidence["half_partnerships"] =
            cycles.iter().flat_map(|cycle| &cycle.couples).map(|couple| json!(j.couple(couple))).collect();
    }
    evidence
}

fn contracts_evidence(signed: ContractStanding<'_>) -> Value {
    let j = Json(signed.market);
    let mut evidence = object([("contracts", j.contracts(&signed.contracts()))]);
    if let Some(missed) = signed.missed {
        evidence["missed"] = missed.map(|missed| j.contracts(missed)).into();
    }
    evidence
}

fn teams_evidence(teams: TeamStanding<'_>) -> Value {
    let j = Json(teams.market);
    let mut evidence = object([("teams", j.teams(&teams.partition.teams()))]);
    if let Some(core) = teams.core {
        evidence["core"] = core.found.iter().map(|teams| j.teams(teams)).collect();
        evidence["core_complete"] = core.is_complete.into();
    }
    evidence
}

fn contracts_audit(audit: &ContractAudit<'_>) -> Value {
    let j = Json(audit.market);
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

fn teams_audit(audit: &TeamAudit<'_>) -> Value {
    let j = Json(audit.market);
    let block = |team| {
        let gains: Value = audit.gains(team).map(|member| j.num(member.1)).collect();
        json!({"team": TeamId::index(team), "agents": j.names(audit.market[team].agents()), "gains": gains})
    };
    object([("blocking", audit.blocking().map(block).collect())])
}

/// What the checker finds beyond blocking pairs.
fn couples_audit(audit: &Audit<'_>, status: Status) -> Value {
    let j = Json(audit.market);
    if audit.market.bond().is_some() {
        // Reservation payoffs and the core are defined for plain markets only.
        let overloaded: Vec<&str> = audit.overloaded().map(|overload| overload.0.name.as_str()).collect();
        return json!({
            "improvable": [],
            "renegotiation_proof": status == Status::Stable,
            "unlisted_places": audit.misplaced().map(|household| j.names(household.members)).collect::<Value>(),
            "over_quota": overloaded,
        });
    }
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
        (
            "renegotiation_proof",
            (objections.is_empty() && (status == Status::Stable || audit.is_renegotiation_proof())).into(),
        ),
        ("objections", objections.into()),
        ("below_irp", shortfalls.collect()),
        ("blocking_coalition", coalition.into()),
        ("core_epsilon", j.num(teams.core_epsilon())),
    ])
}
