//! What is wrong with a run: what each machine's detector finds, and what is wrong with the market.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::scan::Observer;
use crate::algorithms::{AnyDetector, AnyEvent, MACHINES, Stage};
use crate::change::{Change, DEFAULT_BUDGET};
use crate::check::{Property, Stability, irrelevance_of_rejected, substitutability};
use crate::machine::{CoupleStanding, Ending, EventRole, OddCycle, Standing};
use crate::market::{AgentId, ContractMarket, RenegotiationMode};
use crate::order::Sorting;
use crate::run::{Run, Status};
use crate::text::counted;
use crate::view::kinds::{ContractWords, pairing};
use crate::view::words::PairWords;
use crate::view::{Attempt, Bound, Finding, Gravity, RunSoFar};

const PAIRINGS_SHOWN: usize = 5;
/// Each pairing is an audit of the whole market, so later cycles are only named.
const CYCLES_EXPLAINED: usize = 20;

/// Every kind of finding, sorted.
pub fn finding_kinds() -> BTreeSet<&'static str> {
    let of_machines = MACHINES.iter().flat_map(|machine| machine.findings).copied();
    of_machines.chain(["odd_cycle", "not_substitutes", "not_irc", "step_limit", "unchecked"]).collect()
}

#[derive(Default)]
pub struct Diagnosis {
    /// The phases that are over, each as it ended.
    past: Vec<(Stage, AnyDetector)>,
    current: Option<AnyDetector>,
    /// The latest step at which each agent met an obstacle to stability.
    obstacles: FxHashMap<AgentId, u64>,
}

impl Observer for Diagnosis {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        let stage = run.stage();
        self.current.get_or_insert_with(|| stage.detector()).see(stage, run.steps(), event);
        if event.kind().role.contains(EventRole::OBSTACLE) {
            self.obstacles.extend(event.subject().agents.into_iter().map(|agent| (agent, run.steps())));
        }
        if run.ending().is_none() && stage.ending().is_some() {
            self.past.extend(self.current.take().map(|detector| (stage.clone(), detector)));
        }
    }
}

impl Diagnosis {
    /// The findings so far, the likeliest cause of the run's failure first.
    pub fn findings(&self, run: &Run) -> Vec<Finding> {
        let so_far = |is_current| RunSoFar { steps: run.steps(), ending: run.ending(), is_current };
        let mut findings = match run.standing() {
            Standing::Couples(couples) if run.ending().is_some() => {
                let shown = |number| if number < CYCLES_EXPLAINED { PAIRINGS_SHOWN } else { 0 };
                couples
                    .odd_cycles
                    .iter()
                    .enumerate()
                    .map(|(number, cycle)| self.odd_cycle(couples, cycle, shown(number)))
                    .collect()
            }
            Standing::Contracts(contracts) => self.faulty_choices(contracts.market),
            Standing::Couples(_) | Standing::Teams(_) | Standing::Jobs(_) | Standing::Worths(_) => Vec::new(),
        };
        findings.extend(self.past.iter().flat_map(|(stage, detector)| detector.findings(stage, so_far(false))));
        findings.extend(self.current.iter().flat_map(|detector| detector.findings(run.stage(), so_far(true))));
        findings.order_by_key(|finding| finding.gravity.min(Gravity::Slow));
        if run.ending() == Some(Ending::StepLimit) && findings.iter().all(|finding| finding.gravity < Gravity::Slow) {
            findings.push(cut_short(run));
        }
        if run.ending() == Some(Ending::Finished) && run.status() == Some(Status::Undecided) {
            findings.extend(unchecked(run));
        }
        findings
    }

    /// For each phase that has begun, in order.
    pub fn bounds(&self, run: &Run) -> impl Iterator<Item = Option<Bound>> {
        let past = self.past.iter().map(|(stage, detector)| detector.bound(stage));
        past.chain(self.current.iter().map(|detector| detector.bound(run.stage())))
    }

    fn odd_cycle(&self, couples: CoupleStanding<'_>, cycle: &OddCycle, shown: usize) -> Finding {
        let w = PairWords::new(couples.market);
        let pairings = (0..cycle.agents.len().min(shown)).filter_map(|place| pairing(couples, cycle, place));
        Finding {
            kind: "odd_cycle",
            gravity: Gravity::InMarket,
            agents: cycle.agents.iter().copied().collect(),
            steps: self.obstacles.get(&cycle.agents[0]).copied().into_iter().collect(),
            summary: format!("{} is an odd cycle: one of them is always left out.", w.ring(&cycle.agents)),
            evidence: pairings.map(|pairing| w.pairing(&pairing)).collect(),
            remedies: vec![Attempt::NearMiss],
            advice: "Remove one of them, add a partner for one, or raise one's irp until it is content alone.".into(),
            figures: Value::Null,
        }
    }

    fn faulty_choices(&self, market: &ContractMarket) -> Vec<Finding> {
        let (w, mut findings) = (ContractWords(market), Vec::new());
        for hospital in market.agents.hospitals() {
            for (property, kind, flaw, advice) in [
                (
                    substitutability(market, hospital),
                    "not_substitutes",
                    "contracts are not substitutes",
                    "List every part of a set it wants as acceptable too, or use quota and ranks.",
                ),
                (
                    irrelevance_of_rejected(market, hospital),
                    "not_irc",
                    "choice depends on a contract it rejects",
                    "State its choice with prefers, or with quota and ranks, which both rule this out.",
                ),
            ] {
                let Property::Fails(witness) = property else { continue };
                let doctors = witness.offer.iter().chain([&witness.added]).map(|&id| market[id].doctor);
                findings.push(Finding {
                    kind,
                    gravity: Gravity::InMarket,
                    agents: doctors.chain([hospital]).collect(),
                    steps: self.obstacles.get(&hospital).copied().into_iter().collect(),
                    summary: format!("{}'s {flaw}.", w.name(hospital)),
                    evidence: vec![format!("{}.", w.witness(hospital, &witness))],
                    remedies: Vec::new(),
                    advice: advice.into(),
                    figures: Value::Null,
                });
            }
        }
        findings
    }
}

/// For a run that reaches the step limit with no crawl to blame.
fn cut_short(run: &Run) -> Finding {
    Finding {
        kind: "step_limit",
        gravity: Gravity::Slow,
        agents: BTreeSet::new(),
        steps: [run.steps()].into(),
        summary: format!("The limit of {} came during {}.", counted(run.steps(), "step"), run.stage().header().name),
        evidence: vec!["No crawl had shown by then. The profile says where the steps went.".into()],
        remedies: vec![
            Attempt::MoreSteps,
            Attempt::algorithm("auction"),
            Attempt::renegotiation(RenegotiationMode::Off),
            Attempt::auction_alone(),
            Attempt::ANY_LARGER_EPSILON,
        ],
        advice: "Raise --max-steps.".into(),
        figures: Value::Null,
    }
}

/// For a run that has ended where the checker's budget is too small to judge it.
fn unchecked(run: &Run) -> Option<Finding> {
    let (Stability::Undecided(pair), budget) = (run.standing().stability(), run.settings().budget) else { return None };
    let w = PairWords::new(run.market().as_pairs()?);
    // The larger takes about ten seconds for a pair.
    let larger = [DEFAULT_BUDGET, 100 * DEFAULT_BUDGET].into_iter().filter(|&larger| larger > budget);
    Some(Finding {
        kind: "unchecked",
        gravity: Gravity::Failure,
        agents: w.market[pair].agents.into(),
        steps: [run.steps()].into(),
        summary: format!("The checker could not tell whether {} block.", w.pair(pair)),
        evidence: vec!["It spent its budget on their formulas. That is slow where many plays are equally good.".into()],
        remedies: larger.map(|larger| Attempt::Changes(vec![Change::Budget(larger)])).collect(),
        advice: "Raise --budget, or replace actions that only matter together by one.".into(),
        figures: Value::Null,
    })
}
