//! Questions that take a replay to answer: why, compare, search, and those of a whole run.

use super::SLICE;
use super::branch::Branch;
use super::job::Job;
use crate::algorithms::AnyEvent;
use crate::diagnose::sheets::{self, Sheet, step_row};
use crate::diagnose::{
    self, Comparison, Examination, Manipulation, Observer, Pulse, Remedy, Scan, StablePay, Survey, Why,
};
use crate::market::AgentId;
use crate::run::Run;
use crate::run::timeline::Timeline;
use crate::scenario::Scenario;
use crate::scenario::document::Document;
use crate::text::{counted, grouped};
use crate::view::{Link, Row, Tone, row};

const MOST_MATCHES: usize = 300;

pub enum Inquiry {
    /// Each scan goes as far as the step beside it.
    Why(Box<Scan<Why>>, u64),
    Search(Box<Scan<TextSearch>>, u64),
    Job(Box<Job<Outcome>>),
    /// With the two labels, and any lines to go above.
    Comparison(Box<Comparison>, [String; 2], Vec<String>),
}

/// What an inquiry comes to.
pub enum Outcome {
    Sheet(Sheet),
    /// With the first remedy that worked.
    Diagnosis(Sheet, Option<Remedy>),
    /// To be run as a what-if.
    Remedy(Remedy),
    /// The words of a what-if that tells a lie, and what to say of it.
    Lie(Vec<String>, [String; 2]),
    Shrunk(Box<Document>, &'static str),
    Refusal(String),
}

const STOPPED: &str = "Stopped before there was an answer.";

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
            Some(Link::Pair(pair) | Link::Choice(pair)) => {
                (Some(market.pairs()[pair].first()), Some(market.pairs()[pair].second()))
            }
            Some(Link::Agent(agent)) => (Some(agent), None),
            _ => (in_play().or(market.agents().ids().next()), None),
        };
        Ok(Self::why(timeline, agent.ok_or("There is nobody to ask about.")?, other))
    }

    fn job(
        branch: &Branch,
        work: impl FnOnce(&Scenario, &Run, Pulse<'_>) -> Result<Outcome, String> + Send + 'static,
    ) -> Result<Self, String> {
        let (scenario, origin) = (branch.scenario.clone(), branch.timeline.origin().clone());
        Ok(Self::Job(Box::new(Job::start(move |pulse| {
            work(&scenario, &origin, pulse).unwrap_or_else(Outcome::Refusal)
        })?)))
    }

    /// If it `is_to_cure`, a remedy that works is applied in place of being shown.
    pub fn diagnosis(branch: &Branch, is_to_cure: bool) -> Result<Self, String> {
        Self::job(branch, move |scenario, origin, pulse| {
            let examination = Examination::of(origin, pulse).with_remedies(scenario, pulse);
            Ok(match examination.findings.iter().find_map(|finding| examination.remedy(finding)).cloned() {
                Some(remedy) if is_to_cure => Outcome::Remedy(remedy),
                remedy => Outcome::Diagnosis(sheets::diagnosis(&examination), remedy),
            })
        })
    }

    pub fn shrinking(branch: &Branch, kind: &str) -> Result<Self, String> {
        let kinds = diagnose::finding_kinds();
        let kind = (!kind.is_empty())
            .then(|| {
                kinds.get(kind).copied().ok_or_else(|| format!("the kinds are {}", Vec::from_iter(kinds).join(", ")))
            })
            .transpose()?;
        Self::job(branch, move |scenario, origin, pulse| {
            let examination = Examination::of(origin, pulse);
            examination.run.ending().ok_or(STOPPED)?;
            let finding = examination.finding(kind).ok_or("There is no such finding to shrink. d lists them.")?;
            let whole = scenario.document().map_err(|error| error.cause())?;
            Ok(Outcome::Shrunk(
                Box::new(diagnose::shrink(whole, &examination.run, finding, pulse).ok_or(STOPPED)?),
                finding.kind,
            ))
        })
    }

    pub fn survey(branch: &Branch) -> Result<Self, String> {
        Self::job(branch, |_, origin, pulse| Ok(Outcome::Sheet(sheets::survey(&Survey::of(origin, pulse)))))
    }

    pub fn manipulation(branch: &Branch, agent: AgentId) -> Result<Self, String> {
        if branch.scenario.truth.is_some() {
            return Err("This run has a false list already. r returns to the truthful one.".into());
        }
        Self::job(branch, move |scenario, origin, pulse| {
            let found = Manipulation::of(scenario.document().map_err(|error| error.cause())?, origin, agent, pulse)?;
            Ok(match found.change() {
                Some(words) => Outcome::Lie(words, found.sentences()),
                None => {
                    Outcome::Sheet(Sheet::of_steps("Can a lie help?", found.sentences().map(|line| row![line]).into()))
                }
            })
        })
    }

    pub fn sweep(branch: &Branch) -> Result<Self, String> {
        Self::job(branch, |scenario, origin, pulse| {
            let (document, epsilon) =
                (scenario.document().map_err(|error| error.cause())?, origin.market().precision().epsilon);
            Ok(Outcome::Sheet(sheets::sweep(diagnose::sweep(document, epsilon, origin.settings(), pulse))))
        })
    }

    pub fn lattice(branch: &Branch, chosen: Option<[AgentId; 2]>) -> Result<Self, String> {
        Self::job(branch, move |scenario, origin, pulse| {
            let pay = StablePay::of(&scenario.market, pulse)
                .ok_or_else(|| if pulse(origin) { StablePay::NEEDS } else { STOPPED })?;
            Ok(Outcome::Sheet(sheets::stable_pay(&scenario.market, &pay, chosen)))
        })
    }

    /// Searches every step known to exist.
    pub fn search(timeline: &Timeline, text: &str) -> Self {
        let scan = Scan::new(timeline.origin(), TextSearch { text: text.to_lowercase(), rows: Vec::new() });
        Self::Search(Box::new(scan), timeline.horizon())
    }

    pub fn comparison(both: [&Branch; 2], preface: Vec<String>) -> Self {
        Self::Comparison(
            Box::new(Comparison::new(both.map(|branch| branch.timeline.origin()))),
            both.map(Branch::label),
            preface,
        )
    }

    /// Does a slice of the replay, and says whether it is over.
    pub fn advance(&mut self) -> bool {
        match self {
            Self::Why(scan, until) => scan.advance(*until, SLICE),
            Self::Search(scan, until) => scan.advance(*until, SLICE),
            Self::Job(job) => job.advance(),
            Self::Comparison(comparison, ..) => comparison.advance(SLICE),
        }
    }

    /// The step that its replay has got to.
    pub fn position(&self) -> u64 {
        match self {
            Self::Why(scan, _) => scan.run.steps(),
            Self::Search(scan, _) => scan.run.steps(),
            Self::Job(job) => job.step(),
            Self::Comparison(comparison, ..) => comparison.runs[1].steps(),
        }
    }

    /// The answer, as far as the replay has got.
    pub fn into_outcome(self) -> Outcome {
        Outcome::Sheet(match self {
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
            Self::Job(job) => return job.finish().unwrap_or(Outcome::Refusal(STOPPED.into())),
            Self::Comparison(comparison, labels, preface) => {
                let mut sheet = sheets::comparison(&comparison, labels.each_ref().map(String::as_str));
                sheet.rows.splice(0..0, preface.into_iter().map(Row::heading));
                sheet
            }
        })
    }
}
