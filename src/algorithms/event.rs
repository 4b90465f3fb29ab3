//! What a step did, as data. Sentences, breakpoints and exports all read these.

use super::{blocking_dynamics, contracts, deferred_acceptance, irving, market_procedure, renegotiation, search};
use crate::market::{AgentId, Market, PairId};

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Deferred(deferred_acceptance::Event),
    Renegotiation(renegotiation::Event),
    Aspiration(market_procedure::Event),
    Irving(irving::Event),
    Contracts(contracts::Event),
    Dynamics(blocking_dynamics::Event),
    Search(search::Event),
}

/// A stretch of a run with one machine and one listing of pseudo-code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    Deferred,
    Renegotiation,
    Aspirations,
    Irving,
    Contracts,
    Dynamics,
    Search,
}

impl Phase {
    pub const ALL: [Self; 7] = [
        Self::Deferred,
        Self::Renegotiation,
        Self::Aspirations,
        Self::Irving,
        Self::Contracts,
        Self::Dynamics,
        Self::Search,
    ];

    /// The length of the longest listing.
    pub const MOST_LINES: usize = 8;

    pub fn key(self) -> &'static str {
        match self {
            Self::Deferred => "deferred_acceptance",
            Self::Renegotiation => "renegotiation",
            Self::Aspirations => "market_procedure",
            Self::Irving => "irving",
            Self::Contracts => "contracts",
            Self::Dynamics => "blocking_dynamics",
            Self::Search => "search",
        }
    }
}

macro_rules! kinds {
    ($($kind:ident $key:literal,)*) => {
        /// An event without its details.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    Aspire "aspire",
    Demand "demand",
    Overdemand "overdemand",
    Pass "pass",
    Direction "direction",
    Stop "stop",
    Realize "realize",
    OddCycle "odd_cycle",
    Play "play",
    Hold "hold",
    Reduce "reduce",
    Rotation "rotation",
    Eliminate "eliminate",
    Choose "choose",
    Reject "reject",
    Block "block",
    Form "form",
    Search "search",
    Try "try",
    DeadEnd "dead_end",
    Found "found",
}

impl Kind {
    /// The noun that a person may type in place of the key.
    pub fn alias(self) -> Option<&'static str> {
        match self {
            Self::Propose => Some("proposal"),
            Self::Compete => Some("competition"),
            Self::Reserve => Some("reservation"),
            Self::Settle => Some("settlement"),
            Self::Reject => Some("rejection"),
            _ => None,
        }
    }
}

impl Event {
    /// The numbers it works out that are not yet anyone's payoff.
    pub fn figures(&self) -> Vec<f64> {
        match self {
            Self::Deferred(deferred_acceptance::Event::Propose { proposal: couple, .. })
            | Self::Renegotiation(renegotiation::Event::Move { couple, .. }) => couple.outcome.payoffs.0.to_vec(),
            Self::Deferred(deferred_acceptance::Event::Reserve { reservations, .. })
            | Self::Renegotiation(renegotiation::Event::Reserve { reservations, .. }) => {
                reservations.map(|reservation| reservation.payoff).to_vec()
            }
            Self::Deferred(deferred_acceptance::Event::Bid { bids, .. }) => bids.to_vec(),
            Self::Renegotiation(renegotiation::Event::Floors { floors, .. }) => floors.0.to_vec(),
            Self::Aspiration(market_procedure::Event::Direction { speeds }) => {
                speeds.iter().map(|mover| mover.1).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn phase(&self) -> Phase {
        match self {
            Self::Deferred(_) => Phase::Deferred,
            Self::Renegotiation(_) => Phase::Renegotiation,
            Self::Aspiration(_) => Phase::Aspirations,
            Self::Irving(_) => Phase::Irving,
            Self::Contracts(_) => Phase::Contracts,
            Self::Dynamics(_) => Phase::Dynamics,
            Self::Search(_) => Phase::Search,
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
            Self::Aspiration(event) => event.kind_and_line(),
            Self::Irving(event) => event.kind_and_line(),
            Self::Contracts(event) => event.kind_and_line(),
            Self::Dynamics(event) => event.kind_and_line(),
            Self::Search(event) => event.kind_and_line(),
        }
    }

    /// Whether this begins a lap of its machine's main loop.
    pub fn opens_iteration(&self) -> bool {
        match self {
            Self::Irving(_) => matches!(self.kind(), Kind::Propose | Kind::Single | Kind::Rotation),
            Self::Search(event) => matches!(event, search::Event::Try { depth: 1, .. }),
            _ => matches!(self.kind(), Kind::Take | Kind::Visit | Kind::Demand | Kind::Block),
        }
    }

    /// The pairs it is about, the chief one first.
    pub fn pairs(&self) -> Vec<PairId> {
        match self {
            Self::Deferred(event) => event.pairs(),
            Self::Renegotiation(event) => event.pairs(),
            Self::Aspiration(event) => event.pairs(),
            Self::Irving(event) => event.pairs(),
            Self::Search(search::Event::Try { choice: search::Choice::Partner(pair), .. }) => vec![*pair],
            Self::Contracts(_) | Self::Dynamics(_) | Self::Search(_) => Vec::new(),
        }
    }

    /// The agents it is about, each once, the chief one first.
    pub fn agents(&self, market: &Market) -> Vec<AgentId> {
        let mut agents = match self {
            Self::Deferred(
                deferred_acceptance::Event::Take { doctor, .. } | deferred_acceptance::Event::StaySingle { doctor, .. },
            ) => {
                vec![*doctor]
            }
            Self::Aspiration(event) => event.agents(),
            Self::Irving(event) => event.agents(),
            Self::Contracts(event) => market.as_contracts().map(|market| event.agents(market)).unwrap_or_default(),
            Self::Dynamics(event) => market.as_teams().map(|market| event.agents(market)).unwrap_or_default(),
            Self::Search(search::Event::Try { agent, .. }) => vec![*agent],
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
