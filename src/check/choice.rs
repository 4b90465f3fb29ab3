//! Substitutability and irrelevance of rejected contracts, with a witness for each failure.
//!
//! Only listed sets are ever chosen, so a witness can be built from them, and no subsets are
//! enumerated.

use crate::market::{AgentId, ChoiceRule, ContractId, ContractMarket, union};

/// Comparisons of listed sets allowed for one hospital.
const BUDGET: usize = 200_000_000;

/// Two offers that differ by one contract, and what is picked from each.
#[derive(Clone, Debug, PartialEq)]
pub struct Witness {
    pub offer: Vec<ContractId>,
    pub added: ContractId,
    pub before: Vec<ContractId>,
    pub after: Vec<ContractId>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Property {
    /// The form of the rule guarantees it.
    Guaranteed,
    Holds,
    Fails(Witness),
    /// The hospital lists too many sets to compare them all.
    Undecided,
}

impl Witness {
    fn new(market: &ContractMarket, hospital: AgentId, mut offer: Vec<ContractId>, added: ContractId) -> Self {
        offer.retain(|&id| id != added);
        let (before, after) = (market.choose(hospital, &offer), market.choose(hospital, &union(&offer, &[added])));
        Self { offer, added, before, after }
    }

    /// A contract that was rejected, and is taken once the other is added.
    pub fn revived(&self) -> Option<ContractId> {
        self.after.iter().copied().find(|id| *id != self.added && !self.before.contains(id))
    }

    fn is_swayed_by_a_reject(&self) -> bool {
        !self.after.contains(&self.added) && self.before != self.after
    }
}

/// Each listed offer with one contract taken out.
fn removals<'a>(
    market: &'a ContractMarket,
    hospital: AgentId,
    offers: impl Iterator<Item = &'a Vec<ContractId>>,
) -> impl Iterator<Item = Witness> {
    offers.flat_map(move |offer| offer.iter().map(move |&added| Witness::new(market, hospital, offer.clone(), added)))
}

pub fn substitutability(market: &ContractMarket, hospital: AgentId) -> Property {
    let is_failure = |witness: &Witness| witness.revived().is_some();
    let failure = match market.rule(hospital) {
        ChoiceRule::Ranks { .. } => return Property::Guaranteed,
        ChoiceRule::Table(table) => removals(market, hospital, table.iter().map(|entry| &entry.0)).find(is_failure),
        ChoiceRule::Sets(sets) => {
            // Rejected contracts do not matter here, so a smallest witness offers only the set
            // chosen after and the set chosen before, which is a worse one or none.
            let beside_worse = sets.iter().enumerate().flat_map(|(place, set)| {
                let offers = sets[place + 1..].iter().map(move |worse| union(set, worse));
                offers.flat_map(move |offer| {
                    set.iter().map(move |&added| Witness::new(market, hospital, offer.clone(), added))
                })
            });
            let mut witnesses = removals(market, hospital, sets.iter()).chain(beside_worse);
            let failure = witnesses.by_ref().take(BUDGET / (sets.len() + 50)).find(is_failure);
            if failure.is_none() && witnesses.next().is_some() {
                return Property::Undecided;
            }
            failure
        }
    };
    failure.map_or(Property::Holds, Property::Fails)
}

pub fn irrelevance_of_rejected(market: &ContractMarket, hospital: AgentId) -> Property {
    let ChoiceRule::Table(table) = market.rule(hospital) else { return Property::Guaranteed };
    // One of the two offers picks something, and so is listed.
    let additions = table.iter().flat_map(|(from, _)| {
        let absent = market.contracts_of(hospital).iter().filter(|id| !from.contains(id));
        absent.map(|&added| Witness::new(market, hospital, from.clone(), added))
    });
    let mut witnesses = removals(market, hospital, table.iter().map(|entry| &entry.0)).chain(additions);
    witnesses.find(Witness::is_swayed_by_a_reject).map_or(Property::Holds, Property::Fails)
}
