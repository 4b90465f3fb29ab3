//! Checks a refutation: each premise against the market, and each deduction against what came before.
//!
//! A deduction stands if supposing it false, and following every clause that is left with one way
//! out, ends in a clause with none. This is reverse unit propagation (Goldberg and Novikov, 2003).

use rustc_hash::FxHashMap;

use super::claims::{Case, Literal, Refutation, Rules};
use super::{Flaw, Verified, require};

pub(super) fn verify(rules: &impl Rules, proof: &Refutation) -> Result<Verified, Flaw> {
    let Refutation { claims, premises, deductions, .. } = proof;
    let is_known = |clause: &[Literal]| clause.iter().all(|literal| literal.claim() < claims.len());
    require(claims.iter().all(|&claim| rules.knows(claim)), Flaw::Malformed)?;
    require(premises.iter().chain(deductions.iter()).all(is_known), Flaw::Malformed)?;

    let mut known = Knowledge::new(claims.len());
    for (number, premise) in premises.iter().enumerate() {
        let case = Case(premise.iter().map(|literal| (claims[literal.claim()], !literal.is_affirmed())).collect());
        require(rules.rules_out(&case), Flaw::FalsePremise(number))?;
        known.learn(premise);
    }
    let mut spent = proof.spent.iter().zip(&proof.spent_after).peekable();
    let mut places = FxHashMap::default();
    for (number, deduction) in deductions.iter().enumerate() {
        while let Some((clause, _)) = spent.next_if(|&(_, &after)| after <= number) {
            places.remove(&sorted(clause)).into_iter().for_each(|place| known.forget(place));
        }
        require(known.implies(deduction), Flaw::FalseDeduction(number))?;
        places.extend(known.learn(deduction).map(|place| (sorted(deduction), place)));
    }
    require(known.is_contradictory, Flaw::NoContradiction)?;
    Ok(Verified::Refutation { premises: premises.len(), deductions: deductions.len() })
}

fn sorted(clause: &[Literal]) -> Vec<Literal> {
    let mut literals = clause.to_vec();
    literals.sort_unstable();
    literals.dedup();
    literals
}

struct Knowledge {
    /// A clause is looked at only when one of its first two literals turns false. A forgotten one is empty.
    clauses: Vec<Box<[Literal]>>,
    /// For each literal: the clauses that have it in their first two, each with another of its literals.
    watchers: Vec<Vec<(usize, Literal)>>,
    is_true: Vec<bool>,
    /// The true literals, in the order that they were found.
    found: Vec<Literal>,
    is_contradictory: bool,
}

impl Knowledge {
    fn new(claims: usize) -> Self {
        let (watchers, is_true) = (vec![Vec::new(); 2 * claims], vec![false; 2 * claims]);
        Self { clauses: Vec::new(), watchers, is_true, found: Vec::new(), is_contradictory: false }
    }

    /// Returns the clause's place, if it had to be stored.
    fn learn(&mut self, clause: &[Literal]) -> Option<usize> {
        if self.is_contradictory || clause.iter().any(|literal| self.is_true[literal.index()]) {
            return None;
        }
        let mut open = sorted(clause);
        open.retain(|&literal| !self.is_true[(!literal).index()]);
        if let [first, second, ..] = open[..] {
            let place = self.clauses.len();
            self.watchers[first.index()].push((place, second));
            self.watchers[second.index()].push((place, first));
            self.clauses.push(open.into());
            return Some(place);
        }
        self.is_contradictory = open.is_empty() || self.leads_to_conflict(open.into_iter());
        None
    }

    fn forget(&mut self, place: usize) {
        self.clauses[place] = Box::default();
    }

    fn implies(&mut self, clause: &[Literal]) -> bool {
        let certain = self.found.len();
        let follows = self.is_contradictory || self.leads_to_conflict(clause.iter().map(|&literal| !literal));
        self.found.drain(certain..).for_each(|literal| self.is_true[literal.index()] = false);
        follows
    }

    /// Makes these literals true, with all that they force.
    fn leads_to_conflict(&mut self, mut supposed: impl Iterator<Item = Literal>) -> bool {
        let mut next = self.found.len();
        let mut is_conflict = !supposed.all(|literal| self.affirm(literal));
        while !is_conflict && let Some(&literal) = self.found.get(next) {
            let mut watchers = std::mem::take(&mut self.watchers[(!literal).index()]);
            watchers.retain_mut(|(place, other)| {
                is_conflict || self.is_true[other.index()] || self.revisit(*place, !literal, other, &mut is_conflict)
            });
            self.watchers[(!literal).index()] = watchers;
            next += 1;
        }
        is_conflict
    }

    /// Looks at a clause whose watched literal has turned false, and says whether it is still watched.
    fn revisit(&mut self, place: usize, lost: Literal, other: &mut Literal, is_conflict: &mut bool) -> bool {
        let [first, second, rest @ ..] = &mut self.clauses[place][..] else { return false };
        if *first == lost {
            std::mem::swap(first, second);
        }
        *other = *first;
        if self.is_true[first.index()] {
            return true;
        }
        if let Some(open) = rest.iter_mut().find(|literal| !self.is_true[(!**literal).index()]) {
            std::mem::swap(second, open);
            self.watchers[second.index()].push((place, *first));
            return false;
        }
        *is_conflict = !self.affirm(*other);
        true
    }

    /// False if the literal is known to be false.
    fn affirm(&mut self, literal: Literal) -> bool {
        if self.is_true[(!literal).index()] {
            return false;
        }
        if !std::mem::replace(&mut self.is_true[literal.index()], true) {
            self.found.push(literal);
        }
        true
    }
}
