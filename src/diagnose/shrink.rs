//! Cuts a scenario down for as long as a finding persists.

use super::{Diagnosis, Scan};
use crate::machine::{Ending, Settings};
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
    /// Called before each trial with the document so far.
    report: &'a mut dyn FnMut(&Document),
}

/// A document that still has a finding of this kind, and loses it without any one of its agents.
pub fn shrink(document: Document, run: &Run, finding: &Finding, report: &mut dyn FnMut(&Document)) -> Document {
    let culprits: Vec<Name> = finding.agents.iter().map(|&agent| run.market().agents()[agent].name.clone()).collect();
    let document = Document { notes: Vec::new(), ..document };
    let mut shrinker = Shrinker {
        document,
        kind: finding.kind,
        culprits: Some(culprits.clone()),
        settings: run.settings().clone(),
        report,
    };
    // Most often the agents named are all that matter.
    let bystanders = shrinker
        .document
        .parts(0)
        .into_iter()
        .filter(|part| !matches!(part, Part::Agent(name) if culprits.contains(name)));
    shrinker.try_without(&bystanders.collect::<Vec<_>>());
    shrinker.settle();
    shrinker.culprits = None;
    shrinker.settle();
    shrinker.document
}

impl Shrinker<'_> {
    fn settle(&mut self) {
        while (0..Part::LEVELS).any(|level| self.thin(level)) {}
    }

    /// Tries removing the parts of one level in ever smaller batches; true if any went.
    fn thin(&mut self, level: usize) -> bool {
        let mut parts = self.document.parts(level);
        let (count, mut batch) = (parts.len(), parts.len());
        while batch > 0 {
            let mut from = 0;
            while from < parts.len() {
                match self.try_without(&parts[from..parts.len().min(from + batch)]) {
                    true => parts = self.document.parts(level),
                    false => from += batch,
                }
            }
            batch /= 2;
        }
        parts.len() < count
    }

    fn try_without(&mut self, parts: &[Part]) -> bool {
        (self.report)(&self.document);
        let smaller = self.document.without(parts);
        let persists = smaller != self.document && smaller.market().is_some_and(|market| self.persists(&market));
        if persists {
            self.document = smaller;
        }
        persists
    }

    /// Looks after ever longer stretches, so that a long war is not run to its end.
    fn persists(&self, market: &Market) -> bool {
        let Some(origin) = Run::new(market, self.settings.clone()) else { return false };
        let mut scan = Scan::new(&origin, Diagnosis::default());
        let mut until = 4096;
        loop {
            scan = scan.finished(until);
            let is_wanted = |finding: &Finding| {
                let names = |culprits: &Vec<Name>| {
                    finding.agents.iter().any(|&agent| culprits.contains(&market.agents()[agent].name))
                };
                let is_only_projected = finding.gravity == Gravity::Projected;
                finding.kind == self.kind
                    && self.culprits.as_ref().is_none_or(names)
                    && (!is_only_projected || scan.run.ending() == Some(Ending::StepLimit))
            };
            let is_found = scan.observer.findings(&scan.run).iter().any(is_wanted);
            if is_found || scan.run.ending().is_some() {
                return is_found;
            }
            until *= 2;
        }
    }
}
