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
use crate::market::{AgentId, Couple, RenegotiationMode};
use crate::text::counted;
use crate::view::kinds::{Check, Csv, Fault, JsonItems, MarketView, PairView, Refusals, Section, StandingView};
use crate::view::panes::game::{has_curve, has_table, picture_of};
use crate::view::panes::shares::MOST_BARS;
use crate::view::panes::{Spotlight, givens};
use crate::view::words::PairWords;
use crate::view::{Arrangement, Pane, PaneId, across, essentials, rows, side_by_side, slot, stack};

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
        const STABLE: &str = "Stable: nobody gains more than ε alone, or with a new partner who does too.";
        const SKIPPED: &str =
            " A couple with a menu skips renegotiation, since neither side can change an option alone.";
        if !is_stable {
            return judgement::unstable(self.checks());
        }
        let w = self.words();
        let below =
            self.couples.allocation.couples().find_map(|couple| w.below_irp(couple)).map(|why| format!(" {why}."));
        let improvable = self.audit.improvable().next().map(|block| {
            let [first, second] = w.both(block.pair);
            format!(" Efficiency and the core ask more: {first} and {second} could both gain together.")
        });
        let remarks = [below, improvable, self.skips_renegotiation().then(|| SKIPPED.into())];
        remarks.into_iter().flatten().fold(STABLE.into(), |verdict, remark| verdict + &remark)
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
        let (market, is_started) = (self.couples.market, self.couples.allocation.couples().next().is_some());
        let (givens, table) = (givens::panes(market), market.pair_ids().find(|&pair| has_table(market, pair)));
        let inputs = match table.map(PaneId::Table) {
            Some(table) if !givens.is_empty() => side_by_side(stack(&givens, &[]), slot(&[table])),
            None if let Some((&last, rest)) = givens.split_last() => {
                side_by_side(slot(&[last]), stack(&[rest, &[PaneId::Market]].concat(), &[]))
            }
            Some(table) => across(PaneId::Market, table),
            None => pairs::inputs(self.couples),
        };
        // The room to gain would give away what the audit of a start is about to find, and many bars say little.
        let has_room = !is_started && market.pairs.len() <= MOST_BARS;
        let picture = table.map(|pair| picture_of(market, pair)).or_else(|| has_room.then(|| slot(&[PaneId::Room])));
        essentials::first_screen(inputs, picture)
    }

    fn last_screen(&self) -> Arrangement {
        let CoupleStanding { market, allocation, .. } = self.couples;
        if Standing::Couples(self.couples).blocking() > 0 {
            let needed = [across(PaneId::Allocation, PaneId::Market), slot(&[PaneId::Room])];
            return rows(needed, [across(PaneId::Checker, PaneId::Code)]);
        }
        match allocation.couples().map(|couple| couple.pair).find(|&pair| has_curve(market, pair)) {
            Some(pair) => essentials::last_screen(PaneId::Table(pair), Some(picture_of(market, pair))),
            None => essentials::last_screen(PaneId::Market, Some(slot(&[PaneId::Chart(None)]))),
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
