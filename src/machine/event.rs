//! What a step did, as data. Sentences, breakpoints, `why` and exports all read this.

use std::fmt::Debug;

use rustc_hash::FxHashSet;

use crate::market::{AgentId, PairId, PairMarket, TeamId};

pub trait MachineEvent: Clone + Debug + PartialEq + 'static {
    type Market;

    /// [`kinds!`] writes this and [`Self::kind`] from one table.
    const KINDS: &'static [EventKind];

    fn kind(&self) -> &'static EventKind;

    fn subject(&self, market: &Self::Market) -> Subject;

    /// The numbers it works out that are not yet anyone's payoff.
    fn figures(&self) -> Vec<f64> {
        Vec::new()
    }
}

/// An event without its details.
#[derive(Debug, PartialEq, Eq)]
pub struct EventKind {
    /// Its name in traces and breakpoints.
    pub name: &'static str,
    /// Nouns that a person may type in its place.
    pub aliases: &'static [&'static str],
    /// Its line of the pseudo-code, from 1.
    pub line: usize,
    pub role: EventRole,
}

bitflags::bitflags! {
    /// The part that an event has in a run.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct EventRole: u16 {
        /// It begins a lap of the main loop.
        const OPENS_ITERATION = 1;
        /// It works something out for a later step of the iteration, and is told with that step.
        const PREPARES = 1 << 1;
        /// It forms the couples or the team that it is about, or changes their play.
        const CHANGES_PARTNERS = 1 << 2;
        /// It can part those it names, or keep them apart.
        const PARTS = 1 << 3;
        /// It matters to those it names, even if no payoff moves.
        const TURNING_POINT = 1 << 4;
        const LEAVES_SINGLE = 1 << 5;
        /// It shows what stands in the way of stability.
        const OBSTACLE = 1 << 6;
        /// It can seat anyone, without naming them.
        const SEATS_ANYONE = 1 << 7;
        /// It ends a phase, or a stretch of one, so nothing prepared is still pending.
        const CONCLUDES = 1 << 8;
        /// Its effect adds to that of the like steps before it, so the latest is not the whole story.
        const ADDS_UP = 1 << 9;
        /// It sets aside all that came before, which then explains nothing.
        const STARTS_AFRESH = 1 << 10;
    }
}

/// Writes `KINDS` and `kind` from rows of `pattern => "name" at line [roles];`.
macro_rules! kinds {
    (@kind $name:literal $($alias:literal)*, $line:literal, $($role:ident)*) => {
        $crate::machine::EventKind {
            name: $name,
            aliases: &[$($alias),*],
            line: $line,
            role: $crate::machine::EventRole::empty()$(.union($crate::machine::EventRole::$role))*,
        }
    };
    ($($event:pat $(if $guard:expr)? => $name:literal $(or $alias:literal)* at $line:literal [$($role:ident),*];)*) => {
        const KINDS: &'static [$crate::machine::EventKind] =
            &[$($crate::machine::kinds!(@kind $name $($alias)*, $line, $($role)*)),*];

        #[inline]
        fn kind(&self) -> &'static $crate::machine::EventKind {
            match self {
                $($event $(if $guard)? => const { &$crate::machine::kinds!(@kind $name $($alias)*, $line, $($role)*) },)*
            }
        }
    };
}
pub(crate) use kinds;

/// The last line of pseudo-code that any of these kinds points at.
pub const fn last_line(kinds: &[EventKind]) -> usize {
    match kinds {
        [] => 0,
        [first, rest @ ..] => match last_line(rest) {
            later if later > first.line => later,
            _ => first.line,
        },
    }
}

/// Who and what an event is about. In each list the chief one comes first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Subject {
    /// Each only once.
    pub agents: Vec<AgentId>,
    pub pairs: Vec<PairId>,
    pub teams: Vec<TeamId>,
}

impl Subject {
    pub fn of_agents(agents: impl IntoIterator<Item = AgentId>) -> Self {
        let mut seen = FxHashSet::default();
        Self { agents: agents.into_iter().filter(|&agent| seen.insert(agent)).collect(), ..Self::default() }
    }

    /// These agents, and then those of the pairs.
    pub fn of_pairs(market: &PairMarket, agents: impl IntoIterator<Item = AgentId>, pairs: Vec<PairId>) -> Self {
        let agents = agents.into_iter().chain(pairs.iter().flat_map(|&pair| market[pair].agents));
        Self { pairs: pairs.clone(), ..Self::of_agents(agents) }
    }
}
