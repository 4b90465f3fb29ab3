//! A cycle of blocking pairs, as a finding.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::machine::{BlockingPairs, Event};
use crate::market::{AgentId, PairMarket};
use crate::text::counted;
use crate::view::words::Words;
use crate::view::{Bound, Detector, Finding, RunSoFar, Stall};

#[derive(Default)]
pub struct LapWatch {
    /// The last step at which each agent was in a pair that formed.
    latest: FxHashMap<AgentId, u64>,
    found: Option<Finding>,
}

impl Detector<BlockingPairs> for LapWatch {
    const KINDS: &'static [&'static str] = &["cycle"];

    fn see(&mut self, market: &PairMarket, _: &BlockingPairs, step: u64, event: &Event) {
        match *event {
            Event::Form { pair, .. } => self.latest.extend(market[pair].agents.map(|agent| (agent, step))),
            Event::Cycle { period } => {
                let agents =
                    self.latest.iter().filter(|entry| *entry.1 >= step - period).map(|entry| *entry.0).collect();
                let (laps, advice) =
                    (counted(period, "matching"), "Choose the pairs at random with --seed, or run gale-shapley.");
                self.found =
                    Some(Finding::cycle(Words::new(market), agents, [step - period, step], period, &laps, advice));
            }
            Event::Done { .. } => {}
        }
    }

    fn findings(&self, _: &PairMarket, _: &BlockingPairs, _: RunSoFar) -> Vec<Finding> {
        Vec::from_iter(self.found.clone())
    }

    fn bound(&self, _: &PairMarket, _: &BlockingPairs) -> Option<Bound> {
        None
    }

    fn stall<'a>(
        _: &Arc<PairMarket>,
        _: &BlockingPairs,
        _: impl Iterator<Item = (u64, &'a Event)>,
    ) -> Option<Stall<Event>> {
        None
    }
}
