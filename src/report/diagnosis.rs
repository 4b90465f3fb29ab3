//! What `diagnose` and `why` print.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::table;
use crate::diagnose::Trial;
use crate::diagnose::why::Answer;
use crate::run::Run;
use crate::text::{counted, grouped};
use crate::view::Finding;
use crate::view::json::{Json, merged, object};

pub fn findings_json(run: &Run, findings: &[Finding]) -> Value {
    let j = Json(run.market().kind());
    let entry = |finding: &Finding| {
        let head = object([
            ("kind", finding.kind.into()),
            ("agents", j.names(finding.agents.iter().copied())),
            ("summary", finding.summary.clone().into()),
            ("evidence", finding.evidence.clone().into()),
            ("remedy", finding.remedy.clone().into()),
            ("steps", finding.steps.iter().copied().collect()),
        ]);
        merged(head, finding.figures.clone())
    };
    findings.iter().map(entry).collect()
}

pub fn findings_text(out: &mut dyn Write, findings: &[Finding]) -> io::Result<()> {
    if findings.is_empty() {
        return writeln!(out, "\nNo findings.");
    }
    for finding in findings {
        writeln!(out, "\n{}: {}", finding.kind, finding.summary)?;
        finding.evidence.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        if !finding.steps.is_empty() {
            writeln!(out, "  See step {}.", crate::text::listed(finding.steps.iter().map(u64::to_string)))?;
        }
        writeln!(out, "  Remedy: {}", finding.remedy)?;
    }
    Ok(())
}

pub fn sweep_json(trials: &[Trial]) -> Value {
    let entry = |t: &Trial| json!({"epsilon": t.epsilon, "status": t.status.key(), "iterations": t.iterations, "rounds": t.rounds, "steps": t.steps});
    trials.iter().map(entry).collect()
}

pub fn sweep_text(out: &mut dyn Write, trials: &[Trial]) -> io::Result<()> {
    const COLUMNS_A_DECADE: f64 = 5.0;
    let headings = ["ε", "status", "iterations", "rounds", "steps", "steps, on a log scale"].map(String::from).to_vec();
    let row = |trial: &Trial| {
        let bar = "█".repeat(1 + ((trial.steps.max(1) as f64).log10() * COLUMNS_A_DECADE).round() as usize);
        vec![
            trial.epsilon.to_string(),
            trial.status.key().into(),
            grouped(trial.iterations),
            grouped(trial.rounds),
            grouped(trial.steps),
            bar,
        ]
    };
    table::section(
        out,
        &format!("Sweep over {} of ε", counted(trials.len(), "value")),
        [headings].into_iter().chain(trials.iter().map(row)),
    )
}

pub fn why_text(out: &mut dyn Write, answer: &Answer) -> io::Result<()> {
    writeln!(out, "{}", answer.question)?;
    table::write(
        out,
        &answer.chain.iter().map(|(step, sentence)| vec![format!("step {step}"), sentence.clone()]).collect::<Vec<_>>(),
    )?;
    answer.conclusion.iter().try_for_each(|line| writeln!(out, "{line}"))
}
