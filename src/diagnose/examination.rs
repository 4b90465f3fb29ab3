//! The whole of a diagnosis: the run, its findings with their remedies, and its profile.

use super::diagnosis::Diagnosis;
use super::job::Pulse;
use super::profile::Profile;
use super::remedy::{self, Remedy};
use super::scan::Scan;
use crate::run::Run;
use crate::scenario::Scenario;
use crate::view::{Attempt, Finding};

pub struct Examination {
    /// It has not ended if it was told to stop.
    pub run: Run,
    pub findings: Vec<Finding>,
    pub profile: Profile,
    /// What came of each list of attempts. Findings that have the same list share one trial.
    remedies: Vec<(Vec<Attempt>, Option<Remedy>)>,
}

impl Examination {
    pub async fn of(origin: &Run, pulse: &Pulse) -> Self {
        let mut scan = Scan::new(origin, (Diagnosis::default(), Profile::default()));
        scan.pursue(u64::MAX, pulse).await;
        let Scan { run, observer: (diagnosis, mut profile) } = scan;
        profile.phases.iter_mut().zip(diagnosis.bounds(&run)).for_each(|(phase, bound)| phase.bound = bound);
        Self { findings: diagnosis.findings(&run), run, profile, remedies: Vec::new() }
    }

    pub async fn with_remedies(mut self, scenario: &Scenario, pulse: &Pulse) -> Self {
        for finding in self.findings.iter().filter(|_| self.run.ending().is_some()) {
            if self.remedies.iter().all(|tried| tried.0 != finding.remedies) {
                let remedy = remedy::find(&finding.remedies, scenario, &self.run, pulse).await;
                self.remedies.push((finding.remedies.clone(), remedy));
            }
        }
        self
    }

    pub fn remedy(&self, finding: &Finding) -> Option<&Remedy> {
        self.remedies.iter().find(|tried| tried.0 == finding.remedies)?.1.as_ref()
    }

    /// What has been seen to work, or else advice that says it is untried.
    pub fn advice(&self, finding: &Finding) -> String {
        self.remedy(finding)
            .map_or_else(|| format!("Untried: {}", finding.advice), |remedy| format!("Tried: {}", remedy.sentence()))
    }

    /// The first finding, or the first of this kind.
    pub fn finding(&self, kind: Option<&str>) -> Option<&Finding> {
        self.findings.iter().find(|finding| kind.is_none_or(|kind| kind == finding.kind))
    }
}
