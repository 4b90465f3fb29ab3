//! The answer to "why?": a chain of steps, then where that leaves things.

use super::{ContractWords, PairWords, TeamWords, Words, sentence};
use crate::check::{Audit, ContractAudit, TeamAudit};
use crate::diagnose::why::{MOST_ALTERNATIVES, Why};
use crate::game::Demand;
use crate::market::{AgentId, PairId};
use crate::run::{Run, Standing};

pub struct Answer {
    pub question: String,
    /// Each step with its sentence, exactly as the trace has it.
    pub chain: Vec<(u64, String)>,
    pub conclusion: Vec<String>,
}

/// `run` is the state that `why` has been brought to.
pub fn why(why: &Why, run: &Run) -> Answer {
    let (w, agent) = (Words::new(run.market()), why.agent);
    let (name, payoff, partners) = (w.name(agent), w.num(run.payoff(agent)), run.partners(agent));
    let apart = why.other.filter(|other| !partners.contains(other));
    let standing = run.standing();
    let has_payoffs = !matches!(standing, Some(Standing::Contracts(_)));
    let question = match apart {
        Some(other) => format!("Why are {name} and {} not together?", w.name(other)),
        None if partners.is_empty() => {
            format!("Why is {name} {}?", if run.market().agents().is_hospital(agent) { "empty" } else { "single" })
        }
        None if has_payoffs => format!("Why does {name} get {payoff} with {}?", w.names(partners.iter().copied())),
        None => format!("Why is {name} with {}?", w.names(partners.iter().copied())),
    };
    let mut alternatives: Vec<AgentId> = apart.into_iter().collect();
    let mut conclusion: Vec<String> =
        (why.other.is_some() && apart.is_none()).then(|| "They are together.".into()).into_iter().collect();
    conclusion.extend(match standing {
        Some(Standing::Couples(audit)) => {
            let pairs = best_outside(
                &audit,
                agent,
                apart,
                if partners.is_empty() { MOST_ALTERNATIVES } else { MOST_ALTERNATIVES - 1 },
            );
            alternatives.extend(pairs.iter().map(|&pair| audit.market[pair].partner_of(agent)));
            pairs.into_iter().map(|pair| refusal(&audit, pair, agent)).collect()
        }
        Some(Standing::Contracts(audit)) => contract_refusals(&audit, agent, apart),
        Some(Standing::Teams(audit)) => team_refusals(&audit, agent, apart),
        None => Vec::new(),
    });
    if conclusion.is_empty() {
        conclusion.push(match apart {
            Some(other) => format!("The scenario gives {name} and {} no way to be together.", w.name(other)),
            None => format!("The scenario gives {name} nothing better to go to."),
        });
    }
    let chain = why
        .chain(&alternatives)
        .into_iter()
        .map(|record| (record.step, sentence(run.market(), &record.event)))
        .collect();
    Answer { question, chain, conclusion }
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
        return format!("Nothing keeps them apart: {}. They block.", w.block(&block));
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
