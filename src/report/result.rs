//! A run's result as text, with the checker's findings.

use std::io::{self, Write};

use super::table::{section, sections};
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::text::counted;
use crate::view::kinds::{self, Check};
use crate::view::words::Words;

pub fn heading(out: &mut dyn Write, scenario: &Scenario, run: &Run) -> io::Result<()> {
    let market = &scenario.market;
    let detail = match run.uses_payoffs() {
        true => format!(", ε {}", Words::new(market.kind()).num(market.precision().epsilon)),
        false => run.algorithm().map(|_| format!(" ({})", run.stage().header().name)).unwrap_or_default(),
    };
    writeln!(out, "{}: {}{detail}", scenario.title, kinds::of_market(market).summary())
}

pub fn text(out: &mut dyn Write, scenario: &Scenario, run: &Run, status: Status) -> io::Result<()> {
    verdict(out, run, status)?;
    let truly = scenario.truth.as_ref().and_then(|truth| crate::run::by_true_lists(run, &truth.market));
    truly.into_iter().try_for_each(|sentence| writeln!(out, "{sentence}"))?;
    allocation(out, run)
}

pub fn verdict(out: &mut dyn Write, run: &Run, status: Status) -> io::Result<()> {
    let mut counts = vec![counted(run.steps(), "step")];
    let (header, rounds) = (run.stage().header(), counted(run.rounds(), "round"));
    // Where an iteration is a round, the two counts are one.
    let are_rounds = header.iteration.is_none() && run.stage().facts().counts_iterations && run.rounds() > 0;
    counts.extend(
        (run.iterations() > 0 && !are_rounds)
            .then(|| counted(run.iterations(), header.iteration.unwrap_or("iteration"))),
    );
    counts.extend(
        (run.rounds() > 0).then(|| {
            if run.stage().facts().counts_iterations { rounds } else { format!("{rounds} of {}", header.name) }
        }),
    );
    writeln!(out, "status: {} ({})", status.key(), counts.join(", "))?;
    writeln!(out, "{}", crate::run::verdict(run, status))
}

/// Who is with whom, and what the checker makes of it.
pub fn allocation(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    let view = run.view();
    sections(out, view.text())?;
    let unmatched: Vec<&str> =
        run.standing().unmatched().into_iter().map(|agent| run.market().agents().name(agent)).collect();
    if !unmatched.is_empty() {
        writeln!(out, "\nUnmatched: {}", unmatched.join(", "))?;
    }
    sections(out, view.evidence())?;
    if let Some(lines) = crate::run::proof_lines(run) {
        return section(out, "The proof, checked", lines.into_iter().map(|line| vec![line]));
    }
    let row = |check: Check| {
        let answer = if check.is_known { ["no", "yes"][usize::from(check.passes)] } else { "unknown" };
        vec![check.topic.into(), answer.into(), check.detail]
    };
    section(out, "Checker", view.checks().into_iter().map(row))
}
