//! Sentences for the exhaustive searches.

use super::{ContractWords, PairWords, TeamWords, Words};
use crate::algorithms::search::{Choice, Event, Fate};
use crate::market::{AgentId, Market};
use crate::text::counted;

/// A decision about an agent, to follow its name.
pub fn choice(market: &Market, agent: AgentId, choice: Choice) -> String {
    let w = Words::new(market);
    match (choice, market) {
        (Choice::Partner(pair), Market::Pairs(market)) => {
            format!("with {}", PairWords::new(market).partner(pair, agent))
        }
        (Choice::Contract(id), Market::Contracts(market)) => format!("signing {}", ContractWords(market).contract(id)),
        (Choice::Team(team), Market::Teams(market)) => format!("in team {}", TeamWords::new(market).team(team)),
        (Choice::AtLeast(payoff), _) => format!("getting at least {}", w.num(payoff)),
        (Choice::AtMost(payoff), _) => format!("getting at most {}", w.num(payoff)),
        _ => "alone".into(),
    }
}

pub fn sentence(market: &Market, event: &Event) -> String {
    let w = Words::new(market);
    let result = |fate: Fate| match fate {
        Fate::Open => "Nothing rules that out yet.".into(),
        Fate::DeadEnd(agent) => format!("Dead end: whatever {} does then, something blocks.", w.name(agent)),
        Fate::Stable => "That completes a stable allocation.".into(),
    };
    match *event {
        Event::Begin { budget, fate } => {
            let goal = if market.as_teams().is_some() { "the whole core" } else { "a stable allocation" };
            let at_once = if fate == Fate::Open { String::new() } else { format!(" {}", result(fate)) };
            format!("An exhaustive search for {goal} begins, with a budget of {}.{at_once}", counted(budget, "node"))
        }
        Event::Try { agent, choice: tried, fate, .. } => {
            format!("Try {} {}. {}", w.name(agent), choice(market, agent, tried), result(fate))
        }
        Event::End { nodes, found, is_complete } => {
            let (nodes, allocations) = (counted(nodes, "node"), counted(found, "allocation"));
            match (is_complete, found, market) {
                (false, ..) => format!("The budget of {nodes} is spent, with {allocations} found. --budget raises it."),
                (true, 0, _) => format!("Every branch is a dead end, after {nodes}."),
                (true, _, Market::Teams(_)) => {
                    format!("The search is complete after {nodes}: the core has {allocations}.")
                }
                (true, _, Market::Contracts(_)) => {
                    format!("After {nodes}, the search has a stable allocation that the algorithm missed.")
                }
                (true, ..) => format!("After {nodes}, the search has a stable allocation."),
            }
        }
    }
}
