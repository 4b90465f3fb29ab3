//! The whole of a diagnosis: the run, its findings with their remedies, and its profile.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::diagnosis::Diagnosis;
use super::job::Pulse;
use super::profile::Profile;
use super::remedy::{self, Remedy};
use super::scan::Scan;
use crate::run::Run;
use crate::scenario::Scenario;
use crate::view::Finding;

pub struct Examination {
    /// It has not ended if it was told to stop.
    pub run: Run,
    pub findings: Vec<Finding>,
    pub profile: Profile,
    /// For each kind of finding that has been looked into.
    remedies: FxHashMap<&'static str, Option<Remedy>>,
}

impl Examination {
    pub async fn of(origin: &Run, pulse: &Pulse) -> Self {
        let mut scan = Scan::new(origin, (Diagnosis::default(), Profile::default()));
        scan.pursue(u64::MAX, pulse).await;
        let Scan { run, observer: (diagnosis, mut profile) } = scan;
        profile.phases.iter_mut().zip(diagnosis.bounds(&run)).for_each(|(phase, bound)| phase.bound = bound);
        Self { findings: diagnosis.findings(&run), run, profile, remedies: FxHashMap::default() }
    }

    pub async fn with_remedies(mut self, scenario: &Scenario, pulse: &Pulse) -> Self {
        for finding in self.findings.iter().filter(|_| self.run.ending().is_some()) {
            if let Entry::Vacant(entry) = self.remedies.entry(finding.kind) {
                entry.insert(remedy::find(finding.kind, scenario, &self.run, pulse).await);
            }
        }
        self
    }

    pub fn remedy(&self, finding: &Finding) -> Option<&Remedy> {
        self.remedies.get(finding.kind)?.as_ref()
    }

    /// What has been seen to work, or else advice that says it is untried.
    pub fn advice(&self, finding: &Finding) -> String {
        self.remedy(finding)
            .map_or_else(|| format!("Untried: {}", finding.remedy), |remedy| format!("Tried: {}", remedy.sentence()))
    }

    /// The first finding, or the first of this kind.
    pub fn finding(&self, kind: Option<&str>) -> Option<&Finding> {
        self.findings.iter().find(|finding| kind.is_none_or(|kind| kind == finding.kind))
    }
}
