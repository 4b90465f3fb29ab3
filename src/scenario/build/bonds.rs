//! Checks `couples` and `supervisors`, and derives the lists that they stand for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cast::{Cast, seats};
use super::{Faults, Names, Place};
use crate::market::{
    AgentId, Agents, Groups, Household, Households, Listed, Places, Rankings, Role, Supervisor, Supervisors,
};
use crate::order::distinct;
use crate::scenario::document::{AgentEntry, Document, HouseholdEntry, Rank, SupervisorEntry};

#[derive(Default)]
pub struct Bonds {
    pub households: Households,
    pub supervisors: Supervisors,
}

/// The field that holds the document's bonds, if it has any.
pub fn field(document: &Document) -> Option<&'static str> {
    (!document.couples.is_empty()).then_some("couples").or((!document.supervisors.is_empty()).then_some("supervisors"))
}

fn has_list(entry: &AgentEntry) -> bool {
    entry.prefers.as_ref().is_some_and(|list| !list.is_empty())
}

impl Bonds {
    pub fn read(document: &Document, cast: &Cast, written: &Rankings, faults: &mut Faults) -> Self {
        let (mut bonds, agents) = (Self::default(), &cast.agents);
        let Some(field) = field(document) else { return bonds };
        for (other, is_given) in [
            ("games", !document.games.0.is_empty()),
            ("surplus", document.surplus.is_some()),
            ("supervisors", field == "couples" && !document.supervisors.is_empty()),
        ] {
            if is_given {
                faults.error(Place::top(other), format!("{field} cannot be mixed with {other}"));
            }
        }
        for (index, entry) in document.couples.iter().enumerate() {
            bonds.add_household(document, cast, entry, Place::top("couples").item(index), faults);
        }
        let (list, mut names) = (Place::top("supervisors"), FxHashSet::default());
        let entries =
            agents.doctors().flat_map(|doctor| written.of(doctor).iter().map(move |listed| (listed.agent, doctor)));
        let known = Names::of(&cast.givens.parameters);
        let askers = Groups::of(agents.len(), entries);
        for (index, entry) in document.supervisors.iter().enumerate() {
            let place = list.item(index);
            faults.name(place.field("name"), &entry.name);
            if !names.insert(&entry.name) {
                faults.error(place.field("name"), format!("the supervisor \"{}\" is given twice", entry.name));
            }
            let hospitals = bonds.hospitals_under(document, cast, entry, place, faults);
            let list = match &entry.prefers {
                Some(ranks) => supervisors_list(agents, &entry.name, ranks, place.field("prefers"), faults),
                None => {
                    let askers = distinct(hospitals.iter().flat_map(|&own| &askers[own]).collect());
                    askers.into_iter().map(|&agent| Listed { agent, rank: 1 }).collect()
                }
            };
            let quota = entry.quota.as_ref().map_or(1, |quota| seats(&known, quota, place.field("quota"), faults));
            bonds.supervisors.add(Supervisor::new(entry.name.clone(), quota, hospitals, list));
        }
        bonds
    }

    fn add_household(
        &mut self,
        document: &Document,
        cast: &Cast,
        entry: &HouseholdEntry,
        place: Place<'_>,
        faults: &mut Faults,
    ) {
        let (agents, names, list) = (&cast.agents, place.field("doctors"), place.field("prefers"));
        let members = [0, 1].map(|slot| {
            let name = entry.members()[slot];
            let member = faults.agent(names.item(slot), agents, name, Role::Doctor)?;
            let (_, declared, own) = cast.declaration(document, member);
            if self.households.of(member).is_some() {
                faults.error(names.item(slot), format!("{name} is in two couples"));
            } else if slot == 1 && *name == entry.doctors.0 {
                faults.error(names.item(slot), format!("{name} cannot be a couple alone"));
            } else if has_list(own) {
                let cause = format!("{name} is in a couple, which has one joint list, and so cannot have a list too");
                faults.error(Place::top("doctors").item(declared).field("prefers"), cause);
            }
            Some(member)
        });
        let (mut options, mut seen) = (Vec::<Places>::new(), FxHashSet::default());
        for (index, option @ (first, second)) in entry.prefers.iter().enumerate() {
            let place = list.item(index);
            if first.is_none() && second.is_none() {
                if index + 1 < entry.prefers.len() {
                    faults.error(place, "(None, None) is always the last option, so nothing may follow it");
                }
                continue;
            } else if !seen.insert(option) {
                faults.error(place, "this pair of places is listed twice");
            }
            options.push(
                [0, 1].map(|slot| {
                    faults.agent(place.item(slot), agents, [first, second][slot].as_ref()?, Role::Hospital)
                }),
            );
        }
        if let [Some(first), Some(second)] = members {
            self.households.add(Household { members: [first, second], options });
        }
    }

    fn hospitals_under(
        &self,
        document: &Document,
        cast: &Cast,
        entry: &SupervisorEntry,
        place: Place<'_>,
        faults: &mut Faults,
    ) -> Vec<AgentId> {
        let (list, mut hospitals, mut seen) = (place.field("hospitals"), Vec::new(), FxHashSet::default());
        for (index, name) in entry.hospitals.iter().enumerate() {
            let Some(hospital) = faults.agent(list.item(index), &cast.agents, name, Role::Hospital) else { continue };
            let (_, declared, own) = cast.declaration(document, hospital);
            if let Some(other) = self.supervisors.over(hospital) {
                let cause = format!("{name} is under two supervisors, {} and {}", other.name, entry.name);
                faults.error(list.item(index), cause);
            } else if !seen.insert(hospital) {
                faults.error(list.item(index), format!("{name} is given twice"));
            } else if has_list(own) {
                let cause =
                    format!("{name} follows the list of its supervisor, {}, and so cannot have its own", entry.name);
                faults.error(Place::top("hospitals").item(declared).field("prefers"), cause);
            } else {
                hospitals.push(hospital);
            }
        }
        hospitals
    }

    /// The written lists, and one for each member of a couple and each hospital under a supervisor.
    pub fn complete(&self, agents: &Agents, written: &Rankings) -> Rankings {
        let mut supervised = FxHashMap::<AgentId, Vec<(usize, Listed)>>::default();
        for (doctor, listed) in
            agents.doctors().flat_map(|doctor| written.of(doctor).iter().map(move |listed| (doctor, listed)))
        {
            let entry = self
                .supervisors
                .over(listed.agent)
                .and_then(|own| own.place(doctor).map(|place| (place, own.list[place])));
            entry.into_iter().for_each(|entry| supervised.entry(listed.agent).or_default().push(entry));
        }
        let mut lists = Groups::with_capacity(0);
        for agent in agents.ids() {
            if let Some(household) = self.households.of(agent) {
                let (slot, mut seen) = (household.slot(agent), FxHashSet::default());
                let places =
                    household.options.iter().filter_map(|option| option[slot]).filter(|&place| seen.insert(place));
                places.zip(1..).for_each(|(agent, rank)| lists.push(Listed { agent, rank }));
            } else if let Some(mut entries) = supervised.remove(&agent) {
                entries.sort_unstable_by_key(|entry| entry.0);
                entries.into_iter().for_each(|entry| lists.push(entry.1));
            } else {
                written.of(agent).iter().for_each(|&listed| lists.push(listed));
            }
            lists.end_group();
        }
        Rankings::new(lists)
    }
}

fn supervisors_list(agents: &Agents, owner: &str, ranks: &[Rank], list: Place<'_>, faults: &mut Faults) -> Vec<Listed> {
    let (mut entries, mut seen) = (Vec::new(), FxHashSet::default());
    for (rank, tie) in ranks.iter().enumerate() {
        let place = list.item(rank);
        if tie.names().is_empty() {
            faults.error(place, "a tie needs at least one name");
        }
        for (within, name) in tie.names().iter().enumerate() {
            match faults.agent(place.item(within), agents, name, Role::Doctor) {
                Some(agent) if seen.insert(agent) => entries.push(Listed { agent, rank: rank as u32 + 1 }),
                Some(_) => faults.error(place.item(within), format!("{owner} lists \"{name}\" twice")),
                None => {}
            }
        }
    }
    entries
}
