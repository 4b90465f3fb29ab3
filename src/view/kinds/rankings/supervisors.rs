//! Supervisors, each with one list and one quota over several hospitals.

use serde_json::Value;

use super::bond::{BondView, empty_audit_json};
use crate::check::{Audit, Welcome};
use crate::market::{AgentId, Listed, PairMarket, Supervisor};
use crate::text::{counted, ordinal};
use crate::view::json::{merged, object};
use crate::view::kinds::{Check, Fault, RankWords, Section};
use crate::view::words::PairWords;

pub struct SupervisorView;

impl BondView for SupervisorView {
    fn count(&self, market: &PairMarket) -> Option<String> {
        Some(counted(market.supervisors.len(), "supervisor"))
    }

    fn with_seats(&self, w: RankWords<'_>, agent: AgentId) -> Option<String> {
        let (Supervisor { name, quota, .. }, seats) = (w.market.supervisors.over(agent)?, w.market.agents[agent].quota);
        Some(format!("{} ({seats} of {name}'s {})", w.label(agent), counted(*quota, "seat")))
    }

    fn other_lists(&self, w: RankWords<'_>) -> Option<Section> {
        let row = |Supervisor { name, quota, hospitals, list, .. }: &Supervisor| {
            let over = w.names(hospitals.iter().copied());
            vec![format!("{name} ({} over {over})", counted(*quota, "seat")), w.entries(list)]
        };
        Some(Section::new("Supervisors", w.market.supervisors.iter().map(row)))
    }

    fn regard(&self, w: RankWords<'_>, owner: AgentId, other: AgentId) -> String {
        w.regard(&w.judge(owner), owner, other)
    }

    fn welcome(&self, w: RankWords<'_>, audit: &Audit<'_>, hospital: AgentId, doctor: AgentId) -> Option<String> {
        let supervisor = &w.market.supervisors.over(hospital)?.name;
        let (name, place) = (w.name(doctor), w.name(hospital));
        let held = audit.held_by(hospital);
        if let Some(worst) = held.last().filter(|_| held.len() >= w.market.agents[hospital].quota) {
            return Some(format!("{supervisor} prefers {name} to {} there", w.name(worst.agent)));
        }
        Some(match audit.welcome(hospital, doctor)? {
            Welcome::HasRoom => format!("both {place} and {supervisor} have room"),
            Welcome::HoldsHer => format!("{place} has a seat, and {supervisor} already holds {name}"),
            Welcome::PrefersHerTo(worst) => {
                format!("{place} has a seat, and {supervisor} prefers {name} to {}", w.name(worst))
            }
        })
    }

    fn reluctance(&self, w: RankWords<'_>, audit: &Audit<'_>, hospital: AgentId, doctor: AgentId) -> Option<String> {
        let Some(index) = w.market.supervisors.index_over(hospital) else {
            return w.reluctance(audit, hospital, doctor);
        };
        let (supervisor, name) = (&w.market.supervisors[index], w.name(doctor));
        let Some(rank) = supervisor.rank(doctor) else {
            return Some(format!("{} does not list {name}", supervisor.name));
        };
        let (full, held) = match audit.held_by(hospital) {
            held if held.len() >= w.market.agents[hospital].quota => (w.name(hospital), held),
            _ if audit.welcome(hospital, doctor).is_none() => (supervisor.name.as_str(), audit.supervised_by(index)),
            _ => return None,
        };
        let Some(&Listed { agent: worst, rank: worst_rank }) = held.last() else {
            return Some(format!("{full} has no seats"));
        };
        let (verb, to) = if worst_rank == rank { ("ties", "with") } else { ("prefers", "to") };
        (worst_rank <= rank).then(|| {
            let [worst, own] =
                [(w.name(worst), worst_rank), (name, rank)].map(|(name, rank)| format!("{name} ({})", ordinal(rank)));
            let judge = if full == supervisor.name { String::new() } else { format!(" {}", supervisor.name) };
            format!("{full} is full, and{judge} {verb} {worst} {to} {own}")
        })
    }

    fn checks(&self, _: RankWords<'_>, audit: &Audit<'_>, acceptable: Check, unblocked: Check) -> Vec<Check> {
        let fault = audit.overloaded().next().map(overload);
        vec![acceptable, Check::new("supervisors", fault, "none holds more than their quota"), unblocked]
    }

    fn faults(&self, _: RankWords<'_>, audit: &Audit<'_>, most: usize) -> Vec<Fault> {
        audit
            .overloaded()
            .take(most)
            .map(|load| Fault { agents: load.0.hospitals.clone(), detail: overload(load) })
            .collect()
    }

    fn text(&self, w: RankWords<'_>, audit: &Audit<'_>) -> Option<Section> {
        let loads = w.market.supervisors.iter().enumerate().map(|(index, supervisor)| {
            vec![supervisor.name.to_string(), format!("{} of {}", audit.supervised_by(index).len(), supervisor.quota)]
        });
        Some(Section::new("Supervisors", loads))
    }

    fn audit_json(&self, audit: &Audit<'_>, is_stable: bool) -> Value {
        let overloaded = audit.overloaded().map(|(supervisor, _)| supervisor.name.as_str());
        merged(empty_audit_json(is_stable), object([("over_quota", overloaded.collect())]))
    }
}

fn overload((supervisor, load): (&Supervisor, usize)) -> String {
    format!("{} holds {load}, but has a quota of {}", supervisor.name, supervisor.quota)
}

impl PairWords<'_> {
    /// Whose list a hospital follows: its supervisor's, or its own.
    pub fn judge(self, hospital: AgentId) -> String {
        self.market.supervisors.over(hospital).map_or(self.name(hospital), |supervisor| &supervisor.name).to_owned()
    }
}
