//! The panes that answer a question put to the debugger: why, diagnose and compare.

use super::why::Answer;
use super::{Examination, Figure, StablePay, Survey, Trial};
use crate::algorithms::Algorithm;
use crate::diagnose::{Comparison, Difference};
use crate::market::{AgentId, Market, Rankings};
use crate::run::Run;
use crate::text::{self, grouped, listed, ordinal};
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

pub fn comparison(comparison: &Comparison, labels: [&str; 2]) -> Sheet {
    const COLUMNS: [(&str, Fit); 5] =
        [("", Fit::Name), ("", Fit::Number), ("", Fit::Number), ("", Fit::Number), ("", Fit::Prose)];
    let runs = &comparison.runs;
    let words = runs.each_ref().map(|run| Words::new(run.market().kind()));
    let mut rows = match &comparison.parting {
        None => vec![Row::heading("The two runs take the same steps.")],
        Some((step, events)) => {
            let told = |run: usize| events[run].as_ref().map_or("It has ended.".into(), |event| event.sentence());
            let heading =
                Row::heading(format!("The runs first differ at step {}.", grouped(*step))).linked(Link::Step(*step));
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
    let lists = runs[0].market().rankings().zip(runs[1].market().rankings());
    let changes: Vec<Row> = match lists {
        Some(lists) => {
            differences.iter().filter_map(|difference| change_of_rank(runs, lists.into(), difference)).collect()
        }
        None => differences.iter().map(entry).collect(),
    };
    rows.push(Row::blank());
    rows.push(if changes.is_empty() {
        row!["Nobody gains or loses."]
    } else {
        row!["agent", "before", "after", if lists.is_some() { "" } else { "gain" }, "with"].toned(Tone::Faint)
    });
    rows.extend(changes);
    rows.extend(
        lists
            .filter(|(old, new)| old != new)
            .map(|_| row![format!("Ranks are by the lists of the {} run.", labels[0])].toned(Tone::Faint)),
    );
    Sheet { title: format!("{} against {}", labels[1], labels[0]), columns: COLUMNS.into(), rows, figure: None }
}

/// For a member of one of the first run's couples: the rank of their places in each run, by that run's list.
fn joint_choices(runs: &[Run; 2], agents: [Option<AgentId>; 2]) -> Option<[Option<Vec<u32>>; 2]> {
    let Market::Pairs(market, _) = runs[0].market() else { return None };
    let household = market.households.of(agents[0]?)?;
    Some(runs.each_ref().map(|run| {
        let there = run.market().agents();
        let places = household.members.map(|member| {
            let hospital = *run.standing().partners(there.find(market.agents.name(member))?).first()?;
            market.agents.find(there.name(hospital))
        });
        let place = household.options.iter().position(|&option| option == places);
        place.map(|place| vec![place as u32 + 1]).or((places == [None; 2]).then(Vec::new))
    }))
}

/// `None` if the agent has the same partners in both runs.
fn change_of_rank(runs: &[Run; 2], lists: [&Rankings; 2], Difference { agents, .. }: &Difference) -> Option<Row> {
    let everyone = runs.each_ref().map(|run| run.market().agents());
    let name = (0..2).find_map(|run| Some(everyone[run].name(agents[run]?)))?;
    let partners = [0, 1].map(|run| {
        let partners = agents[run].map(|agent| runs[run].standing().partners(agent)).unwrap_or_default();
        partners.into_iter().map(|partner| everyone[run].name(partner)).collect::<Vec<_>>()
    });
    let joint = joint_choices(runs, *agents);
    if partners[0] == partners[1]
        && agents.iter().all(Option::is_some)
        && joint.as_ref().is_none_or(|[old, new]| old == new)
    {
        return None;
    }
    let ranks = |run: usize, partners: &[&str]| {
        let rank = |partner: &&str| lists[run].rank(agents[run]?, everyone[run].find(partner)?);
        let mut ranks: Vec<u32> = partners.iter().map(rank).collect::<Option<_>>()?;
        ranks.sort_unstable();
        Some(ranks)
    };
    // A what-if can change the lists, and then the first are the true ones.
    let truth = usize::from(agents[0].is_none());
    let got = joint.unwrap_or_else(|| [0, 1].map(|run| ranks(truth, &partners[run])));
    let [old, new] = [0, 1].map(|run| match *got[run].as_deref().unwrap_or_default() {
        _ if agents[run].is_none() => "absent".into(),
        [] => if partners[run].is_empty() { "none" } else { "unlisted" }.into(),
        [only] => ordinal(only),
        [best, .., worst] => format!("{} to {}", ordinal(best), ordinal(worst)),
    });
    let judged = got[0].clone().zip(got[1].clone()).filter(|_| agents.iter().all(Option::is_some));
    let is_as_good = |a: &[u32], b: &[u32]| a.len() >= b.len() && a.iter().zip(b).all(|(a, b)| a <= b);
    let (word, tone) = match judged.map(|(old, new)| (is_as_good(&new, &old), is_as_good(&old, &new))) {
        Some((true, false)) => ("gains", Tone::Good),
        Some((false, true)) => ("loses", Tone::Bad),
        Some((true, true)) => ("level", Tone::Plain),
        Some((false, false)) => ("mixed", Tone::Plain),
        None => ("", Tone::Plain),
    };
    let [from, to] = partners.map(listed);
    Some(row![name, old, new, word, format!("{from} → {to}")].toned(tone).linked(agents[1].map(Link::Agent)))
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
