//! What `diagnose` and `why` print.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::json::{Json, merged, object};
use super::table;
use crate::diagnose::{self, Fault, Finding, Trial};
use crate::explain::{self, Answer};
use crate::run::Run;
use crate::text::{counted, grouped};

pub fn findings_json(run: &Run, findings: &[Finding]) -> Value {
    let j = Json(run.market());
    let entry = |finding: &Finding| {
        let account = explain::account(run, finding);
        let figures = match &finding.fault {
            Fault::PriceWar(war) => json!({
                "competitions": war.contests,
                "gain_per_lap": war.gain,
                "iterations_left": war.remaining.map_or(0, |remaining| remaining.round() as u64),
                "iteration_bound": run.market().as_pairs().map(|market| diagnose::iteration_bound(market).ceil()),
            }),
            Fault::Cycle { first_step, period, .. } => json!({"first_step": first_step, "period": period}),
            _ => Value::Null,
        };
        let head = object([
            ("kind", finding.fault.key().into()),
            ("agents", j.names(finding.agents.iter().copied())),
            ("summary", account.summary.into()),
            ("evidence", account.evidence.into()),
            ("remedy", account.remedy.into()),
            ("steps", finding.steps.clone().into()),
        ]);
        merged(head, figures)
    };
    findings.iter().map(entry).collect()
}

pub fn findings_text(out: &mut dyn Write, run: &Run, findings: &[Finding]) -> io::Result<()> {
    if findings.is_empty() {
        return writeln!(out, "\nNo findings.");
    }
    for finding in findings {
        let account = explain::account(run, finding);
        writeln!(out, "\n{}: {}", finding.fault.key(), account.summary)?;
        account.evidence.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        if !finding.steps.is_empty() {
            writeln!(out, "  See step {}.", crate::text::listed(finding.steps.iter().map(u64::to_string)))?;
        }
        writeln!(out, "  Remedy: {}", account.remedy)?;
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
