//! Two runs side by side: where they part, and who gains, in payoffs or in ranks.

use super::Sheet;
use crate::diagnose::{Comparison, Difference};
use crate::market::{AgentId, Rankings};
use crate::order::Sorting;
use crate::run::Run;
use crate::text::{grouped, listed, ordinal};
use crate::view::words::Words;
use crate::view::{Fit, Link, Row, Tone, row};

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
    let (here, household) = (runs[0].market().agents(), runs[0].market().household_of(agents[0]?)?);
    Some(runs.each_ref().map(|run| {
        let there = run.market().agents();
        let places = household.members.map(|member| {
            let hospital = *run.standing().partners(there.find(here.name(member))?).first()?;
            here.find(there.name(hospital))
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
        ranks.order();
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
