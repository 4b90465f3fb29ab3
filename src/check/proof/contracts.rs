//! What no stable set of contracts can be like, by Definition 4.

use super::claims::{Case, Claim, Rules};
use crate::market::{AgentId, ChoiceRule, ContractId, ContractMarket, union};

impl Rules for ContractMarket {
    fn knows(&self, claim: Claim) -> bool {
        let rule = |agent: AgentId| {
            (self.agents.people()..self.agents.len()).contains(&agent.index()).then(|| self.rule(agent))
        };
        match claim {
            Claim::Signed(id) => id.index() < self.contracts.len(),
            Claim::Among(agent, _) if agent.index() < self.agents.people() => true,
            Claim::Among(hospital, _) => rule(hospital).is_some_and(|rule| !matches!(rule, ChoiceRule::Ranks { .. })),
            Claim::Holds(hospital, place) => rule(hospital).is_some_and(|rule| place < rule.listed()),
            Claim::Fills { hospital, best, .. } => {
                matches!(rule(hospital), Some(ChoiceRule::Ranks { order, .. }) if best <= order.len())
            }
            _ => false,
        }
    }

    fn rules_out(&self, case: &Case) -> bool {
        let inquiry = Inquiry { market: self, case };
        let fails = |agent: AgentId| match self.agents.is_hospital(agent) {
            true => inquiry.hospital_fails(agent),
            false => inquiry.doctor_fails(agent),
        };
        case.0.iter().any(|&(claim, holds)| match claim {
            Claim::Signed(id) => holds && self[id].rank.is_none() || fails(self[id].doctor) || fails(self[id].hospital),
            Claim::Among(agent, _) | Claim::Holds(agent, _) | Claim::Fills { hospital: agent, .. } => fails(agent),
            _ => false,
        })
    }
}

struct Inquiry<'a> {
    market: &'a ContractMarket,
    case: &'a Case,
}

impl Inquiry<'_> {
    fn says(&self, claim: Claim, holds: bool) -> bool {
        self.case.0.contains(&(claim, holds))
    }

    /// The best place in her list that the doctor can have.
    fn best_place(&self, doctor: AgentId) -> Option<usize> {
        let place_of = |claim| match claim {
            Claim::Signed(id) if self.market[id].doctor == doctor => self.market[id].rank,
            _ => None,
        };
        self.case.open_places(doctor, self.market.lists[doctor].len(), place_of).next()
    }

    /// Whether its doctor has this contract, or would take it over what she has.
    fn is_welcome(&self, id: ContractId) -> bool {
        self.market[id].rank.is_some_and(|rank| self.best_place(self.market[id].doctor).is_none_or(|best| rank <= best))
    }

    /// Whether she has no option left, or the last contract that she misses would block.
    fn doctor_fails(&self, doctor: AgentId) -> bool {
        let Some(best) = self.best_place(doctor) else { return true };
        let Some(&coveted) = self.market.lists[doctor][..best].last() else { return false };
        let hospital = self.market[coveted].hospital;
        let ChoiceRule::Ranks { quota, order } = self.market.rule(hospital) else { return false };
        let Some(place) = self.market.place_with_hospital(coveted) else { return false };
        let mut her_better = order[..place].iter().filter(|&&id| self.market[id].doctor == doctor);
        let has_room = self.case.0.iter().any(|&fact| match fact {
            (Claim::Fills { hospital: at, best, count }, false) => at == hospital && best >= place && count <= *quota,
            _ => false,
        });
        has_room && her_better.all(|&id| self.market[id].rank.is_none() || self.says(Claim::Signed(id), false))
    }

    fn hospital_fails(&self, hospital: AgentId) -> bool {
        let (market, rule) = (self.market, self.market.rule(hospital));
        if let ChoiceRule::Ranks { quota, .. } = rule {
            let place_of = |claim| match claim {
                Claim::Signed(id) if market[id].hospital == hospital => Some(market.place_with_hospital(id)),
                _ => None,
            };
            return self.case.miscounts(hospital, *quota, place_of);
        }
        let place_of =
            |claim| if let Claim::Holds(at, place) = claim { (at == hospital).then_some(place) } else { None };
        let mut open = self.case.open_places(hospital, rule.listed(), place_of).peekable();
        let is_on_offer = |set: &[ContractId]| set.iter().all(|&id| self.is_welcome(id));
        if let (ChoiceRule::Sets(sets), Some(&best)) = (rule, open.peek())
            && sets[..best].last().is_some_and(|set| is_on_offer(set))
            && !sets[..best].iter().any(Vec::is_empty)
        {
            // It has nothing as good as this set, so it would choose this or a better one.
            return true;
        }
        open.all(|place| {
            let held = rule.set(place).unwrap_or_default();
            let is_at_odds = self.case.0.iter().any(|&(claim, holds)| {
                matches!(claim, Claim::Signed(id) if market[id].hospital == hospital && held.contains(&id) != holds)
            });
            let blocks = |set: &[ContractId]| {
                set != held
                    && set.iter().all(|id| held.contains(id) || self.is_welcome(*id))
                    && market.choose(hospital, &union(held, set)) == set
            };
            // Having nothing is the last place, even if the rule lists it too.
            is_at_odds
                || held.is_empty() && place < rule.listed()
                || market.choose(hospital, held) != held
                || rule.choices().any(blocks)
        })
    }
}
