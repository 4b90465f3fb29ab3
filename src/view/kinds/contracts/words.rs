//! Words for contracts, and for how agents choose among them.

use crate::check::{Property, Witness};
use crate::market::{AgentId, ChoiceRule, ContractId, ContractMarket};

#[derive(Clone, Copy)]
pub struct ContractWords<'a>(pub &'a ContractMarket);

impl<'a> ContractWords<'a> {
    pub fn name(self, agent: AgentId) -> &'a str {
        self.0.agents.spoken(agent)
    }

    /// The bare name, for a table.
    pub fn label(self, agent: AgentId) -> &'a str {
        self.0.agents.name(agent)
    }

    pub fn contract(self, id: ContractId) -> &'a str {
        &self.0[id].name
    }

    /// `{a1, b2}`.
    pub fn set(self, set: &[ContractId]) -> String {
        const SHOWN: usize = 12;
        let names = set.iter().take(SHOWN).map(|&id| self.contract(id)).chain((set.len() > SHOWN).then_some("…"));
        format!("{{{}}}", names.collect::<Vec<_>>().join(", "))
    }

    /// `a1 (ana–north)`.
    pub fn with_parties(self, id: ContractId) -> String {
        format!("{} ({}–{})", self.contract(id), self.name(self.0[id].doctor), self.name(self.0[id].hospital))
    }

    /// How an agent chooses.
    pub fn preference(self, agent: AgentId) -> String {
        let ranking = |ids: &[ContractId]| {
            // A grid of ε makes a long ranking, of which the first few show the pattern.
            let shown = if ids.len() > 20 { 3 } else { ids.len() };
            let names = ids.iter().take(shown).map(|&id| self.contract(id));
            names.chain((ids.len() > shown).then_some("…")).collect::<Vec<_>>().join(" > ")
        };
        if !self.0.agents.is_hospital(agent) {
            return ranking(&self.0.lists[agent]);
        }
        match self.0.rule(agent) {
            ChoiceRule::Sets(sets) => sets.iter().map(|set| self.set(set)).collect::<Vec<_>>().join(" > "),
            ChoiceRule::Ranks { quota, order } => format!("the best {quota} of {}", ranking(order)),
            ChoiceRule::Table(table) => table
                .iter()
                .map(|(from, picks)| format!("{} from {}", self.set(picks), self.set(from)))
                .collect::<Vec<_>>()
                .join("; "),
        }
    }

    pub fn blocking_set(self, hospital: AgentId, set: &[ContractId]) -> String {
        format!("{} would switch to {}, and its doctors would sign", self.name(hospital), self.set(set))
    }

    pub fn witness(self, hospital: AgentId, witness: &Witness) -> String {
        let (name, added) = (self.name(hospital), self.contract(witness.added));
        let [offer, before, after] = [&witness.offer, &witness.before, &witness.after].map(|set| self.set(set));
        match witness.revived().filter(|_| witness.after.contains(&witness.added)) {
            Some(revived) => format!(
                "{name} rejects {} from {offer}, but takes it once {added} is on offer too",
                self.contract(revived)
            ),
            None => {
                format!("{name} picks {before} from {offer}; offered {added} too, it rejects {added} yet picks {after}")
            }
        }
    }

    pub fn property(self, hospital: AgentId, property: &Property) -> String {
        match property {
            Property::Guaranteed => "yes, by the form of its choice".into(),
            Property::Holds => "yes".into(),
            Property::Fails(witness) => format!("no: {}", self.witness(hospital, witness)),
            Property::Undecided => "undecided: it lists too many sets to compare".into(),
        }
    }
}
