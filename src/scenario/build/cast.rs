//! Who takes part: the parameters, then the agents with their counts and traits.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::faults::{Faults, Place};
use super::names::{Names, Owner, Urn};
use crate::formula::is_a_name;
use crate::market::{Agent, AgentId, Agents, Givens, INDEX, Name, Noun, Role};
use crate::scenario::document::{AgentEntry, Document, Number, ScenarioKind};
use crate::scenario::limits::{self, LONGEST_NOUN, MOST_AGENTS, MOST_NAMES};

pub struct Cast {
    pub agents: Agents,
    pub givens: Givens,
    /// For each agent, the place of its entry in its list. Empty if no entry has a count.
    entries: Vec<u32>,
}

impl Cast {
    /// `None` if nothing further could be checked.
    pub fn of(document: &Document, urn: &Urn, faults: &mut Faults) -> Option<Self> {
        let nouns = document.sides.as_ref().and_then(|sides| nouns(sides, faults));
        let givens = Givens { parameters: parameters(document, urn, faults)?, ..Givens::default() };
        let counts = counts(document, &givens.parameters, urn, faults)?;
        let mut cast = Self { agents: nouns.map_or_else(Agents::default, Agents::called), givens, entries: Vec::new() };
        let (mut counts, mut traits, mut is_whole) = (counts.iter(), FxHashMap::default(), true);
        let has_counts = counts.len() > 0;
        for (field, role, entries) in document.lists() {
            let list = Place::top(field);
            for (index, entry) in entries.iter().enumerate() {
                let place = list.item(index);
                refuse_foreign_fields(document.kind, role, entry, place, faults);
                faults.name(place.field("name"), &entry.name);
                let count = counts.next().copied().unwrap_or(1);
                is_whole &= cast.add(Member { entry, role, place, urn }, count, &mut traits, faults).is_some();
                cast.entries.extend(std::iter::repeat_n(index as u32, if has_counts { count } else { 0 }));
            }
        }
        is_whole.then_some(cast)
    }

    /// The field that declares an agent, the place of its entry there, and that entry.
    pub fn declaration<'a>(&self, document: &'a Document, agent: AgentId) -> (&'static str, usize, &'a AgentEntry) {
        let role = self.agents[agent].role;
        let [roommates, doctors, hospitals] = document.lists();
        let (field, _, entries) = match role {
            Role::Roommate => roommates,
            Role::Doctor => doctors,
            Role::Hospital => hospitals,
        };
        let index = self
            .entries
            .get(agent.index())
            .map_or(agent.index() - self.agents.side(role).start, |&index| index as usize);
        (field, index, &entries[index])
    }

    /// What the formulas of a pair may mention.
    pub fn names_for(&self, pair: [AgentId; 2]) -> Names<'_> {
        Names::of_pair(pair, &self.agents, &self.givens)
    }

    /// Adds an entry's agents. `numbers` gives each trait's place in the givens. Of many agents, only the first
    /// at fault is reported.
    fn add(
        &mut self,
        member: Member<'_>,
        count: usize,
        numbers: &mut FxHashMap<Name, u32>,
        faults: &mut Faults,
    ) -> Option<()> {
        let Member { entry, role, place, urn } = member;
        let (written, list) = (entry.traits.as_ref().map_or(&[][..], |traits| &traits.0), place.field("traits"));
        let order = in_order(written, "trait", list, faults)?;
        if let Some(own) = written.iter().position(|own| own.0 == INDEX).filter(|_| entry.count.is_some()) {
            faults.error(list.item(own), "an agent with a count has its index already");
            return None;
        }
        let (errors, mut traits) = (faults.errors.count(), Vec::new());
        for index in 1..=count {
            let name = if entry.count.is_some() { entry.member(index) } else { entry.name.clone() };
            traits.clear();
            traits.extend(entry.count.as_ref().map(|_| (Name::from(INDEX), index as f64)));
            let names = Names::of(&self.givens.parameters);
            for &own in &order {
                let names = Names { owner: Owner::Agent(&name, &traits), ..names };
                let ((called, number), place) = (&written[own], list.value(own));
                let value = names.drawing(urn, called, place).unchecked(place, number, faults)?;
                traits.push((called.clone(), faults.number(place, value)));
            }
            let names = Names { owner: Owner::Agent(&name, &traits), ..names }.drawing(urn, "", place);
            let irp = entry.irp.as_ref().map_or(0.0, |irp| names.number(place.field("irp"), irp, faults));
            // The doctors have all been added before any hospital.
            let usual = if entry.output.is_some() { self.agents.people() } else { 1 };
            let quota = entry.quota.as_ref().map_or(usual, |quota| seats(&names, quota, place.field("quota"), faults));
            // In the order written, whatever the order they were worked out in.
            let index = traits.first().filter(|_| entry.count.is_some());
            for (called, value) in
                index.into_iter().chain(written.iter().filter_map(|own| traits.iter().find(|known| known.0 == own.0)))
            {
                let number = *numbers.entry(called.clone()).or_insert_with(|| {
                    self.givens.trait_names.push(called.clone());
                    self.givens.trait_names.len() as u32 - 1
                });
                self.givens.traits.push((number, *value));
            }
            self.givens.traits.end_group();
            if !self.agents.add(Agent { name: name.clone(), role, irp, quota }) {
                faults.error(place.field("name"), format!("the name \"{name}\" is used twice"));
            }
            if entry.count.is_some() && faults.errors.count() > errors {
                return None;
            }
        }
        Some(())
    }
}

#[derive(Clone, Copy)]
struct Member<'a> {
    entry: &'a AgentEntry,
    role: Role,
    place: Place<'a>,
    urn: &'a Urn,
}

pub fn parameters(document: &Document, urn: &Urn, faults: &mut Faults) -> Option<Vec<(Name, f64)>> {
    let (written, list, mut known) = (&document.parameters.0, Place::top("parameters"), Vec::new());
    for index in in_order(written, "parameter", list, faults)? {
        let ((name, number), place) = (&written[index], list.value(index));
        let value = Names::of(&known).drawing(urn, name, place).unchecked(place, number, faults)?;
        known.push((name.clone(), faults.number(place, value)));
    }
    Some(written.iter().filter_map(|own| known.iter().find(|known| known.0 == own.0).cloned()).collect())
}

/// How many agents each entry stands for. Empty if none has a count.
pub fn counts(document: &Document, parameters: &[(Name, f64)], urn: &Urn, faults: &mut Faults) -> Option<Vec<usize>> {
    let (mut counts, mut total, mut bytes) = (Vec::new(), 0, 0);
    let has_counts = document.everyone().any(|entry| entry.count.is_some());
    for (field, _, entries) in document.lists() {
        let list = Place::top(field);
        for (index, entry) in entries.iter().enumerate() {
            let entry_place = list.item(index);
            let (place, mut count) = (entry.count.as_ref().map_or(list, |_| entry_place.field("count")), 1);
            if let Some(written) = &entry.count {
                let names = Names { owner: Owner::Agent(&entry.name, &[]), ..Names::of(parameters) };
                count = whole(&names.drawing(urn, "count", place), "a count", written, place, faults)?;
                bytes += count as u64 * entry.to_string().len() as u64;
            }
            total += count;
            if total > MOST_AGENTS || bytes > limits::LARGEST_FILE_MB << 20 {
                faults.error(
                    place,
                    if total > MOST_AGENTS {
                        limits::too_many_agents()
                    } else {
                        limits::too_long_in_full("count", limits::LARGEST_FILE_MB)
                    },
                );
                return None;
            }
            counts.extend(has_counts.then_some(count));
        }
    }
    Some(counts)
}

/// Checks the names of parameters or traits, and puts each after those that its formula mentions. One that
/// mentions itself means a parameter of that name.
fn in_order(written: &[(Name, Number)], noun: &str, list: Place<'_>, faults: &mut Faults) -> Option<Vec<usize>> {
    if written.is_empty() {
        return Some(Vec::new());
    } else if written.len() > MOST_NAMES {
        faults.error(list, format!("the limit is {}", crate::text::counted(MOST_NAMES, noun)));
        return None;
    }
    let (errors, mut needs) = (faults.errors.count(), DiGraph::<(), ()>::default());
    check_names(written.iter().map(|own| &own.0), noun, list, faults);
    written.iter().for_each(|_| _ = needs.add_node(()));
    for (index, (_, number)) in written.iter().enumerate() {
        let Number::Formula(formula) = number else { continue };
        formula.root.each_name(&mut |name| {
            let other = written.iter().position(|other| other.0 == name).filter(|&other| other != index);
            other.into_iter().for_each(|other| _ = needs.add_edge(NodeIndex::new(other), NodeIndex::new(index), ()));
        });
    }
    let order = toposort(&needs, None).map_err(|cycle| {
        let index = cycle.node_id().index();
        faults.error(
            list.value(index),
            format!("the {noun} \"{}\" depends on another that depends on it", written[index].0),
        );
    });
    Some(order.ok().filter(|_| faults.errors.count() == errors)?.into_iter().map(NodeIndex::index).collect())
}

/// Checks the keys of a map, which formulas will mention.
pub fn check_names<'a>(
    names: impl Iterator<Item = &'a Name> + Clone,
    noun: &str,
    list: Place<'_>,
    faults: &mut Faults,
) {
    faults.distinct(list, noun, names.clone());
    for (index, name) in names.enumerate().filter(|(_, name)| !is_a_name(name) && !name.trim().is_empty()) {
        let hint = "use letters, digits and _, starting with a letter; and, or, not, inf and nan are taken";
        faults.error_with(list.item(index), format!("a formula could not mention the {noun} \"{name}\""), || {
            Some(hint.into())
        });
    }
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

pub fn seats(names: &Names<'_>, quota: &Number, place: Place<'_>, faults: &mut Faults) -> usize {
    whole(names, "a quota", quota, place, faults).unwrap_or(usize::MAX / 2)
}

fn whole(names: &Names<'_>, what: &str, number: &Number, place: Place<'_>, faults: &mut Faults) -> Option<usize> {
    as_whole(names.unchecked(place, number, faults)?, what, number, || names.for_whom(), place, faults)
}

/// `value` is what `number` has come to.
pub fn as_whole(
    value: f64,
    what: &str,
    number: &Number,
    for_whom: impl FnOnce() -> String,
    place: Place<'_>,
    faults: &mut Faults,
) -> Option<usize> {
    // A formula such as 0.07 * 100 misses by a rounding.
    let is_whole = (value - value.round()).abs() <= if number.as_plain().is_some() { 0.0 } else { 1e-9 };
    if !(is_whole && (0.0..=f64::from(u32::MAX)).contains(&value.round())) {
        let whose = if number.as_plain().is_some() { String::new() } else { for_whom() };
        faults.error(place, format!("{what} is a whole number from 0 to {}, not {value}{whose}", u32::MAX));
        return None;
    }
    Some(value.round() as usize)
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
        ("output", entry.output.is_some(), is_hospital && kind == ScenarioKind::TwoSided),
        ("count", entry.count.is_some(), kind != ScenarioKind::Contracts),
        ("traits", entry.traits.is_some(), kind != ScenarioKind::Contracts),
    ] {
        if is_given && !is_allowed {
            let cause = format!("unknown field \"{field}\": {}s in a {kind:?} scenario have none", role.noun());
            faults.error(place.field(field), cause);
        }
    }
}
