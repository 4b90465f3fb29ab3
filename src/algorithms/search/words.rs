//! Pseudo-code and sentences for the exhaustive searches.

use serde_json::{Value, json};

use super::contracts::StableContracts;
use super::core::Core;
use super::event::{Event, Fate, Handover};
use super::households::StableHouseholds;
use super::machine::Search;
use super::problem::MarketProblem;
use super::roommates::{RoommateChoice, StableRoommates};
use super::sat::{Answer, Tally};
use crate::market::{AgentId, ContractId, ContractMarket, PairMarket, Places, RankedMarket, TeamId, TeamMarket};
use crate::text::counted;
use crate::view::json::Json;
use crate::view::kinds::TeamWords;
use crate::view::words::{GlossaryPart, PairWords, Words};
use crate::view::{Header, Listing, Narrated};

/// The words that differ from one search to another.
pub trait Worded: MarketProblem {
    const GOAL: &'static str;
    const USES_PAYOFFS: bool = true;

    /// A decision about an agent, to follow its name.
    fn choice(market: &Self::Market, agent: AgentId, choice: Self::Choice) -> String;

    /// The end of a search that found what it was after.
    fn success(nodes: &str, allocations: &str) -> String;
}

impl Worded for StableRoommates {
    const GOAL: &'static str = "a stable allocation";

    fn choice(market: &PairMarket, agent: AgentId, choice: RoommateChoice) -> String {
        let w = PairWords::new(market);
        match choice {
            RoommateChoice::Alone => "alone".into(),
            RoommateChoice::Partner(pair) => format!("with {}", w.label(market[pair].partner_of(agent))),
            RoommateChoice::AtLeast(payoff) => format!("getting at least {}", w.num(payoff)),
            RoommateChoice::AtMost(payoff) => format!("getting at most {}", w.num(payoff)),
        }
    }

    fn success(nodes: &str, _: &str) -> String {
        format!("After {nodes}, the search has a stable allocation.")
    }
}

impl Worded for StableContracts {
    const GOAL: &'static str = "a stable allocation";

    fn choice(market: &ContractMarket, _: AgentId, choice: Option<ContractId>) -> String {
        choice.map_or("alone".into(), |id| format!("signing {}", market[id].name))
    }

    fn success(nodes: &str, _: &str) -> String {
        format!("After {nodes}, the search has a stable allocation that the algorithm missed.")
    }
}

impl Worded for StableHouseholds {
    const GOAL: &'static str = "a stable matching";
    const USES_PAYOFFS: bool = false;

    fn choice(market: &RankedMarket, doctor: AgentId, places: Places) -> String {
        let w = PairWords::new(market);
        match (market.households.of(doctor), places[0]) {
            (Some(household), _) => format!("and {} at {}", w.name(household.members[1]), w.places(places)),
            (None, Some(hospital)) => format!("at {}", w.name(hospital)),
            (None, None) => "nowhere".into(),
        }
    }

    fn success(nodes: &str, _: &str) -> String {
        format!("After {nodes}, the search has a stable matching that the algorithm missed.")
    }
}

impl Worded for Core {
    const GOAL: &'static str = "the whole core";

    fn choice(market: &TeamMarket, _: AgentId, choice: Option<TeamId>) -> String {
        choice.map_or("alone".into(), |team| format!("in team {}", TeamWords::new(market).team(team)))
    }

    fn success(nodes: &str, allocations: &str) -> String {
        format!("The search is complete after {nodes}: the core has {allocations}.")
    }
}

impl<P: Worded> Narrated for Search<P> {
    const TERMS: GlossaryPart = GlossaryPart {
        heading: "Searches",
        terms: &[
            (
                "node, budget",
                "One choice tried by an exhaustive search, and how many it may try before it ends undecided.",
            ),
            (
                "SAT solver",
                "A program that looks for a way to meet many clauses at once, and learns a new one from each dead end.",
            ),
            ("clause", "A condition of the form this or that, such as: ana gets at least 3, or ben at least 5."),
        ],
    };

    fn header(&self, _: &P::Market) -> Header {
        Header {
            uses_payoffs: P::USES_PAYOFFS,
            iteration: P::USES_PAYOFFS.then_some("iteration"),
            ..Header::new("exhaustive search")
        }
    }

    fn pseudo_code(&self, _: &P::Market) -> Listing<Event<P>> {
        Listing::new([
            "rule out what must be blocked",
            "try an agent's next option",
            "  back up from a dead end",
            "  note a stable allocation",
            "stop when done, or out of budget",
            "if slow, hand over to a SAT solver",
        ])
    }

    fn sentence(market: &P::Market, event: &Event<P>) -> String {
        let w = Words::new(market);
        let result = |fate: Fate| match fate {
            Fate::Open => "Nothing rules that out yet.".into(),
            Fate::DeadEnd(agent) => {
                format!("Dead end: that leaves {} no outcome that is safe from a block.", w.name(agent))
            }
            Fate::Stable => "That completes a stable allocation.".into(),
        };
        match *event {
            Event::Begin { budget, fate } => {
                let at_once = if fate == Fate::Open { String::new() } else { format!(" {}", result(fate)) };
                format!(
                    "An exhaustive search for {} begins, with a budget of {}.{at_once}",
                    P::GOAL,
                    counted(budget, "node")
                )
            }
            Event::Try { agent, choice, fate, .. } => {
                format!("Try {} {}. {}", w.name(agent), P::choice(market, agent, choice), result(fate))
            }
            Event::Solve { tally, handover } => solver_sentence(tally, handover),
            Event::End { nodes, found, is_complete, is_by_solver } => {
                let (nodes, allocations) = (counted(nodes, "node"), counted(found, "allocation"));
                match (is_complete, found) {
                    (false, _) => {
                        format!("The budget of {nodes} is spent, with {allocations} found. --budget raises it.")
                    }
                    (true, 0) if is_by_solver => {
                        format!("After {nodes}, the search has proved that its clauses cannot all be met.")
                    }
                    (true, 0) => format!("Every branch is a dead end, after {nodes}."),
                    (true, _) => P::success(&nodes, &allocations),
                }
            }
        }
    }

    fn event_json(j: Json<'_, P::Market>, event: &Event<P>) -> Value {
        match *event {
            Event::Begin { budget, .. } => json!({"budget": budget}),
            Event::Try { agent, choice, depth, .. } => json!({"choice": P::choice(j.0, agent, choice), "depth": depth}),
            Event::Solve { tally, .. } => json!({"clauses": tally.clauses, "dead_ends": tally.dead_ends}),
            Event::End { nodes, found, is_complete, .. } => {
                json!({"nodes": nodes, "found": found, "complete": is_complete})
            }
        }
    }
}

fn solver_sentence(Tally { clauses, dead_ends, answer, .. }: Tally, handover: Option<Handover>) -> String {
    if clauses == 0 && answer != Answer::Refuted && handover != Some(Handover::Refuted) {
        let result = if answer == Answer::Found { "That ends stable" } else { "That has not ended yet" };
        return format!("Before it writes any clause, the search lets blocks form in a random order. {result}.");
    }
    let opening = match handover {
        Some(Handover::Stalled(0)) => "Stability is written as clauses for a SAT solver. ".into(),
        Some(Handover::Stalled(nodes)) => {
            format!("Backtracking has no answer after {}, so a SAT solver takes over. ", counted(nodes, "node"))
        }
        Some(Handover::Refuted) => {
            "Every branch is a dead end, so nothing is exactly stable. A SAT solver looks again. ".into()
        }
        None => String::new(),
    };
    let result = match answer {
        Answer::NotYet => "has no answer yet",
        Answer::Found => "finds a stable allocation",
        Answer::Refuted => "reaches a contradiction",
    };
    format!(
        "{opening}With {} and after {}, the solver {result}.",
        counted(clauses, "clause"),
        counted(dead_ends, "dead end")
    )
}
