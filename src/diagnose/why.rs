//! The few steps of a run that account for where an agent stands, or why two are apart.

use rustc_hash::FxHashMap;

use super::{Observer, Scan};
use crate::algorithms::{Event, Kind};
use crate::market::AgentId;
use crate::run::Run;
use crate::run::timeline::Record;

const LONGEST_CHAIN: usize = 9;
/// How many partners that an agent would rather have are explained.
pub const MOST_ALTERNATIVES: usize = 3;

/// Steps that prepare a change, and are told with it.
const CAUSES: [Kind; 6] = [Kind::Propose, Kind::Reserve, Kind::Bid, Kind::Overdemand, Kind::Choose, Kind::Block];
/// Steps that matter to those they name even when no payoff moves.
const TURNING_POINTS: [Kind; 9] = [
    Kind::Single,
    Kind::Hold,
    Kind::Eliminate,
    Kind::OddCycle,
    Kind::Move,
    Kind::Stuck,
    Kind::NoEquilibrium,
    Kind::Cycle,
    Kind::Audit,
];
/// Steps that can part two agents or keep them apart.
const PARTINGS: [Kind; 7] =
    [Kind::Settle, Kind::Reject, Kind::Hold, Kind::Eliminate, Kind::Form, Kind::Stop, Kind::OddCycle];

pub struct Why {
    pub agent: AgentId,
    pub other: Option<AgentId>,
    /// The causes so far in this iteration.
    causes: Vec<Record>,
    payoff: f64,
    partners: Vec<AgentId>,
    /// The last change of the agent's partners, and of its payoff, each with its causes.
    joining: Vec<Record>,
    earning: Vec<Record>,
    turning_points: Vec<Record>,
    parting: Option<Record>,
    /// For each possible partner: its bar or payoff, and the step that last changed that.
    alternatives: FxHashMap<AgentId, (f64, Option<Record>)>,
}

impl Why {
    pub fn scan(origin: &Run, agent: AgentId, other: Option<AgentId>) -> Scan<Self> {
        let neighbours = origin
            .market()
            .as_pairs()
            .into_iter()
            .flat_map(|market| market.pairs_of(agent).iter().map(|&pair| market[pair].partner_of(agent)));
        let watched: Vec<AgentId> = other.map_or_else(|| neighbours.collect(), |other| vec![other]);
        let why = Self {
            agent,
            other,
            causes: Vec::new(),
            payoff: origin.payoff(agent),
            partners: origin.partners(agent),
            joining: Vec::new(),
            earning: Vec::new(),
            turning_points: Vec::new(),
            parting: None,
            alternatives: watched
                .into_iter()
                .map(|alternative| (alternative, (origin.bar(alternative), None)))
                .collect(),
        };
        Scan::new(origin, why)
    }

    /// The steps to tell, in order. `alternatives` are the partners whose refusal is part of the story.
    pub fn chain(&self, alternatives: &[AgentId]) -> Vec<Record> {
        let is_apart = self.other.is_some_and(|other| !self.partners.contains(&other));
        let mut chain: Vec<&Record> = match is_apart {
            true => [self.joining.last(), self.earning.last(), self.parting.as_ref()].into_iter().flatten().collect(),
            false => self.joining.iter().chain(&self.earning).collect(),
        };
        chain.extend(self.turning_points.iter().filter(|record| !is_apart || record.event.kind() == Kind::Single));
        chain.extend(alternatives.iter().filter_map(|alternative| self.alternatives.get(alternative)?.1.as_ref()));
        chain.sort_by_key(|record| record.step);
        chain.dedup_by_key(|record| record.step);
        while chain.len() > LONGEST_CHAIN {
            // The oldest preparation goes before any step that changed something.
            chain.remove(chain.iter().position(|record| CAUSES.contains(&record.event.kind())).unwrap_or(0));
        }
        chain.into_iter().cloned().collect()
    }
}

impl Observer for Why {
    fn see(&mut self, run: &Run, event: &Event) {
        let (kind, record) = (event.kind(), || Record { step: run.steps(), event: event.clone() });
        if event.opens_iteration() || matches!(kind, Kind::Done | Kind::EndRound | Kind::Realize) {
            self.causes.clear();
        }
        if CAUSES.contains(&kind) {
            return self.causes.push(record());
        }
        // These steps can seat anyone, without naming them.
        let is_sweeping = matches!(kind, Kind::Done | Kind::Found | Kind::Audit);
        let named = if is_sweeping {
            self.alternatives.keys().copied().chain([self.agent]).collect()
        } else {
            event.agents(run.market())
        };
        let tolerance = run.market().precision().tolerance;
        for &agent in &named {
            if let Some(alternative) =
                self.alternatives.get_mut(&agent).filter(|alternative| alternative.0 != run.bar(agent))
            {
                *alternative = (run.bar(agent), Some(record()));
            }
        }
        if !named.contains(&self.agent) {
            return;
        }
        let (payoff, partners) = (run.payoff(self.agent), run.partners(self.agent));
        let with_causes = || self.causes.iter().cloned().chain([record()]).collect();
        if partners != self.partners {
            self.joining = with_causes();
            self.turning_points.retain(|earlier| earlier.event.kind() != Kind::Single || partners.is_empty());
        }
        if !tolerance.same(payoff, self.payoff) {
            self.earning = with_causes();
        }
        if TURNING_POINTS.contains(&kind) {
            self.turning_points.retain(|earlier| earlier.event.kind() != kind);
            self.turning_points.push(record());
        }
        if PARTINGS.contains(&kind) && self.other.is_some_and(|other| named.contains(&other)) {
            self.parting = Some(record());
        }
        (self.payoff, self.partners) = (payoff, partners);
    }

    fn cost(&self, _: &Run) -> u64 {
        4
    }
}
