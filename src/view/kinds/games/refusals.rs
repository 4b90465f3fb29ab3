//! Why an agent does not go to those it would rather have.

use crate::check::Audit;
use crate::game::Demand;
use crate::market::{AgentId, PairId};
use crate::order::Sorting;
use crate::view::kinds::Refusals;
use crate::view::kinds::judgement::MOST_ALTERNATIVES;
use crate::view::words::PairWords;

pub fn refusals(audit: &Audit<'_>, agent: AgentId, other: Option<AgentId>) -> Refusals {
    let is_matched = audit.allocation.of_agent(audit.market, agent).next().is_some();
    let pairs = best_outside(audit, agent, other, MOST_ALTERNATIVES - usize::from(is_matched));
    Refusals {
        reasons: pairs.iter().map(|&pair| refusal(audit, pair, agent)).collect(),
        partners: pairs.iter().map(|&pair| audit.market[pair].partner_of(agent)).collect(),
    }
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
    pairs.order_by(|a, b| b.0.total_cmp(&a.0));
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
        return format!("Nothing keeps them apart: {}. They block.", w.gainful_play(audit.allocation, &block));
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
