//! The scenario before anything has happened: what it is about, and what it holds.

use crate::market::{AgentId, Market, PairId, Role};
use crate::scenario::Scenario;
use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::{ContractWords, PairWords, RankWords, TeamWords, summary};

pub fn about(scenario: &Scenario) -> Pane<'static> {
    let mut rows = Vec::new();
    if !scenario.about.is_empty() {
        rows.extend([row![scenario.about.as_str()], Row::blank()]);
    }
    if scenario.about.is_empty() && scenario.market.rankings().is_some() {
        rows.extend([
            row!["The aim is a stable matching: one in which no two prefer each other to what they have."],
            Row::blank(),
        ]);
    }
    rows.push(row![format!("{}.", summary(&scenario.market))].toned(Tone::Faint));
    rows.extend(scenario.account.iter().map(|note| row![note.as_str()].toned(Tone::Faint)));
    rows.extend(
        scenario.warnings.iter().map(|warning| row![format!("warning: {}", warning.brief())].marked('!', Tone::Bad)),
    );
    Pane::table(scenario.title.clone(), Table::prose(rows))
}

/// A list of rankings keeps `chief` in view.
pub fn market(market: &Market, chief: Option<AgentId>) -> Pane<'_> {
    match market {
        Market::Contracts(market) => super::contracts::preferences(ContractWords(market)),
        Market::Teams(market) => super::teams::possible(TeamWords::new(market)),
        Market::Pairs(market, _) => {
            if let Some(ranks) = RankWords::of(market) {
                return super::rankings::lists(ranks, chief);
            }
            let w = PairWords::new(market);
            let [first, second] =
                if market.is_two_sided { [w.noun(Role::Doctor), w.noun(Role::Hospital)] } else { ["first", "second"] };
            let columns = [(first, Fit::Name), (second, Fit::Name), ("game", Fit::Prose)];
            let table = Table::lazy(&columns, market.pairs.len(), move |index| {
                let pair = PairId::new(index);
                let [first, second] = w.both(pair);
                row![first, second, w.game(pair)].linked(Link::Pair(pair))
            });
            Pane::table("Games", table)
        }
    }
}
