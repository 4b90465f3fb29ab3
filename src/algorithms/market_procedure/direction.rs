//! The least speeds at which the root can fall without any pair becoming able to block.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::Tree;
use super::state::State;
use crate::market::{AgentId, PairId};
use crate::number::Rational;

/// Negative for the demanders, and positive for the demanded.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Speeds(pub FxHashMap<AgentId, Rational>);

impl std::ops::Index<AgentId> for Speeds {
    type Output = Rational;

    fn index(&self, agent: AgentId) -> &Rational {
        static STILL: Rational = Rational::ZERO;
        self.0.get(&agent).unwrap_or(&STILL)
    }
}

/// Demanders whose speeds feed each other without end, each with the link it should take instead.
pub type Loop = Vec<(AgentId, PairId)>;

impl State<'_> {
    pub fn least_speeds(&self, tree: &Tree) -> Result<Speeds, Loop> {
        let (market, root) = (self.market, tree.demanders[0]);
        let mut speeds = Speeds::default();
        // For each demanded agent: the demander and link that set its speed.
        let mut pushed_by: FxHashMap<AgentId, (AgentId, PairId)> = FxHashMap::default();
        speeds.0.insert(root, Rational::NEG_ONE);
        let (mut queue, mut waiting) = (VecDeque::from([root]), FxHashSet::default());
        while let Some(demander) = queue.pop_front() {
            waiting.remove(&demander);
            for &pair in self.graph.links(demander) {
                let demanded = market[pair].partner_of(demander);
                let rise = -(&speeds[demander] / self.rate(pair, demander));
                if rise <= speeds[demanded] || self.graph.claimants(demanded).is_empty() {
                    continue;
                }
                pushed_by.insert(demanded, (demander, pair));
                let mut chain = Loop::new();
                let mut link = Some((demander, pair));
                while let Some((agent, _)) = link {
                    chain.extend(link);
                    if self.graph.assigned(agent).is_some_and(|own| market[own].partner_of(agent) == demanded) {
                        return Err(chain);
                    }
                    link = self
                        .graph
                        .assigned(agent)
                        .and_then(|own| pushed_by.get(&market[own].partner_of(agent)).copied());
                }
                for &claimant in self.graph.claimants(demanded) {
                    let Some(held) = self.graph.assigned(claimant) else { continue };
                    speeds.0.insert(claimant, -(self.rate(held, claimant) * &rise));
                    if waiting.insert(claimant) {
                        queue.push_back(claimant);
                    }
                }
                speeds.0.insert(demanded, rise);
            }
        }
        Ok(speeds)
    }

    /// What `agent` loses in this pair for each unit that its partner gains from here.
    pub(super) fn rate(&self, pair: PairId, agent: AgentId) -> &Rational {
        static NO_CURVE: Rational = Rational::ONE;
        let partner = &self.payoffs[self.market[pair].partner_of(agent)];
        self.curves.by_pair[pair]
            .as_ref()
            .map_or(&NO_CURVE, |curve| curve.rate_above(self.market[pair].side_of(agent), partner))
    }
}
