//! A finding in words: what is wrong, the evidence, and what to try.

use super::{ContractWords, PairWords, Words};
use crate::diagnose::{self, Damage, Fault, Finding, War};
use crate::market::RenegotiationMode;
use crate::run::Run;
use crate::text::{counted, grouped, listed};

pub struct Account {
    pub summary: String,
    pub evidence: Vec<String>,
    pub remedy: String,
}

const PAIRINGS_SHOWN: usize = 5;

pub fn account(run: &Run, finding: &Finding) -> Account {
    let (w, market) = (Words::new(run.market()), run.market());
    let names = w.names(finding.agents.iter().copied());
    let (pairs, contracts) = (market.as_pairs().map(|market| PairWords::new(market)), || {
        market.as_contracts().map(|market| ContractWords(market))
    });
    let is_together = pairs.is_some_and(|w| w.market.renegotiation == RenegotiationMode::Together);
    let order = if is_together {
        "Let couples move in turn: --renegotiation in-turn."
    } else {
        "Try a larger ε, or --renegotiation off."
    };
    let told = |damage: &Damage| {
        Vec::from_iter(pairs.map(|w| match damage {
            Damage::Block(block) => format!("{}.", w.block(block)),
            Damage::Shortfall(shortfall) => format!("{}.", w.shortfall(*shortfall)),
        }))
    };
    let (summary, evidence, remedy): (String, Vec<String>, String) = match &finding.fault {
        Fault::PriceWar(war) => return price_war(run, war),
        Fault::Crawl { moves, average } => (
            format!("{names} keep undercutting each other in renegotiation."),
            vec![format!("One couple moves in {}, by about {} each time.", counted(*moves, "round"), rough(*average))],
            "The rounds go as 1/ε, so raise ε; or stop at the stable allocation with --renegotiation off.".into(),
        ),
        Fault::Cycle { first_step, period, laps } => (
            format!("{names} go round in a cycle."),
            vec![format!(
                "From step {} the run repeats every {} ({}).",
                grouped(*first_step),
                counted(*period, "step"),
                counted(*laps, if pairs.is_some() { "round" } else { "formation" })
            )],
            if pairs.is_some() {
                order
            } else {
                "Reorder the teams, or rely on the search for the core, which does not cycle."
            }
            .into(),
        ),
        Fault::LostStability { damage, moves } => {
            let couples = listed(pairs.into_iter().flat_map(|w| moves.iter().map(move |&pair| w.pair(pair))));
            (format!("Stability is lost by the move of {couples}."), told(damage), order.into())
        }
        Fault::UnstableStart(damage) => (
            format!("The start is not stable, because of {names}."),
            told(damage),
            "Change the start, or remove it to let the algorithm find one.".into(),
        ),
        Fault::OddCycle(agents) => {
            let cycle = run.stage().odd_cycles().iter().filter(|cycle| cycle.agents == *agents);
            let pairings = cycle.flat_map(|cycle| {
                (0..agents.len().min(PAIRINGS_SHOWN)).filter_map(|place| diagnose::pairing(run, cycle, place))
            });
            (
                format!("{} is an odd cycle: one of them is always left out.", pairs.map_or(names, |w| w.ring(agents))),
                pairings.filter_map(|pairing| Some(pairs?.pairing(&pairing))).collect(),
                "Remove one of them, add a partner for one, or raise one's irp until it is content alone.".into(),
            )
        }
        Fault::NoEquilibrium(pair, chase) => {
            let deviation = |(side, to): &(_, crate::game::Outcome)| {
                pairs.map(|w| {
                    format!(
                        "{} moves to {}{}.",
                        w.both(*pair)[*side],
                        w.point(to.payoffs),
                        w.with_play(*pair, &to.play)
                    )
                })
            };
            (
                format!("No constrained equilibrium was found for {names}: their deviations go round a loop."),
                chase.iter().filter_map(deviation).collect(),
                "Try a larger ε (--sweep shows which), make their game Repeated, or use --renegotiation off.".into(),
            )
        }
        Fault::NotSubstitutes(hospital, witness) | Fault::NotIrc(hospital, witness) => {
            let (flaw, remedy) = match finding.fault {
                Fault::NotSubstitutes(..) => (
                    "contracts are not substitutes",
                    "List every part of a set it wants as acceptable too, or use quota and ranks.",
                ),
                _ => (
                    "choice depends on a contract it rejects",
                    "State its choice with prefers, or with quota and ranks, which both rule this out.",
                ),
            };
            let evidence = contracts().map(|w| format!("{}.", w.witness(*hospital, witness)));
            (format!("{}'s {flaw}.", w.name(*hospital)), Vec::from_iter(evidence), remedy.into())
        }
        Fault::EmptyCore => (
            format!("The core is empty: however {names} are arranged, someone blocks."),
            run.stage()
                .search()
                .map(|search| {
                    format!("A complete search met a dead end on every branch, in {}.", counted(search.nodes, "node"))
                })
                .into_iter()
                .collect(),
            "Add a team that holds them all, remove one of their teams, or raise ε (--sweep shows how far).".into(),
        ),
    };
    Account { summary, evidence, remedy }
}

/// An estimate, to two significant digits.
fn rough(value: f64) -> String {
    match format!("{value:.1e}").parse::<f64>().unwrap_or(value) {
        large if large >= 1000.0 => grouped(large as u64),
        small => small.to_string(),
    }
}

/// The next of 1, 2, 5, 10, 20, … times a power of ten.
fn rounded_up(value: f64) -> f64 {
    let power = value.log10().floor();
    [1, 2, 5, 10]
        .into_iter()
        .filter_map(|digit| format!("{digit}e{power}").parse().ok())
        .find(|&round| round >= value)
        .unwrap_or(value)
}

/// The war in a line, for the debugger to show while it goes on.
pub fn war_alert(w: Words<'_>, war: &War) -> String {
    format!(
        "Price war: s skips about {} more iterations of bidding for {}.",
        rough(war.remaining.unwrap_or(0.0)),
        w.names(war.hospitals.iter().copied())
    )
}

fn price_war(run: &Run, war: &War) -> Account {
    let w = Words::new(run.market());
    let (doctors, hospitals) = (w.names(war.doctors.iter().copied()), w.names(war.hospitals.iter().copied()));
    let bound = run.market().as_pairs().map_or(0.0, |market| diagnose::iteration_bound(market));
    let bound = format!("the bound for the whole run is {}", counted(bound.ceil() as u64, "iteration"));
    let outlook = war.remaining.map_or(format!("It is over; {bound}."), |remaining| {
        format!("About {} iterations are left; {bound}.", rough(remaining))
    });

    let (epsilon, limit) = (run.market().precision().epsilon, run.settings().max_steps as f64);
    let others = (run.steps() as f64 - War { remaining: None, ..war.clone() }.steps()).max(0.0);
    let remedy = match (war.steps() + others) / limit {
        excess if excess > 1.0 => {
            let needed = rounded_up(1.25 * epsilon * war.steps() / (limit - others).max(limit / 10.0));
            format!("With --epsilon {needed} it would finish within the limit of {}.", counted(limit as u64, "step"))
        }
        _ => format!(
            "It fits within the step limit as it is. Its length goes as 1/ε, so --epsilon {} would make it ten times shorter.",
            rough(10.0 * epsilon)
        ),
    };
    Account {
        summary: format!("{doctors} keep outbidding each other for {} at {hospitals}.", counted(war.seats, "seat")),
        evidence: vec![
            format!(
                "{} so far; a lap of the seats raises each bar by about {}.",
                counted(war.contests, "competition"),
                rough(war.gain)
            ),
            outlook,
        ],
        remedy: format!("{remedy} Or give one of the doctors somewhere else to go."),
    }
}
