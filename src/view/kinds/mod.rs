//! Each kind of market answers for itself: its verdict, its panes, its text, its JSON and its CSV.
//!
//! A kind has a folder here. It implements [`MarketView`] for what can be said before any step, and
//! [`StandingView`] for who is with whom. The functions at the end are all that choose among the kinds.

mod contracts;
mod games;
mod jobs;
mod judgement;
mod pairs;
mod rankings;
mod results;
mod teams;
mod worths;

pub use contracts::ContractWords;
pub use jobs::JobWords;
pub use judgement::{Check, Fault, Refusals};
pub use pairs::pairing;
pub use rankings::{PassingLine, RankWords, matching};
pub use results::{Csv, CsvCell, JsonItem, JsonItems, LISTED, Section};
use serde_json::{Value, json};
pub use teams::{TeamWords, team_row};

use super::arrangement::{self, Arrangement, Room, slot};
use super::essentials;
use super::pane::Pane;
use super::pane_id::PaneId;
use super::panes::Spotlight;
use super::words::{PairWords, WorthWords};
use crate::check::Block;
use crate::machine::{CoupleStanding, Standing, Subject};
use crate::market::{AgentId, Bond, Market};

/// A market, before anything has happened in it.
pub trait MarketView<'a> {
    /// Its kind and size, in a phrase.
    fn summary(&self) -> String;

    /// What a run is after, for a scenario that does not say.
    fn aim(&self) -> Option<&'static str> {
        None
    }

    /// What the step is about is marked, and kept in view.
    fn pane(&self, subject: &Subject) -> Pane<'a>;

    /// What it comes to when nothing is stable.
    fn none_stable(&self) -> &'static str;

    /// Its definition of stability, if a SAT solver is ever given it.
    fn clauses(&self) -> &'static str {
        ""
    }

    /// What `check` prints of it.
    fn description(&self) -> Vec<Section> {
        Vec::new()
    }

    /// The fields that it adds to `check --json`.
    fn description_json(&self) -> Value {
        json!({})
    }
}

/// Who is with whom, at one step or at the end.
pub trait StandingView<'a> {
    // The verdict.

    /// Everything that the checker has to say.
    fn checks(&self) -> Vec<Check>;

    /// `machine` names the one that ended here.
    fn verdict(&self, is_stable: bool, _machine: &str) -> String {
        if is_stable { judgement::STABLE.into() } else { judgement::unstable(self.checks()) }
    }

    /// How near it comes, where nothing is stable.
    fn nearest_miss(&self) -> Option<String> {
        None
    }

    /// Why the agent does not go to `other`, or else to its best alternatives.
    fn refusals(&self, agent: AgentId, other: Option<AgentId>) -> Refusals;

    // The panes.

    fn allocation(&self, spotlight: &Spotlight) -> Pane<'a>;

    fn blocking(&self, spotlight: &Spotlight) -> Pane<'a>;

    fn agent(&self, agent: AgentId) -> Pane<'a>;

    /// A pane that only some kinds have.
    fn other_pane(&self, _: PaneId) -> Option<Pane<'a>> {
        None
    }

    /// What stands in for one of its panes while a machine works in payoffs, if the kind has none.
    fn pane_in_payoffs(&self, _: PaneId, _: &Spotlight) -> Option<Pane<'a>> {
        None
    }

    /// The usual screen before the first step.
    fn first_screen(&self) -> Arrangement {
        essentials::first_screen(slot(&[PaneId::Market]), None)
    }

    /// The usual screen once the run has finished.
    fn last_screen(&self) -> Arrangement {
        essentials::last_screen(PaneId::Market, None)
    }

    /// The dashboard before the first step.
    fn opening(&self, room: Room) -> Arrangement {
        arrangement::opening(room)
    }

    /// The dashboard once the run has finished.
    fn closing(&self, room: Room) -> Arrangement {
        arrangement::closing(PaneId::Chart(None), room)
    }

    // The result.

    /// Who is with whom, as text. The unmatched are listed after it.
    fn text(&self) -> Vec<Section>;

    /// What the machine has found beside that.
    fn evidence(&self) -> Vec<Section> {
        Vec::new()
    }

    /// The fields for what the checker finds.
    fn audit_json(&self, is_stable: bool) -> Value;

    /// The fields for what the machine has found.
    fn evidence_json(&self) -> Value;

    /// The fields that can be as long as the market. Their items are made as they are written.
    fn long_json(&self) -> Vec<(&'static str, JsonItems<'_>)> {
        Vec::new()
    }

    /// Those who are left alone have their rows too.
    fn csv(&self) -> Csv<'a>;

    // What runs are compared by.

    /// Whether its payoffs are the scenario's own, and so worth showing.
    fn has_payoffs(&self) -> bool;

    /// What the agent has from its partners, as a payoff or a rank.
    fn share(&self, _: AgentId) -> Option<String> {
        None
    }

    /// How many people got their first choice, their second, and so on.
    fn ranks(&self) -> Option<Vec<usize>> {
        None
    }

    fn is_efficient(&self) -> Option<bool> {
        None
    }

    /// A trade that shows it not to be efficient.
    fn trade(&self) -> Option<String> {
        None
    }
}

/// What the kinds that are made of pairs also answer, since a machine on pairs runs either.
pub trait PairView<'a>: StandingView<'a> {
    /// What it calls who is with whom.
    fn noun(&self) -> &'static str;

    /// Why the two block.
    fn block(&self, block: &Block) -> String;

    /// The first few reasons why it is not stable.
    fn faults(&self, most: usize) -> Vec<Fault>;
}

pub fn of_market<'a>(market: &'a Market) -> Box<dyn MarketView<'a> + 'a> {
    match market {
        Market::Pairs(market, _) if market.bond() == Some(Bond::Outputs) => Box::new(JobWords::new(market)),
        Market::Pairs(market, _) => match RankWords::of(market) {
            Some(ranks) => Box::new(ranks),
            None => Box::new(PairWords::new(market)),
        },
        Market::Contracts(market) => Box::new(ContractWords(market)),
        Market::Teams(market) => Box::new(TeamWords::new(market)),
        Market::Worths(market) => Box::new(WorthWords::new(&**market, &market.worths)),
    }
}

pub fn of_standing<'a>(standing: Standing<'a>) -> Box<dyn StandingView<'a> + 'a> {
    match standing {
        Standing::Couples(couples) => of_couples(couples),
        Standing::Contracts(contracts) => Box::new(contracts),
        Standing::Teams(teams) => Box::new(teams),
        Standing::Jobs(jobs) => Box::new(jobs),
        Standing::Worths(worths) => Box::new(worths),
    }
}

pub fn of_couples<'a>(couples: CoupleStanding<'a>) -> Box<dyn PairView<'a> + 'a> {
    match RankWords::of(couples.market) {
        Some(ranks) => Box::new(rankings::RankStanding::new(ranks, couples)),
        None => Box::new(games::GameStanding::new(couples)),
    }
}
