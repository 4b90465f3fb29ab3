//! An empty core, as a finding.

use std::collections::BTreeSet;

use serde_json::Value;

use super::core::Core;
use super::event::{Event, Fate};
use super::machine::Search;
use super::problem::MarketProblem;
use super::roommates::StableRoommates;
use crate::check::proof::{Certificate, Claim};
use crate::machine::{Ending, StateMachine};
use crate::market::AgentId;
use crate::text::counted;
use crate::view::words::Words;
use crate::view::{Detector, Finding, Gravity, RunSoFar};

/// Those who were a dead end.
#[derive(Default)]
pub struct DeadEnds(BTreeSet<AgentId>);

/// Whom to name when nothing is stable.
pub trait Blamed: MarketProblem {
    const ADVICE: &'static str;

    /// `None` if another finding explains it better.
    fn blamed(&self, dead_ends: &BTreeSet<AgentId>, proof: Option<Certificate>) -> Option<BTreeSet<AgentId>>;
}

impl Blamed for StableRoommates {
    const ADVICE: &'static str = "Remove one of them (--shrink finds the few who matter), or raise ε.";

    /// The proof is about one connected part of the market.
    fn blamed(&self, _: &BTreeSet<AgentId>, proof: Option<Certificate>) -> Option<BTreeSet<AgentId>> {
        let agent = |claim: &Claim| if let Claim::Among(agent, _) = *claim { Some(agent) } else { None };
        self.cycles.is_empty().then(|| match proof {
            Some(Certificate::Refutation(proof)) => proof.claims.iter().filter_map(agent).collect(),
            _ => self.market.agents.ids().collect(),
        })
    }
}

impl Blamed for Core {
    const ADVICE: &'static str =
        "Add a team that holds them all, remove one of their teams, or raise ε (--sweep shows how far).";

    /// The dynamics circle round the trouble; failing that, the search keeps running into it.
    fn blamed(&self, dead_ends: &BTreeSet<AgentId>, _: Option<Certificate>) -> Option<BTreeSet<AgentId>> {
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
        let blamed = matches!(run.ending, Some(Ending::NoneStable(_)))
            .then(|| search.problem.blamed(&self.0, search.certificate(market)))
            .flatten();
        Vec::from_iter(blamed.map(|agents| Finding {
            kind: "empty_core",
            gravity: Gravity::InMarket,
            summary: format!(
                "The core is empty: however {} are arranged, someone blocks.",
                Words::new(market).names(agents.iter().copied())
            ),
            agents,
            steps: [run.steps].into(),
            evidence: vec![format!("A complete search proved it, in {}.", counted(search.nodes, "node"))],
            remedies: Vec::new(),
            advice: P::ADVICE.into(),
            figures: Value::Null,
        }))
    }
}
