//! The words that every algorithm shares: names, numbers, games, and what the checker finds.

mod bonds;
mod checks;
mod contracts;
mod games;
mod glossary;
mod names;
mod odd_cycles;
pub mod proofs;
mod ranks;
mod refusals;
mod teams;

pub use checks::{Check, checks};
pub use contracts::ContractWords;
pub use glossary::{GLOSSARY, GlossaryPart};
pub use names::{PairWords, Words};
pub use odd_cycles::pairing;
pub use ranks::RankWords;
pub use refusals::{Refusals, refusals};
pub use teams::TeamWords;

use crate::market::{Market, Role};
use crate::text;

/// The kind and size of a market, in a phrase.
pub fn summary(market: &Market) -> String {
    let agents = market.agents();
    let (people, hospitals) = (agents.people(), agents.len() - agents.people());
    let sides =
        format!("{}, {}", agents.noun(Role::Doctor).counted(people), agents.noun(Role::Hospital).counted(hospitals));
    match market {
        Market::Contracts(market) => format!("{sides}, {}", text::counted(market.contracts.len(), "contract")),
        Market::Teams(market) => format!("{sides}, {}", text::counted(market.teams.len(), "possible team")),
        Market::Pairs(market, _) if market.rankings.is_some() => {
            let bonds = [(market.households.len(), "couple"), (market.supervisors.len(), "supervisor")];
            let bonds = bonds
                .into_iter()
                .filter(|bond| bond.0 > 0)
                .map(|(count, noun)| format!(", {}", text::counted(count, noun)));
            let sides = sides + &bonds.collect::<String>();
            format!(
                "{}, with lists of preferences",
                if market.is_two_sided { sides } else { text::counted(people, "roommate") }
            )
        }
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
