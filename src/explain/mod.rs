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

pub use code::{phase_name, pseudo_code};
pub use contracts::ContractWords;
pub use findings::{account, war_alert};
pub use glossary::GLOSSARY;
pub use quiz::{Question, questions};
pub use search::choice;
pub use teams::TeamWords;
pub use verdict::{Check, checks, verdict};
pub use why::{Answer, why};

use crate::algorithm::Event;
use crate::game::Payoffs;
use crate::market::{AgentId, Agents, Market, PairId, PairMarket};
use crate::number::Numbers;
use crate::text;

/// Writes one market's names and numbers.
#[derive(Clone, Copy)]
pub struct Words<'a> {
    agents: &'a Agents,
    numbers: Numbers,
}

impl<'a> Words<'a> {
    pub fn new(market: &'a Market) -> Self {
        Self { agents: market.agents(), numbers: market.precision().numbers() }
    }

    pub fn name(self, agent: AgentId) -> &'a str {
        self.agents.name(agent)
    }

    pub fn names(self, agents: impl IntoIterator<Item = AgentId>) -> String {
        text::listed(agents.into_iter().map(|agent| self.name(agent)))
    }

    pub fn num(self, value: f64) -> String {
        self.numbers.show(value)
    }

    pub fn signed(self, value: f64) -> String {
        self.numbers.signed(value)
    }

    /// `(3, 1/2)`.
    pub fn point(self, payoffs: Payoffs) -> String {
        format!("({}, {})", self.num(payoffs.first()), self.num(payoffs.second()))
    }
}

/// [`Words`] that also know a market's pairs and games.
#[derive(Clone, Copy)]
pub struct PairWords<'a> {
    words: Words<'a>,
    pub market: &'a PairMarket,
}

impl<'a> std::ops::Deref for PairWords<'a> {
    type Target = Words<'a>;
    fn deref(&self) -> &Words<'a> {
        &self.words
    }
}

impl<'a> PairWords<'a> {
    pub fn new(market: &'a PairMarket) -> Self {
        Self { words: Words { agents: &market.agents, numbers: market.precision.numbers() }, market }
    }

    pub fn both(self, pair: PairId) -> [&'a str; 2] {
        self.market[pair].agents.map(|agent| self.name(agent))
    }

    /// `ana–north`.
    pub fn pair(self, pair: PairId) -> String {
        self.both(pair).join("–")
    }

    pub fn partner(self, pair: PairId, agent: AgentId) -> &'a str {
        self.name(self.market[pair].partner_of(agent))
    }

    pub fn epsilon(self) -> String {
        self.num(self.market.precision.epsilon)
    }

    /// `ana gets 3 and north gets 5`.
    pub fn split(self, pair: PairId, payoffs: Payoffs) -> String {
        let [first, second] = self.both(pair);
        format!("{first} gets {} and {second} gets {}", self.num(payoffs.first()), self.num(payoffs.second()))
    }
}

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
