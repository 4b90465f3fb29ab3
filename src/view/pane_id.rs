//! The names of the panes.

use crate::market::{AgentId, PairId, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaneId {
    Story,
    Code,
    Log,
    About,
    Market,
    /// The pairs' games, where the market's pane has the hospitals' outputs.
    Games,
    Allocation,
    Blocking,
    Checker,
    Graph,
    Adjacency,
    OddCycles,
    /// The room between what blocking pairs have and what they could have.
    Room,
    Plane(PairId),
    /// The picture of a game of formulas.
    Actions(PairId),
    Parameters,
    Traits,
    /// Of this agent, or of the market's prices.
    Chart(Option<AgentId>),
    /// The written lists of one side.
    Lists(Role),
    Agent(AgentId),
    Game(PairId),
    /// A pair's matrix, menu or formulas.
    Table(PairId),
    /// One of the running machine's own.
    Own {
        tab: &'static str,
        rank: u8,
    },
}

impl PaneId {
    pub const fn own(tab: &'static str) -> Self {
        Self::Own { tab, rank: 4 }
    }

    /// An own pane that keys go to when none has the focus.
    pub const fn chief(tab: &'static str) -> Self {
        Self::Own { tab, rank: 1 }
    }

    /// The same, for one whose rows are choices, so that it comes before any other.
    pub const fn first(tab: &'static str) -> Self {
        Self::Own { tab, rank: 0 }
    }

    /// When no pane has the focus, keys go to the visible one of the lowest rank.
    pub fn rank(self) -> u8 {
        match self {
            Self::Graph | Self::Adjacency | Self::Market | Self::Lists(_) => 1,
            Self::Parameters => 0,
            Self::Own { rank, .. } => rank,
            Self::Allocation => 2,
            Self::Plane(_) | Self::Actions(_) => 3,
            _ => 4,
        }
    }

    /// The word on its tab while another pane has its place.
    pub fn tab(self) -> &'static str {
        match self {
            Self::Story => "story",
            Self::Code => "algorithm",
            Self::Log => "log",
            Self::About => "about",
            Self::Market => "market",
            Self::Games => "games",
            Self::Allocation => "allocation",
            Self::Blocking => "blocking",
            Self::Checker => "checker",
            Self::Graph => "graph",
            Self::Adjacency => "adjacency",
            Self::OddCycles => "odd cycles",
            Self::Room => "room",
            Self::Plane(_) => "plane",
            Self::Actions(_) => "actions",
            Self::Parameters => "parameters",
            Self::Traits => "traits",
            Self::Chart(_) => "chart",
            Self::Lists(_) => "lists",
            Self::Agent(_) => "agent",
            Self::Game(_) => "pair",
            Self::Table(_) => "game",
            Self::Own { tab, .. } => tab,
        }
    }
}
