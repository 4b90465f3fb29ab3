//! What a step did, as data. Sentences, breakpoints and exports all read these.

use super::{deferred, renegotiation};
use crate::market::{AgentId, Market, PairId};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Deferred(deferred::Event),
    Renegotiation(renegotiation::Event),
}

/// A stretch of a run with one machine and one listing of pseudo-code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Deferred,
    Renegotiation,
}

impl Phase {
    pub fn key(self) -> &'static str {
        match self {
            Self::Deferred => "deferred_acceptance",
            Self::Renegotiation => "renegotiation",
        }
    }
}

macro_rules! kinds {
    ($($kind:ident $key:literal,)*) => {
        /// An event without its details.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind { $($kind,)* }

        impl Kind {
            pub const ALL: &[Self] = &[$(Self::$kind,)*];

            /// The name in traces and breakpoints.
            pub fn key(self) -> &'static str {
                match self { $(Self::$kind => $key,)* }
            }
        }
    };
}

kinds! {
    Take "take",
    Propose "propose",
    Single "single",
    Accept "accept",
    Compete "compete",
    Reserve "reserve",
    Bid "bid",
    Settle "settle",
    Done "done",
    Audit "audit",
    Round "round",
    Visit "visit",
    Floors "floors",
    Test "test",
    Move "move",
    Stuck "stuck",
    NoEquilibrium "no_equilibrium",
    EndRound "end_round",
    Cycle "cycle",
}

impl Event {
    pub fn phase(&self) -> Phase {
        match self {
            Self::Deferred(_) => Phase::Deferred,
            Self::Renegotiation(_) => Phase::Renegotiation,
        }
    }

    pub fn kind(&self) -> Kind {
        self.kind_and_line().0
    }

    /// The line of its phase's pseudo-code, counted from 1.
    pub fn line(&self) -> usize {
        self.kind_and_line().1
    }

    #[inline]
    fn kind_and_line(&self) -> (Kind, usize) {
        match self {
            Self::Deferred(event) => event.kind_and_line(),
            Self::Renegotiation(event) => event.kind_and_line(),
        }
    }

    /// Whether this begins a lap of its machine's main loop.
    pub fn opens_iteration(&self) -> bool {
        matches!(self.kind(), Kind::Take | Kind::Visit)
    }

    /// The pairs it is about, the chief one first.
    pub fn pairs(&self) -> Vec<PairId> {
        match self {
            Self::Deferred(event) => event.pairs(),
            Self::Renegotiation(event) => event.pairs(),
        }
    }

    /// The agents it is about, each once, the chief one first.
    pub fn agents(&self, market: &Market) -> Vec<AgentId> {
        let mut agents = match self {
            Self::Deferred(deferred::Event::Take { doctor, .. } | deferred::Event::StaySingle { doctor, .. }) => {
                vec![*doctor]
            }
            _ => Vec::new(),
        };
        if let Some(market) = market.as_pairs() {
            agents.extend(self.pairs().into_iter().flat_map(|pair| market[pair].agents));
        }
        let mut seen = rustc_hash::FxHashSet::default();
        agents.retain(|&agent| seen.insert(agent));
        agents
    }
}
