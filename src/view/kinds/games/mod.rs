//! Pairs with games: doctors and hospitals, or roommates, who each play for their payoffs.

mod allocation;
mod checks;
mod inspect;
mod market;
mod refusals;

use serde_json::{Value, json};

use super::judgement;
use super::pairs::{self, odd_cycles};
use crate::check::{Audit, Block};
use crate::game::Game;
use crate::machine::{CoupleStanding, Standing, Subject};
use crate::market::{AgentId, Couple, PairId, RenegotiationMode};
use crate::text::counted;
use crate::view::kinds::{Check, Csv, Fault, JsonItems, MarketView, PairView, Refusals, Section, StandingView};
use crate::view::panes::game::has_table;
use crate::view::panes::{Spotlight, givens};
use crate::view::words::PairWords;
use crate::view::{Arrangement, Pane, PaneId, essentials, side_by_side, slot, stack};

impl<'a> MarketView<'a> for PairWords<'a> {
    fn summary(&self) -> String {
        let terms = if self.market.commitment { "" } else { ", without commitment" };
        format!("{}, {}{terms}", self.everyone(), counted(self.market.pairs.len(), "game"))
    }

    fn pane(&self, subject: &Subject) -> Pane<'a> {
        market::pane(self.market, subject)
    }

    fn none_stable(&self) -> &'static str {
        "No allocation is exactly stable"
    }

    fn clauses(&self) -> &'static str {
        pairs::ROOMMATE_CLAUSES
    }

    fn description(&self) -> Vec<Section> {
        vec![market::description(self.market)]
    }
}

pub struct GameStanding<'a> {
    couples: CoupleStanding<'a>,
    audit: Audit<'a>,
}

impl<'a> GameStanding<'a> {
    pub fn new(couples: CoupleStanding<'a>) -> Self {
        Self { couples, audit: couples.audit() }
    }

    fn words(&self) -> PairWords<'a> {
        PairWords::new(self.couples.market)
    }

    /// Whether renegotiation was asked for, and passes over a couple that had a choice.
    fn skips_renegotiation(&self) -> bool {
        let CoupleStanding { market, allocation, .. } = self.couples;
        let is_skipped = |game: &Game| !game.is_negotiable() && game.listed_outcomes().is_some_and(|all| all.len() > 1);
        let mut games = allocation
            .couples()
            .filter(|couple| !couple.outcome.play.is_fixed())
            .map(|couple| &market[couple.pair].game);
        market.commitment && market.renegotiation != RenegotiationMode::Off && games.any(is_skipped)
    }

    /// The table of the first of these pairs' games that has one.
    fn table(&self, mut pairs: impl Iterator<Item = PairId>) -> Option<PaneId> {
        pairs.find(|&pair| has_table(self.couples.market, pair)).map(PaneId::Table)
    }
}

/// The panes that show payoffs. Lists have them too, as fixed games, but `view` tells a block in its own way.
pub fn pane_in_payoffs<'a>(
    view: &dyn PairView<'a>,
    couples: CoupleStanding<'a>,
    id: PaneId,
    spotlight: &Spotlight,
) -> Option<Pane<'a>> {
    match id {
        PaneId::Allocation => Some(allocation::allocation(couples.market, couples.allocation, spotlight)),
        PaneId::Agent(agent) => Some(inspect::agent(couples.audit(), agent)),
        PaneId::Game(pair) => Some(inspect::pair(view, &couples.audit(), pair)),
        _ => None,
    }
}

impl<'a> StandingView<'a> for GameStanding<'a> {
    fn checks(&self) -> Vec<Check> {
        checks::checks(self, &self.audit)
    }

    fn verdict(&self, is_stable: bool, _: &str) -> String {
        const SKIPPED: &str =
            " A couple with a menu skips renegotiation, since neither side can change an option alone.";
        match is_stable {
            true => format!("{}{}", judgement::STABLE, if self.skips_renegotiation() { SKIPPED } else { "" }),
            false => judgement::unstable(self.checks()),
        }
    }

    fn refusals(&self, agent: AgentId, other: Option<AgentId>) -> Refusals {
        refusals::refusals(&self.audit, agent, other)
    }

    fn allocation(&self, spotlight: &Spotlight) -> Pane<'a> {
        allocation::allocation(self.couples.market, self.couples.allocation, spotlight)
    }

    fn blocking(&self, spotlight: &Spotlight) -> Pane<'a> {
        checks::blocking(self.couples, spotlight)
    }

    fn agent(&self, agent: AgentId) -> Pane<'a> {
        inspect::agent(self.couples.audit(), agent)
    }

    fn other_pane(&self, id: PaneId) -> Option<Pane<'a>> {
        match id {
            PaneId::Game(pair) => Some(inspect::pair(self, &self.audit, pair)),
            _ => pairs::other_pane(self.couples, id),
        }
    }

    fn first_screen(&self) -> Arrangement {
        let givens = givens::panes(self.couples.market);
        match self.table(self.couples.market.pair_ids()) {
            Some(table) if !givens.is_empty() => {
                essentials::first_screen(side_by_side(stack(&givens, &[]), slot(&[table])))
            }
            None if let Some((&last, rest)) = givens.split_last() => {
                essentials::first_screen(side_by_side(slot(&[last]), stack(&[rest, &[PaneId::Market]].concat(), &[])))
            }
            Some(table) => essentials::first_screen(side_by_side(slot(&[PaneId::Market]), slot(&[table]))),
            None => pairs::first_screen(self.couples),
        }
    }

    fn last_screen(&self) -> Arrangement {
        let judged = pairs::judged(self.couples);
        match self.table(self.couples.allocation.couples().map(|couple| couple.pair)) {
            Some(table) => {
                side_by_side(stack(&[PaneId::Allocation], &[table, PaneId::Market]), stack(&[judged], &[PaneId::Log]))
            }
            None => essentials::last_screen(judged, slot(&[PaneId::Market])),
        }
    }

    fn text(&self) -> Vec<Section> {
        let (w, audit) = (self.words(), &self.audit);
        let payoffs = |couple: &Couple| couple.outcome.payoffs.0.map(|payoff| w.num(payoff));
        let notes = audit.allocation.couples().flat_map(|couple| w.threats(couple.pair, &couple.outcome)).collect();
        let couples = Section { notes, ..pairs::couples_text(audit, "Couples", ["gets", "play"], payoffs) };
        vec![couples, pairs::blocking_text(self, audit)]
    }

    fn evidence(&self) -> Vec<Section> {
        odd_cycles::sections(self.couples)
    }

    fn audit_json(&self, is_stable: bool) -> Value {
        pairs::audit_json(&self.audit, is_stable)
    }

    fn evidence_json(&self) -> Value {
        pairs::evidence_json(
            self.couples,
            if self.skips_renegotiation() { json!({"menus_skip_renegotiation": true}) } else { json!({}) },
        )
    }

    fn long_json(&self) -> Vec<(&'static str, JsonItems<'_>)> {
        pairs::long_json(&self.audit, Vec::new())
    }

    fn csv(&self) -> Csv<'a> {
        pairs::csv(self.couples)
    }

    fn has_payoffs(&self) -> bool {
        true
    }

    fn share(&self, agent: AgentId) -> Option<String> {
        Some(self.words().num(Standing::Couples(self.couples).payoff(agent)))
    }

    /// That no couple could both gain.
    fn is_efficient(&self) -> Option<bool> {
        Some(self.audit.improvable().next().is_none())
    }
}

impl<'a> PairView<'a> for GameStanding<'a> {
    fn noun(&self) -> &'static str {
        "allocation"
    }

    fn block(&self, block: &Block) -> String {
        self.words().gainful_play(self.couples.allocation, block)
    }

    fn faults(&self, most: usize) -> Vec<Fault> {
        pairs::faults(self, &self.audit).take(most).collect()
    }
}
