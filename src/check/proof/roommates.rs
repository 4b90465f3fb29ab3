//! What no exactly stable allocation of roommates can be like.
//!
//! A couple that moves to its frontier tempts nobody more than before. So if anything is stable,
//! something is in which no two at all, together or apart, could both gain.

use std::collections::BTreeSet;

use super::claims::{Case, Claim, Rules};
use crate::change::DEFAULT_BUDGET;
use crate::check::boxes::{self, Answer};
use crate::game::Payoffs;
use crate::market::{AgentId, PairId, PairMarket};

impl Rules for PairMarket {
    fn knows(&self, claim: Claim) -> bool {
        match claim {
            Claim::Gets(agent, level) => agent.index() < self.agents.len() && level.is_finite(),
            Claim::Among(agent, _) => agent.index() < self.agents.len(),
            Claim::Together(pair) => pair.index() < self.pairs.len(),
            _ => false,
        }
    }

    fn rules_out(&self, case: &Case) -> bool {
        // A payoff within rounding of a level gets that level.
        let rounding = self.precision.tolerance.gap();
        let levels = |pair: PairId, level: &dyn Fn(AgentId) -> f64| {
            Payoffs(self[pair].agents.map(|agent| level(agent) - rounding))
        };
        let reaches = |pair: PairId, level: &dyn Fn(AgentId) -> f64| self[pair].game.reaches(levels(pair, level));
        // Whatever a frontier reaches is a real play, but one of formulas may miss some.
        let may_reach = |pair: PairId, level: &dyn Fn(AgentId) -> f64| {
            let (levels, formulas) = (levels(pair, level), self[pair].game.formulas());
            reaches(pair, level)
                || formulas
                    .is_some_and(|game| !matches!(boxes::search(game, levels, levels, DEFAULT_BUDGET), Answer::No))
        };
        let least = |agent: AgentId| case.levels(agent, true).fold(self.agents[agent].irp, f64::max);
        let missed = |agent: AgentId| case.levels(agent, false).fold(f64::INFINITY, f64::min);
        let has_no_option = |agent: AgentId| {
            let pairs = self.pairs_of(agent);
            let place_of =
                |claim| if let Claim::Together(pair) = claim { pairs.binary_search(&pair).ok() } else { None };
            !case.open_places(agent, pairs.len(), place_of).any(|place| match pairs.get(place) {
                Some(&pair) => may_reach(pair, &least),
                None => least(agent) - rounding <= self.agents[agent].irp,
            })
        };
        if let [(Claim::Gets(a, _), false), (Claim::Gets(b, _), false)] = case.0[..]
            && self.pair_between(a, b).is_some_and(|pair| reaches(pair, &missed))
        {
            return true;
        }
        pairs_off_an_odd_number(self, case)
            || case.0.iter().any(|&(claim, _)| match claim {
                Claim::Gets(agent, _) => least(agent) >= missed(agent) || has_no_option(agent),
                Claim::Among(agent, _) => has_no_option(agent),
                Claim::Together(pair) => self[pair].agents.into_iter().any(has_no_option),
                _ => false,
            })
    }
}

/// Whether the case gives partners to an odd number of agents who can pair only with each other.
fn pairs_off_an_odd_number(market: &PairMarket, case: &Case) -> bool {
    let paired =
        case.0.iter().filter_map(|&fact| if let (Claim::Among(agent, _), true) = fact { Some(agent) } else { None });
    let paired: BTreeSet<AgentId> = paired.collect();
    let stays_inside =
        |&agent: &AgentId| market.pairs_of(agent).iter().all(|&pair| paired.contains(&market[pair].partner_of(agent)));
    paired.len() % 2 == 1 && paired.iter().all(stays_inside)
}
