//! An algorithm as a value that does one line of its pseudo-code a step.

use std::collections::VecDeque;
use std::fmt::Debug;

use super::ending::Ending;
use super::event::MachineEvent;
use super::standing::Standing;
use crate::check::proof::Certificate;
use crate::market::{AgentId, MarketKind};

/// It is deterministic, and holds no prose, no panes and no I/O. A clone is a checkpoint.
pub trait StateMachine: Clone + Debug + PartialEq {
    type Market: MarketKind;
    type Event: MachineEvent<Market = Self::Market>;

    /// The name of its phase, in traces and breakpoints.
    const PHASE: &'static str;
    /// Whether its laps count as the run's iterations. Those of renegotiation and searches do not.
    const COUNTS_ITERATIONS: bool = true;
    const TURNS: Turns = Turns::None;

    /// Must not be called once there is an ending.
    fn step(&mut self, market: &Self::Market) -> Self::Event;

    fn ending(&self) -> Option<Ending>;

    /// Who is with whom so far.
    fn standing<'a>(&'a self, market: &'a Self::Market) -> Standing<'a>;

    /// Roughly the memory that a clone takes.
    fn bytes(&self, market: &Self::Market) -> usize;

    /// The proof for the checker, once it has ended in [`Ending::NoneStable`].
    fn certificate(&self, _: &Self::Market) -> Option<Certificate> {
        None
    }

    /// Gives the agent the next turn, if it is waiting for one. A machine with [`Self::TURNS`] needs this.
    fn put_first(&mut self, _: &Self::Market, _: AgentId) {}

    fn progress(&self) -> Progress {
        Progress::None
    }

    /// If a round has just begun in which nothing will change, the steps to its end. Playing passes over them.
    fn idle_steps(&self, _: &Self::Market) -> u64 {
        0
    }

    /// Roughly the work of a step, in steps of deferred acceptance. It sets how often the timeline
    /// checkpoints, and how often a long jump looks up.
    #[inline]
    fn step_cost(&self, _: &Self::Market) -> u64 {
        4
    }
}

/// Whose turn an iteration is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turns {
    /// Nobody's, so nobody can be put first.
    None,
    /// That of the first agent that its opening event names.
    OfOne,
    /// That of all it names.
    Shared,
}

/// What a machine counts beside its steps and iterations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    None,
    Rounds(u64),
    Nodes { visited: u64, budget: u64 },
}

/// Moves the first wanted item to the front.
pub fn bring_forward<T>(queue: &mut VecDeque<T>, is_wanted: impl FnMut(&T) -> bool) {
    if let Some(item) = queue.iter().position(is_wanted).and_then(|place| queue.remove(place)) {
        queue.push_front(item);
    }
}
