//! Contracts as clauses: who signs what, what each hospital then holds, and that nothing blocks.

use super::{Encodable, Encoding, Formula};
use crate::algorithms::search::contracts::StableContracts;
use crate::check::proof::{Claim, Literal};
use crate::market::{AgentId, ChoiceRule, ContractId, union};

struct ContractClauses {
    problem: StableContracts,
    /// `None` for a contract that its doctor does not list, or that is outside the search.
    signed: Vec<Option<Literal>>,
    /// For each doctor and count: she has one of that many of her best.
    among: Vec<Vec<Literal>>,
    /// How far down their lists the last guess let the doctors go.
    depth: usize,
}

impl ContractClauses {
    fn new(problem: StableContracts) -> Self {
        let (contracts, doctors) = (problem.market.contracts.len(), problem.market.agents.people());
        Self { problem, signed: vec![None; contracts], among: vec![Vec::new(); doctors], depth: 0 }
    }

    /// The claim that it is signed, which is false from the start if its doctor does not list it.
    fn signing(&self, formula: &mut Formula, id: ContractId) -> Literal {
        self.signed[id].unwrap_or_else(|| {
            let unwanted = formula.claim(Claim::Signed(id));
            formula.require([!unwanted]);
            unwanted
        })
    }

    /// For each of these contracts: its doctor has a better one. `None` if one of them never would sign.
    fn refusals<'a>(&self, set: impl Iterator<Item = &'a ContractId>) -> Option<Vec<Literal>> {
        let market = &self.problem.market;
        set.map(|&id| Some(self.among[market[id].doctor][market[id].rank?])).collect()
    }

    /// A hospital that takes its best few counts, down its ranking, how many it has signed.
    fn count_seats(&self, formula: &mut Formula, hospital: AgentId, quota: usize, order: &[ContractId]) {
        let (market, seats) = (&*self.problem.market, quota.min(order.len()));
        let unranked = market.contracts_of(hospital).iter().filter(|&&id| market.place_with_hospital(id).is_none());
        unranked.filter_map(|&id| self.signed[id]).for_each(|signed| formula.require([!signed]));
        let mut before = formula.count_none(hospital, seats);
        for (place, &id) in order.iter().enumerate() {
            let signed = self.signing(formula, id);
            let after = formula.count_another(hospital, place + 1, &before, signed, quota);
            if let Some(rank) = market[id].rank {
                let doctor = market[id].doctor;
                let her_better = order[..place].iter().filter(|&&other| market[other].doctor == doctor);
                let her_better = her_better.filter_map(|&other| self.signed[other]);
                formula.require(her_better.chain([self.among[doctor][rank + 1], before[seats]]));
            }
            before = after;
        }
    }

    /// A hospital with a list of sets, or a table, holds one of its sets or nothing.
    fn hold_a_set(&self, formula: &mut Formula, hospital: AgentId) {
        let (market, rule) = (&*self.problem.market, self.problem.market.rule(hospital));
        let sets: Vec<&[ContractId]> = (0..rule.listed()).filter_map(|place| rule.set(place)).collect();
        let holds: Vec<Literal> = (0..sets.len()).map(|place| formula.claim(Claim::Holds(hospital, place))).collect();
        let among = formula.at_most_one(hospital, &holds);
        let mut tenable = Vec::new();
        for (&set, &holds) in sets.iter().zip(&holds) {
            if set.is_empty() || market.choose(hospital, set) != set {
                formula.require([!holds]);
                continue;
            }
            tenable.push((set, holds));
            for &id in set {
                let signed = self.signing(formula, id);
                formula.require([!holds, signed]);
            }
        }
        for (id, signed) in market.contracts_of(hospital).iter().filter_map(|&id| Some((id, self.signed[id]?))) {
            formula.require(
                tenable.iter().filter(|option| option.0.contains(&id)).map(|option| option.1).chain([!signed]),
            );
        }
        if let ChoiceRule::Sets(_) = rule {
            for (place, set) in sets.iter().enumerate().take_while(|(_, set)| !set.is_empty()) {
                self.refusals(set.iter())
                    .into_iter()
                    .for_each(|clause| formula.require([clause, vec![among[place + 1]]].concat()));
            }
            return;
        }
        for (held, holds) in tenable.into_iter().chain([(&[][..], !among[sets.len()])]) {
            for set in rule.choices().filter(|&set| set != held && market.choose(hospital, &union(held, set)) == set) {
                let newcomers = set.iter().filter(|id| !held.contains(id));
                self.refusals(newcomers)
                    .into_iter()
                    .for_each(|clause| formula.require([clause, vec![!holds]].concat()));
            }
        }
    }
}

impl Encodable for StableContracts {
    fn encoding(&self) -> Box<dyn Encoding<Self>> {
        Box::new(ContractClauses::new(self.clone()))
    }

    fn literals(&self) -> usize {
        let of_hospital = |hospital: AgentId| match self.market.rule(hospital) {
            ChoiceRule::Ranks { quota, order } => order.len() * (2 + order.len().min(*quota)),
            ChoiceRule::Sets(sets) => sets.iter().map(|set| set.len() + 2).sum(),
            ChoiceRule::Table(table) => table.len() * table.len() / 10,
        };
        10 * self.hospitals().into_iter().map(of_hospital).sum::<usize>()
    }
}

impl Encoding<StableContracts> for ContractClauses {
    fn begin(&mut self, formula: &mut Formula) {
        let market = self.problem.market.clone();
        for &doctor in &self.problem.order {
            let sign = |&id: &ContractId| *self.signed[id].insert(formula.claim(Claim::Signed(id)));
            let options: Vec<Literal> = market.lists[doctor].iter().map(sign).collect();
            self.among[doctor] = formula.at_most_one(doctor, &options);
        }
        for hospital in self.problem.hospitals() {
            match market.rule(hospital) {
                ChoiceRule::Ranks { quota, order } => self.count_seats(formula, hospital, *quota, order),
                ChoiceRule::Sets(_) | ChoiceRule::Table(_) => self.hold_a_set(formula, hospital),
            }
        }
    }

    /// Most doctors end near the top of their lists, and the solver is slow to find that out.
    fn guess(&mut self) -> Vec<Literal> {
        self.depth = self.depth.saturating_add(1 + self.depth / 8);
        self.among.iter().filter_map(|among| among.get(self.depth).copied()).collect()
    }

    fn read(&mut self, formula: &mut Formula) -> Option<StableContracts> {
        Some(self.problem.solved(|id| self.signed[id].is_some_and(|signed| formula.holds(signed))))
    }
}
