//! Puts each inquiry to the run shown, and acts on its answer.

use super::{Branch, Done, Inquiry, Notice, Workbench};
use crate::change::Change;
use crate::diagnose::sheets::{self, Sheet};
use crate::diagnose::{Comparison, Examination, Job, Remedy, TextSearch};
use crate::scenario::document::Document;
use crate::text::grouped;
use crate::view::{Row, row};

/// What an inquiry comes to.
pub enum Outcome {
    Sheet(Sheet),
    Diagnosis(Box<Examination>),
    /// A diagnosis whose first remedy is to be run.
    Cure(Box<Examination>),
    /// A diagnosis whose first finding, or first of this kind, is to be shrunk for.
    Shrinking(Box<Examination>, Option<&'static str>),
    Shrunk(Box<Document>, &'static str),
    /// A false list, and what to say of it.
    Lie(Change, [String; 2]),
}

impl Workbench {
    fn start<T: 'static>(&mut self, job: Job<T>, outcome: impl FnOnce(T) -> Result<Outcome, String> + 'static) {
        self.inquiry = Some(job.map(outcome));
    }

    pub(super) fn ask(&mut self, inquiry: Inquiry) -> Done {
        let Branch { prepared, timeline, .. } = &self.runs.shown;
        match inquiry {
            Inquiry::Why(agent, other) => {
                let until = timeline.step();
                self.start(prepared.why(agent, other, until), move |(answer, run)| {
                    let mut sheet = sheets::why(answer);
                    let stopped = || row![format!("That is as of step {}, where you stopped.", grouped(run.steps()))];
                    sheet.rows.extend((run.steps() < until).then(stopped));
                    Ok(Outcome::Sheet(sheet))
                })
            }
            Inquiry::Search(text) => {
                let (origin, until) = (prepared.origin.clone(), timeline.horizon());
                let search = Job::new(async move |pulse| TextSearch::sheet(&origin, &text, until, pulse).await);
                self.start(search, |sheet| Ok(Outcome::Sheet(sheet)))
            }
            Inquiry::Diagnosis => self.start(prepared.diagnosis(), |found| Ok(Outcome::Diagnosis(found.into()))),
            Inquiry::Shrink(kind) => {
                self.start(prepared.findings(), move |found| Ok(Outcome::Shrinking(found.into(), kind)))
            }
            Inquiry::Sweep => self.start(prepared.sweep(), |trials| Ok(Outcome::Sheet(sheets::sweep(trials?)))),
            Inquiry::Comparison if self.runs.both().is_some() => self.compare(Vec::new()),
            Inquiry::Comparison | Inquiry::Survey => {
                self.start(prepared.survey(), |survey| Ok(Outcome::Sheet(sheets::survey(&survey))))
            }
            Inquiry::Manipulation(_) if prepared.scenario.truth.is_some() => {
                return Err("This run has a false list already. r returns to the truthful one.".into());
            }
            Inquiry::Manipulation(agent) => self.start(prepared.manipulation(agent), |found| {
                let (lie, told) = found.map(|found| (found.change(), found.sentences()))?;
                Ok(match lie {
                    Some(lie) => Outcome::Lie(lie, told),
                    None => Outcome::Sheet(Sheet::of_steps("Can a lie help?", told.map(|line| row![line]).into())),
                })
            }),
            Inquiry::StablePay(plotted) => {
                let market = prepared.scenario.market.clone();
                self.start(prepared.stable_pay(), move |pay| {
                    Ok(Outcome::Sheet(sheets::stable_pay(&market, &pay?, plotted)))
                })
            }
        }
        Ok(())
    }

    pub(super) fn look_for_a_cure(&mut self) -> Done {
        self.start(self.runs.shown.prepared.diagnosis(), |found| Ok(Outcome::Cure(found.into())));
        Ok(())
    }

    /// Sets the run shown beside the one that it came from, under the lines of `preface`.
    pub(super) fn compare(&mut self, preface: Vec<String>) {
        let Some(both) = self.runs.both() else { return };
        let (origins, labels) = (both.map(|branch| branch.prepared.origin.clone()), both.map(Branch::label));
        self.start(Job::new(async |pulse| Comparison::of(origins, pulse).await), move |comparison| {
            let mut sheet = sheets::comparison(&comparison, labels.each_ref().map(String::as_str));
            sheet.rows.splice(0..0, preface.into_iter().map(Row::heading));
            Ok(Outcome::Sheet(sheet))
        });
    }

    pub(super) fn conclude(&mut self, outcome: Result<Outcome, String>) {
        let refusal = outcome.and_then(|outcome| self.act_on(outcome)).err();
        self.notices.extend(refusal.map(Notice::Refusal));
    }

    fn act_on(&mut self, outcome: Outcome) -> Done {
        match outcome {
            Outcome::Sheet(sheet) => self.notices.push(Notice::Answer(sheet)),
            Outcome::Cure(examination) if let Some(remedy) = first_remedy(&examination) => return self.cure(&remedy),
            Outcome::Diagnosis(examination) | Outcome::Cure(examination) => {
                self.notices.push(Notice::Answer(sheets::diagnosis(&examination)));
                self.runs.shown.remedy = first_remedy(&examination);
                let cure = if self.runs.shown.remedy.is_some() { "t runs the remedy as a what-if. " } else { "" };
                return self.remark(format!("{cure}↑ ↓ choose a step, and Enter goes there."));
            }
            Outcome::Shrinking(examination, kind) => {
                let shrinking = self.runs.shown.prepared.shrunk(&examination, kind)?;
                let job = shrinking.ok_or("There is no such finding to shrink. d lists them.")?;
                self.start(job, |shrunk| shrunk.map(|(document, kind)| Outcome::Shrunk(document.into(), kind)));
            }
            Outcome::Shrunk(document, kind) => {
                let (before, after) = (self.run().market().agents().len(), document.everyone().count());
                self.runs.show_shrunk(*document, kind).map_err(|error| error.cause())?;
                self.take_up_run(0);
                return self.remark(format!(
                    "{after} of {before} agents are enough for {kind}. :save keeps this, and r goes back."
                ));
            }
            Outcome::Lie(lie, told) => return self.what_if(&lie, told.into()),
        }
        Ok(())
    }
}

fn first_remedy(examination: &Examination) -> Option<Remedy> {
    examination.findings.iter().find_map(|finding| examination.remedy(finding)).cloned()
}
