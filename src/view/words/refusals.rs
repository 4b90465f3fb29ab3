//! Why an agent does not go to those it would rather have.

use super::contracts::ContractWords;
use super::names::PairWords;
use super::ranks::RankWords;
use super::teams::TeamWords;
use crate::check::{Audit, ContractAudit, TeamAudit};
use crate::game::Demand;
use crate::machine::Standing;
use crate::market::{AgentId, PairId};
use crate::text::grouped;

/// How many of them are explained.
const MOST_ALTERNATIVES: usize = 3;

pub struct Refusals {
    pub reasons: Vec<String>,
    /// The partners that the reasons are about, in a market of pairs.
    pub partners: Vec<AgentId>,
}

/// About `other`, if one is given, and otherwise about the agent's best alternatives.
pub fn refusals(standing: Standing<'_>, agent: AgentId, other: Option<AgentId>) -> Refusals {
    let reasons = match standing {
        Standing::Couples(couples) => {
            let (audit, count) =
                (couples.audit(), MOST_ALTERNATIVES - usize::from(!standing.partners(agent).is_empty()));
            if let Some(w) = RankWords::of(couples.market) {
                return in_ranks(w, &audit, agent, other, couples.promise.is_some());
            }
            let pairs = best_outside(&audit, agent, other, count);
            return Refusals {
                reasons: pairs.iter().map(|&pair| refusal(&audit, pair, agent)).collect(),
                partners: pairs.iter().map(|&pair| audit.market[pair].partner_of(agent)).collect(),
            };
        }
        Standing::Contracts(contracts) => contract_refusals(&contracts.audit(), agent, other),
        Standing::Teams(teams) => team_refusals(&teams.audit(), agent, other),
    };
    Refusals { reasons, partners: Vec::new() }
}

/// If seats `are_final`, a hospital never trades one of its doctors for a better.
fn in_ranks(w: RankWords<'_>, audit: &Audit<'_>, agent: AgentId, other: Option<AgentId>, are_final: bool) -> Refusals {
    let agents = &w.market.agents;
    let mut partners: Vec<AgentId> = match other {
        Some(other) if agents[other].role != agents[agent].role.of_partner() => {
            return Refusals {
                reasons: vec![format!("They are both {}.", agents.noun_of(agent).many)],
                partners: Vec::new(),
            };
        }
        Some(other) => vec![other],
        None if let Some(household) = w.market.households.of(agent) => {
            let better = household.better(audit.allocation).iter().take(MOST_ALTERNATIVES);
            let mut reasons: Vec<String> =
                better.clone().map(|&places| w.joint_refusal(audit, household, places)).collect();
            reasons.extend(reasons.is_empty().then(|| format!("{} list nothing better.", w.applicant(agent))));
            return Refusals { reasons, partners: better.flatten().flatten().copied().collect() };
        }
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

/// The agent's most tempting pairs outside its couples, or its pair with `other`.
fn best_outside(audit: &Audit<'_>, agent: AgentId, other: Option<AgentId>, count: usize) -> Vec<PairId> {
    let market = audit.market;
    if let Some(other) = other {
        return market.pair_between(agent, other).into_iter().collect();
    }
    // What the agent could get from a partner who had nobody else.
    let appeal =
        |pair: PairId| market.most(pair, agent, Demand::AtLeast(market.agents[market[pair].partner_of(agent)].irp));
    let outside =
        market.pairs_of(agent).iter().copied().filter(|&pair| audit.allocation.of_pair(market, pair).is_none());
    let mut pairs: Vec<(f64, PairId)> =
        outside.filter_map(|pair| Some((appeal(pair).filter(|&most| most > audit.bar(agent))?, pair))).collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs.into_iter().take(count).map(|entry| entry.1).collect()
}

/// Why `agent` does not go to its partner in this pair.
fn refusal(audit: &Audit<'_>, pair: PairId, agent: AgentId) -> String {
    let (market, w) = (audit.market, PairWords::new(audit.market));
    let partner = market[pair].partner_of(agent);
    if let Some(closed) = market[pair].agents.into_iter().find(|&either| market.agents[either].quota == 0) {
        return format!("{} has no seats.", w.name(closed));
    }
    if let Some(block) = audit.block(pair) {
        return format!("Nothing keeps them apart: {}. They block.", w.block(audit.allocation, &block));
    }
    let (name, other, least) = (w.name(agent), w.name(partner), audit.bar(partner) + market.precision.epsilon);
    let standing = |who: AgentId| {
        format!("{} {}", if market.agents.is_hospital(who) { "has a bar of" } else { "has" }, w.num(audit.bar(who)))
    };
    let need = format!("{other} {}, so it takes more than {} to win {other} over.", standing(partner), w.num(least));
    match market.most(pair, agent, Demand::MoreThan(least)) {
        Some(most) => format!(
            "{need} That leaves {name} at most {}: no gain beyond ε, as {name} {}.",
            w.num(most),
            standing(agent)
        ),
        None => format!(
            "{need} With {name} the most is {}.",
            w.num(market.most(pair, partner, Demand::NOTHING).unwrap_or(least))
        ),
    }
}

fn contract_refusals(audit: &ContractAudit<'_>, agent: AgentId, other: Option<AgentId>) -> Vec<String> {
    let (market, w) = (audit.market, ContractWords(audit.market));
    let mut ids = market.contracts_of(agent).to_vec();
    ids.retain(|&id| match other {
        Some(other) => [market[id].doctor, market[id].hospital].contains(&other),
        None => {
            !audit.held(agent).contains(&id)
                && (market.agents.is_hospital(agent) || market.prefers(id, audit.held(agent).first().copied()))
        }
    });
    ids.sort_by_key(|&id| market[id].rank.unwrap_or(usize::MAX));
    let refusal = |id| {
        let (doctor, hospital, name) = (market[id].doctor, market[id].hospital, w.contract(id));
        match audit.held(doctor).first().copied() {
            _ if audit.blocks(id) => format!("Nothing stands in the way of {}: it blocks.", w.with_parties(id)),
            has if market.prefers(id, has) => format!(
                "{} would not choose {name} beside what it holds, {}.",
                w.name(hospital),
                w.set(audit.held(hospital))
            ),
            has => {
                format!("{} prefers {} to {name}.", w.name(doctor), has.map_or("being single", |has| w.contract(has)))
            }
        }
    };
    ids.into_iter().take(MOST_ALTERNATIVES).map(refusal).collect()
}

fn team_refusals(audit: &TeamAudit<'_>, agent: AgentId, other: Option<AgentId>) -> Vec<String> {
    let (market, w) = (audit.market, TeamWords::new(audit.market));
    let earns = |team| market[team].payoff_of(agent).unwrap_or(f64::MIN);
    let is_relevant = |&team: &crate::market::TeamId| {
        other.map_or(market.precision.gains(earns(team), audit.payoffs[agent]), |other| {
            market[team].payoff_of(other).is_some()
        })
    };
    let mut teams: Vec<_> = market.teams_of(agent).filter(is_relevant).collect();
    teams.sort_by(|&a, &b| earns(b).total_cmp(&earns(a)));
    let refusal = |team| match market[team]
        .members
        .iter()
        .find(|&&(member, payoff)| !market.precision.gains(payoff, audit.payoffs[member]))
    {
        Some(&(member, payoff)) => {
            format!(
                "In team {}, {} would get {}, against {} now.",
                w.team(team),
                w.words.name(member),
                w.words.num(payoff),
                w.words.num(audit.payoffs[member])
            )
        }
        None => format!("Nothing stands in the way of team {}: it blocks.", w.team(team)),
    };
    teams.into_iter().take(MOST_ALTERNATIVES).map(refusal).collect()
}
