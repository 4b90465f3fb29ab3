//! The contents of each pane, and which panes a step calls for. The terminal draws these.
//!
//! A pane shows only what its machine has worked out so far. The checker's panes are the exception.

mod allocation;
pub mod answers;
mod arrangement;
mod aspirations;
mod chart;
mod checker;
mod competition;
mod content;
mod contracts;
mod demand;
mod deviations;
mod dot;
mod floors;
mod graph;
mod id;
mod inspect;
mod lists;
mod market;
mod plane;
mod plot;
mod proposal;
pub mod ring;
mod search;
mod story;
mod teams;
mod tone;

pub use arrangement::{Arrangement, arrangement, givens};
pub(crate) use content::row;
pub use content::{Body, Cell, Fit, Link, Pane, Row, Table};
pub use demand::graph_of;
pub use graph::{Edge, EdgeKind, Graph, Node, NodeKind};
pub use id::PaneId;
pub use market::{about, market};
pub use plot::{Plot, Point, round_range};
pub use tone::Tone;

use crate::algorithms::{Event, Phase};
use crate::diagnose::Lesson;
use crate::explain::{ContractWords, PairWords, TeamWords, Words};
use crate::market::AgentId;
use crate::run::timeline::Timeline;
use crate::run::{Run, Stage, Standing};
use crate::scenario::Scenario;

/// One moment of one run.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub scenario: &'a Scenario,
    pub run: &'a Run,
    /// The event that led to this moment.
    pub event: Option<&'a Event>,
    /// The past, for the log and the chart.
    pub timeline: &'a Timeline,
    pub notes: Option<&'a Lesson>,
    /// Whether each line of the pseudo-code has a breakpoint.
    pub stop_lines: [bool; Phase::MOST_LINES],
}

impl<'a> Scene<'a> {
    pub fn new(scenario: &'a Scenario, timeline: &'a Timeline) -> Self {
        Self {
            scenario,
            run: timeline.run(),
            event: timeline.event(),
            timeline,
            notes: None,
            stop_lines: Default::default(),
        }
    }

    fn words(self) -> Words<'a> {
        Words::new(self.run.market())
    }

    fn pair_words(self) -> Option<PairWords<'a>> {
        self.run.market().as_pairs().map(|market| PairWords::new(market))
    }

    /// The agents that this step is about.
    fn in_play(self) -> Vec<AgentId> {
        self.event.map(|event| event.agents(self.run.market())).unwrap_or_default()
    }

    /// The pair that this step is about, or else the agent.
    pub fn chief_link(self) -> Option<Link> {
        let pair = self.event?.pairs().first().copied();
        pair.map(Link::Pair).or_else(|| self.in_play().first().copied().map(Link::Agent))
    }

    pub fn pane(self, id: PaneId) -> Pane<'a> {
        self.filled(id).unwrap_or_else(|| Pane::waiting(id.tab(), "Nothing to show in this phase."))
    }

    fn filled(self, id: PaneId) -> Option<Pane<'a>> {
        Some(match id {
            PaneId::Story => story::story(self),
            PaneId::Code => story::code(self),
            PaneId::Log => story::log(self),
            PaneId::About => market::about(self.scenario),
            PaneId::Market => market::market(self.run.market()),
            PaneId::Checker => checker::checker(self),
            PaneId::Plane(pair) => plane::plane(self, pair)?,
            PaneId::Chart(agent) => chart::chart(self, agent),
            PaneId::Game(pair) => inspect::game(self, pair)?,
            PaneId::Graph => demand::graph(self)?,
            PaneId::Adjacency => demand::adjacency(self)?,
            PaneId::OddCycles => aspirations::odd_cycles(self)?,
            PaneId::Search => search::search(self, self.run.stage().search()?),
            PaneId::Allocation | PaneId::Blocking | PaneId::Agent(_) => self.of_standing(id)?,
            _ => self.of_machine(id)?,
        })
    }

    /// The panes that each kind of market has in its own form.
    fn of_standing(self, id: PaneId) -> Option<Pane<'a>> {
        Some(match (id, self.run.standing()?) {
            (PaneId::Agent(agent), Standing::Couples(audit)) => inspect::agent(audit, agent),
            (PaneId::Agent(agent), Standing::Contracts(audit)) => contracts::agent(&audit, agent),
            (PaneId::Agent(agent), Standing::Teams(audit)) => {
                teams::agent(TeamWords::new(audit.market), self.run.teams()?.1, agent)
            }
            (PaneId::Blocking, Standing::Couples(audit)) => checker::blocking(self, audit),
            (PaneId::Blocking, Standing::Contracts(audit)) => contracts::blocking(&audit),
            (PaneId::Blocking, Standing::Teams(audit)) => teams::blocking(self, audit),
            (_, Standing::Couples(audit)) => allocation::allocation(self, audit.market, audit.allocation),
            (_, Standing::Contracts(audit)) => {
                contracts::in_force(self, ContractWords(audit.market), self.run.contracts()?.1)
            }
            (_, Standing::Teams(audit)) => teams::formed(self, TeamWords::new(audit.market), self.run.teams()?.1),
        })
    }

    /// The panes that show one machine's working.
    fn of_machine(self, id: PaneId) -> Option<Pane<'a>> {
        let pairs = || self.pair_words();
        Some(match (id, self.run.stage()) {
            (PaneId::Proposal, Stage::Deferred(_, machine)) => proposal::proposal(pairs()?, machine),
            (PaneId::Competition, Stage::Deferred(_, machine)) => competition::bids(pairs()?, machine),
            (PaneId::Reservations, Stage::Deferred(_, machine)) => competition::reservations(pairs()?, machine),
            (PaneId::Floors, Stage::Renegotiation(_, machine)) => floors::floors(pairs()?, machine.visit()),
            (PaneId::Deviations, Stage::Renegotiation(_, machine)) => deviations::deviations(pairs()?, machine.visit()),
            (PaneId::Aspirations, Stage::Aspirations(_, machine)) => aspirations::aspirations(self, pairs()?, machine),
            (PaneId::Candidates, Stage::Aspirations(_, machine)) => aspirations::candidates(pairs()?, machine),
            (PaneId::Lists, Stage::Irving(_, machine)) => lists::reduced_table(self, pairs()?, machine),
            (PaneId::Lists, Stage::ContractOffers(market, machine)) => {
                lists::doctors(self, ContractWords(market), machine)
            }
            (PaneId::Hospitals, Stage::ContractOffers(market, machine)) => {
                contracts::hospitals(self, ContractWords(market), machine)
            }
            (PaneId::Formations, Stage::Dynamics(market, machine)) => {
                teams::formations(TeamWords::new(market), machine)
            }
            (PaneId::Core, Stage::CoreSearch(search)) => teams::core(search),
            _ => return None,
        })
    }
}
