//! The few steps of a run that account for where an agent stands, or why two are apart.

use rustc_hash::FxHashMap;

use super::{Observer, Scan};
use crate::algorithms::AnyEvent;
use crate::machine::EventRole;
use crate::market::AgentId;
use crate::order::Sorting;
use crate::run::Run;
use crate::run::timeline::Record;
use crate::view::kinds::Refusals;
use crate::view::words::Words;

const LONGEST_CHAIN: usize = 9;

pub struct Why {
    agent: AgentId,
    other: Option<AgentId>,
    /// The causes so far in this iteration.
    causes: Vec<Record>,
    payoff: f64,
    partners: Vec<AgentId>,
    /// The last change of the agent's partners, and of its payoff, each with its causes.
    joining: Vec<Record>,
    earning: Vec<Record>,
    turning_points: Vec<Record>,
    parting: Option<Record>,
    /// In a run told in ranks, the last refusal between the agent and each other.
    refusals: Option<FxHashMap<AgentId, Record>>,
    /// For each possible partner: its bar or payoff, and the step that last changed that.
    alternatives: FxHashMap<AgentId, (f64, Option<Record>)>,
}

pub struct Answer {
    pub question: String,
    /// Each step with its sentence, exactly as the trace has it.
    pub chain: Vec<(u64, String)>,
    pub conclusion: Vec<String>,
}

impl Why {
    pub fn scan(origin: &Run, agent: AgentId, other: Option<AgentId>) -> Scan<Self> {
        let market = origin.market();
        // A couple applies as one, so to name both is to ask about either.
        let other = other.filter(|other| market.household_of(agent).is_none_or(|own| !own.members.contains(other)));
        let neighbours = market.pairs_of(agent).iter().map(|&pair| market.pairs()[pair].partner_of(agent));
        let watched: Vec<AgentId> = other.map_or_else(|| neighbours.collect(), |other| vec![other]);
        let why = Self {
            agent,
            other,
            causes: Vec::new(),
            payoff: origin.standing().payoff(agent),
            partners: origin.standing().partners(agent),
            joining: Vec::new(),
            earning: Vec::new(),
            turning_points: Vec::new(),
            parting: None,
            refusals: (!origin.uses_payoffs()).then(FxHashMap::default),
            alternatives: watched
                .into_iter()
                .map(|alternative| (alternative, (origin.standing().bar(alternative), None)))
                .collect(),
        };
        Scan::new(origin, why)
    }

    /// `run` is the state that the scan has been brought to.
    pub fn answer(&self, run: &Run) -> Answer {
        let (standing, agent) = (run.standing(), self.agent);
        let w = Words::new(standing.market());
        let (name, payoff, partners) = (w.name(agent), w.num(standing.payoff(agent)), standing.partners(agent));
        let apart = self.other.filter(|other| !partners.contains(other));
        let question = match apart {
            Some(other) => format!("Why are {name} and {} not together?", w.name(other)),
            None if partners.is_empty() => {
                format!(
                    "Why is {name} {}?",
                    if run.market().agents().noun_of(agent).is_institution() { "empty" } else { "single" }
                )
            }
            None if run.view().has_payoffs() => {
                format!("Why does {name} get {payoff} with {}?", w.names(partners.iter().copied()))
            }
            None => format!("Why is {name} with {}?", w.names(partners.iter().copied())),
        };
        let Refusals { reasons, partners: mut alternatives } = run.view().refusals(agent, apart);
        alternatives.extend(apart);
        let together = (self.other.is_some() && apart.is_none()).then(|| "They are together.".into());
        let mut conclusion: Vec<String> = together.into_iter().chain(reasons).collect();
        if conclusion.is_empty() {
            conclusion.push(match apart {
                Some(other) => format!("The scenario gives {name} and {} no way to be together.", w.name(other)),
                None => format!("The scenario gives {name} nothing better to go to."),
            });
        }
        let chain =
            self.chain(&alternatives).into_iter().map(|record| (record.step, record.event.sentence())).collect();
        Answer { question, chain, conclusion }
    }

    /// The steps to tell, in order. `alternatives` are the partners whose refusal is part of the story.
    fn chain(&self, alternatives: &[AgentId]) -> Vec<Record> {
        let is_apart = self.other.is_some_and(|other| !self.partners.contains(&other));
        let mut chain: Vec<&Record> = match is_apart {
            true => [self.joining.last(), self.earning.last(), self.parting.as_ref()].into_iter().flatten().collect(),
            false => self.joining.iter().chain(&self.earning).collect(),
        };
        chain.extend(
            self.turning_points
                .iter()
                .filter(|record| !is_apart || record.has(EventRole::LEAVES_SINGLE) || record.has(EventRole::ADDS_UP)),
        );
        chain.extend(alternatives.iter().filter_map(|alternative| {
            let refusal = self.refusals.as_ref().and_then(|refusals| refusals.get(alternative));
            refusal.or_else(|| self.alternatives.get(alternative)?.1.as_ref())
        }));
        chain.order_by_key(|record| record.step);
        chain.dedup_by_key(|record| record.step);
        while chain.len() > LONGEST_CHAIN {
            // The oldest preparation goes before any step that changed something.
            chain.remove(chain.iter().position(|record| record.has(EventRole::PREPARES)).unwrap_or(0));
        }
        chain.into_iter().cloned().collect()
    }
}

impl Observer for Why {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        let (kind, record) = (event.kind(), || Record { step: run.steps(), event: event.clone() });
        if kind.role.intersects(EventRole::OPENS_ITERATION | EventRole::CONCLUDES) {
            self.causes.clear();
        }
        if kind.role.contains(EventRole::STARTS_AFRESH) {
            let with_the_step = vec![record()];
            (self.joining, self.earning, self.turning_points, self.parting) =
                (with_the_step, Vec::new(), Vec::new(), None);
            self.alternatives.values_mut().for_each(|alternative| alternative.1 = None);
        }
        if kind.role.contains(EventRole::PREPARES) {
            return self.causes.push(record());
        }
        let is_sweeping = kind.role.contains(EventRole::SEATS_ANYONE);
        let named = if is_sweeping {
            self.alternatives.keys().copied().chain([self.agent]).collect()
        } else {
            event.subject().agents
        };
        let tolerance = run.market().precision().tolerance;
        for &agent in &named {
            if let Some(alternative) =
                self.alternatives.get_mut(&agent).filter(|alternative| alternative.0 != run.standing().bar(agent))
            {
                *alternative = (run.standing().bar(agent), Some(record()));
            }
        }
        if !named.contains(&self.agent) {
            return;
        }
        let (payoff, partners) = (run.standing().payoff(self.agent), run.standing().partners(self.agent));
        let with_causes = || self.causes.iter().cloned().chain([record()]).collect();
        if partners != self.partners {
            self.joining = with_causes();
            self.turning_points.retain(|earlier| !earlier.has(EventRole::LEAVES_SINGLE) || partners.is_empty());
        }
        if !tolerance.same(payoff, self.payoff) {
            self.earning = with_causes();
        }
        if kind.role.contains(EventRole::TURNING_POINT) {
            let is_like = |earlier: &Record| earlier.event.kind().name == kind.name;
            let kept = if kind.role.contains(EventRole::ADDS_UP) { LONGEST_CHAIN / 2 } else { 1 };
            if self.turning_points.iter().filter(|earlier| is_like(earlier)).count() == kept
                && let Some(oldest) = self.turning_points.iter().position(is_like)
            {
                self.turning_points.remove(oldest);
            }
            self.turning_points.push(record());
        }
        if kind.role.contains(EventRole::PARTS) && self.other.is_some_and(|other| named.contains(&other)) {
            self.parting = Some(record());
        }
        if let Some(refusals) = self.refusals.as_mut().filter(|_| kind.role.contains(EventRole::PARTS)) {
            refusals.extend(named.iter().map(|&other| (other, record())));
        }
        (self.payoff, self.partners) = (payoff, partners);
    }

    fn cost(&self, _: &Run) -> u64 {
        4
    }
}
