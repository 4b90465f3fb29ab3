//! A market's games, as a pane and as text.

use std::collections::BTreeMap;

use crate::game::{Equilibrium, Game, Negotiation, Side};
use crate::machine::Subject;
use crate::market::{AgentId, PairId, PairMarket};
use crate::text::{counted, grouped, listed, paragraph};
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
        1 => format!("{} ", agents.name(host)),
        seats if seats >= agents.people() && market.output(host).is_some() => format!("{} ", agents.name(host)),
        seats => format!("{} ×{seats} ", agents.name(host)),
    };
    let headings: Vec<String> = hosts.iter().map(heading).chain(has_irps.then(|| "alone".into())).collect();
    let columns: Vec<(&str, Fit)> =
        [("", Fit::Name)].into_iter().chain(headings.iter().map(|name| (name.as_str(), Fit::Number))).collect();
    let (in_play, follow) =
        (subject.clone(), subject.agents.iter().find(|&&agent| !agents.is_hospital(agent)).map(|agent| agent.index()));
    let line = move |index: usize| {
        if index == agents.people() {
            let irps = hosts.iter().map(|&host| w.num(agents[host].irp) + " ");
            return Row::new(["empty seat".into()].into_iter().chain(irps).chain([String::new()]));
        }
        let person = AgentId::new(index);
        let cell = |&host: &AgentId| {
            let Some(pair) = market.pair_between(person, host) else { return "".into() };
            let (game, side) = (&market[pair].game, market[pair].side_of(person));
            let both = || [side, side.other()].map(|side| w.num(game.ceiling()[side])).join(", ");
            let number = w.surplus(pair).unwrap_or_else(both);
            Cell::Spans(vec![match in_play.pairs.contains(&pair) {
                true => (format!("[{number}]"), Tone::Changed),
                false => (format!("{number} "), Tone::Plain),
            }])
        };
        let cells = hosts.iter().map(cell).chain(has_irps.then(|| w.num(agents[person].irp).into()));
        let mark = (market.is_two_sided && in_play.agents.contains(&person)).then_some('▶');
        Row { mark, ..Row::new([agents.name(person).into()].into_iter().chain(cells)).linked(Link::Agent(person)) }
    };
    let has_seats = agents.hospitals().any(|hospital| market.output(hospital).is_none());
    let table = Table::lazy(&columns, agents.people() + usize::from(has_irps && has_seats), line);
    Some(Pane::table(format!("{title}: {key}"), table.following(follow)))
}

fn games<'a>(market: &'a PairMarket, subject: &Subject) -> Pane<'a> {
    let (w, in_play) = (PairWords::new(market), subject.pairs.clone());
    if let Some(groups) = like_games(market) {
        let rows = groups.into_iter().map(|(pair, count)| {
            let is_in_play =
                in_play.iter().take(MOST_COLUMNS).any(|&other| market[other].game.is_like(&market[pair].game));
            row![w.and_others(pair, count), w.game_of_many(pair, count)].changed_if(is_in_play).linked(Link::Pair(pair))
        });
        return with_irps(w, Pane::table("Games", Table::of(&[("", Fit::Name), ("", Fit::Prose)], rows.collect())));
    }
    let chief = in_play.first().or_else(|| market.pairs_of(*subject.agents.first()?).first()).map(|pair| pair.index());
    let table = Table::lazy(&[("", Fit::Name), ("", Fit::Prose)], market.pairs.len(), move |index| {
        let pair = PairId::new(index);
        row![w.pair(pair), w.game_in_full(pair)].changed_if(in_play.contains(&pair)).linked(Link::Pair(pair))
    });
    with_irps(w, Pane::table("Games", table.following(chief)))
}

/// The first pair with each game, and how many have it, if a few games stand for many pairs.
fn like_games(market: &PairMarket) -> Option<Vec<(PairId, usize)>> {
    /// Every frame compares the games, which past this many would slow it.
    const MOST_PAIRS: usize = 20_000;
    let mut groups: Vec<(PairId, usize)> = Vec::new();
    for pair in market.pair_ids().take_while(|_| market.pairs.len() <= MOST_PAIRS) {
        match groups.iter().position(|group| market[group.0].game.is_like(&market[pair].game)) {
            Some(group) => groups[group].1 += 1,
            None if groups.len() == MOST_COLUMNS => return None,
            None => groups.push((pair, 1)),
        }
    }
    (!groups.is_empty() && 2 * groups.len() <= market.pairs.len()).then_some(groups)
}

impl PairWords<'_> {
    fn and_others(self, pair: PairId, count: usize) -> String {
        match count {
            1 => self.pair(pair),
            all if all == self.market.pairs.len() => format!("all {}", counted(all, "pair")),
            _ => format!("{} and {} more", self.pair(pair), grouped(count as u64 - 1)),
        }
    }

    /// Formulas that many pairs share are shown as they were written, before any one pair's numbers are put in.
    fn game_of_many(self, pair: PairId, count: usize) -> String {
        let Some(game) = self.market[pair].game.formulas().filter(|_| count > 1) else {
            return self.game_in_full(pair);
        };
        let nouns = self.sides_nouns();
        Side::BOTH.map(|side| format!("{}: {}", nouns[side], paragraph(&game.written(side).formula.text))).join("; ")
    }
}

fn with_irps<'a>(w: PairWords<'_>, pane: Pane<'a>) -> Pane<'a> {
    let market = w.market;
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
