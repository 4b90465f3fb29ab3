//! Why an agent does not go to those higher on its list.

use crate::check::Audit;
use crate::market::AgentId;
use crate::text::grouped;
use crate::view::kinds::judgement::MOST_ALTERNATIVES;
use crate::view::kinds::{RankWords, Refusals};

/// If seats `are_final`, a hospital never trades one of its doctors for a better.
pub fn refusals(
    w: RankWords<'_>,
    audit: &Audit<'_>,
    agent: AgentId,
    other: Option<AgentId>,
    are_final: bool,
) -> Refusals {
    let agents = &w.market.agents;
    let mut partners: Vec<AgentId> = match other {
        Some(other) if agents[other].role != agents[agent].role.of_partner() => {
            return Refusals::new(vec![format!("They are both {}.", agents.noun_of(agent).many)]);
        }
        Some(other) => vec![other],
        None if let Some(refusals) = w.bond.refusals(w, audit, agent) => return refusals,
        None => w.wished_for(audit.allocation, agent).collect(),
    };
    let more = partners.split_off(partners.len().min(MOST_ALTERNATIVES)).len();
    let reason = |&other: &AgentId| {
        let [doctor, hospital] = [agent.min(other), agent.max(other)];
        let is_late = are_final && w.wished_for(audit.allocation, doctor).any(|wished| wished == hospital);
        let Some(pair) = w
            .market
            .pair_between(doctor, hospital)
            .filter(|_| is_late && w.least_liked(audit.allocation, hospital).is_some())
        else {
            return w.apart(audit, agent, other);
        };
        let holders =
            w.names(audit.allocation.of_agent(w.market, hospital).map(|couple| w.market[couple.pair].doctor()));
        let envy = audit.blocks(pair).then(|| format!(" So {}.", w.envy(audit.allocation, pair)));
        format!("{} went to {holders}, for good.{}", w.name(hospital), envy.unwrap_or_default())
    };
    let mut reasons: Vec<String> = partners.iter().map(reason).collect();
    reasons.extend(
        (more > 0)
            .then(|| format!("{} wishes for {} more. Name one to ask about it.", w.name(agent), grouped(more as u64))),
    );
    reasons.extend(partners.is_empty().then(|| match (agents[agent].quota, w.lists.of(agent)) {
        (0, _) => format!("{} has no seats.", w.name(agent)),
        (_, []) => format!("{} lists nobody.", w.name(agent)),
        _ => format!("Nobody else on {}'s list would be better.", w.name(agent)),
    }));
    Refusals { reasons, partners }
}
