//! A loop of displacements and withdrawals, as a finding.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde_json::json;

use super::event::Event;
use super::machine::RothPeranson;
use crate::machine::{Ending, MachineEvent};
use crate::market::{AgentId, RankedMarket};
use crate::text::{counted, grouped};
use crate::view::words::Words;
use crate::view::{Detector, Finding, Gravity, RunSoFar};

#[derive(Default)]
pub struct LoopWatch {
    /// The last step at which each agent moved, or was joined or left.
    latest: FxHashMap<AgentId, u64>,
    found: Option<Finding>,
}

impl Detector<RothPeranson> for LoopWatch {
    const KINDS: &'static [&'static str] = &["couples_loop"];

    fn see(&mut self, market: &RankedMarket, _: &RothPeranson, step: u64, event: &Event) {
        match *event {
            Event::Move { .. } | Event::Withdraw { .. } => {
                self.latest.extend(event.subject(market).agents.into_iter().map(|agent| (agent, step)))
            }
            Event::Loop { since, is_repeat } => {
                let period = step - 1 - since;
                // Of a chain that is given up, only the later half says who keeps it going.
                let from = if is_repeat { since } else { since + period / 2 };
                let agents: BTreeSet<AgentId> =
                    self.latest.iter().filter(|entry| *entry.1 > from).map(|entry| *entry.0).collect();
                let doctors = agents.iter().copied().filter(|&agent| !market.agents.is_hospital(agent));
                let (first, steps) = (grouped(since), counted(period, "step"));
                self.found = Some(Finding {
                    kind: Self::KINDS[0],
                    gravity: Gravity::Endless,
                    summary: format!("{} keep displacing each other.", Words::new(market).names(doctors)),
                    evidence: vec![match is_repeat {
                        true => format!("From step {first} the run repeats every {steps}."),
                        false => format!(
                            "The chain that began at step {first} had neither ended nor repeated after {steps}."
                        ),
                    }],
                    remedies: Vec::new(),
                    advice: "--shrink finds the few who cause it, and :whatif split parts a couple.".into(),
                    figures: json!({"first_step": since, "period": is_repeat.then_some(period)}),
                    steps: [since, step].into(),
                    agents,
                });
            }
            _ => {}
        }
    }

    fn findings(&self, _: &RankedMarket, _: &RothPeranson, run: RunSoFar) -> Vec<Finding> {
        let mut found = Vec::from_iter(self.found.clone());
        let sequel = match run.ending {
            Some(Ending::Finished) => Some("The search then found a stable matching, which the algorithm missed."),
            Some(Ending::NoneStable(_)) => Some("The search then proved that no matching is stable."),
            _ => None,
        };
        found.iter_mut().for_each(|finding| finding.evidence.extend(sequel.map(String::from)));
        found
    }
}
