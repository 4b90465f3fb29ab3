//! `solve` and `check`.

use std::io::Write;
use std::path::Path;

use super::args::{ResultFormat, RunOptions, Target};
use super::progress::Progress;
use super::{Failure, note, open, status_of};
use crate::algorithm::Status;
use crate::report::{self, json, result, result_json};

pub fn solve(
    out: &mut dyn Write,
    name: &Path,
    options: &RunOptions,
    format: ResultFormat,
    verdict: &mut Option<Status>,
) -> Result<(), Failure> {
    let (scenario, mut run) = open(name, options)?;
    let mut progress = Progress::new(true);
    while run.step().is_some() {
        progress.stepped(&run);
    }
    drop(progress);
    let status = *verdict.insert(status_of(&run));
    match format {
        ResultFormat::Text => result::heading(out, &scenario).and_then(|()| result::text(out, &run, status))?,
        ResultFormat::Json => json::write(out, &result_json::of(&run, status))?,
        ResultFormat::Csv => {
            if status != Status::Stable {
                note(&format!("warning: the status is {}", status.key()));
            }
            report::csv::write(out, &run)?;
        }
    }
    // The process is about to end, and freeing a large market piece by piece takes a while.
    std::mem::forget((scenario, run));
    Ok(())
}

pub fn check(out: &mut dyn Write, target: &Target, as_json: bool, verdict: &mut Option<Status>) -> Result<(), Failure> {
    let (scenario, run) = open(&target.scenario, &target.run)?;
    *verdict = report::check::status(&run);
    Ok(if as_json {
        json::write(out, &report::check::json(&scenario, &run))
    } else {
        report::check::text(out, &scenario, &run)
    }?)
}
