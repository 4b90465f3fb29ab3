//! `why` and `diagnose`.

use std::io::Write;
use std::path::Path;

use super::args::{DiagnoseOptions, Target};
use super::progress::with_pulse;
use super::{Failure, note, open, status_of};
use crate::diagnose::{self, Examination, Prepared, Why};
use crate::files;
use crate::report::{diagnosis, json, result, result_json};
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::text::{counted, printable};
use crate::view::Finding;

pub fn why(out: &mut dyn Write, target: &Target, agent: &str, other: Option<&str>) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = open(&target.scenario, &target.run)?;
    let named = |name| scenario.market.agent_named(name);
    let (agent, other) = (named(agent)?, other.map(named).transpose()?);
    let mut scan = Why::scan(&origin, agent, other.filter(|&other| other != agent));
    with_pulse("running", |pulse| scan.pursue(u64::MAX, pulse));
    let status = status_of(&scan.run);
    diagnosis::why_text(out, &scan.observer.answer(&scan.run))?;
    if status != Status::Stable {
        writeln!(out, "{}", crate::run::verdict(&scan.run, status))?;
    }
    Ok(())
}

pub fn diagnose(out: &mut dyn Write, options: &DiagnoseOptions) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = open(&options.target.scenario, &options.target.run)?;
    options.shrink.iter().try_for_each(|path| files::check(path, options.force))?;
    let examination = with_pulse("running", |pulse| Examination::of(&origin, pulse));
    let examination = with_pulse("trying", |pulse| examination.with_remedies(&scenario, pulse));
    let (run, status) = (&examination.run, status_of(&examination.run));
    let epsilon = scenario.market.precision().epsilon;
    let sweep = |document| with_pulse("sweeping", |pulse| diagnose::sweep(document, epsilon, run.settings(), pulse));
    let trials = options.sweep.then(|| scenario.document().map(sweep)).transpose()?;
    // The file is written first, so that a closed pipe cannot lose it.
    let wanted = examination.finding(options.finding.as_deref());
    let shrunk = options.shrink.as_deref().map(|path| shrink(&scenario, run, wanted, path, options.force));
    if options.json {
        let mut extra = diagnosis::json(&scenario, &examination);
        trials.iter().for_each(|trials| extra["sweep"] = diagnosis::sweep_json(trials));
        json::write(out, &json::joined(result_json::of(run, status), extra))?;
    } else {
        result::heading(out, &scenario, run)?;
        result::verdict(out, run, status)?;
        diagnosis::text(out, &examination)?;
        trials.iter().try_for_each(|trials| diagnosis::sweep_text(out, trials))?;
    }
    out.flush()?;
    shrunk.transpose().map(|done| done.iter().for_each(note))
}

/// Returns what to tell the user.
fn shrink(
    scenario: &Scenario,
    run: &Run,
    finding: Option<&Finding>,
    path: &Path,
    may_replace: bool,
) -> Result<String, Failure> {
    let (before, whole) = (scenario.market.agents().len(), scenario.document()?);
    let shrunk = |finding: &Finding| {
        Some((finding.kind, with_pulse("shrinking under", |pulse| diagnose::shrink(whole, run, finding, pulse))?))
    };
    let (kind, mut document) = finding
        .and_then(shrunk)
        .ok_or_else(|| format!("there is no such finding to shrink, so {} was not written", path.display()))?;
    document.title = Some(format!("{}, shrunk", scenario.title));
    files::write(path, &document.to_string(), may_replace)?;
    Ok(format!(
        "Wrote {}: {kind} with {} of {}.",
        printable(&path.to_string_lossy()),
        document.everyone().count(),
        counted(before, "agent")
    ))
}
