//! Checks a document and turns it into a market.

mod bonds;
mod contracts;
mod faults;
mod games;
mod keys;
mod pairs;
mod rankings;
mod start;
mod teams;

use std::sync::Arc;

pub use faults::{Faults, Place};

use super::document::{AgentEntry, Document, FORMAT, Number, ScenarioKind};
use super::limits::{self, LONGEST_NOUN, MOST_AGENTS, SMALLEST_EPSILON};
use crate::market::{Agent, Agents, Market, Noun, Precision, Rankings, Role};
use crate::number::Tolerance;

const DEFAULT_EPSILON: f64 = 0.1;

/// The market means something only if no error was added to `faults`. Any `lists` stand for the document's.
pub fn build(document: &Document, lists: Option<&Arc<Rankings>>, faults: &mut Faults) -> Option<Market> {
    if let Some(format) = document.format.filter(|format| !(1..=FORMAT).contains(format)) {
        let cause = format!("this version of matchstep reads format {FORMAT}, not format {format}");
        faults.error(Place::top("format"), cause);
        return None;
    }
    let agents = agents(document, faults)?;
    Some(match document.kind {
        ScenarioKind::TwoSided | ScenarioKind::Roommates => {
            let (market, start) = pairs::build(document, lists, agents, faults);
            Market::Pairs(Arc::new(market), start.map(Arc::new))
        }
        ScenarioKind::Contracts => Market::Contracts(Arc::new(contracts::build(document, agents, faults))),
        ScenarioKind::Coalitions => Market::Teams(Arc::new(teams::build(document, agents, faults))),
    })
}

pub fn agents(document: &Document, faults: &mut Faults) -> Option<Agents> {
    let mut agents =
        document.sides.as_ref().and_then(|sides| nouns(sides, faults)).map_or_else(Agents::default, Agents::called);
    for (field, role, entries) in document.lists() {
        let list = Place::top(field);
        if agents.len() + entries.len() > MOST_AGENTS {
            faults.error(list, limits::too_many_agents());
            return None;
        }
        for (index, entry) in entries.iter().enumerate() {
            let place = list.item(index);
            refuse_foreign_fields(document.kind, role, entry, place, faults);
            faults.name(place.field("name"), &entry.name);
            let irp = entry.irp.map_or(0.0, |irp| faults.number(place.field("irp"), irp));
            let quota = entry.quota.map_or(1, |quota| seats(quota, place.field("quota"), faults));
            if !agents.add(Agent { name: entry.name.clone(), role, irp, quota }) {
                faults.error(place.field("name"), format!("the name \"{}\" is used twice", entry.name));
            }
        }
    }
    Some(agents)
}

fn nouns((first, second): &(String, String), faults: &mut Faults) -> Option<[Noun; 2]> {
    let list = Place::top("sides");
    let [first, second] = [(0, first), (1, second)].map(|(index, text)| {
        let noun = Noun::parse(text).filter(|_| text.len() <= LONGEST_NOUN && !text.contains(crate::text::is_control));
        if noun.is_none() {
            faults
                .error(list.item(index), "a side's noun is a few words, written as \"student\" or as \"woman/women\"");
        }
        noun
    });
    let (first, second) = (first?, second?);
    if first.answers_to(&second.one) || first.answers_to(&second.many) {
        faults.error(list.item(1), "the two sides need different nouns");
    }
    Some([first, second])
}

fn seats(Number(quota): Number, place: Place<'_>, faults: &mut Faults) -> usize {
    if !(quota.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&quota)) {
        faults.error(place, format!("a quota is a whole number from 0 to {}, not {quota}", u32::MAX));
    }
    quota as usize
}

fn refuse_foreign_fields(kind: ScenarioKind, role: Role, entry: &AgentEntry, place: Place<'_>, faults: &mut Faults) {
    let is_hospital = role == Role::Hospital;
    let signs_contracts = is_hospital && kind == ScenarioKind::Contracts;
    for (field, is_given, is_allowed) in [
        ("irp", entry.irp.is_some(), kind != ScenarioKind::Contracts),
        ("quota", entry.quota.is_some(), is_hospital && kind != ScenarioKind::Coalitions),
        ("prefers", entry.prefers.is_some(), kind != ScenarioKind::Coalitions),
        ("ranks", entry.ranks.is_some(), signs_contracts),
        ("chooses", entry.chooses.is_some(), signs_contracts),
    ] {
        if is_given && !is_allowed {
            let cause = format!("unknown field \"{field}\": {}s in a {kind:?} scenario have none", role.noun());
            faults.error(place.field(field), cause);
        }
    }
}

/// The document's ε, checked against payoffs as large as `scale`.
fn precision(document: &Document, agents: &Agents, scale: f64, faults: &mut Faults) -> Precision {
    let place = Place::top("epsilon");
    let scale = agents.ids().map(|id| agents[id].irp.abs()).fold(scale, f64::max);
    let Number(epsilon) = document.epsilon.unwrap_or(Number(DEFAULT_EPSILON));
    let smallest = Tolerance::smallest_epsilon(scale).max(SMALLEST_EPSILON);
    if epsilon <= 0.0 {
        faults.error(place, format!("epsilon must be above 0, and this is {epsilon}"));
    } else if epsilon < smallest {
        let cause = format!(
            "epsilon {epsilon:e} is too small: it would be lost in the rounding of payoffs as large as {scale:e}"
        );
        faults.error_with(place, cause, || Some(format!("use an epsilon of {:.0e} or more", smallest * 1.5)));
    } else if faults.number(place, Number(epsilon)) > 0.0 {
        return Precision::new(epsilon, scale);
    }
    Precision::new(smallest.max(DEFAULT_EPSILON), scale)
}
