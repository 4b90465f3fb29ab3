//! An empty core, as a finding.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::Value;

use super::core::Core;
use super::event::{Event, Fate};
use super::machine::Search;
use super::problem::MarketProblem;
use super::roommates::StableRoommates;
use crate::machine::Ending;
use crate::market::AgentId;
use crate::text::counted;
use crate::view::words::Words;
use crate::view::{Detector, Finding, Gravity, RunSoFar, Stall};

/// Those who were a dead end.
#[derive(Default)]
pub struct DeadEnds(BTreeSet<AgentId>);

/// Whom to name when nothing is stable.
pub trait Blamed: MarketProblem {
    /// `None` if another finding explains it better.
    fn blamed(&self, dead_ends: &BTreeSet<AgentId>) -> Option<BTreeSet<AgentId>>;
}

impl Blamed for StableRoommates {
    fn blamed(&self, dead_ends: &BTreeSet<AgentId>) -> Option<BTreeSet<AgentId>> {
        let everyone = || self.market.agents.ids().collect();
        self.cycles.is_empty().then(|| if dead_ends.is_empty() { everyone() } else { dead_ends.clone() })
    }
}

impl Blamed for Core {
    /// The dynamics circle round the trouble; failing that, the search keeps running into it.
    fn blamed(&self, dead_ends: &BTreeSet<AgentId>) -> Option<BTreeSet<AgentId>> {
        Some(if self.cycle_agents().next().is_some() { self.cycle_agents().collect() } else { dead_ends.clone() })
    }
}

impl<P: Blamed> Detector<Search<P>> for DeadEnds {
    const KINDS: &'static [&'static str] = &["empty_core"];

    fn see(&mut self, _: &P::Market, _: &Search<P>, _: u64, event: &Event<P>) {
        if let Event::Try { fate: Fate::DeadEnd(agent), .. } | Event::Begin { fate: Fate::DeadEnd(agent), .. } = event {
            self.0.insert(*agent);
        }
    }

    fn findings(&self, market: &P::Market, search: &Search<P>, run: RunSoFar) -> Vec<Finding> {
        let blamed = search.problem.blamed(&self.0).filter(|_| matches!(run.ending, Some(Ending::NoneStable(_))));
        Vec::from_iter(blamed.map(|agents| Finding {
            kind: "empty_core",
            gravity: Gravity::InMarket,
            summary: format!(
                "The core is empty: however {} are arranged, someone blocks.",
                Words::new(market).names(agents.iter().copied())
            ),
            agents,
            steps: [run.steps].into(),
            evidence: vec![format!(
                "A complete search met a dead end on every branch, in {}.",
                counted(search.nodes, "node")
            )],
            remedy:
                "Add a team that holds them all, remove one of their teams, or raise ε (--sweep shows how far).".into(),
            figures: Value::Null,
        }))
    }

    fn stall<'a>(
        _: &Arc<P::Market>,
        _: &Search<P>,
        _: impl Iterator<Item = (u64, &'a Event<P>)>,
    ) -> Option<Stall<Event<P>>> {
        None
    }
}
