//! The language of a refutation: claims about an allocation, and clauses of them.
//!
//! A clause says that at least one of its literals is true. "ana gets at least 3, or ben gets at
//! least 5" is a clause that holds in every stable allocation if the two could get 3 and 5 together.

use crate::market::{AgentId, ContractId, PairId, TeamId};

/// Something that is true or false of an allocation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Claim {
    /// A roommate gets at least this. A member of teams would not move for this.
    Gets(AgentId, f64),
    /// What the agent has is among this many of its first options: its pairs, its teams, the
    /// contracts on a doctor's list, or the sets in a hospital's rule.
    Among(AgentId, usize),
    Together(PairId),
    Signed(ContractId),
    Formed(TeamId),
    /// A hospital has just the set at this place of its rule, or a doctor's couple this place of its list.
    Holds(AgentId, usize),
    /// A hospital that ranks doctors, or single contracts, has at least `count` of its `best` best.
    Fills {
        hospital: AgentId,
        best: usize,
        count: usize,
    },
}

/// A claim, by its number, or the denial of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(u32);

impl Literal {
    pub fn new(claim: usize, is_affirmed: bool) -> Self {
        Self((claim as u32) << 1 | u32::from(is_affirmed))
    }

    pub fn claim(self) -> usize {
        self.index() / 2
    }

    pub fn is_affirmed(self) -> bool {
        self.0 & 1 == 1
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Clauses stored end to end, since there can be millions.
#[derive(Clone, Debug, Default)]
pub struct Clauses {
    literals: Vec<Literal>,
    ends: Vec<usize>,
}

impl Clauses {
    pub fn push(&mut self, clause: impl IntoIterator<Item = Literal>) {
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Literal]> {
        [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.literals[start..end])
    }
}

/// Premises that any stable allocation would meet, and deductions from them that end in a
/// contradiction.
#[derive(Clone, Debug, Default)]
pub struct Refutation {
    pub claims: Vec<Claim>,
    pub premises: Clauses,
    pub deductions: Clauses,
    /// Deductions that are of no more use, each after this many have been made. They only save time.
    pub spent: Clauses,
    pub spent_after: Vec<usize>,
}

/// What would be so if a premise were false: claims, each with whether it holds.
pub(super) struct Case(pub Vec<(Claim, bool)>);

/// A market's own test of a premise.
pub(super) trait Rules {
    /// Whether the claim makes sense in this market.
    fn knows(&self, claim: Claim) -> bool;

    /// True only if no stable allocation fits the case.
    fn rules_out(&self, case: &Case) -> bool;
}

impl Case {
    /// The levels that the case says this agent gets, or does not get.
    pub fn levels(&self, agent: AgentId, is_got: bool) -> impl Iterator<Item = f64> {
        self.0.iter().filter_map(move |&fact| match fact {
            (Claim::Gets(who, level), holds) if who == agent && holds == is_got => Some(level),
            _ => None,
        })
    }

    /// The places that the case leaves open among an agent's `count` options. The place `count` is
    /// having none. `place_of` finds the option that a claim is about.
    pub fn open_places<F: Fn(Claim) -> Option<usize>>(
        &self,
        agent: AgentId,
        count: usize,
        place_of: F,
    ) -> impl Iterator<Item = usize> + use<F> {
        let (mut start, mut end, mut denied) = (0, count + 1, Vec::new());
        for &(claim, holds) in &self.0 {
            match (claim, place_of(claim), holds) {
                (Claim::Among(who, first), _, true) if who == agent => end = end.min(first.min(count)),
                (Claim::Among(who, first), _, false) if who == agent => start = start.max(first.min(count)),
                (_, Some(place), true) => (start, end) = (start.max(place), end.min(place + 1)),
                (_, Some(place), false) => denied.push(place),
                _ => {}
            }
        }
        denied.sort_unstable();
        (start..end).filter(move |place| denied.binary_search(place).is_err())
    }

    /// Follows the least and the most that a hospital can hold, down its ranking. For a claim that it holds
    /// something, `place_of` gives that thing's place, if it has one.
    pub fn miscounts(
        &self,
        hospital: AgentId,
        quota: usize,
        place_of: impl Fn(Claim) -> Option<Option<usize>>,
    ) -> bool {
        let mut facts = Vec::new();
        for &(claim, holds) in &self.0 {
            match (claim, place_of(claim)) {
                (Claim::Fills { hospital: at, best, count }, _) if at == hospital => {
                    facts.push((best, Some(count), holds))
                }
                (_, Some(Some(place))) => facts.push((place + 1, None, holds)),
                (_, Some(None)) if holds => return true,
                _ => {}
            }
        }
        facts.sort_unstable();
        facts.dedup();
        let (mut seen, mut least, mut most) = (0, 0, 0);
        facts.into_iter().any(|(best, count, holds)| {
            most += best - std::mem::replace(&mut seen, best);
            match (count, holds) {
                (None, true) => least += 1,
                (None, false) => most -= 1,
                (Some(count), true) => least = least.max(count),
                (Some(0), false) => return true,
                (Some(count), false) => most = most.min(count - 1),
            }
            least > most.min(quota)
        })
    }
}
