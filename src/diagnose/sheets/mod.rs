//! The panes that answer a question put to the debugger: why, diagnose and compare.

mod comparison;

pub use comparison::comparison;

use super::why::Answer;
use super::{Examination, Figure, StablePay, Survey, Trial};
use crate::algorithms::Algorithm;
use crate::market::{AgentId, Market};
use crate::run::Run;
use crate::text::{self, grouped};
use crate::view::words::Words;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};

const STEP_AND_PROSE: [(&str, Fit); 2] = [("", Fit::Number), ("", Fit::Prose)];

/// A pane that is worked out once and then kept.
pub struct Sheet {
    pub title: String,
    pub columns: Vec<(&'static str, Fit)>,
    pub rows: Vec<Row>,
    pub figure: Option<Figure>,
}

impl Sheet {
    pub fn of_steps(title: impl Into<String>, rows: Vec<Row>) -> Self {
        Self { title: title.into(), columns: STEP_AND_PROSE.into(), rows, figure: None }
    }

    pub fn pane(&self) -> Pane<'_> {
        Pane::table(self.title.clone(), Table::lazy(&self.columns, self.rows.len(), |index| self.rows[index].clone()))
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

pub fn diagnosis(examination: &Examination) -> Sheet {
    let Examination { run, findings, profile, .. } = examination;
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
        rows.push(row![examination.advice(finding)].toned(if examination.remedy(finding).is_some() {
            Tone::Good
        } else {
            Tone::Plain
        }));
    }
    rows.extend([Row::blank(), Row::heading("Where the steps went")]);
    rows.extend(profile.lines(run).into_iter().map(|([name, steps, share, remark], first_step)| {
        step_row(
            first_step,
            format!("{name}: {steps} ({share}){}{remark}", if remark.is_empty() { "" } else { " in " }),
        )
    }));
    Sheet::of_steps("Diagnosis of the whole run", rows)
}

/// The algorithms that can run this market, and the row to select first.
pub fn algorithms(run: &Run) -> (Sheet, usize) {
    const COLUMNS: [(&str, Fit); 2] = [("", Fit::Name), ("", Fit::Prose)];
    let fitting: Vec<&Algorithm> = Algorithm::fitting(run.market()).collect();
    let is_running = |algorithm: &Algorithm| run.algorithm() == Some(algorithm);
    let first = (0..fitting.len())
        .min_by_key(|&index| (is_running(fitting[index]), (fitting[index].invitation)(run.market()).is_none()));
    let row = |&algorithm: &&Algorithm| {
        let row = row![algorithm.name, algorithm.about].linked(Link::Algorithm(algorithm.name));
        if is_running(algorithm) { row.marked('●', Tone::Strong) } else { row }
    };
    (
        Sheet {
            title: "Algorithms for this market".into(),
            columns: COLUMNS.into(),
            rows: fitting.iter().map(row).collect(),
            figure: None,
        },
        first.unwrap_or(0),
    )
}

pub fn sweep(trials: Vec<Trial>) -> Sheet {
    const COLUMNS: [(&str, Fit); 3] = [("ε", Fit::Number), ("steps", Fit::Number), ("status", Fit::Text)];
    let rows =
        trials.iter().map(|trial| row![trial.epsilon.to_string(), grouped(trial.steps), trial.status.key()]).collect();
    Sheet { title: "Sweep".into(), columns: COLUMNS.into(), rows, figure: Some(Figure::Sweep(trials)) }
}

/// Each doctor's range, beside the region of the two chosen, or else of the two whose pay varies most.
pub fn stable_pay(market: &Market, pay: &StablePay, chosen: Option<[AgentId; 2]>) -> Sheet {
    const COLUMNS: [(&str, Fit); 4] =
        [("", Fit::Name), ("lowest", Fit::Number), ("highest", Fit::Number), ("at", Fit::Name)];
    let (w, plotted) = (Words::new(market.kind()), chosen.or_else(|| pay.widest()));
    let row = |doctor: AgentId| {
        let [lowest, highest] = pay.range(doctor).map(|end| w.num(end));
        let row = row![w.name(doctor), lowest, highest, pay.hospitals[doctor].map_or("", |hospital| w.name(hospital))];
        row.changed_if(plotted.is_some_and(|both| both.contains(&doctor))).linked(Link::Agent(doctor))
    };
    let (rows, figure) =
        (market.agents().doctors().map(row).collect(), plotted.map(|both| Figure::Region(pay.region(both))));
    Sheet { title: "Ranges of stable pay".into(), columns: COLUMNS.into(), rows, figure }
}

pub fn survey(survey: &Survey) -> Sheet {
    const MOST_AGENTS: usize = 2000;
    let aligned = |rows: &[Vec<String>]| {
        let tone = |index| if index == 0 { Tone::Strong } else { Tone::Plain };
        text::aligned(rows).into_iter().enumerate().map(move |(index, line)| row![line].toned(tone(index)))
    };
    let rows = aligned(&survey.summary()).chain([Row::blank()]).chain(aligned(&survey.grid(MOST_AGENTS)));
    let trades = survey.trades().into_iter().flat_map(|trade| [Row::blank(), row![trade]]);
    let rows = rows.chain(trades).collect();
    Sheet { title: "Every algorithm on this market".into(), columns: vec![("", Fit::Text)], rows, figure: None }
}
