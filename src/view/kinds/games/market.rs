//! A market's games, as a pane and as text.

use std::collections::BTreeMap;

use crate::game::{Equilibrium, Game, Negotiation};
use crate::machine::Subject;
use crate::market::{AgentId, PairId, PairMarket};
use crate::text::{counted, listed};
use crate::view::kinds::Section;
use crate::view::words::PairWords;
use crate::view::{Cell, Fit, Link, Pane, Row, Table, Tone, row};

const MOST_COLUMNS: usize = 12;

pub fn pane<'a>(market: &'a PairMarket, subject: &Subject) -> Pane<'a> {
    grid(market, subject).unwrap_or_else(|| games(market, subject))
}

/// A row for each person and a column for each partner, if there are few and each game is one or two numbers.
fn grid<'a>(market: &'a PairMarket, subject: &Subject) -> Option<Pane<'a>> {
    let (w, agents) = (PairWords::new(market), &market.agents);
    let hosts: Vec<AgentId> = agents.ids().skip(market.first_host()).take(MOST_COLUMNS + 1).collect();
    let is_small = hosts.len() <= MOST_COLUMNS && !market.pairs.is_empty();
    let are_all = |is_so: fn(&Game) -> bool| is_small && market.pairs.iter().all(|pair| is_so(&pair.game));
    let (title, key) = match () {
        () if are_all(|game| game.surplus().is_some()) => ("Surplus", "what each pair has to share".into()),
        () if are_all(|game| game.fixed_payoffs().is_some()) => {
            ("Payoffs", format!("the row's {} first", agents.noun_of_people().one))
        }
        () => return None,
    };
    let has_irps = agents.ids().any(|agent| agents[agent].irp != 0.0);
    let heading = |&host: &AgentId| match agents[host].quota {
        1 => agents.name(host).to_owned(),
        seats => format!("{} ×{seats}", agents.name(host)),
    };
    let headings: Vec<String> = hosts.iter().map(heading).chain(has_irps.then(|| "alone".into())).collect();
    let columns: Vec<(&str, Fit)> =
        [("", Fit::Name)].into_iter().chain(headings.iter().map(|name| (name.as_str(), Fit::Number))).collect();
    let (in_play, follow) =
        (subject.clone(), subject.agents.iter().find(|&&agent| !agents.is_hospital(agent)).map(|agent| agent.index()));
    let line = move |index: usize| {
        if index == agents.people() {
            let irps = hosts.iter().map(|&host| w.num(agents[host].irp));
            return Row::new(["empty seat".into()].into_iter().chain(irps).chain([String::new()]));
        }
        let person = AgentId::new(index);
        let cell = |&host: &AgentId| {
            let Some(pair) = market.pair_between(person, host) else { return "".into() };
            let (game, side) = (&market[pair].game, market[pair].side_of(person));
            let both = || [side, side.other()].map(|side| w.num(game.ceiling()[side])).join(", ");
            let tone = if in_play.pairs.contains(&pair) { Tone::Changed } else { Tone::Plain };
            Cell::Spans(vec![(game.surplus().map_or_else(both, |surplus| w.num(surplus)), tone)])
        };
        let cells = hosts.iter().map(cell).chain(has_irps.then(|| w.num(agents[person].irp).into()));
        let mark = (market.is_two_sided && in_play.agents.contains(&person)).then_some('▶');
        Row { mark, ..Row::new([agents.name(person).into()].into_iter().chain(cells)).linked(Link::Agent(person)) }
    };
    let table = Table::lazy(&columns, agents.people() + usize::from(has_irps && market.is_two_sided), line);
    Some(Pane::table(format!("{title}: {key}"), table.following(follow)))
}

fn games<'a>(market: &'a PairMarket, subject: &Subject) -> Pane<'a> {
    let (w, in_play) = (PairWords::new(market), subject.pairs.clone());
    let chief = in_play.first().or_else(|| market.pairs_of(*subject.agents.first()?).first()).map(|pair| pair.index());
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], market.pairs.len(), move |index| {
        let pair = PairId::new(index);
        row![w.pair(pair), w.game_in_full(pair)].changed_if(in_play.contains(&pair)).linked(Link::Pair(pair))
    });
    let pane = Pane::table("Games", table.following(chief));
    let mut irps = market.agents.ids().filter(|&agent| market.agents[agent].irp != 0.0).peekable();
    match irps.peek() {
        Some(_) => pane.captioned(format!(
            "Alone: {}",
            listed(irps.take(100).map(|agent| format!("{} {}", w.name(agent), w.num(market.agents[agent].irp))))
        )),
        None => pane,
    }
}

/// Each game's class and figures.
pub fn description(market: &PairMarket) -> Section {
    /// Past this many, games with nothing to work out are only counted.
    const SIMPLE_GAMES_SHOWN: usize = 200;
    let w = PairWords::new(market);
    let simple = || market.pairs.iter().map(|pair| &pair.game).filter(|game| game.guarantees().is_none());
    let are_counted = simple().count() > SIMPLE_GAMES_SHOWN;
    let mut rows = Vec::new();
    for pair in market.pair_ids() {
        let game = &market[pair].game;
        let Some(guarantees) = game.guarantees() else {
            let described = || if game.formulas().is_some() { w.game_in_full(pair) } else { w.game(pair) };
            rows.extend((!are_counted).then(|| vec![w.pair(pair), described()]));
            continue;
        };
        rows.push(vec![w.pair(pair), format!("{}, {}", w.game(pair), w.guarantees(guarantees))]);
        let noun = if game.negotiation() == Negotiation::ByThreats { "one-round equilibrium" } else { "equilibrium" };
        for Equilibrium { payoffs, mixes } in game.listed_equilibria().unwrap_or_default() {
            rows.push(vec![String::new(), format!("{noun} {}: {}", w.point(payoffs), w.mixes(mixes))]);
        }
    }
    if are_counted {
        let mut counts = BTreeMap::new();
        simple().for_each(|game| *counts.entry(game.class()).or_insert(0_usize) += 1);
        rows.extend(counts.into_iter().map(|(class, count)| vec![counted(count, "pair"), class.key().into()]));
    }
    Section::new("Games", rows)
}
