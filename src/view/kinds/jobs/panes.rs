//! Who works where, the blocking sets, and the details of one agent or pair.

use super::JobWords;
use crate::check::{Hiring, SetAudit};
use crate::game::{Payoffs, Side};
use crate::machine::{JobStanding, Standing};
use crate::market::{AgentId, PairId, Role};
use crate::text::listed;
use crate::view::panes::actions::{self, Plays};
use crate::view::panes::game::{self, Notes};
use crate::view::panes::plane::Plane;
use crate::view::panes::{Spotlight, givens};
use crate::view::{Fit, Link, Pane, PaneId, Row, Table, Tone, row};

pub fn allocation<'a>(jobs: JobStanding<'a>, spotlight: &Spotlight) -> Pane<'a> {
    let (w, agents) = (JobWords::new(jobs.market), &jobs.market.agents);
    let hospitals = Vec::from_iter(agents.hospitals());
    let in_play = spotlight.subject.agents.iter().find_map(|agent| hospitals.binary_search(agent).ok());
    let columns = [("", Fit::Name), ("who gets what", Fit::Prose), ("it earns", Fit::Sum)];
    let table = Table::lazy(&columns, hospitals.len(), move |index| {
        let hiring = jobs.hiring(hospitals[index]);
        let pay = Vec::from_iter(hiring.couples.iter().map(|couple| w.pay(couple)));
        let pay = if pay.is_empty() { "nobody".into() } else { pay.join(", ") };
        row![w.label(hiring.hospital), pay, w.earnings(&hiring)].linked(Link::Agent(hiring.hospital))
    });
    let pane = Pane::table("Allocation", table.following(in_play));
    let single = Standing::Jobs(jobs).unmatched().into_iter().filter(|&agent| !agents.is_hospital(agent));
    match w.each_with(single.map(|doctor| (doctor, jobs.market.agents.alone(doctor)))) {
        single if single.is_empty() => pane,
        single => pane.captioned(format!("Alone: {}", listed(single))),
    }
}

pub fn blocking(audit: &SetAudit<'_>) -> Pane<'static> {
    let w = JobWords::new(audit.market);
    let line = |block: Hiring| {
        row![format!("{}.", w.block(&block, &audit.payoffs))].marked('!', Tone::Bad).linked(Link::Agent(block.hospital))
    };
    let mut rows = Vec::from_iter(audit.blocking().map(line));
    let title = format!("Blocking sets ({})", rows.len());
    rows.extend(rows.is_empty().then(|| row!["No set blocks."].marked('✓', Tone::Good)));
    Pane::table(title, Table::prose(rows))
}

pub fn agent(jobs: JobStanding<'_>, agent: AgentId) -> Pane<'_> {
    let (market, w) = (jobs.market, JobWords::new(jobs.market));
    let standing = match market.agents.is_hospital(agent) {
        true => format!("It earns {}. Output: {}.", w.earnings(&jobs.hiring(agent)), w.output(agent)),
        false => format!(
            "{} gets {} now, and {} alone.",
            w.name(agent),
            w.num(jobs.payoff(agent)),
            w.num(market.agents.alone(agent))
        ),
    };
    let pairs = market.pairs_of(agent);
    let follow = pairs.iter().position(|&pair| jobs.allocation.of_pair(market, pair).is_some());
    let pay = format!("the {} gets", w.noun(Role::Doctor));
    let table =
        Table::lazy(&[("partner", Fit::Name), (&pay, Fit::Number), ("game", Fit::Prose)], pairs.len(), move |index| {
            let (pair, couple) = (pairs[index], jobs.allocation.of_pair(market, pairs[index]));
            let pay = couple.map(|couple| w.num(couple.outcome.payoffs.first())).unwrap_or_default();
            let row = row![w.partner(pair, agent), pay, w.game(pair)].linked(Link::Pair(pair));
            if couple.is_some() { row.marked('●', Tone::Strong) } else { row }
        });
    let pane = Pane::table(w.name(agent), table.following(follow)).captioned(standing);
    givens::traits_line(market, agent).into_iter().fold(pane, Pane::captioned)
}

/// The panes about one pair.
pub fn of_pair(jobs: JobStanding<'_>, id: PaneId) -> Option<Pane<'_>> {
    let (market, w) = (jobs.market, JobWords::new(jobs.market));
    let now = |pair| jobs.allocation.of_pair(market, pair).map(|couple| &couple.outcome);
    match id {
        PaneId::Game(pair) => {
            let Notes { rules: mut rows, working } = game::notes(w.0, pair, now(pair));
            rows.push(match now(pair) {
                Some(now) => row![format!(
                    "Now {}{}, beside the output.",
                    w.split(pair, now.payoffs),
                    w.with_play(pair, &now.play)
                )]
                .toned(Tone::Strong),
                None => row![format!("They are not together. {}", refusal(&jobs.audit(), pair))],
            });
            rows.extend([Row::blank()].into_iter().chain(working));
            Some(Pane::table(w.pair(pair), Table::prose(rows)))
        }
        PaneId::Table(pair) => Some(game::table_in_full(market, pair, now(pair))),
        PaneId::Plane(pair) => {
            let mut plane = Plane::of(w.0, &[pair]);
            match now(pair) {
                Some(now) => plane.mark(now.payoffs, '●', Tone::Changed, "now"),
                None => plane.rule(Side::First, &format!("{} has", w.doctor(pair)), jobs.payoff(market[pair].doctor())),
            }
            Some(plane.pane())
        }
        PaneId::Actions(pair) => {
            let marked = Vec::from_iter(now(pair).map(|now| (now.play.clone(), '●', Tone::Changed, "now".into())));
            let floors = Payoffs([jobs.payoff(market[pair].doctor()), f64::MIN]);
            let floors = Some((floors, format!("{} does no worse", w.doctor(pair))));
            actions::picture(w.0, pair, &Plays { marked, floors, ..Plays::default() })
        }
        _ => None,
    }
}

/// What keeps the pair's hospital from hiring its doctor at a gain for all, if anything does.
pub fn refusal(audit: &SetAudit<'_>, pair: PairId) -> String {
    let (w, [doctor, hospital]) = (JobWords::new(audit.market), audit.market[pair].agents);
    match audit.best_hiring(hospital, Some(pair)) {
        Some(hiring) => best_set(audit, &hiring, &format!(" with {}", w.name(doctor))),
        None if audit.market.agents[hospital].quota == 0 => format!("{} has no seats.", w.name(hospital)),
        None => format!(
            "No play with {} gives {} more than {}.",
            w.name(hospital),
            w.name(doctor),
            w.running_sum(audit.payoffs[doctor], &[audit.market.precision.epsilon])
        ),
    }
}

/// `among` says which sets were tried.
pub fn best_set(audit: &SetAudit<'_>, hiring: &Hiring, among: &str) -> String {
    let w = JobWords::new(audit.market);
    format!(
        "If each {} must gain ε, {}'s best set{among} is {}. That earns it {}, against {} now{}.",
        w.noun(Role::Doctor),
        w.name(hiring.hospital),
        w.doctors(hiring.pairs()),
        w.earnings(hiring),
        w.num(audit.payoffs[hiring.hospital]),
        if audit.tempts(hiring) { ", so they block" } else { "" }
    )
}
