//! A run's result as text, with the checker's findings.

use std::io::{self, Write};

use super::table::{self, section};
use crate::check::Audit;
use crate::machine::{CoreSoFar, CoupleStanding, Standing, TeamStanding};
use crate::market::{Role, TeamId};
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::text::counted;
use crate::view::words::{Check, ContractWords, PairWords, RankWords, TeamWords, Words, checks, pairing, summary};

/// The most entries of a long list that the text gives.
const SHOWN: usize = 20;

pub fn heading(out: &mut dyn Write, scenario: &Scenario, run: &Run) -> io::Result<()> {
    let market = &scenario.market;
    let detail = match run.ranks() {
        None => format!(", ε {}", Words::new(market.kind()).num(market.precision().epsilon)),
        Some(_) => run.algorithm().map(|_| format!(" ({})", run.stage().header().name)).unwrap_or_default(),
    };
    writeln!(out, "{}: {}{detail}", scenario.title, summary(market))
}

pub fn text(out: &mut dyn Write, run: &Run, status: Status) -> io::Result<()> {
    verdict(out, run, status)?;
    allocation(out, run)
}

pub fn verdict(out: &mut dyn Write, run: &Run, status: Status) -> io::Result<()> {
    let mut counts = vec![counted(run.steps(), "step")];
    let (header, rounds) = (run.stage().header(), counted(run.rounds(), "round"));
    counts.extend((run.iterations() > 0).then(|| counted(run.iterations(), header.iteration.unwrap_or("iteration"))));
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
    match run.standing() {
        Standing::Couples(couples) => couples_text(out, &couples.audit())?,
        Standing::Contracts(signed) => section(
            out,
            "Contracts",
            signed.contracts().iter().map(|&id| vec![ContractWords(signed.market).with_parties(id)]),
        )?,
        Standing::Teams(TeamStanding { market, partition, .. }) => {
            let row = |&team: &TeamId| {
                vec![format!("#{}", team.index()), TeamWords::new(market).payoffs(team), market[team].play.clone()]
            };
            section(out, "Teams", partition.teams().iter().map(row))?;
        }
    }
    let unmatched: Vec<&str> =
        run.standing().unmatched().into_iter().map(|agent| run.market().agents().name(agent)).collect();
    if !unmatched.is_empty() {
        writeln!(out, "\nUnmatched: {}", unmatched.join(", "))?;
    }
    evidence_text(out, run.standing())?;
    if let Some(lines) = crate::run::proof_lines(run) {
        return section(out, "The proof, checked", lines.into_iter().map(|line| vec![line]));
    }
    writeln!(out, "\nChecker")?;
    let row = |check: Check| vec![check.topic.into(), if check.passes { "yes" } else { "no" }.into(), check.detail];
    table::write(out, &checks(run.standing()).into_iter().map(row).collect::<Vec<_>>())
}

fn couples_text(out: &mut dyn Write, audit: &Audit<'_>) -> io::Result<()> {
    let w = PairWords::new(audit.market);
    let ranks = RankWords::of(audit.market);
    let [left, right] = if audit.market.is_two_sided {
        [Role::Doctor, Role::Hospital].map(|role| w.noun(role))
    } else {
        ["agent", "with"]
    };
    let (got, play) = if ranks.is_some() { ("choice", "") } else { ("gets", "play") };
    let mut rows = vec![[left, got, right, got, play].map(String::from).to_vec()];
    rows.extend(audit.allocation.couples().map(|couple| {
        let [first, second] = audit.market[couple.pair].agents;
        let [a, b] = match ranks {
            Some(ranks) => [ranks.got(audit.allocation, first, second), ranks.rank(second, first)],
            None => couple.outcome.payoffs.0.map(|payoff| w.num(payoff)),
        };
        let [left, right] = w.labels(couple.pair);
        vec![left.into(), a, right.into(), b, w.play(couple.pair, &couple.outcome.play)]
    }));
    if rows.len() > 1 {
        writeln!(out, "\n{}", if audit.market.bond().is_none() { "Couples" } else { "Places" })?;
        table::write(out, &rows)?;
    }
    ranks.map_or(Ok(()), |ranks| super::histogram::write(out, ranks, audit.allocation))?;
    for threat in audit.allocation.couples().flat_map(|couple| w.threats(couple.pair, &couple.outcome)) {
        writeln!(out, "  {threat}")?;
    }
    let loads = audit.market.supervisors.iter().enumerate().map(|(index, supervisor)| {
        vec![supervisor.name.to_string(), format!("{} of {}", audit.supervised_by(index).len(), supervisor.quota)]
    });
    if !audit.market.supervisors.is_empty() {
        section(out, "Supervisors", loads)?;
    }
    if let Some(ranks) = ranks.filter(|_| audit.joint_blocks().next().is_some()) {
        let blocks = audit.joint_blocks().take(SHOWN).map(|block| vec![ranks.joint_block(audit, block)]);
        section(out, &counted(audit.joint_blocks().count(), "blocking couple"), blocks)?;
    }
    let count = audit.all_blocking().len();
    if count > 0 {
        writeln!(
            out,
            "\n{}{}",
            counted(count, "blocking pair"),
            if count > SHOWN { " (--json lists them all)" } else { "" }
        )?;
        let blocks = audit.blocking().filter_map(|pair| audit.block(pair)).take(SHOWN);
        table::write(
            out,
            &blocks.map(|block| vec![w.pair(block.pair), w.block(audit.allocation, &block)]).collect::<Vec<_>>(),
        )?;
    }
    Ok(())
}

fn evidence_text(out: &mut dyn Write, standing: Standing<'_>) -> io::Result<()> {
    match standing {
        Standing::Couples(couples) => odd_cycles_text(out, couples),
        Standing::Teams(TeamStanding { market, core: Some(CoreSoFar { found, is_complete }), .. }) => {
            let extent = if is_complete { "" } else { "at least " };
            let rest = if found.len() > SHOWN { " (--json lists them all)" } else { "" };
            let title = format!("The core has {extent}{}{rest}", counted(found.len(), "allocation"));
            section(out, &title, found.iter().take(SHOWN).map(|teams| vec![TeamWords::new(market).teams(teams)]))
        }
        Standing::Teams(_) | Standing::Contracts(_) => Ok(()),
    }
}

fn odd_cycles_text(out: &mut dyn Write, couples: CoupleStanding<'_>) -> io::Result<()> {
    let w = PairWords::new(couples.market);
    couples.odd_cycles.iter().take(SHOWN).try_for_each(|cycle| {
        let halves = cycle
            .couples
            .iter()
            .map(|couple| format!("half-partnership: {}", w.split(couple.pair, couple.outcome.payoffs)));
        let pairings = (0..cycle.agents.len().min(SHOWN)).filter_map(|place| pairing(couples, cycle, place));
        section(
            out,
            &format!("Odd cycle {}", w.ring(&cycle.agents)),
            halves.chain(pairings.map(|pairing| w.pairing(&pairing))).map(|line| vec![line]),
        )
    })
}
