//! `why` and `diagnose`.

use std::io::Write;
use std::path::Path;

use super::args::{DiagnoseOptions, Target};
use super::progress::{ProgressLine, WORK_BETWEEN_LOOKS};
use super::{Failure, note, open, status_of};
use crate::diagnose::{self, Diagnosis, Observer, Prepared, Scan, Why};
use crate::files;
use crate::machine::DEFAULT_MAX_STEPS;
use crate::report::{diagnosis, json, result, result_json};
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::scenario::document::Document;
use crate::text::{counted, printable};
use crate::view::Finding;

fn to_the_end<O: Observer>(mut scan: Scan<O>) -> Scan<O> {
    let progress = ProgressLine::new("running");
    while !scan.advance(u64::MAX, WORK_BETWEEN_LOOKS) {
        progress.show_run(&scan.run);
    }
    scan
}

pub fn why(out: &mut dyn Write, target: &Target, agent: &str, other: Option<&str>) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = open(&target.scenario, &target.run)?;
    let agents = scenario.market.agents();
    let (agent, other) = (agents.named(agent)?, other.map(|other| agents.named(other)).transpose()?);
    let scan = to_the_end(Why::scan(&origin, agent, other.filter(|&other| other != agent)));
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
    let Scan { run, observer } = to_the_end(Scan::new(&origin, Diagnosis::default()));
    let (status, findings) = (status_of(&run), observer.findings(&run));
    let trials = options.sweep.then(|| {
        let mut progress = ProgressLine::new("sweeping");
        let sweep = |document| {
            diagnose::sweep(document, scenario.market.precision().epsilon, run.settings(), &mut |run| {
                progress.stepped(run)
            })
        };
        scenario.document().map(sweep)
    });
    let trials = trials.transpose()?;
    // The file is written first, so that a closed pipe cannot lose it.
    let wanted = findings.iter().find(|finding| options.finding.as_ref().is_none_or(|kind| kind == finding.kind));
    let shrunk = options.shrink.as_deref().map(|path| shrink(&scenario, &run, wanted, path, options.force));
    if options.json {
        let mut extra = serde_json::json!({"findings": diagnosis::findings_json(&run, &findings)});
        trials.iter().for_each(|trials| extra["sweep"] = diagnosis::sweep_json(trials));
        json::write(out, &json::joined(result_json::of(&run, status), extra))?;
    } else {
        result::heading(out, &scenario, &run)?;
        result::verdict(out, &run, status)?;
        diagnosis::findings_text(out, &findings)?;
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
    let finding =
        finding.ok_or_else(|| format!("there is no such finding to shrink, so {} was not written", path.display()))?;
    let (before, progress, mut trials) = (scenario.market.agents().len(), ProgressLine::new("shrinking"), 0u64);
    let mut report = |document: &Document| {
        let left = document.everyone().count();
        trials += 1;
        progress.show((before - left) as u64, before as u64, || {
            format!("shrinking: {} left after {}", counted(left, "agent"), counted(trials, "trial"))
        });
    };
    let mut document = diagnose::shrink(scenario.document()?, run, finding, &mut report);
    drop(progress);

    let (kind, settings) = (finding.kind, run.settings());

    let limit = if settings.max_steps == DEFAULT_MAX_STEPS {
        String::new()
    } else {
        format!(" --max-steps {}", settings.max_steps)
    };
    document.title = Some(format!("{}, shrunk", scenario.title));
    document.about = Some(format!(
        "matchstep diagnose{limit} finds {kind} here, and no longer does without any one of these agents."
    ));
    files::write(path, &document.to_string(), may_replace)?;
    Ok(format!(
        "Wrote {}: {kind} with {} of {}.",
        printable(&path.to_string_lossy()),
        document.everyone().count(),
        counted(before, "agent")
    ))
}
