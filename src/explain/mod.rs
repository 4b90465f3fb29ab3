//! All the prose about a run. It is made from events and markets, and decides nothing.

mod aspiration;
mod code;
mod contracts;
mod deferred;
mod findings;
mod games;
mod glossary;
mod irving;
mod quiz;
mod renegotiation;
mod search;
mod teams;
mod verdict;
mod why;
mod words;

pub use code::{phase_name, pseudo_code};
pub use contracts::ContractWords;
pub use findings::{account, war_alert};
pub use glossary::GLOSSARY;
pub use quiz::{Question, questions};
pub use search::choice;
pub use teams::TeamWords;
pub use verdict::{Check, checks, verdict};
pub use why::{Answer, why};
pub use words::{PairWords, Words};

use crate::algorithms::Event;
use crate::market::Market;
use crate::text;

/// What a step did, with its names and numbers.
pub fn sentence(market: &Market, event: &Event) -> String {
    let pairs = || market.as_pairs().map(|market| PairWords::new(market));
    match event {
        Event::Deferred(event) => pairs().map(|w| deferred::sentence(w, event)),
        Event::Renegotiation(event) => pairs().map(|w| renegotiation::sentence(w, event)),
        Event::Aspiration(event) => pairs().map(|w| aspiration::sentence(w, event)),
        Event::Irving(event) => pairs().map(|w| irving::sentence(w, event)),
        Event::Contracts(event) => market.as_contracts().map(|market| ContractWords(market).sentence(event)),
        Event::Dynamics(event) => market.as_teams().map(|market| TeamWords::new(market).sentence(event)),
        Event::Search(event) => Some(search::sentence(market, event)),
    }
    .unwrap_or_default()
}

/// The kind and size of a market, in a phrase.
pub fn summary(market: &Market) -> String {
    let agents = market.agents();
    let (people, hospitals) = (agents.people(), agents.len() - agents.people());
    let sides = format!("{}, {}", text::counted(people, "doctor"), text::counted(hospitals, "hospital"));
    match market {
        Market::Contracts(market) => format!("{sides}, {}", text::counted(market.contracts.len(), "contract")),
        Market::Teams(market) => format!("{sides}, {}", text::counted(market.teams.len(), "possible team")),
        Market::Pairs(market) => {
            let games = text::counted(market.pairs.len(), "game");
            let terms = if market.commitment { "" } else { ", without commitment" };
            match market.is_two_sided {
                true => format!("{sides}, {games}{terms}"),
                false => format!("{}, {games}{terms}", text::counted(people, "roommate")),
            }
        }
    }
}
