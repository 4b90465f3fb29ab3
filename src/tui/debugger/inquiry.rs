//! Questions that take a replay to answer: why, diagnose, compare and search.

use super::SLICE;
use super::branch::Branch;
use crate::algorithms::AnyEvent;
use crate::diagnose::sheets::{self, Sheet, step_row};
use crate::diagnose::{Comparison, Diagnosis, Observer, Scan, Why};
use crate::market::AgentId;
use crate::run::Run;
use crate::run::timeline::Timeline;
use crate::text::{counted, grouped};
use crate::view::{Link, Row, Tone, row};

const MOST_MATCHES: usize = 300;

pub enum Inquiry {
    /// Each scan goes as far as the step beside it.
    Why(Box<Scan<Why>>, u64),
    Search(Box<Scan<TextSearch>>, u64),
    Diagnosis(Box<Scan<Diagnosis>>),
    Comparison(Box<Comparison>, [String; 2]),
}

pub struct TextSearch {
    /// In lower case.
    text: String,
    rows: Vec<Row>,
}

impl Observer for TextSearch {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        let sentence = event.sentence();
        if sentence.to_lowercase().contains(&self.text) {
            self.rows.push(step_row(run.steps(), sentence));
        }
    }

    fn cost(&self, _: &Run) -> u64 {
        32
    }

    fn has_enough(&self) -> bool {
        self.rows.len() >= MOST_MATCHES
    }
}

impl Inquiry {
    /// About the run as far as its cursor.
    pub fn why(timeline: &Timeline, agent: AgentId, other: Option<AgentId>) -> Self {
        Self::Why(Box::new(Why::scan(timeline.origin(), agent, other)), timeline.step())
    }

    /// About what the user has selected, or else the agent in play.
    pub fn why_about(timeline: &Timeline, chosen: Option<Link>) -> Result<Self, String> {
        let market = timeline.run().market();
        let in_play = || timeline.event()?.subject().agents.first().copied();
        let (agent, other) = match chosen {
            Some(Link::Pair(pair)) => (Some(market.pairs()[pair].first()), Some(market.pairs()[pair].second())),
            Some(Link::Agent(agent)) => (Some(agent), None),
            _ => (in_play().or(market.agents().ids().next()), None),
        };
        Ok(Self::why(timeline, agent.ok_or("There is nobody to ask about.")?, other))
    }

    pub fn diagnosis(origin: &Run) -> Self {
        Self::Diagnosis(Box::new(Scan::new(origin, Diagnosis::default())))
    }

    /// Searches every step known to exist.
    pub fn search(timeline: &Timeline, text: &str) -> Self {
        let scan = Scan::new(timeline.origin(), TextSearch { text: text.to_lowercase(), rows: Vec::new() });
        Self::Search(Box::new(scan), timeline.horizon())
    }

    pub fn comparison(both: [&Branch; 2]) -> Self {
        Self::Comparison(
            Box::new(Comparison::new(both.map(|branch| branch.timeline.origin()))),
            both.map(Branch::label),
        )
    }

    /// Does a slice of the replay, and says whether it is over.
    pub fn advance(&mut self) -> bool {
        match self {
            Self::Why(scan, until) => scan.advance(*until, SLICE),
            Self::Search(scan, until) => scan.advance(*until, SLICE),
            Self::Diagnosis(scan) => scan.advance(u64::MAX, SLICE),
            Self::Comparison(comparison, _) => comparison.advance(SLICE),
        }
    }

    /// The step that its replay has got to.
    pub fn position(&self) -> u64 {
        match self {
            Self::Why(scan, _) => scan.run.steps(),
            Self::Search(scan, _) => scan.run.steps(),
            Self::Diagnosis(scan) => scan.run.steps(),
            Self::Comparison(comparison, _) => comparison.runs[1].steps(),
        }
    }

    /// The answer, as far as the replay has got.
    pub fn into_sheet(self) -> Sheet {
        match self {
            Self::Why(scan, until) => {
                let mut sheet = sheets::why(scan.observer.answer(&scan.run));
                sheet
                    .rows
                    .extend((!scan.has_reached(until)).then(|| {
                        row![format!("That is as of step {}, where you stopped.", grouped(scan.run.steps()))]
                    }));
                sheet
            }
            Self::Search(scan, _) => {
                let Scan { run, observer: TextSearch { text, rows } } = *scan;
                let agents = run.market().agents();
                let named =
                    agents.ids().filter(|&agent| agents.name(agent).to_lowercase().contains(&text)).take(MOST_MATCHES);
                let summary =
                    row![format!("{} up to step {}.", counted(rows.len(), "matching step"), grouped(run.steps()))]
                        .toned(Tone::Faint);
                let named = named.map(|agent| {
                    row![agents.noun_of(agent).one.as_str(), agents.name(agent)].linked(Link::Agent(agent))
                });
                Sheet::of_steps(format!("Search: {text}"), named.chain(rows).chain([summary]).collect())
            }
            Self::Diagnosis(scan) => sheets::diagnosis(&scan.run, &scan.observer.findings(&scan.run)),
            Self::Comparison(comparison, labels) => {
                sheets::comparison(&comparison, labels.each_ref().map(String::as_str))
            }
        }
    }
}
