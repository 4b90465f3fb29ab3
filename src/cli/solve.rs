//! `solve` and `check`.

use std::io::Write;

use super::args::{ResultFormat, Target};
use super::progress::{self, ProgressLine};
use super::{Failure, note, open, status_of};
use crate::report::{self, json, result, result_json};
use crate::run::Status;
use crate::text::grouped;
use crate::workbench::Prepared;

pub fn solve(
    out: &mut dyn Write,
    Prepared { scenario, origin: mut run, .. }: Prepared,
    format: ResultFormat,
    verdict: &mut Option<Status>,
) -> Result<(), Failure> {
    let (mut progress, mut event) = (ProgressLine::new("running"), None);
    while run.step_over(&mut event).is_some() {
        progress.stepped(&run);
    }
    drop(progress);
    let status = *verdict.insert(status_of(&run));
    match format {
        ResultFormat::Text => {
            result::heading(out, &scenario, &run).and_then(|()| result::text(out, &scenario, &run, status))?
        }
        ResultFormat::Json => json::write(out, &progress::during("checking", || result_json::of(&run, status)))?,
        ResultFormat::Csv => {
            if status != Status::Stable {
                note(&format!("warning: the status is {}", status.key()));
            }
            report::csv::write(out, &run)?;
        }
    }
    // The process is about to end, and freeing a large market piece by piece takes a while.
    std::mem::forget((scenario, run, event));
    Ok(())
}

pub fn check(
    out: &mut dyn Write,
    target: &Target,
    matching: Option<&str>,
    as_json: bool,
    verdict: &mut Option<Status>,
) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = open(&target.scenario, &target.run)?;
    let audited = match matching {
        Some(typed) => Some(scenario.starting_from(typed).map_err(|cause| format!("--matching: {cause}"))?),
        // A start is audited whatever algorithm the file names, though not if a flag sets it aside.
        None => {
            (scenario.market.start().is_some() && !scenario.is_algorithm_changed()).then(|| scenario.at_its_start())
        }
    };
    let origin = audited.map_or(Ok(origin), |audited| Prepared::new(audited).map(|prepared| prepared.origin))?;
    let pairs = scenario.market.pairs();
    let (progress, total) = (ProgressLine::new("checking"), pairs.len() as u64);
    for (done, pair) in (0..).zip(pairs).filter(|(_, pair)| pair.game.guarantees().is_some()) {
        progress.show(done, total, || format!("solving game {} of {}", grouped(done + 1), grouped(total)));
        report::check::prepare(&pair.game);
    }
    *verdict = report::check::status(&origin);
    drop(progress);
    Ok(match as_json {
        true => json::write(out, &report::check::json(&scenario, &origin)),
        false => report::check::text(out, &scenario, &origin, if matching.is_some() { "matching" } else { "start" }),
    }?)
}
