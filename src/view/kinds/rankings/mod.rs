//! Rankings: pairs with nothing but lists, who have ranks where others have payoffs. Couples and
//! supervisors are such markets too, and each says in one file what its bond changes.

mod bond;
mod couples;
mod histogram;
mod matching;
mod panes;
mod promises;
mod refusals;
mod supervisors;
mod words;

use bond::BondView;
pub use matching::{PassingLine, matching};
use serde_json::{Value, json};

use super::pairs::{self, odd_cycles};
use super::{games, judgement};
use crate::check::{Audit, Block};
use crate::machine::{CoupleStanding, Standing, Subject};
use crate::market::{AgentId, Bond, Couple, PairMarket, RankedMarket, Rankings, Role};
use crate::view::Arrangement::{self, Columns, Rows};
use crate::view::PaneId::{self, About, Allocation, Blocking, Checker, Code, Lists, Market};
use crate::view::kinds::{
    Check, Csv, CsvCell, Fault, JsonItems, MarketView, PairView, Refusals, Section, StandingView,
};
use crate::view::panes::Spotlight;
use crate::view::words::PairWords;
use crate::view::{Pane, Room, across, arrangement, essentials, rows, side_by_side, slot};

/// Past this many agents, `check` does not print the lists.
const AGENTS_SHOWN: usize = 200;

/// [`PairWords`] that also know the lists.
#[derive(Clone, Copy)]
pub struct RankWords<'a> {
    words: PairWords<'a>,
    pub lists: &'a Rankings,
    bond: &'static dyn BondView,
}

impl<'a> std::ops::Deref for RankWords<'a> {
    type Target = PairWords<'a>;
    fn deref(&self) -> &PairWords<'a> {
        &self.words
    }
}

impl<'a> RankWords<'a> {
    pub fn new(market: &'a RankedMarket) -> Self {
        Self::with_lists(market, &market.lists)
    }

    /// `None` unless the market has nothing but lists. Only the choice among the kinds asks this.
    pub(super) fn of(market: &'a PairMarket) -> Option<Self> {
        Some(Self::with_lists(market, market.rankings.as_ref()?))
    }

    fn with_lists(market: &'a PairMarket, lists: &'a Rankings) -> Self {
        let bond: &dyn BondView = match market.bond() {
            None | Some(Bond::Outputs) => &bond::NoBond,
            Some(Bond::Households) => &couples::HouseholdView,
            Some(Bond::Supervisors) => &supervisors::SupervisorView,
        };
        Self { words: PairWords::new(market), lists, bond }
    }
}

impl<'a> MarketView<'a> for RankWords<'a> {
    fn summary(&self) -> String {
        let bonds = self.bond.count(self.market).map(|bonds| format!(", {bonds}"));
        format!("{}{}, with lists of preferences", self.everyone(), bonds.unwrap_or_default())
    }

    fn aim(&self) -> Option<&'static str> {
        Some("The aim is a stable matching: one in which no two prefer each other to what they have.")
    }

    fn pane(&self, subject: &Subject) -> Pane<'a> {
        panes::lists(*self, subject.agents.first().copied())
    }

    fn none_stable(&self) -> &'static str {
        "No matching is stable"
    }

    fn clauses(&self) -> &'static str {
        self.bond.clauses()
    }

    /// The lists as they were read, unless there are too many to look over.
    fn description(&self) -> Vec<Section> {
        let agents = &self.market.agents;
        if agents.len() > AGENTS_SHOWN {
            return Vec::new();
        }
        let roles = if self.market.is_two_sided { &[Role::Doctor, Role::Hospital][..] } else { &[Role::Roommate] };
        let side = |&role: &Role| {
            let rows = agents.side(role).map(AgentId::new).map(|agent| vec![self.with_seats(agent), self.list(agent)]);
            Section::new(agents.noun(role).heading(), rows)
        };
        roles.iter().map(side).chain(self.bond.other_lists(*self)).collect()
    }
}

pub struct RankStanding<'a> {
    words: RankWords<'a>,
    couples: CoupleStanding<'a>,
    audit: Audit<'a>,
}

impl<'a> RankStanding<'a> {
    pub fn new(words: RankWords<'a>, couples: CoupleStanding<'a>) -> Self {
        Self { words, couples, audit: couples.audit() }
    }

    /// The two sides' lists next to each other, if it has two.
    fn both_sides(&self) -> Option<Arrangement> {
        let [doctors, hospitals] = [Role::Doctor, Role::Hospital].map(|role| slot(&[Lists(role)]));
        self.couples.market.is_two_sided.then(|| side_by_side(doctors, hospitals))
    }
}

impl<'a> StandingView<'a> for RankStanding<'a> {
    fn checks(&self) -> Vec<Check> {
        let (w, audit) = (self.words, &self.audit);
        if let Some(promise) = self.couples.promise {
            return promises::checks(w, audit, promise);
        }
        let acceptable = Check::of_pair("acceptable", pairs::first_shortfall(audit), "each partner lists the other");
        let unblocked =
            Check::of_pair("unblocked", pairs::first_block(self, audit), "no two prefer each other to what they have");
        w.bond.checks(w, audit, acceptable, unblocked)
    }

    fn verdict(&self, is_stable: bool, machine: &str) -> String {
        match (self.couples.promise, self.couples.market.bond()) {
            (Some(promise), _) => promises::verdict(self.words, &self.audit, promise, is_stable, machine),
            _ if !is_stable => judgement::unstable(self.checks()),
            (_, Some(_)) => "Stable: the checker finds nobody who blocks.".into(),
            (_, None) => "Stable: the checker finds no two who prefer each other to what they have.".into(),
        }
    }

    fn refusals(&self, agent: AgentId, other: Option<AgentId>) -> Refusals {
        refusals::refusals(self.words, &self.audit, agent, other, self.couples.promise.is_some())
    }

    fn allocation(&self, spotlight: &Spotlight) -> Pane<'a> {
        matching(self.words, self.couples.allocation, spotlight, None)
    }

    fn blocking(&self, spotlight: &Spotlight) -> Pane<'a> {
        panes::blocking(self.words, self.couples, spotlight)
    }

    fn agent(&self, agent: AgentId) -> Pane<'a> {
        let w = self.words;
        w.bond.agent(w, &self.audit, agent).unwrap_or_else(|| panes::agent(w, self.couples.audit(), agent))
    }

    fn other_pane(&self, id: PaneId) -> Option<Pane<'a>> {
        match id {
            PaneId::Game(pair) => Some(panes::pair(self.words, &self.audit, pair)),
            Lists(role) => Some(panes::side(self.words, role)),
            _ => pairs::other_pane(self.couples, id),
        }
    }

    fn pane_in_payoffs(&self, id: PaneId, spotlight: &Spotlight) -> Option<Pane<'a>> {
        games::pane_in_payoffs(self, self.couples, id, spotlight)
    }

    fn first_screen(&self) -> Arrangement {
        essentials::first_screen(self.both_sides().unwrap_or_else(|| pairs::inputs(self.couples)), None)
    }

    fn last_screen(&self) -> Arrangement {
        let judged = if Standing::Couples(self.couples).blocking() > 0 { Blocking } else { Checker };
        rows([across(Allocation, judged)], [self.both_sides().unwrap_or_else(|| slot(&[Market])), slot(&[Code])])
    }

    fn opening(&self, room: Room) -> Arrangement {
        let lists =
            side_by_side(slot(&[Lists(Role::Doctor)]), slot(&[Lists(Role::Hospital), Allocation, Blocking, Checker]));
        match room {
            _ if !self.couples.market.is_two_sided => arrangement::opening(room),
            Room::Large => Rows(vec![(1, Columns(vec![(1, slot(&[About])), (1, slot(&[Code]))])), (1, lists)]),
            Room::Small => Rows(vec![(1, slot(&[About, Code])), (1, lists)]),
        }
    }

    fn closing(&self, room: Room) -> Arrangement {
        arrangement::closing(Market, room)
    }

    fn text(&self) -> Vec<Section> {
        let (w, audit) = (self.words, &self.audit);
        let ranks = |couple: &Couple| {
            let [first, second] = w.market[couple.pair].agents;
            [w.got(audit.allocation, first, second), w.rank(second, first)]
        };
        let title = if w.market.bond().is_none() { "Couples" } else { "Places" };
        let sections = [
            Some(pairs::couples_text(audit, title, ["choice", ""], ranks)),
            histogram::histogram(w.market, audit.ranks(w.lists)),
            w.bond.text(w, audit),
            Some(pairs::blocking_text(self, audit)),
        ];
        sections.into_iter().flatten().collect()
    }

    fn evidence(&self) -> Vec<Section> {
        odd_cycles::sections(self.couples)
    }

    fn audit_json(&self, is_stable: bool) -> Value {
        self.words.bond.audit_json(&self.audit, is_stable)
    }

    fn evidence_json(&self) -> Value {
        let mut own = self.is_efficient().map_or(json!({}), |is_efficient| json!({"pareto_efficient": is_efficient}));
        own["ranks"] = self.ranks().into();
        pairs::evidence_json(self.couples, own)
    }

    fn long_json(&self) -> Vec<(&'static str, JsonItems<'_>)> {
        pairs::long_json(&self.audit, self.words.bond.other_blocks_json(&self.audit))
    }

    fn csv(&self) -> Csv<'a> {
        let mut csv = pairs::csv(self.couples);
        let is_two_sided = self.couples.market.is_two_sided;
        csv.headings.extend(if is_two_sided {
            ["doctor_rank", "hospital_rank"]
        } else {
            ["agent_rank", "partner_rank"]
        });
        let rank = |owner, partner| {
            CsvCell::Whole(self.audit.choice(self.words.lists, owner, partner).map(|rank| rank as usize))
        };
        for (row, ([first, second], _)) in csv.rows.iter_mut().zip(self.couples.allocation.seated()) {
            row.extend([rank(first, second), rank(second, first)]);
        }
        csv
    }

    fn has_payoffs(&self) -> bool {
        false
    }

    /// A hospital may have several partners, and so no one rank.
    fn share(&self, agent: AgentId) -> Option<String> {
        let partner = *Standing::Couples(self.couples).partners(agent).first()?;
        (!self.couples.market.agents.is_hospital(agent))
            .then(|| self.words.got(self.couples.allocation, agent, partner))
    }

    fn ranks(&self) -> Option<Vec<usize>> {
        Some(self.audit.ranks(self.words.lists))
    }

    /// That no trade helps the doctors.
    fn is_efficient(&self) -> Option<bool> {
        self.audit.is_pareto_efficient()
    }

    fn trade(&self) -> Option<String> {
        Some(self.words.trade(self.couples.allocation, &self.audit.trade()?))
    }
}

impl<'a> PairView<'a> for RankStanding<'a> {
    fn noun(&self) -> &'static str {
        "matching"
    }

    fn block(&self, block: &Block) -> String {
        self.words.block(self.couples.allocation, block.pair)
    }

    fn faults(&self, most: usize) -> Vec<Fault> {
        let (w, audit) = (self.words, &self.audit);
        pairs::faults(self, audit).chain(w.bond.faults(w, audit, most)).take(most).collect()
    }
}
