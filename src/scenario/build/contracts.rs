//! Builds a `Contracts` market.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Faults, Place};
use crate::market::{AgentId, Agents, ChoiceRule, Contract, ContractId, ContractMarket, Name, Role};
use crate::order::Sorting;
use crate::scenario::document::{AgentEntry, Document, Rank};
use crate::text;

pub fn build(document: &Document, agents: Agents, epsilon: f64, faults: &mut Faults) -> ContractMarket {
    let list = Place::top("contracts");
    faults.distinct(list, "contract", document.contracts.0.iter().map(|entry| &entry.0));
    let mut reader = Reader { agents: &agents, contracts: Vec::new(), by_name: FxHashMap::default() };
    for (index, (name, (doctor, hospital))) in document.contracts.0.iter().enumerate() {
        let place = list.value(index);
        let doctor = faults.agent(place.item(0), &agents, doctor, Role::Doctor);
        let hospital = faults.agent(place.item(1), &agents, hospital, Role::Hospital);
        let contract = doctor.zip(hospital).map(|(doctor, hospital)| Contract {
            name: name.clone(),
            doctor,
            hospital,
            rank: None,
        });
        reader.by_name.entry(name).or_insert(contract.as_ref().map(|_| ContractId::new(reader.contracts.len())));
        reader.contracts.extend(contract);
    }
    let (doctors, hospitals) = (Place::top("doctors"), Place::top("hospitals"));
    let lists = agents
        .doctors()
        .zip(&document.doctors)
        .map(|(id, entry)| reader.list(id, entry, doctors.item(id.index()), faults))
        .collect();
    let entries = agents.hospitals().zip(&document.hospitals).enumerate();
    let rules = entries.map(|(index, (id, entry))| reader.rule(id, entry, hospitals.item(index), faults)).collect();
    let (precision, contracts) = (super::precision(epsilon, &agents, 1.0, faults), reader.contracts);
    ContractMarket::new(agents, precision, contracts, lists, rules)
}

struct Reader<'a> {
    agents: &'a Agents,
    contracts: Vec<Contract>,
    /// `None` for a contract whose own entry is faulty.
    by_name: FxHashMap<&'a Name, Option<ContractId>>,
}

impl Reader<'_> {
    /// The named contracts, which must all be the owner's and all differ.
    fn own<'n>(
        &self,
        owner: AgentId,
        names: impl IntoIterator<Item = &'n Name>,
        list: Place<'_>,
        faults: &mut Faults,
    ) -> Vec<ContractId> {
        let (mut ids, mut seen) = (Vec::new(), FxHashSet::default());
        for (index, name) in names.into_iter().enumerate() {
            let place = list.item(index);
            let Some(&found) = self.by_name.get(name) else {
                let known = || self.contracts.iter().map(|contract| contract.name.as_str());
                faults
                    .error_with(place, format!("there is no contract \"{name}\""), || text::suggestion(name, known()));
                continue;
            };
            let Some(id) = found else { continue };
            let Contract { doctor, hospital, .. } = self.contracts[id];
            if ![doctor, hospital].contains(&owner) {
                let [doctor, hospital, owner] = [doctor, hospital, owner].map(|agent| self.agents.name(agent));
                faults.error(
                    place,
                    format!("\"{name}\" is a contract between {doctor} and {hospital}, so {owner} cannot list it"),
                );
            } else if !seen.insert(id) {
                faults.error(place, format!("the contract \"{name}\" is given twice"));
            } else {
                ids.push(id);
            }
        }
        ids
    }

    /// A set that a hospital would hold, sorted.
    fn team(&self, hospital: AgentId, names: &[Name], place: Place<'_>, faults: &mut Faults) -> Vec<ContractId> {
        let mut set = self.own(hospital, names, place, faults);
        set.order_by_key(|&id| (self.contracts[id].doctor, id));
        for both in set
            .windows(2)
            .map(|both| [both[0], both[1]].map(|id| &self.contracts[id]))
            .filter(|[a, b]| a.doctor == b.doctor)
        {
            let doctor = self.agents.name(both[0].doctor);
            faults.error(
                place,
                format!(
                    "this set holds two contracts of {doctor}, \"{}\" and \"{}\": a doctor signs at most one",
                    both[0].name, both[1].name
                ),
            );
        }
        set.order();
        set
    }

    fn list(&self, doctor: AgentId, entry: &AgentEntry, place: Place<'_>, faults: &mut Faults) -> Vec<ContractId> {
        let (ranks, list) = (entry.prefers.as_deref().unwrap_or_default(), place.field("prefers"));
        for (index, _) in ranks.iter().enumerate().filter(|(_, rank)| rank.names().len() != 1) {
            faults.error(list.item(index), "a doctor ranks contracts one by one, without ties");
        }
        self.own(doctor, ranks.iter().filter_map(|rank| rank.names().first()), list, faults)
    }

    fn rule(&self, hospital: AgentId, entry: &AgentEntry, place: Place<'_>, faults: &mut Faults) -> ChoiceRule {
        if [entry.prefers.is_some(), entry.ranks.is_some(), entry.chooses.is_some()]
            .iter()
            .filter(|&&is_given| is_given)
            .count()
            > 1
        {
            faults.error(
                place,
                format!("{} must state its choice in only one way: prefers, ranks or chooses", entry.name),
            );
        }
        if entry.quota.is_some() && (entry.prefers.is_some() || entry.chooses.is_some()) {
            faults.error(
                place.field("quota"),
                "a quota goes with ranks; with prefers or chooses, the sets say how many are taken",
            );
        }
        if let Some(sets) = &entry.prefers {
            return self.sets(hospital, sets, place.field("prefers"), faults);
        }
        let Some(choices) = &entry.chooses else {
            let order = self.own(hospital, entry.ranks.iter().flatten(), place.field("ranks"), faults);
            return ChoiceRule::Ranks { quota: self.agents[hospital].quota, order };
        };
        let (list, mut table) = (place.field("chooses"), std::collections::BTreeMap::new());
        for (index, choice) in choices.iter().enumerate() {
            let place = list.item(index);
            let mut from = self.own(hospital, &choice.from, place.field("from"), faults);
            from.order();
            let picks = self.team(hospital, &choice.picks, place.field("picks"), faults);
            for &stray in picks.iter().filter(|id| from.binary_search(id).is_err()) {
                faults.error(
                    place.field("picks"),
                    format!("\"{}\" is picked, but is not on offer in from", self.contracts[stray].name),
                );
            }
            if from.len() == choice.from.len() && table.insert(from, picks).is_some() {
                faults.error(place.field("from"), "this offer is given twice");
            }
        }
        ChoiceRule::Table(table.into_iter().collect())
    }

    fn sets(&self, hospital: AgentId, ranks: &[Rank], list: Place<'_>, faults: &mut Faults) -> ChoiceRule {
        let (mut sets, mut seen) = (Vec::new(), FxHashSet::default());
        for (index, rank) in ranks.iter().enumerate() {
            let set = self.team(hospital, rank.names(), list.item(index), faults);
            if set.len() == rank.names().len() && !seen.insert(set.clone()) {
                faults.error(list.item(index), "this set is given twice");
            }
            sets.push(set);
        }
        ChoiceRule::Sets(sets)
    }
}
