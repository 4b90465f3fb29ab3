//! `why` and `diagnose`.

use std::io::Write;
use std::path::Path;

use super::args::{DiagnoseOptions, Target};
use super::{Failure, note, open, progress, status_of};
use crate::diagnose::Examination;
use crate::files;
use crate::report::{diagnosis, json, result, result_json};
use crate::run::Status;
use crate::text::{counted, printable};
use crate::workbench::Prepared;

pub fn why(out: &mut dyn Write, target: &Target, agent: &str, other: Option<&str>) -> Result<(), Failure> {
    let prepared = open(&target.scenario, &target.run)?;
    let named = |name| prepared.scenario.market.agent_named(name);
    let (answer, run) =
        progress::finish("running", prepared.why(named(agent)?, other.map(named).transpose()?, u64::MAX));
    let status = status_of(&run);
    diagnosis::why_text(out, &answer)?;
    if status != Status::Stable {
        writeln!(out, "{}", crate::run::verdict(&run, status))?;
    }
    Ok(())
}

pub fn diagnose(out: &mut dyn Write, options: &DiagnoseOptions) -> Result<(), Failure> {
    let prepared = open(&options.target.scenario, &options.target.run)?;
    options.shrink.iter().try_for_each(|path| files::check(path, options.force))?;
    let examination = progress::finish("running", prepared.diagnosis());
    let (scenario, run, status) = (&prepared.scenario, &examination.run, status_of(&examination.run));
    let trials = options.sweep.then(|| progress::finish("sweeping", prepared.sweep())).transpose()?;
    // The file is written first, so that a closed pipe cannot lose it.
    let shrunk = options.shrink.as_deref().map(|path| shrink(&prepared, &examination, options, path));
    if options.json {
        let mut extra = diagnosis::json(scenario, &examination);
        trials.iter().for_each(|trials| extra["sweep"] = diagnosis::sweep_json(trials));
        json::write(out, &json::joined(result_json::of(run, status), extra))?;
    } else {
        result::heading(out, scenario, run)?;
        result::verdict(out, run, status)?;
        diagnosis::text(out, &examination)?;
        trials.iter().try_for_each(|trials| diagnosis::sweep_text(out, trials))?;
    }
    out.flush()?;
    shrunk.transpose().map(|done| done.iter().for_each(note))
}

/// Returns what to tell the user.
fn shrink(
    prepared: &Prepared,
    examination: &Examination,
    options: &DiagnoseOptions,
    path: &Path,
) -> Result<String, Failure> {
    let shrinking = prepared.shrunk(examination, options.finding.as_deref())?;
    let job = shrinking
        .ok_or_else(|| format!("there is no such finding to shrink, so {} was not written", path.display()))?;
    let (mut document, kind) = progress::finish("shrinking under", job)?;
    document.title = Some(format!("{}, shrunk", prepared.scenario.title));
    files::write(path, &document.to_file(path), options.force)?;
    Ok(format!(
        "Wrote {}: {kind} with {} of {}.",
        printable(&path.to_string_lossy()),
        document.everyone().count(),
        counted(prepared.scenario.market.agents().len(), "agent")
    ))
}
