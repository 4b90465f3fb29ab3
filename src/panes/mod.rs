//! The contents of each pane, and which panes a step calls for. The terminal draws these.
//!
//! A pane shows only what its machine has worked out so far. The checker's panes are the exception.

mod allocation;
mod arrangement;
mod chart;
mod checker;
mod competition;
mod content;
mod deviations;
mod floors;
mod inspect;
mod market;
mod plane;
mod proposal;
mod story;

pub use arrangement::{Arrangement, arrangement, inspection};
pub(crate) use content::row;
pub use content::{Body, Cell, Fit, Link, Pane, Plot, Point, Row, Table, Tone, round_range};
pub use market::{about, market};

use crate::algorithm::{Event, Run, Stage};
use crate::explain::{PairWords, Words};
use crate::market::{AgentId, PairId};
use crate::scenario::Scenario;
use crate::timeline::Timeline;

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
            Self::Market | Self::Plane(Some(_)) => 1,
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
            Self::Plane(_) => "plane",
            Self::Chart(_) => "chart",
            Self::Agent(_) => "agent",
            Self::Game(_) => "game",
        }
    }
}

/// One moment of one run.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub scenario: &'a Scenario,
    pub timeline: &'a Timeline,
}

impl<'a> Scene<'a> {
    pub fn run(self) -> &'a Run {
        self.timeline.run()
    }

    pub fn event(self) -> Option<&'a Event> {
        self.timeline.event()
    }

    fn words(self) -> Words<'a> {
        Words::new(self.run().market())
    }

    fn pair_words(self) -> Option<PairWords<'a>> {
        self.run().market().as_pairs().map(|market| PairWords::new(market))
    }

    /// The agents that this step is about.
    fn in_play(self) -> Vec<AgentId> {
        self.event().map(|event| event.agents(self.run().market())).unwrap_or_default()
    }

    /// The pair that this step is about, or else the agent.
    pub fn chief_link(self) -> Option<Link> {
        let pair = self.event()?.pairs().first().copied();
        pair.map(Link::Pair).or_else(|| self.in_play().first().copied().map(Link::Agent))
    }

    pub fn pane(self, id: PaneId) -> Pane<'a> {
        self.filled(id).unwrap_or_else(|| Pane::waiting(id.tab(), "Nothing to show in this phase."))
    }

    fn filled(self, id: PaneId) -> Option<Pane<'a>> {
        Some(match (id, self.run().stage()) {
            (PaneId::Story, _) => story::story(self),
            (PaneId::Code, _) => story::code(self),
            (PaneId::Log, _) => story::log(self),
            (PaneId::About, _) => market::about(self.scenario),
            (PaneId::Market, _) => market::market(self.run().market()),
            (PaneId::Allocation, _) => allocation::allocation(self)?,
            (PaneId::Blocking, _) => checker::blocking(self)?,
            (PaneId::Checker, _) => checker::checker(self),
            (PaneId::Plane(pair), _) => plane::plane(self, pair)?,
            (PaneId::Chart(agent), _) => chart::chart(self, agent),
            (PaneId::Agent(agent), _) => inspect::agent(self, agent)?,
            (PaneId::Game(pair), _) => inspect::game(self, pair)?,
            (PaneId::Proposal, Stage::Deferred(market, machine)) => proposal::proposal(PairWords::new(market), machine),
            (PaneId::Competition, Stage::Deferred(market, machine)) => {
                competition::bids(PairWords::new(market), machine)
            }
            (PaneId::Reservations, Stage::Deferred(market, machine)) => {
                competition::reservations(PairWords::new(market), machine)
            }
            (PaneId::Floors, Stage::Renegotiation(market, machine)) => {
                floors::floors(PairWords::new(market), machine.visit())
            }
            (PaneId::Deviations, Stage::Renegotiation(market, machine)) => {
                deviations::deviations(PairWords::new(market), machine.visit())
            }
            _ => return None,
        })
    }
}
