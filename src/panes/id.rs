//! The names of the panes.

use crate::market::{AgentId, PairId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PaneId {
    Story,
    Code,
    Log,
    About,
    Market,
    Allocation,
    Blocking,
    Checker,
    Proposal,
    Competition,
    Reservations,
    Floors,
    Deviations,
    Graph,
    Adjacency,
    Aspirations,
    Candidates,
    OddCycles,
    Lists,
    Hospitals,
    Formations,
    Core,
    Search,
    /// Of this pair, or of the pair in play.
    Plane(Option<PairId>),
    /// Of this agent, or of the agents in play.
    Chart(Option<AgentId>),
    Agent(AgentId),
    Game(PairId),
}

impl PaneId {
    /// When no pane has the focus, keys go to the visible one of the lowest rank.
    pub fn rank(self) -> u8 {
        match self {
            Self::Graph | Self::Adjacency | Self::Lists | Self::Market | Self::Plane(Some(_)) => 1,
            Self::Allocation => 2,
            Self::Plane(None) => 3,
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
            Self::Allocation => "allocation",
            Self::Blocking => "blocking",
            Self::Checker => "checker",
            Self::Proposal => "proposal",
            Self::Competition => "bids",
            Self::Reservations => "reservations",
            Self::Floors => "floors",
            Self::Deviations => "deviations",
            Self::Graph => "graph",
            Self::Adjacency => "adjacency",
            Self::Aspirations => "aspirations",
            Self::Candidates => "events",
            Self::OddCycles => "odd cycles",
            Self::Lists => "lists",
            Self::Hospitals => "hospitals",
            Self::Formations => "formed",
            Self::Core => "core",
            Self::Search => "search",
            Self::Plane(_) => "plane",
            Self::Chart(_) => "chart",
            Self::Agent(_) => "agent",
            Self::Game(_) => "game",
        }
    }
}
