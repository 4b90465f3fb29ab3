//! The words that every algorithm shares: names, numbers, games, and what the checker finds.

mod checks;
mod contracts;
mod games;
mod glossary;
mod names;
mod odd_cycles;
mod refusals;
mod teams;

pub use checks::{Check, checks};
pub use contracts::ContractWords;
pub use glossary::{GLOSSARY, GlossaryPart};
pub use names::{PairWords, Words};
pub use odd_cycles::pairing;
pub use refusals::{Refusals, refusals};
pub use teams::TeamWords;

use crate::market::Market;
use crate::text::{self, counted};

/// The kind and size of a market, in a phrase.
pub fn summary(market: &Market) -> String {
    let agents = market.agents();
    let (people, hospitals) = (agents.people(), agents.len() - agents.people());
    let sides = format!("{}, {}", text::counted(people, "doctor"), text::counted(hospitals, "hospital"));
    match market {
        Market::Contracts(market) => format!("{sides}, {}", text::counted(market.contracts.len(), "contract")),
        Market::Teams(market) => format!("{sides}, {}", text::counted(market.teams.len(), "possible team")),
        Market::Pairs(market, _) => {
            let games = text::counted(market.pairs.len(), "game");
            let terms = if market.commitment { "" } else { ", without commitment" };
            match market.is_two_sided {
                true => format!("{sides}, {games}{terms}"),
                false => format!("{}, {games}{terms}", text::counted(people, "roommate")),
            }
        }
    }
}

pub fn turn(doctor: &str, waiting: usize) -> String {
    match waiting {
        0 => format!("It is {doctor}'s turn, and nobody else is waiting."),
        _ => format!("It is {doctor}'s turn, with {} waiting behind.", counted(waiting, "doctor")),
    }
}
