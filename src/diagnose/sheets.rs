//! The panes that answer a question put to the debugger: why, diagnose and compare.

use super::why::Answer;
use crate::diagnose::{Comparison, Difference};
use crate::run::Run;
use crate::text::grouped;
use crate::view::words::Words;
use crate::view::{Finding, Fit, Link, Pane, Row, Table, Tone, row};

const STEP_AND_PROSE: [(&str, Fit); 2] = [("", Fit::Number), ("", Fit::Prose)];

/// A pane that is worked out once and then kept.
pub struct Sheet {
    pub title: String,
    pub columns: &'static [(&'static str, Fit)],
    pub rows: Vec<Row>,
}

impl Sheet {
    pub fn of_steps(title: impl Into<String>, rows: Vec<Row>) -> Self {
        Self { title: title.into(), columns: &STEP_AND_PROSE, rows }
    }

    pub fn pane(&self) -> Pane<'_> {
        Pane::table(self.title.clone(), Table::lazy(self.columns, self.rows.len(), |index| self.rows[index].clone()))
    }
}

pub fn step_row(step: u64, text: impl Into<String>) -> Row {
    row![format!("step {}", grouped(step)), text.into()].linked(Link::Step(step))
}

pub fn why(answer: Answer) -> Sheet {
    let mut rows: Vec<Row> = answer.chain.into_iter().map(|(step, sentence)| step_row(step, sentence)).collect();
    rows.extend((!rows.is_empty()).then(Row::blank));
    rows.extend(answer.conclusion.into_iter().map(Row::heading));
    Sheet::of_steps(answer.question, rows)
}

/// `run` has not ended if the user stopped the diagnosis.
pub fn diagnosis(run: &Run, findings: &[Finding]) -> Sheet {
    let outcome = run.status().map_or(format!("Stopped at step {}, before the end.", grouped(run.steps())), |status| {
        crate::run::verdict(run, status)
    });
    let mut rows = vec![row![outcome]];
    rows.extend(findings.is_empty().then(|| row!["No findings."].marked('✓', Tone::Good)));
    for finding in findings {
        rows.extend([
            Row::blank(),
            row![format!("{}: {}", finding.kind.replace('_', " "), finding.summary)].marked('!', Tone::Bad),
        ]);
        rows.extend(finding.evidence.iter().map(|line| row![line.as_str()]));
        let label = |index: usize| match finding.steps.len() - index {
            1 if index == 0 => "where it shows",
            1 => "where it ends, or was last seen",
            _ if index == 0 => "where it begins",
            _ => "where it goes on",
        };
        rows.extend(finding.steps.iter().enumerate().map(|(index, &step)| step_row(step, label(index))));
        rows.push(row![format!("Remedy: {}", finding.remedy)].toned(Tone::Good));
    }
    Sheet::of_steps("Diagnosis of the whole run", rows)
}

pub fn comparison(comparison: &Comparison, labels: [&str; 2]) -> Sheet {
    const COLUMNS: [(&str, Fit); 5] =
        [("", Fit::Name), ("", Fit::Number), ("", Fit::Number), ("", Fit::Number), ("", Fit::Prose)];
    let runs = &comparison.runs;
    let words = runs.each_ref().map(|run| Words::new(run.market().kind()));
    let mut rows = match &comparison.parting {
        None => vec![Row::heading("The two runs take the same steps.")],
        Some((step, events)) => {
            let told = |run: usize| events[run].as_ref().map_or("It has ended.".into(), |event| event.sentence());
            let heading = Row::heading(format!("They part at step {}.", grouped(*step))).linked(Link::Step(*step));
            [heading].into_iter().chain([0, 1].map(|run| row![format!("{}: {}", labels[run], told(run))])).collect()
        }
    };
    rows.push(Row::blank());
    for (run, label) in runs.iter().zip(labels) {
        rows.push(row![format!(
            "{label}: {} at step {}.",
            run.status().map_or("stopped", |status| status.key()),
            grouped(run.steps())
        )]);
    }
    let entry = |difference: &Difference| {
        let Difference { agents, payoffs } = difference;
        let name = (0..2).find_map(|run| Some(words[run].name(agents[run]?))).unwrap_or_default();
        let [old, new] = [0, 1].map(|run| payoffs[run].map_or("absent".into(), |payoff| words[run].num(payoff)));
        let [from, to] = [0, 1].map(|run| {
            words[run].names(agents[run].map(|agent| runs[run].standing().partners(agent)).unwrap_or_default())
        });
        let gain = difference.gain().map(|gain| words[1].signed(gain)).unwrap_or_default();
        let tone = if gain.contains('+') {
            Tone::Good
        } else if gain.contains('-') {
            Tone::Bad
        } else {
            Tone::Plain
        };
        row![name, old, new, gain, if from == to { from } else { format!("{from} → {to}") }]
            .toned(tone)
            .linked(agents[1].map(Link::Agent))
    };
    let differences = comparison.differences();
    rows.push(Row::blank());
    rows.push(if differences.is_empty() {
        row!["Nobody gains or loses."]
    } else {
        row!["agent", "before", "after", "gain", "with"].toned(Tone::Faint)
    });
    rows.extend(differences.iter().map(entry));
    Sheet { title: format!("{} against {}", labels[1], labels[0]), columns: &COLUMNS, rows }
}
