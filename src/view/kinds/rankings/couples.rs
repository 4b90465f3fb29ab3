//! Couples of doctors, who apply together with one list of pairs of places.

use serde_json::{Value, json};

use super::bond::{BondView, empty_audit_json};
use crate::check::Audit;
use crate::market::{AgentId, Household, MarketKind, PairMarket, Places, Role};
use crate::text::{counted, ordinal};
use crate::view::json::{Json, merged, object};
use crate::view::kinds::judgement::MOST_ALTERNATIVES;
use crate::view::kinds::results::SHOWN;
use crate::view::kinds::{Check, Fault, RankWords, Refusals, Section};
use crate::view::words::PairWords;
use crate::view::{Fit, Link, Pane, Table, Tone, row};

pub struct HouseholdView;

impl BondView for HouseholdView {
    fn count(&self, market: &PairMarket) -> Option<String> {
        Some(counted(market.households.len(), "couple"))
    }

    fn list(&self, w: RankWords<'_>, owner: AgentId) -> Option<String> {
        let Household { members: [first, second], options } = w.market.households.of(owner)?;
        let options: Vec<String> = options.iter().map(|&places| w.places(places)).collect();
        Some(format!("({}, {}): {}", w.label(*first), w.label(*second), options.join(", ")))
    }

    fn regard(&self, w: RankWords<'_>, owner: AgentId, other: AgentId) -> String {
        match w.market.households.of(owner) {
            Some(household) => format!("{} applies with {}.", w.name(owner), w.name(household.partner_of(owner))),
            None => w.regard(w.name(owner), owner, other),
        }
    }

    fn clauses(&self) -> &'static str {
        "each single and couple has one option at most, no hospital is over its quota, and nobody blocks"
    }

    fn apart(&self, w: RankWords<'_>, audit: &Audit<'_>, member: AgentId, hospital: AgentId) -> Option<String> {
        let household = w.market.households.of(member)?;
        let puts_her_there = |option: &&Places| option[household.slot(member)] == Some(hospital);
        let wanted: Vec<Places> = household.better(audit.allocation).iter().filter(puts_her_there).copied().collect();
        let (both, there) =
            (w.names(household.members), format!("that puts {} at {}", w.name(member), w.name(hospital)));
        Some(match wanted[..] {
            [] if household.options.iter().any(|option| puts_her_there(&option)) => {
                format!("{both} prefer {} to any pair of places {there}.", w.places(household.places(audit.allocation)))
            }
            [] => format!("{both} list no pair of places {there}."),
            _ => wanted
                .iter()
                .take(3)
                .map(|&places| w.joint_refusal(audit, household, places))
                .collect::<Vec<_>>()
                .join(" "),
        })
    }

    fn refusals(&self, w: RankWords<'_>, audit: &Audit<'_>, agent: AgentId) -> Option<Refusals> {
        let household = w.market.households.of(agent)?;
        let better = household.better(audit.allocation).iter().take(MOST_ALTERNATIVES);
        let mut reasons: Vec<String> =
            better.clone().map(|&places| w.joint_refusal(audit, household, places)).collect();
        reasons.extend(reasons.is_empty().then(|| format!("{} list nothing better.", w.applicant(agent))));
        Some(Refusals { reasons, partners: better.flatten().flatten().copied().collect() })
    }

    fn checks(&self, w: RankWords<'_>, audit: &Audit<'_>, mut acceptable: Check, mut unblocked: Check) -> Vec<Check> {
        if let Some(household) = audit.misplaced().next().filter(|_| acceptable.passes) {
            (acceptable.passes, acceptable.detail) = (false, w.misplacement(audit, household));
        }
        if unblocked.passes {
            unblocked.detail = format!("no single and {} prefer each other to what they have", w.noun(Role::Hospital));
        }
        let block = audit.joint_blocks().next().map(|block| w.joint_block(audit, block));
        vec![
            acceptable,
            unblocked,
            Check::new("couples", block, "no couple prefers a pair of places that would take it"),
        ]
    }

    fn faults(&self, w: RankWords<'_>, audit: &Audit<'_>, most: usize) -> Vec<Fault> {
        let misplaced = audit.misplaced().map(|household| (household, w.misplacement(audit, household)));
        let blocks = audit.joint_blocks().map(|block| (block.0, w.joint_block(audit, block)));
        misplaced
            .chain(blocks)
            .take(most)
            .map(|(household, detail)| Fault { agents: household.members.into(), detail })
            .collect()
    }

    fn agent<'a>(&self, w: RankWords<'a>, audit: &Audit<'a>, agent: AgentId) -> Option<Pane<'a>> {
        let household = w.market.households.of(agent)?;
        let (choice, block) = (household.choice(audit.allocation), audit.joint_block(household));
        let [first, second] = household.members.map(|member| w.label(member));
        let columns = [("", Fit::Number), (first, Fit::Name), (second, Fit::Name), ("", Fit::Name)];
        let table = Table::lazy(&columns, household.options.len(), move |index| {
            let places = household.options[index];
            let [first, second] = places.map(|place| place.map_or("none", |hospital| w.label(hospital)));
            let row = |state: &str| row![ordinal(index as u32 + 1), first, second, state];
            match () {
                () if choice == Some(index) => row("matched").marked('●', Tone::Strong),
                () if block == Some(places) => row("blocks").marked('!', Tone::Bad),
                () => row(""),
            }
        });
        Some(Pane::table(w.names(household.members), table.following(choice)))
    }

    fn other_blocks<'a>(&self, w: RankWords<'a>, audit: Audit<'a>) -> Option<Table<'a>> {
        let blocks: Vec<_> = audit.joint_blocks().collect();
        Some(Table::lazy(&[("", Fit::Prose)], blocks.len(), move |index| {
            row![format!("{}.", w.joint_block(&audit, blocks[index]))].linked(Link::Agent(blocks[index].0.members[0]))
        }))
    }

    fn text(&self, w: RankWords<'_>, audit: &Audit<'_>) -> Option<Section> {
        let blocks: Vec<_> = audit.joint_blocks().collect();
        let rows = blocks.iter().take(SHOWN).map(|&block| vec![w.joint_block(audit, block)]);
        Some(Section::new(counted(blocks.len(), "blocking couple"), rows))
    }

    fn audit_json(&self, audit: &Audit<'_>, is_stable: bool) -> Value {
        let misplaced = audit.misplaced().map(|household| Json(audit.market).names(household.members));
        merged(empty_audit_json(is_stable), object([("unlisted_places", misplaced.collect())]))
    }

    fn other_blocks_json(&self, audit: &Audit<'_>) -> Vec<Value> {
        let j = Json(audit.market);
        let block = |(household, places): (&Household, Places)| {
            let agents = household.members.into_iter().chain(household.arrivals(places).map(|arrival| arrival.0));
            json!({"agents": j.names(agents), "doctors": j.names(household.members), "places": j.places(places)})
        };
        audit.joint_blocks().map(block).collect()
    }
}

impl<M: MarketKind> Json<'_, M> {
    pub fn places(self, places: Places) -> Value {
        places.map(|place| place.map_or(Value::Null, |hospital| self.name(hospital))).into_iter().collect()
    }
}

impl PairWords<'_> {
    /// `(north, none)`.
    pub fn places(self, places: Places) -> String {
        let [first, second] = places.map(|place| place.map_or("none", |hospital| self.label(hospital)));
        format!("({first}, {second})")
    }

    /// A single, or `ana and ben`.
    pub fn applicant(self, doctor: AgentId) -> String {
        self.names(self.market.households.applying_with(doctor))
    }
}

impl RankWords<'_> {
    fn misplacement(self, audit: &Audit<'_>, household: &Household) -> String {
        format!("{} do not list {}", self.names(household.members), self.places(household.places(audit.allocation)))
    }

    /// `ana and ben prefer (north, south) to no places; north has a free seat for ana, and south prefers ben to cleo`.
    fn joint_block(self, audit: &Audit<'_>, (household, places): (&Household, Places)) -> String {
        let now = Some(household.places(audit.allocation)).filter(|now| *now != [None; 2]);
        let reason = |(hospital, doctors): (AgentId, &[AgentId])| {
            let (name, held) = (self.name(hospital), audit.held_by(hospital));
            let others: Vec<AgentId> =
                held.iter().map(|held| held.agent).filter(|held| !doctors.contains(held)).collect();
            let (who, kept) = (self.names(doctors.iter().copied()), self.market.agents[hospital].quota - doctors.len());
            match others.get(kept..).unwrap_or_default() {
                _ if held.len() - others.len() == doctors.len() => format!("{name} already has {who}"),
                [] => format!("{name} has room for {who}"),
                dropped => format!("{name} prefers {who} to {}", self.names(dropped.iter().copied())),
            }
        };
        format!(
            "{} prefer {} to {}; {}",
            self.names(household.members),
            self.places(places),
            now.map_or("having no places".into(), |now| self.places(now)),
            household.arrivals(places).map(reason).collect::<Vec<_>>().join(", and ")
        )
    }

    /// Why a couple does not have a pair of places that it would prefer.
    fn joint_refusal(self, audit: &Audit<'_>, household: &Household, places: Places) -> String {
        let Some((hospital, doctors)) =
            household.arrivals(places).find(|&(hospital, doctors)| !audit.takes(hospital, doctors))
        else {
            return format!(
                "Nothing stands in their way: {}. They block.",
                self.joint_block(audit, (household, places))
            );
        };
        let alone = doctors.iter().filter(|&&doctor| !audit.takes(hospital, &[doctor]));
        let reason = alone.filter_map(|&doctor| self.reluctance(audit, hospital, doctor)).next();
        let reason = reason.unwrap_or_else(|| format!("{} would take either, but not both", self.name(hospital)));
        format!("{} would prefer {}, but {reason}.", self.names(household.members), self.places(places))
    }
}
