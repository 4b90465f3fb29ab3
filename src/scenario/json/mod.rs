//! A scenario in JSON. It has the fields of the RON, and is read into the same types.

mod element;
mod reader;
mod syntax;
#[cfg(test)]
mod tests;

use element::{Element, Member};
use reader::Members;
use serde::de::{Deserialize, Error};

use super::document::{Document, ScenarioKind};
use super::locate::{Step, within};
use super::misreading::Misreading;
use super::read::{self, KINDS};
use crate::text;

/// The field that stands for the name before RON's first bracket.
pub const KIND: &str = "kind";
/// The maps whose keys are pairs. Each is a list of objects, which have their key in the field [`PAIR`].
const LISTS_OF_PAIRS: [&str; 2] = ["games", "start"];
pub const PAIR: &str = "agents";
/// It holds an object whose one key is the kind of game.
const EVERY_PAIR: &str = "every_pair";
/// A table in it is a list of objects, each with a set of `doctors` and this field again.
const OUTPUT: &str = "output";

/// Fields that change how rankings are run. An import would drop them.
const SETTINGS: [&str; 4] = ["algorithm", "proposers", "seed", "epsilon"];

/// Whether it begins with a brace, as a scenario in no other syntax does.
pub fn is_an_object(text: &str) -> bool {
    Element::whole(text).is_object()
}

/// Whether the text is meant as a scenario, and not as data to import. It may still have faults.
pub fn is_meant(text: &str) -> bool {
    let whole = Element::whole(text);
    let lists_agents =
        || ["doctors", "agents", "hospitals"].into_iter().filter_map(|name| whole.field(name)).any(Element::is_list);
    let kind = whole.field(KIND).and_then(Element::string);
    let is_a_slip = || {
        kind.as_ref().is_some_and(|kind| text::near_miss(kind, KINDS.iter().copied()).is_some())
            && SETTINGS.iter().any(|name| whole.field(name).is_some())
    };
    match kind.as_ref().is_some_and(|kind| KINDS.contains(&&**kind)) {
        // Each side's map from a name to a list is data, whatever stands beside it.
        true => lists_agents() || !whole.members().any(|member| member.value.is_object()),
        false => (whole.members().any(is_beyond_rankings) || is_a_slip()) && lists_agents(),
    }
}

/// Whether it is a field that only a scenario has, and that an import would drop. This shows a
/// scenario whose kind is misspelt or left out.
fn is_beyond_rankings(Member { key, value }: Member<'_>) -> bool {
    let first = || value.items().next();
    match key.string().as_deref() {
        Some(name) if LISTS_OF_PAIRS.contains(&name) => first().and_then(|entry| entry.field(PAIR)).is_some(),
        Some("teams") => first()
            .is_some_and(|team| team.field("worth").is_some() || team.field("doctors").is_some_and(Element::is_object)),
        Some(EVERY_PAIR | "every_team") => value.is_object(),
        Some("surplus") => first().is_some_and(Element::is_list),
        Some("contracts") => value.members().next().is_some_and(|contract| contract.value.is_list()),
        _ => false,
    }
}

pub fn parse(text: &str) -> Result<Document, Misreading> {
    syntax::check(text)?;
    let whole = Element::whole(text);
    let mut kinds = whole.members().filter(|member| member.is_called(KIND));
    let Some(kind) = kinds.next() else {
        return Err(Misreading::missing_field(KIND).hinted(format!("it is one of: {}", KINDS.join(", "))).at(whole.at));
    };
    if let Some(again) = kinds.next() {
        return Err(Misreading::duplicate_field(KIND).at(again.key.at));
    }
    let (kind, fields) = (ScenarioKind::deserialize(kind.value)?, whole.members().filter(|one| !one.is_called(KIND)));
    Members::top(whole, fields).read(|fields| read::fields(kind, fields))
}

/// The offset of the value at `path`, or of the deepest part of the path that exists.
pub fn locate(text: &str, path: &[Step]) -> usize {
    let mut found = Element::whole(text);
    for (depth, &step) in path.iter().enumerate() {
        let is_of_pairs = depth == 1 && LISTS_OF_PAIRS.iter().any(|&name| path[0] == Step::Field(name));
        let is_of_sets = path[..depth].ends_with(&[Step::Field(OUTPUT)]);
        let inner = match step {
            Step::Item(index) if is_of_sets => found.items().nth(index).and_then(|set| set.field("doctors")),
            Step::Value(index) if is_of_sets => found.items().nth(index).and_then(|set| set.field(OUTPUT)),
            Step::Item(index) if is_of_pairs => found.items().nth(index).and_then(|entry| entry.field(PAIR)),
            Step::Value(index) if is_of_pairs => {
                let variant =
                    found.items().nth(index).and_then(|entry| entry.members().find(|one| !one.is_called(PAIR)));
                variant.map(|variant| variant.value)
            }
            Step::Field(EVERY_PAIR) => found.field(EVERY_PAIR).and_then(|game| Some(game.members().next()?.value)),
            Step::Field(name) => found.field(name),
            Step::Item(index) if found.is_list() => found.items().nth(index),
            Step::Item(index) => found.members().nth(index).map(|member| member.key),
            Step::Value(index) => found.members().nth(index).map(|member| member.value),
            Step::Argument => Some(found),
            Step::Within(bytes) => return within(text, found.at, bytes).unwrap_or(found.at),
        };
        let Some(inner) = inner else { break };
        found = inner;
    }
    found.at
}
