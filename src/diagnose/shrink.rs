//! Cuts a scenario down for as long as a finding persists.

use super::{Diagnosis, Observer, Pulse, Scan};
use crate::algorithms::AnyEvent;
use crate::change::{DEFAULT_MAX_STEPS, Settings};
use crate::machine::Ending;
use crate::market::{Market, Name};
use crate::run::Run;
use crate::scenario::document::Document;
use crate::scenario::edit::Part;
use crate::view::{Finding, Gravity};

struct Shrinker<'a> {
    document: Document,
    kind: &'static str,
    /// The finding must still name one of these, so that it is not traded for a look-alike.
    culprits: Option<Vec<Name>>,
    settings: Settings,
    pulse: &'a Pulse,
}

/// A diagnosis that pauses after each phase, since the next may be a search that takes far longer.
#[derive(Default)]
struct ByPhase {
    diagnosis: Diagnosis,
    is_paused: bool,
}

impl Observer for ByPhase {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        self.diagnosis.see(run, event);
        self.is_paused = run.is_between_phases();
    }

    fn has_enough(&self) -> bool {
        self.is_paused
    }
}

/// A document that still has a finding of this kind, and loses it without any one of its agents. `None`
/// if it is told to stop.
pub async fn shrink(document: Document, run: &Run, finding: &Finding, pulse: &Pulse) -> Option<Document> {
    let culprits: Vec<Name> = finding.agents.iter().map(|&agent| run.market().agents()[agent].name.clone()).collect();
    let mut document = Document { notes: Vec::new(), ..document };
    document.write_out_groups(None);
    let mut shrinker = Shrinker {
        document,
        kind: finding.kind,
        culprits: Some(culprits.clone()),
        settings: Settings { forks: Vec::new(), ..run.settings().clone() },
        pulse,
    };
    // Most often the agents named are all that matter.
    let bystanders = shrinker
        .document
        .parts(0)
        .into_iter()
        .filter(|part| !matches!(part, Part::Agent(name) if culprits.contains(name)));
    shrinker.try_without(&bystanders.collect::<Vec<_>>()).await;
    shrinker.settle().await;
    shrinker.culprits = None;
    shrinker.settle().await;
    let max_steps = run.settings().max_steps;
    let limit = if max_steps == DEFAULT_MAX_STEPS { String::new() } else { format!(" --max-steps {max_steps}") };
    let about = format!(
        "matchstep diagnose{limit} finds {} here, and no longer does without any one of these agents.",
        finding.kind
    );
    (!pulse.is_stopped()).then_some(Document { about: Some(about), ..shrinker.document })
}

impl Shrinker<'_> {
    async fn settle(&mut self) {
        let mut level = 0;
        while level < Part::LEVELS {
            level = if self.thin(level).await { 0 } else { level + 1 };
        }
    }

    /// Tries removing the parts of one level in ever smaller batches; true if any went.
    async fn thin(&mut self, level: usize) -> bool {
        let mut parts = self.document.parts(level);
        let (count, mut batch) = (parts.len(), parts.len());
        while batch > 0 {
            let mut from = 0;
            while from < parts.len() && !self.pulse.is_stopped() {
                match self.try_without(&parts[from..parts.len().min(from + batch)]).await {
                    true => parts = self.document.parts(level),
                    false => from += batch,
                }
            }
            batch /= 2;
        }
        parts.len() < count
    }

    async fn try_without(&mut self, parts: &[Part]) -> bool {
        let smaller = self.document.without(parts);
        let Some(market) = (smaller != self.document).then(|| smaller.market()).flatten() else { return false };
        let persists = self.persists(&market).await;
        if persists {
            self.document = smaller;
        }
        persists
    }

    /// Looks after ever longer stretches, so that a long war is not run to its end.
    async fn persists(&mut self, market: &Market) -> bool {
        let Some(origin) = Run::new(market, self.settings.clone()) else { return false };
        let mut scan = Scan::new(&origin, ByPhase::default());
        let mut until = 4096;
        loop {
            if !scan.pursue(until, self.pulse).await {
                return false;
            }
            let is_wanted = |finding: &Finding| {
                let names = |culprits: &Vec<Name>| {
                    finding.agents.iter().any(|&agent| culprits.contains(&market.agents()[agent].name))
                };
                let is_only_projected = finding.gravity == Gravity::Projected;
                finding.kind == self.kind
                    && self.culprits.as_ref().is_none_or(names)
                    && (!is_only_projected || scan.run.ending() == Some(Ending::StepLimit))
            };
            let is_found = scan.observer.diagnosis.findings(&scan.run).iter().any(is_wanted);
            if is_found || scan.run.ending().is_some() {
                return is_found;
            }
            (until, scan.observer.is_paused) = (until.saturating_mul(2), false);
        }
    }
}
