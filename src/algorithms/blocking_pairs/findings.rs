//! A cycle of blocking pairs, as a finding.

use rustc_hash::FxHashMap;

use super::machine::{BlockingPairs, Event};
use crate::change::Change;
use crate::market::{PairId, RankedMarket};
use crate::order::Sorting;
use crate::text::{counted, listed};
use crate::view::words::PairWords;
use crate::view::{Attempt, Detector, Finding, RunSoFar};

#[derive(Default)]
pub struct LapWatch {
    /// The last step at which each pair formed.
    latest: FxHashMap<PairId, u64>,
    found: Option<Finding>,
}

impl Detector<BlockingPairs> for LapWatch {
    const KINDS: &'static [&'static str] = &["cycle"];

    fn see(&mut self, market: &RankedMarket, _: &BlockingPairs, step: u64, event: &Event) {
        match *event {
            Event::Form { pair, .. } => _ = self.latest.insert(pair, step),
            Event::Cycle { period } => {
                let mut lap = Vec::from_iter(self.latest.iter().filter(|entry| *entry.1 >= step - period));
                lap.order_by_key(|entry| entry.1);
                let (w, agents) =
                    (PairWords::new(market), lap.iter().flat_map(|entry| market[*entry.0].agents).collect());
                let (laps, advice) =
                    (counted(period, "matching"), "Choose the pairs at random with --seed, or run gale-shapley.");
                let mut found = Finding::cycle(*w, agents, [step - period, step], period, &laps, advice);
                found
                    .evidence
                    .push(format!("These pairs form in turn: {}.", listed(lap.iter().map(|entry| w.pair(*entry.0)))));
                found.remedies =
                    vec![Attempt::Changes(vec![Change::Seed(Some(1))]), Attempt::algorithm("gale-shapley")];
                self.found = Some(found);
            }
            Event::Done { .. } => {}
        }
    }

    fn findings(&self, _: &RankedMarket, _: &BlockingPairs, _: RunSoFar) -> Vec<Finding> {
        Vec::from_iter(self.found.clone())
    }
}
