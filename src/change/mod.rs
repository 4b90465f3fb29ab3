//! The one type for everything that a flag, a what-if or a remedy can change in a scenario.

mod settings;
mod words;

use std::mem::discriminant;

pub use settings::{DEFAULT_BUDGET, DEFAULT_MAX_STEPS, Settings};
pub use words::USAGES;

use crate::market::{Agents, Proposers, RenegotiationMode};

/// One change to a scenario's market, or to how it is run.
///
/// It parses from the words of `--what-if`, such as `quota north 2`, and displays as them. Names
/// are looked up when it is applied.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Change {
    /// Runs the algorithm of this name, such as `gale-shapley`.
    Algorithm(String),
    /// Lets this side propose: `doctors`, `hospitals`, or the market's own noun for either.
    Proposers(String),
    /// Draws from this number: a lottery that breaks ties, and any random numbers in formulas. With `None`,
    /// ties go in written order and formulas draw from 1.
    Seed(Option<u64>),
    /// Ends the run after this many steps.
    MaxSteps(u64),
    /// Ends a search after this many nodes.
    Budget(u64),
    /// Sets ε, the smallest gain that counts.
    Epsilon(f64),
    /// Sets how couples renegotiate.
    Renegotiation(RenegotiationMode),
    /// Sets whether to follow the paper where it fails.
    AsPrinted(bool),
    /// Gives a hospital or a supervisor this many seats.
    Quota(String, u32),
    /// Sets what an agent gets alone.
    Irp(String, f64),
    /// Sets what two agents get from one outcome of their game.
    Payoffs {
        /// In either order.
        agents: [String; 2],
        /// A menu's option, or a matrix's row and column. Empty for a fixed game, or a transfer's base.
        outcome: Vec<String>,
        /// In the order of `agents`.
        payoffs: [f64; 2],
    },
    /// Sets what an agent gets in the team of this index.
    TeamPayoff(String, usize, f64),
    /// Has an agent submit this list, best first, in place of its true one. A couple's entries are
    /// such as `north+south`.
    Prefers(String, Vec<String>),
    /// Removes these agents.
    Without(Vec<String>),
    /// Has this doctor's couple apply as two singles.
    Split(String),
    /// Gives a parameter this value.
    Set(String, f64),
}

/// How deep a change goes. Each costs more to make than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// The market stays as it is, unless a seed draws it again.
    Run,
    /// The market is built again, from a document whose places are still those of its file.
    Rules,
    Agents,
}

impl Change {
    /// By the usual word for that side, unless this market calls the other side so.
    pub(crate) fn let_propose(side: Proposers, agents: &Agents) -> Self {
        let is_clear = Proposers::named(side.word(), agents) == Ok(side);
        Self::Proposers(if is_clear { side.word().into() } else { agents.noun(side.role()).many.to_string() })
    }

    pub(crate) fn reach(&self) -> Reach {
        match self {
            Self::Algorithm(_) | Self::Proposers(_) | Self::Seed(_) | Self::MaxSteps(_) | Self::Budget(_) => Reach::Run,
            Self::Epsilon(_) | Self::Renegotiation(_) | Self::AsPrinted(_) | Self::Set(..) => Reach::Rules,
            Self::Quota(..)
            | Self::Irp(..)
            | Self::Payoffs { .. }
            | Self::TeamPayoff(..)
            | Self::Prefers(..)
            | Self::Without(_)
            | Self::Split(_) => Reach::Agents,
        }
    }

    pub(crate) fn is_a_lie(&self) -> bool {
        matches!(self, Self::Prefers(..))
    }

    /// Whether both are the same variant, as `epsilon 1` and `epsilon 2` are, and of the same parameter if any.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Set(name, _), Self::Set(other, _)) => name == other,
            _ => discriminant(self) == discriminant(other),
        }
    }
}

/// How deep the deepest of them goes.
pub fn reach(changes: &[Change]) -> Reach {
    changes.iter().map(Change::reach).max().unwrap_or(Reach::Run)
}
