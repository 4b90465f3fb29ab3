//! Something wrong with a run, with its evidence.

use std::collections::BTreeSet;

use super::War;
use crate::check::{Block, Shortfall, Witness};
use crate::game::{Outcome, Side};
use crate::market::{AgentId, PairId};
use crate::text;

#[derive(Clone, Debug)]
pub struct Finding {
    pub fault: Fault,
    /// Sorted.
    pub agents: Vec<AgentId>,
    /// The steps that show it, in order.
    pub steps: Vec<u64>,
}

#[derive(Clone, Debug)]
pub enum Fault {
    PriceWar(War),
    /// A price war in renegotiation: couples undercut each other a little in each round.
    Crawl {
        moves: u64,
        average: f64,
    },
    /// `laps` counts rounds of renegotiation, or teams formed.
    Cycle {
        first_step: u64,
        period: u64,
        laps: u64,
    },
    /// `moves` are the couples whose moves did it.
    LostStability {
        damage: Damage,
        moves: Vec<PairId>,
    },
    UnstableStart(Damage),
    OddCycle(Vec<AgentId>),
    NoEquilibrium(PairId, Vec<(Side, Outcome)>),
    NotSubstitutes(AgentId, Witness),
    NotIrc(AgentId, Witness),
    EmptyCore,
}

#[derive(Clone, Debug)]
pub enum Damage {
    Block(Block),
    Shortfall(Shortfall),
}

/// A fault without its evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
pub enum FaultKind {
    PriceWar,
    Cycle,
    LostStability,
    OddCycle,
    NoEquilibrium,
    NotSubstitutes,
    NotIrc,
    EmptyCore,
    UnstableStart,
}

impl Fault {
    pub fn kind(&self) -> FaultKind {
        match self {
            Self::PriceWar(_) | Self::Crawl { .. } => FaultKind::PriceWar,
            Self::Cycle { .. } => FaultKind::Cycle,
            Self::LostStability { .. } => FaultKind::LostStability,
            Self::UnstableStart(_) => FaultKind::UnstableStart,
            Self::OddCycle(_) => FaultKind::OddCycle,
            Self::NoEquilibrium(..) => FaultKind::NoEquilibrium,
            Self::NotSubstitutes(..) => FaultKind::NotSubstitutes,
            Self::NotIrc(..) => FaultKind::NotIrc,
            Self::EmptyCore => FaultKind::EmptyCore,
        }
    }

    /// The name of its kind, in JSON and on the command line.
    pub fn key(&self) -> String {
        text::key_of(self.kind())
    }
}

impl Finding {
    pub(super) fn new(
        fault: Fault,
        agents: impl IntoIterator<Item = AgentId>,
        steps: impl IntoIterator<Item = u64>,
    ) -> Self {
        let (agents, steps) = (agents.into_iter().collect::<BTreeSet<_>>(), steps.into_iter().collect::<BTreeSet<_>>());
        Self { fault, agents: agents.into_iter().collect(), steps: steps.into_iter().collect() }
    }
}
