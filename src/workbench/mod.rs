//! A scenario with its runs, the cursor and the marks, driven by typed commands.
//!
//! Every front end stands on this. It uses no clock, file or thread: [`Workbench::apply`] only starts
//! long work, [`Workbench::work`] does a slice of it, and what comes of either is a [`Notice`]. A
//! front end that needs no cursor asks its questions of a [`Prepared`] scenario.

mod branch;
mod command;
mod cursor;
mod inquiries;
mod marks;
mod prepared;
mod questions;
mod runs;

pub use branch::{Branch, Departure};
pub use command::{Alteration, Command, Destination, Inquiry, Marked, Way};
use cursor::Cursor;
use inquiries::Outcome;
pub use marks::{Mark, Marks, Purpose};
pub use prepared::Prepared;
pub use runs::Runs;

use self::branch::Turn;
use crate::algorithms::ranked;
use crate::change::{Change, Reach};
use crate::diagnose::sheets::Sheet;
use crate::diagnose::{Job, Remedy};
use crate::market::{AgentId, PairId};
use crate::number::brief;
use crate::run::Run;
use crate::run::timeline::Seek;
use crate::scenario::LoadError;
use crate::text::grouped;

/// Work done between looks at the clock and the keyboard, in steps of deferred acceptance.
const SLICE: u64 = 512;

const NEW_RUN: &str = "This is a new run: r switches runs, :compare compares, and :save keeps it.";

/// `Err` says why a command was refused.
pub type Done = Result<(), String>;

/// Something that has happened, for the front end to show.
pub enum Notice {
    Remark(String),
    /// Work that a command started has come to nothing.
    Refusal(String),
    Answer(Sheet),
    /// The cursor has set out.
    Moved,
    /// Another run is shown, so no index into the old market holds.
    Switched,
}

pub struct Workbench {
    pub runs: Runs,
    pub marks: Marks,
    cursor: Cursor,
    inquiry: Option<Job<Result<Outcome, String>>>,
    notices: Vec<Notice>,
}

impl Workbench {
    pub fn new(prepared: Prepared) -> Self {
        let (marks, cursor) = Default::default();
        Self { runs: Runs::new(prepared), marks, cursor, inquiry: None, notices: Vec::new() }
    }

    /// The run shown, at the cursor.
    pub fn run(&self) -> &Run {
        self.runs.shown.run()
    }

    pub fn step(&self) -> u64 {
        self.run().steps()
    }

    pub fn apply(&mut self, command: Command) -> Done {
        let shown = &self.runs.shown;
        let remark = match command {
            Command::Go(destination) => return self.go(destination),
            Command::Ask(inquiry) => return self.ask(inquiry),
            Command::Break(text, condition) => self.marks.add_breakpoint(text, condition, shown.run()),
            Command::Watch(text, quantity) => self.marks.add_watch(text, quantity, &shown.prepared.origin),
            Command::Bookmark(name) => self.marks.toggle_bookmark(name, shown.run().steps()),
            Command::Alter(marked, alteration) => self.marks.alter(marked, alteration)?,
            Command::WhatIf(change) => return self.what_if(&change, Vec::new()),
            Command::Adjust(name, value) => return self.adjust(&name, value),
            Command::Next(agent) => return self.fork(agent),
            Command::NextPair(pair) => return self.fork_for_pair(pair),
            Command::Cure => {
                return match shown.remedy.clone() {
                    Some(remedy) => self.cure(&remedy),
                    None => self.look_for_a_cure(),
                };
            }
            Command::Lattice => return self.walk_the_lattice(),
            Command::ShowNextRun => {
                let step = self.step();
                if !self.runs.show_next() {
                    return Err("There is only one run. :whatif and :next make another.".into());
                }
                self.take_up_run(step);
                format!("Now showing: {}.", self.runs.shown.label())
            }
        };
        self.remark(remark)
    }

    /// Does a slice of whatever is under way, and says whether more is left.
    pub fn work(&mut self) -> bool {
        let step = self.step();
        self.cursor.scout(&mut self.runs.shown);
        if self.cursor.is_under_way() {
            self.notices
                .extend(self.cursor.work(&mut self.runs.shown.timeline).map(|said| Notice::Remark(said.into())));
        } else if let Some(inquiry) = &mut self.inquiry {
            if let Some(outcome) = inquiry.advance() {
                self.inquiry = None;
                self.conclude(outcome);
            }
        } else {
            let shown = &mut self.runs.shown;
            return !shown.lesson.advance(step, SLICE) || self.marks.follow(&shown.prepared.origin, step);
        }
        true
    }

    /// Ends whatever is under way. An inquiry answers as far as it has got.
    pub fn stop(&mut self) {
        if self.cursor.stop(&mut self.runs.shown.timeline) {
            self.notices.push(Notice::Remark(format!("Stopped at step {}.", grouped(self.step()))));
        }
        if let Some(inquiry) = self.inquiry.take() {
            self.conclude(inquiry.stop());
        }
    }

    /// The step that work has got to, if it is work that the user is waiting on.
    pub fn awaited(&self) -> Option<u64> {
        let inquiring = self.inquiry.as_ref().map(|inquiry| inquiry.position().map_or(0, |position| position.step));
        self.cursor.awaited(&self.runs.shown.timeline).or(inquiring)
    }

    pub fn is_moving(&self) -> bool {
        self.cursor.is_under_way()
    }

    /// What has happened since this was last asked.
    pub fn notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    /// Shows a run that will follow an edit of the scenario's file.
    pub fn ready_for_an_edit(&mut self) {
        let step = self.step();
        self.runs.show_one_that_follows_the_file();
        self.take_up_run(step);
    }

    /// Takes the scenario as its file now has it, and goes to this step.
    pub fn reload(&mut self, prepared: Prepared, step: u64) {
        let left = self.runs.reload(prepared);
        self.take_up_run(step);
        self.notices.push(match left.first() {
            None => Notice::Remark("The file changed, and has been reloaded.".into()),
            Some(label) => {
                Notice::Refusal(format!("Reloaded. A what-if no longer applies, and keeps the old market: {label}."))
            }
        });
    }

    fn remark(&mut self, remark: impl Into<String>) -> Done {
        self.notices.push(Notice::Remark(remark.into()));
        Ok(())
    }

    fn go(&mut self, destination: Destination) -> Done {
        let is_drifting = matches!(destination, Destination::Drift(_));
        self.cursor.set_out(destination, &self.runs.shown.timeline, &self.marks)?;
        self.notices.extend((!is_drifting).then_some(Notice::Moved));
        Ok(())
    }

    /// Brings every part over to the run now shown.
    fn take_up_run(&mut self, step: u64) {
        self.marks.attach(&self.runs.shown.prepared.origin);
        self.inquiry = None;
        self.notices.push(Notice::Switched);
        _ = self.go(Destination::Step(step));
    }

    /// Where to open a run whose steps have nothing to do with this one's.
    fn nearer_end(&self) -> u64 {
        if self.run().ending().is_some() { u64::MAX } else { 0 }
    }

    /// Where to open a run that differs only in a parameter. An end is the same place, however long the run,
    /// unless the cursor is there only because this run was too short for the step before.
    fn same_place(&self) -> u64 {
        let is_cut_short = |&wanted: &u64| self.run().ending().is_some() && wanted >= self.step();
        self.runs.shown.opened_at.filter(is_cut_short).unwrap_or(self.nearer_end().max(self.step()))
    }

    fn adjust(&mut self, name: &str, value: f64) -> Done {
        let (step, givens) = (self.same_place(), self.run().market().givens());
        let before = givens.parameter(name).map(brief).unwrap_or_default();
        let refusal = |error: LoadError| format!("{name} stays {before}. At {}, {}.", brief(value), error.cause());
        let is_new = self.runs.adjust(name, value).map_err(refusal)?;
        self.runs.shown.opened_at = Some(step);
        self.take_up_run(step);
        self.remark(match is_new {
            true => format!("{name} is now {}. :compare shows who gains, and r goes back.", brief(value)),
            false => format!("{name} is {} again.", brief(value)),
        })
    }

    /// A false list is set beside the truth, under the lines of `preface`.
    fn what_if(&mut self, change: &Change, preface: Vec<String>) -> Done {
        let step = match change {
            Change::Set(..) => self.same_place(),
            _ if change.reach() == Reach::Run => self.nearer_end(),
            _ => self.step(),
        };
        if !self.runs.what_if(change).map_err(|error| error.cause())? {
            return self.remark("That is the run on the screen.");
        }
        self.take_up_run(step);
        let shown = &self.runs.shown;
        let remark = match change {
            Change::Seed(_) if let Some(warning) = shown.prepared.idle_seed() => format!("Note: {warning}."),
            _ if change.reach() == Reach::Run => {
                format!("Now showing: {}. :compare shows who gains, and r goes back.", shown.label())
            }
            _ if change.is_a_lie() => {
                self.compare(preface);
                "Esc shows the run with that list, and r the truthful one.".into()
            }
            _ => NEW_RUN.into(),
        };
        self.remark(remark)
    }

    fn cure(&mut self, remedy: &Remedy) -> Done {
        let step = self.nearer_end();
        self.runs.cure(remedy).map_err(|error| error.cause())?;
        self.take_up_run(step);
        self.remark(format!("{} r goes back.", remedy.sentence()))
    }

    fn walk_the_lattice(&mut self) -> Done {
        ranked::without_ties(self.run().market(), self.run().settings())
            .ok_or("The lattice needs two sides, plain lists and no ties. :whatif seed 1 breaks ties.")?;
        self.runs.what_if(&Change::Algorithm("rotations".into())).map_err(|error| error.cause())?;
        self.take_up_run(1);
        self.remark("→ goes down the lattice, and ← back up. r returns to the run.")
    }

    fn fork(&mut self, agent: AgentId) -> Done {
        let (step, name) = (self.step(), self.run().market().agents()[agent].name.clone());
        if self.run().forked(&[agent]).is_none() {
            return Err(format!("{name} cannot go next: choose someone who is waiting for a turn"));
        }
        self.runs.fork(Turn { step, agent: name, partner: None });
        self.take_up_run(step);
        self.remark(NEW_RUN)
    }

    fn fork_for_pair(&mut self, pair: PairId) -> Done {
        let (here, market) = (self.step(), self.run().market());
        let both = market.pairs()[pair].agents;
        let [agent, partner] = both.map(|agent| market.agents()[agent].name.clone());
        // The last step only says that the run has ended.
        let step = here.saturating_sub(self.run().ending().is_some().into());
        let timeline = &mut self.runs.shown.timeline;
        timeline.go(Seek::to(step));
        let can_go = timeline.run().forked(&both).is_some();
        timeline.go(Seek::to(here));
        if !can_go {
            return Err(format!("{agent} and {partner} cannot go next as a pair"));
        }
        self.runs.fork(Turn { step, agent, partner: Some(partner) });
        self.take_up_run(step + 1);
        Ok(())
    }
}
