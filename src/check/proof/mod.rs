//! Checks a proof that nothing is stable. An algorithm hands over a certificate, and nothing in it
//! is taken on trust.

mod aspiration;
mod claims;
mod contracts;
mod deductions;
mod households;
mod part_time;
mod partition;
mod roommates;
mod teams;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use aspiration::{Aspiration, Shortage};
pub use claims::{Claim, Literal, Refutation};
pub use partition::StablePartition;

use crate::market::{AgentId, Market, PairId, TeamId};

/// What an algorithm gives the checker as its proof.
#[derive(Clone, Debug)]
pub enum Certificate {
    Partition(StablePartition),
    Aspiration(Aspiration),
    Refutation(Arc<Refutation>),
    /// Each team with its share of the time.
    PartTime(Vec<(TeamId, f64)>),
}

/// What the checker has established.
#[derive(Clone, Debug, PartialEq)]
pub enum Verified {
    Partition(StablePartition),
    Aspiration(Shortage),
    Refutation {
        premises: usize,
        deductions: usize,
    },
    /// What the part-time teams make, and what the best partition does.
    PartTime {
        made: f64,
        best: f64,
    },
}

/// Why a proof does not count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    /// The algorithm could not write its proof down within its budget.
    Missing,
    /// It is about some other market.
    Malformed,
    NotStrict(AgentId),
    NoOddParty,
    /// This member of a party does not prefer the next to the one before.
    OutOfOrder(AgentId),
    Blocked(PairId),
    /// Theorem 8 does not hold for this pair's frontier.
    NotFalling(PairId),
    Unbalanced(AgentId),
    NoShortage,
    /// By its number, from 0.
    FalsePremise(usize),
    FalseDeduction(usize),
    NoContradiction,
    Overworked(AgentId),
    NoBetterThanAPartition,
}

pub fn verify(market: &Market, certificate: &Certificate) -> Result<Verified, Flaw> {
    match (market, certificate) {
        (Market::Worths(market), Certificate::PartTime(shares)) => part_time::verify(&**market, &market.worths, shares),
        (Market::Pairs(market, _), Certificate::PartTime(shares)) if market.has_worths() => {
            part_time::verify(&**market, market.worths(), shares)
        }
        (Market::Pairs(market, _), Certificate::Refutation(proof)) if !market.households.is_empty() => {
            deductions::verify(&households::Applicants::of(market), proof)
        }
        (Market::Pairs(market, _), _) if market.is_two_sided => Err(Flaw::Malformed),
        (Market::Pairs(market, _), Certificate::Partition(partition)) => {
            partition.verify(market).map(|()| Verified::Partition(partition.clone()))
        }
        (Market::Pairs(market, _), Certificate::Aspiration(aspiration)) => {
            aspiration.verify(market).map(Verified::Aspiration)
        }
        (Market::Pairs(market, _), Certificate::Refutation(proof)) => deductions::verify(&**market, proof),
        (Market::Contracts(market), Certificate::Refutation(proof)) => deductions::verify(&**market, proof),
        (Market::Teams(market), Certificate::Refutation(proof)) => deductions::verify(&teams::Teams::of(market), proof),
        (Market::Contracts(_) | Market::Teams(_) | Market::Worths(_), _) | (_, Certificate::PartTime(_)) => {
            Err(Flaw::Malformed)
        }
    }
}

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}
