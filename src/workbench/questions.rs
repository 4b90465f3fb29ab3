//! The questions that can be asked of a run. Each is a job, with its answer as data.

use super::Prepared;
use crate::diagnose::why::Answer;
use crate::diagnose::{self, Examination, Job, Manipulation, Pulse, StablePay, Survey, Trial, Why};
use crate::market::AgentId;
use crate::run::Run;
use crate::scenario::Scenario;
use crate::scenario::document::Document;

const STOPPED: &str = "Stopped before there was an answer.";

/// A market cut down for as long as it keeps a finding, with the kind of that finding.
type Shrinking = Job<Result<(Document, &'static str), String>>;

fn document(scenario: &Scenario) -> Result<Document, String> {
    scenario.document().map_err(|error| error.cause())
}

impl Prepared {
    fn job<T: 'static>(&self, work: impl AsyncFnOnce(&Scenario, &Run, &Pulse) -> T + 'static) -> Job<T> {
        let (scenario, origin) = (self.scenario.clone(), self.origin.clone());
        Job::new(async move |pulse| work(&scenario, &origin, pulse).await)
    }

    /// About the run as far as step `until`. The answer comes with the state that it is about.
    pub fn why(&self, agent: AgentId, other: Option<AgentId>, until: u64) -> Job<(Answer, Run)> {
        self.job(async move |_, origin, pulse| {
            let mut scan = Why::scan(origin, agent, other.filter(|&other| other != agent));
            scan.pursue(until, pulse).await;
            (scan.observer.answer(&scan.run), scan.run)
        })
    }

    pub fn diagnosis(&self) -> Job<Examination> {
        self.job(async |scenario, origin, pulse| {
            Examination::of(origin, pulse).await.with_remedies(scenario, pulse).await
        })
    }

    /// A diagnosis that tries no remedies.
    pub fn findings(&self) -> Job<Examination> {
        self.job(async |_, origin, pulse| Examination::of(origin, pulse).await)
    }

    /// For the first finding of its own examination, or the first of this kind. `None` if there is none.
    pub fn shrunk(&self, examination: &Examination, kind: Option<&str>) -> Result<Option<Shrinking>, String> {
        examination.run.ending().ok_or(STOPPED)?;
        let Some(finding) = examination.finding(kind).cloned() else { return Ok(None) };
        let (whole, run) = (document(&self.scenario)?, examination.run.clone());
        Ok(Some(Job::new(async move |pulse| {
            Ok((diagnose::shrink(whole, &run, &finding, pulse).await.ok_or(STOPPED)?, finding.kind))
        })))
    }

    pub fn sweep(&self) -> Job<Result<Vec<Trial>, String>> {
        self.job(async |scenario, origin, pulse| {
            let epsilon = origin.market().precision().epsilon;
            Ok(diagnose::sweep(document(scenario)?, epsilon, origin.settings(), pulse).await)
        })
    }

    pub fn survey(&self) -> Job<Survey> {
        self.job(async |_, origin, pulse| Survey::of(origin, pulse).await)
    }

    pub fn manipulation(&self, agent: AgentId) -> Job<Result<Manipulation, String>> {
        self.job(async move |scenario, origin, pulse| Manipulation::of(document(scenario)?, origin, agent, pulse).await)
    }

    pub fn stable_pay(&self) -> Job<Result<StablePay, String>> {
        self.job(async |scenario, _, pulse| {
            let pay = StablePay::of(&scenario.market, pulse).await;
            Ok(pay.ok_or(if pulse.is_stopped() { STOPPED } else { StablePay::NEEDS })?)
        })
    }
}
