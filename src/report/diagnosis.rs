//! What `diagnose` and `why` print.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::table;
use crate::diagnose::why::Answer;
use crate::diagnose::{Examination, Trial};
use crate::market::AgentId;
use crate::run::Status;
use crate::scenario::Scenario;
use crate::text::{counted, grouped};
use crate::view::Finding;
use crate::view::json::{Json, merged, object};

/// The profile's lists of agents stop here.
const MOST_BUSIEST: usize = 20;

pub fn json(scenario: &Scenario, examination: &Examination) -> Value {
    let Examination { run, findings, profile, .. } = examination;
    let (j, agents) = (Json(run.market().kind()), run.market().agents());
    let entry = |finding: &Finding| {
        let mut head = object([
            ("kind", finding.kind.into()),
            ("agents", j.names(finding.agents.iter().copied())),
            ("summary", finding.summary.clone().into()),
            ("evidence", finding.evidence.clone().into()),
            ("remedy", examination.advice(finding).into()),
            ("steps", finding.steps.iter().copied().collect()),
        ]);
        if let Some(remedy) = examination.remedy(finding) {
            head["try"] = remedy.arguments(scenario).into();
        }
        merged(head, finding.figures.clone())
    };
    let phases = profile.phases.iter().map(|phase| {
        let (laps, bound) = (format!("{}s", phase.laps.1), phase.bound.map(|bound| bound.most));
        json!({"phase": phase.phase, "steps": phase.share.steps, "first_step": phase.share.first_step, laps: phase.laps.0, "bound": bound})
    });
    let busiest = |side: &mut dyn Iterator<Item = AgentId>| -> Value {
        let shares = profile.busiest(side, MOST_BUSIEST).into_iter();
        shares.map(|(agent, share)| json!({"agent": j.name(agent), "steps": share.steps})).collect()
    };
    json!({
        "findings": findings.iter().map(entry).collect::<Value>(),
        "profile": {"phases": phases.collect::<Value>(), "agents": busiest(&mut agents.doctors()), "hospitals": busiest(&mut agents.hospitals())},
    })
}

pub fn text(out: &mut dyn Write, examination: &Examination) -> io::Result<()> {
    if examination.findings.is_empty() {
        writeln!(out, "\nNo findings.")?;
    }
    for finding in &examination.findings {
        writeln!(out, "\n{}: {}", finding.kind, finding.summary)?;
        finding.evidence.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
        if !finding.steps.is_empty() {
            writeln!(
                out,
                "  See step{} {}.",
                if finding.steps.len() > 1 { "s" } else { "" },
                crate::text::listed(finding.steps.iter().map(u64::to_string))
            )?;
        }
        writeln!(out, "  {}", examination.advice(finding))?;
    }
    let lines = examination.profile.lines(&examination.run);
    table::section(out, "Where the steps went", lines.into_iter().map(|line| line.0.into()))
}

pub fn sweep_json(trials: &[Trial]) -> Value {
    let entry = |t: &Trial| json!({"epsilon": t.epsilon, "status": t.status.key(), "iterations": t.iterations, "rounds": t.rounds, "steps": t.steps});
    trials.iter().map(entry).collect()
}

pub fn sweep_text(out: &mut dyn Write, trials: &[Trial]) -> io::Result<()> {
    let headings = ["ε", "status", "iterations", "rounds", "steps"].map(String::from).to_vec();
    let row = |trial: &Trial| {
        let counts = [trial.iterations, trial.rounds, trial.steps].map(grouped);
        [trial.epsilon.to_string(), trial.status.key().into()].into_iter().chain(counts).collect()
    };
    let title = format!("Sweep over {} of ε", counted(trials.len(), "value"));
    table::section(out, &title, [headings].into_iter().chain(trials.iter().map(row)))?;
    sweep_plot(out, trials)
}

/// Each axis is in powers of ten.
fn sweep_plot(out: &mut dyn Write, trials: &[Trial]) -> io::Result<()> {
    const CELLS_A_DECADE: [i32; 2] = [10, 2];
    let decades = |axis: usize| {
        let values = || trials.iter().map(|trial| trial.point()[axis]);
        Some([values().reduce(f64::min)?.floor() as i32, values().reduce(f64::max)?.ceil() as i32])
    };
    let (Some([left, right]), Some([bottom, top])) = (decades(0), decades(1)) else { return Ok(()) };
    let cell =
        |trial: &Trial| [0, 1].map(|axis| (trial.point()[axis] * f64::from(CELLS_A_DECADE[axis])).round() as i32);
    let label = |power: i32| if power.abs() < 7 { 10f64.powi(power).to_string() } else { format!("1e{power}") };
    let columns = || left * CELLS_A_DECADE[0]..=right * CELLS_A_DECADE[0];
    writeln!(out, "\nSteps against 1/ε (● stable, × not)")?;
    for y in (bottom * CELLS_A_DECADE[1]..=top * CELLS_A_DECADE[1]).rev() {
        let sign = |x| {
            trials
                .iter()
                .find(|trial| cell(trial) == [x, y])
                .map_or(' ', |trial| if trial.status == Status::Stable { '●' } else { '×' })
        };
        let tick = if y % CELLS_A_DECADE[1] == 0 { label(y / CELLS_A_DECADE[1]) } else { String::new() };
        writeln!(out, "{}", format!("{tick:>9} │ {}", columns().map(sign).collect::<String>()).trim_end())?;
    }
    writeln!(
        out,
        "{:>9} └─{}",
        "",
        columns().map(|x| if x % CELLS_A_DECADE[0] == 0 { '┬' } else { '─' }).collect::<String>()
    )?;
    let ticks: String = (left..=right).map(|power| format!("{:<10}", label(power))).collect();
    writeln!(out, "{:>9}   {}", "1/ε", ticks.trim_end())
}

pub fn why_text(out: &mut dyn Write, answer: &Answer) -> io::Result<()> {
    writeln!(out, "{}", answer.question)?;
    table::write(
        out,
        &answer.chain.iter().map(|(step, sentence)| vec![format!("step {step}"), sentence.clone()]).collect::<Vec<_>>(),
    )?;
    answer.conclusion.iter().try_for_each(|line| writeln!(out, "{line}"))
}
