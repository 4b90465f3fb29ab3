//! One moment of one run, and the pane that each name stands for in it.

use super::phases::Run;
use super::status::Status;
use super::timeline::Timeline;
use super::verdict::{by_true_lists, proof_lines, verdict};
use crate::algorithms::{Algorithm, AnyEvent, Cursor};
use crate::machine::{Standing, Subject};
use crate::market::AgentId;
use crate::scenario::Scenario;
use crate::view::kinds;
use crate::view::panes::partners::PartnerGraph;
use crate::view::panes::{self, Spotlight};
use crate::view::{Arrangement, Body, Graph, Link, Pane, PaneId, Room, Table, Tone, row};

pub struct Scene<'a> {
    pub scenario: &'a Scenario,
    pub run: &'a Run,
    /// The event that led to this moment.
    pub event: Option<&'a AnyEvent>,
    /// The past, for the log and the chart.
    pub timeline: &'a Timeline,
    /// The teacher's remarks on this step, and the terms that it is the first to use. Each has its label.
    pub notes: Vec<(&'a str, &'a str)>,
    /// The lines of the pseudo-code that have a breakpoint.
    pub stop_lines: Vec<usize>,
    /// The parameter that keys would move.
    pub parameter: usize,
}

impl<'a> Scene<'a> {
    pub fn new(scenario: &'a Scenario, timeline: &'a Timeline) -> Self {
        Self {
            scenario,
            run: timeline.run(),
            event: timeline.event(),
            timeline,
            notes: Vec::new(),
            stop_lines: Vec::new(),
            parameter: 0,
        }
    }

    fn cursor(&self) -> Cursor<'a> {
        Cursor { event: self.event, is_start: self.run.steps() == 0, ending: self.run.ending() }
    }

    fn spotlight(&self) -> Spotlight {
        self.event.map(|event| Spotlight { subject: event.subject(), role: event.kind().role }).unwrap_or_default()
    }

    pub fn arrangement(&self, room: Room) -> Arrangement {
        let mut arrangement = self.run.stage().arrangement(self.cursor(), room);
        arrangement.hide(panes::givens::panes(self.run.market().kind()));
        arrangement
    }

    /// The usual screen, with the rest of the dashboard behind it.
    pub fn essentials(&self) -> Arrangement {
        let mut essentials = self.run.stage().essentials(self.cursor());
        // No single step shows what a crawl is doing.
        if self.timeline.stall().is_some() && !essentials.slots().concat().contains(&PaneId::Chart(None)) {
            essentials.feature(PaneId::Chart(None));
        }
        let (shown, mut rest) = (essentials.slots().concat(), self.arrangement(Room::Large).slots().concat());
        rest.retain(|pane| !shown.contains(pane));
        essentials.hide(rest);
        essentials
    }

    /// The panes to show beside a question.
    pub fn givens(&self) -> Arrangement {
        self.run.stage().givens(self.cursor())
    }

    /// The pair that this step is about, or else the agent.
    pub fn chief_link(&self) -> Option<Link> {
        let Subject { agents, pairs, .. } = self.event?.subject();
        pairs.first().copied().map(Link::Pair).or(agents.first().copied().map(Link::Agent))
    }

    /// The machine's graph with its title, or else that of a market of roommates.
    pub fn graph(&self) -> Option<(&'static str, Graph)> {
        match (self.run.stage().graph(self.cursor()), self.run.standing()) {
            (Some(own), _) => Some(own),
            (_, Standing::Couples(couples)) if !couples.market.is_two_sided => {
                Some(("Partners", PartnerGraph::new(couples).finished(&self.spotlight().subject.agents)))
            }
            _ => None,
        }
    }

    pub fn pane(&self, id: PaneId) -> Pane<'a> {
        self.filled(id).unwrap_or_else(|| Pane::waiting(id.tab(), "Nothing to show in this phase."))
    }

    pub(super) fn filled(&self, id: PaneId) -> Option<Pane<'a>> {
        let (stage, view, timeline, spotlight) = (self.run.stage(), self.run.view(), self.timeline, self.spotlight());
        if self.run.uses_payoffs()
            && let Some(pane) = view.pane_in_payoffs(id, &spotlight)
        {
            return Some(pane);
        }
        Some(match id {
            PaneId::Own { .. } => stage.own_pane(self.cursor(), id)?,
            PaneId::Story => self.story(),
            PaneId::Code => {
                panes::story::code(stage.pseudo_code(), self.event.map(|event| event.kind().line), &self.stop_lines)
            }
            PaneId::Log => panes::story::log(timeline.recent().len().saturating_sub(1), |index| {
                timeline.recent().nth(index).map(|record| (record.step, record.event.sentence()))
            }),
            PaneId::About => panes::about(self.scenario),
            PaneId::Market => {
                let pairs = stage.pairs_read(self.cursor()).unwrap_or(spotlight.subject.pairs);
                kinds::of_market(self.run.market()).pane(&Subject { pairs, ..spotlight.subject })
            }
            PaneId::Allocation => view.allocation(&spotlight),
            PaneId::Blocking => view.blocking(&spotlight),
            PaneId::Checker => proof_lines(self.run).map_or_else(|| panes::checker(view.checks()), panes::proof),
            PaneId::Agent(agent) => view.agent(agent),
            PaneId::Chart(agent) => self.chart(agent),
            PaneId::Graph => self.graph().map(|(title, graph)| Pane::new(title, Body::Graph(graph)))?,
            PaneId::Adjacency => panes::partners::adjacency(self.graph()?.1, spotlight.subject.agents.first().copied()),
            PaneId::Parameters => panes::givens::parameters(self.run.market().kind(), self.parameter),
            PaneId::Traits => panes::givens::traits(self.run.market().kind()),
            PaneId::Lists(_)
            | PaneId::Games
            | PaneId::Game(_)
            | PaneId::Table(_)
            | PaneId::Plane(_)
            | PaneId::Actions(_)
            | PaneId::OddCycles
            | PaneId::Room => view.other_pane(id)?,
        })
    }

    fn story(&self) -> Pane<'a> {
        let mut rows = vec![match self.event {
            Some(event) => row![event.sentence()],
            None => row!["Press → to take a step, ← to take it back, and ? for help."].toned(Tone::Strong),
        }];
        if self.event.is_none() && self.run.settings().algorithm.is_none() {
            let invitation = |algorithm: &Algorithm| {
                Some(format!("For {}, press A and choose {}.", algorithm.invites(self.run.market())?, algorithm.name))
            };
            rows.extend(Algorithm::all().find_map(invitation).map(|line| row![line].toned(Tone::First)));
        }
        if let Some(status) = self.run.status() {
            rows.push(row![verdict(self.run, status)].toned(if status == Status::Stable {
                Tone::Good
            } else {
                Tone::Bad
            }));
            let truly = self.scenario.truth.as_ref().and_then(|truth| by_true_lists(self.run, &truth.market));
            rows.extend(truly.map(|line| row![line].toned(Tone::Strong)));
        }
        rows.extend(self.notes.iter().map(|(label, note)| row![format!("{label}: {note}")].toned(Tone::First)));
        Pane::table("What happened", Table::prose(rows))
    }

    fn chart(&self, agent: Option<AgentId>) -> Pane<'a> {
        let (now, standing) = (self.run.steps(), self.run.standing());
        let past = |agent| self.timeline.history().of(agent, now).chain([(now, standing.payoff(agent))]).collect();
        let in_play = self.spotlight().subject.agents;
        let proposers =
            self.run.algorithm().and_then(|chosen| chosen.offers_by).unwrap_or(self.run.settings().proposers);
        let prices = || panes::chart::charted(self.run.market().agents(), proposers, &in_play);
        let agents = agent.map_or_else(prices, |agent| vec![agent]);
        panes::chart::chart(standing.market(), &agents, [now, self.timeline.horizon()], past)
    }
}
