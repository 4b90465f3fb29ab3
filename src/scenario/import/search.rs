//! Tries every reading that the files allow, and takes one only if it is sound and clearly the best.
//!
//! Wherever the files could be read in several ways, the reader stops and names the flags for each.
//! Each is then tried from the start. So a flag that a refusal advises has been seen to give the
//! market that is shown beside it.

use super::parts::Part;
use super::reading::{self, Reading};
use super::request::{Flag, ImportRequest, Layout};
use super::stop::{Question, Stop};
use crate::scenario::LoadError;

/// Past this many tries, the files are refused with the readings found so far.
const MOST_TRIES: usize = 40;
const READINGS_SHOWN: usize = 6;
const ROWS_SHOWN: usize = 3;
/// A reading is clearly worse if it loses this much more of the files' entries.
const MARGIN: f64 = 0.05;

struct Search<'a> {
    parts: &'a [Part],
    typed: &'a ImportRequest,
    tries: usize,
}

/// The sound readings that follow from some flags.
struct Found {
    readings: Vec<Reading>,
    /// Why none can be taken, unless exactly one can.
    doubt: Option<String>,
    /// Set if a fault in the file hid a reading that might have been the right one.
    is_incomplete: bool,
}

impl Search<'_> {
    fn explore(&mut self, request: &ImportRequest) -> Found {
        let none = |cause, is_incomplete| Found { readings: Vec::new(), doubt: Some(cause), is_incomplete };
        self.tries += 1;
        if self.tries > MOST_TRIES {
            return none("the files can be read in too many ways".into(), true);
        }
        match reading::read(self.parts, request, self.typed) {
            Ok(reading) => Found { readings: vec![reading], doubt: None, is_incomplete: false },
            Err(Stop::Fault(cause)) => none(cause, true),
            Err(Stop::Unsound(cause)) => none(cause, false),
            Err(Stop::Ask(question)) => self.answer(request, question),
        }
    }

    fn answer(&mut self, request: &ImportRequest, Question { cause, answers, needs_consent }: Question) -> Found {
        let mut branches: Vec<Found> = answers.iter().map(|flags| self.explore(&request.with(flags))).collect();
        let is_incomplete = branches.iter().any(|branch| branch.is_incomplete);
        let misfit = |branch: &Found| branch.readings.iter().map(|reading| reading.roster.misfit).reduce(f64::min);
        let Some(least) = branches.iter().filter_map(misfit).reduce(f64::min) else {
            let is_skipping = matches!(answers.concat()[..], [Flag::Layout(_, Layout::Skip)]);
            // A fault says more than the question, and so does the evidence against every answer.
            let why = branches.iter().position(|branch| branch.is_incomplete).or((!is_skipping).then_some(0));
            let doubt = why.and_then(|why| branches.into_iter().nth(why)?.doubt).or(Some(cause));
            return Found { readings: Vec::new(), doubt, is_incomplete };
        };
        branches.retain(|branch| misfit(branch).is_some_and(|misfit| misfit < least + MARGIN || needs_consent));
        let sound = branches.len();
        let inner = branches.iter().find_map(|branch| branch.doubt.clone());
        let (mut readings, mut sources) = (Vec::<Reading>::new(), 0);
        for branch in branches {
            let before = readings.len();
            for reading in branch.readings {
                if readings.iter().all(|other| !other.roster.is_same(&reading.roster)) {
                    readings.push(reading);
                }
            }
            sources += usize::from(readings.len() > before);
        }
        // Where every answer gives the same market, the question does not matter.
        let is_open = sources > 1 || is_incomplete || needs_consent && (answers.len() == 1 || sound < answers.len());
        Found { readings, doubt: if is_open { Some(cause) } else { inner }, is_incomplete }
    }
}

pub fn best(parts: &[Part], request: &ImportRequest) -> Result<Reading, LoadError> {
    let Found { mut readings, doubt, .. } = Search { parts, typed: request, tries: 0 }.explore(request);
    let Some(cause) = doubt else {
        return readings.pop().ok_or_else(|| LoadError::unplaced("the files hold no market".into(), None));
    };
    let mut details = Vec::new();
    for (number, Reading { request, roster, .. }) in (1..).zip(&readings).take(READINGS_SHOWN) {
        let name = if readings.len() == 1 { "It could be read as".into() } else { format!("Reading {number}:") };
        details.extend([String::new(), format!("{name} {}", roster.summary())]);
        let hospital = roster.first_hospital().filter(|_| {
            !roster.is_by_hospitals
                && readings.iter().any(|other| other.roster.has_same_people(roster) && !other.roster.is_same(roster))
        });
        details.extend(roster.sentences().take(ROWS_SHOWN).chain(hospital).map(|row| format!("    {row}")));
        details.push(format!("  {}", request.command()));
    }
    Err(LoadError::detailed(cause, &details))
}
