//! Questions that take a replay to answer: why, diagnose, compare and search.

use super::view::Page;
use super::{Debugger, Done, SLICE};
use crate::algorithms::AnyEvent;
use crate::diagnose::sheets::{self, Sheet, step_row};
use crate::diagnose::{Comparison, Diagnosis, Observer, Scan, Why};
use crate::market::AgentId;
use crate::run::Run;
use crate::text::{counted, grouped};
use crate::view::{Link, Row, Tone, row};

const MOST_MATCHES: usize = 300;

pub enum Inquiry {
    /// Each scan goes as far as the step beside it.
    Why(Box<Scan<Why>>, u64),
    Search(Box<Scan<Search>>, u64),
    Diagnosis(Box<Scan<Diagnosis>>),
    Comparison(Box<Comparison>, [String; 2]),
}

pub struct Search {
    /// In lower case.
    text: String,
    rows: Vec<Row>,
}

impl Observer for Search {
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
    fn into_sheet(self) -> Sheet {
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
                let Scan { run, observer: Search { text, rows } } = *scan;
                let agents = run.market().agents();
                let named =
                    agents.ids().filter(|&agent| agents.name(agent).to_lowercase().contains(&text)).take(MOST_MATCHES);
                let summary =
                    row![format!("{} up to step {}.", counted(rows.len(), "matching step"), grouped(run.steps()))]
                        .toned(Tone::Faint);
                let named =
                    named.map(|agent| row![agents[agent].role.noun(), agents.name(agent)].linked(Link::Agent(agent)));
                Sheet::of_steps(format!("Search: {text}"), named.chain(rows).chain([summary]).collect())
            }
            Self::Diagnosis(scan) => sheets::diagnosis(&scan.run, &scan.observer.findings(&scan.run)),
            Self::Comparison(comparison, labels) => {
                sheets::comparison(&comparison, labels.each_ref().map(String::as_str))
            }
        }
    }
}

impl Debugger {
    /// Does a slice of the inquiry under way; false if there is none.
    pub(super) fn inquire(&mut self) -> bool {
        let is_done = match &mut self.inquiry {
            None => return false,
            Some(Inquiry::Why(scan, until)) => scan.advance(*until, SLICE),
            Some(Inquiry::Search(scan, until)) => scan.advance(*until, SLICE),
            Some(Inquiry::Diagnosis(scan)) => scan.advance(u64::MAX, SLICE),
            Some(Inquiry::Comparison(comparison, _)) => comparison.advance(SLICE),
        };
        if is_done {
            self.conclude_inquiry();
        }
        true
    }

    pub(super) fn conclude_inquiry(&mut self) {
        if let Some(inquiry) = self.inquiry.take() {
            self.show(inquiry.into_sheet());
        }
    }

    pub(super) fn show(&mut self, sheet: Sheet) {
        self.sheet = sheet;
        self.view.close_pages();
        self.view.open(Page::Sheet);
    }

    pub(super) fn why(&mut self, agent: AgentId, other: Option<AgentId>) {
        self.inquiry =
            Some(Inquiry::Why(Box::new(Why::scan(self.branch.timeline.origin(), agent, other)), self.run().steps()));
    }

    /// About what the user has selected, or else the agent in play. With neither, asks for a name.
    pub(super) fn why_about(&mut self, chosen: Option<Link>) -> Done {
        let market = self.run().market();
        let in_play = || self.branch.timeline.event()?.subject().agents.first().copied();
        let (agent, other) = match (chosen, market.pairs()) {
            (Some(Link::Pair(pair)), market) => (Some(market[pair].first()), Some(market[pair].second())),
            (Some(Link::Agent(agent)), _) => (Some(agent), None),
            _ => (in_play().or(market.agents().ids().next()), None),
        };
        self.why(agent.ok_or("There is nobody to ask about.")?, other);
        self.say("Enter goes to the selected step. :why NAME [OTHER] asks about anyone.");
        Ok(())
    }

    pub(super) fn diagnose(&mut self) {
        self.inquiry =
            Some(Inquiry::Diagnosis(Box::new(Scan::new(self.branch.timeline.origin(), Diagnosis::default()))));
    }

    /// Searches every step known to exist.
    pub(super) fn search(&mut self, text: &str) {
        let scan = Scan::new(self.branch.timeline.origin(), Search { text: text.to_lowercase(), rows: Vec::new() });
        self.inquiry = Some(Inquiry::Search(Box::new(scan), self.branch.timeline.horizon()));
    }
}
