//! Couples of doctors, who rank pairs of places. The code calls one a *household*, since a `Couple`
//! is a doctor and a hospital who are matched.

use rustc_hash::FxHashMap;

use super::AgentId;

/// A hospital, or none, for each member.
pub type Places = [Option<AgentId>; 2];

#[derive(Debug)]
pub struct Household {
    pub members: [AgentId; 2],
    /// Best first. Each places one member at least.
    pub options: Vec<Places>,
}

impl Household {
    /// Each hospital of an option, with those who would go there.
    pub fn arrivals(&self, places: Places) -> impl Iterator<Item = (AgentId, &[AgentId])> {
        let slots = if places[0] == places[1] { [0..2, 0..0] } else { [0..1, 1..2] };
        let slots = slots.into_iter().filter(|slots| !slots.is_empty());
        slots.filter_map(move |slots| Some((places[slots.start]?, &self.members[slots])))
    }

    pub fn slot(&self, member: AgentId) -> usize {
        usize::from(self.members[1] == member)
    }

    pub fn partner_of(&self, member: AgentId) -> AgentId {
        self.members[1 - self.slot(member)]
    }
}

#[derive(Debug, Default)]
pub struct Households {
    list: Vec<Household>,
    by_member: FxHashMap<AgentId, usize>,
}

impl Households {
    pub fn add(&mut self, household: Household) {
        self.by_member.extend(household.members.map(|member| (member, self.list.len())));
        self.list.push(household);
    }

    #[inline]
    pub fn of(&self, doctor: AgentId) -> Option<&Household> {
        self.by_member.get(&doctor).map(|&index| &self.list[index])
    }

    /// The doctor who stands for an applicant: herself, or her household's first member.
    pub fn leader(&self, doctor: AgentId) -> AgentId {
        self.of(doctor).map_or(doctor, |household| household.members[0])
    }

    /// The doctor, with any partner.
    pub fn applying_with(&self, doctor: AgentId) -> Vec<AgentId> {
        self.of(doctor).map_or(vec![doctor], |household| household.members.into())
    }
}

impl std::ops::Deref for Households {
    type Target = [Household];
    fn deref(&self) -> &[Household] {
        &self.list
    }
}
