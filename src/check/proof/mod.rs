//! Checks a proof that nothing is stable. An algorithm hands over a certificate, and nothing in it
//! is taken on trust.

mod aspiration;
mod claims;
mod contracts;
mod deductions;
mod households;
mod partition;
mod roommates;
mod teams;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use aspiration::{Aspiration, Shortage};
pub use claims::{Claim, Literal, Refutation};
pub use partition::StablePartition;

use crate::market::{AgentId, Market, PairId};

/// What an algorithm gives the checker as its proof.
#[derive(Clone, Debug)]
pub enum Certificate {
    Partition(StablePartition),
    Aspiration(Aspiration),
    Refutation(Arc<Refutation>),
}

/// What the checker has established.
#[derive(Clone, Debug, PartialEq)]
pub enum Verified {
    Partition(StablePartition),
    Aspiration(Shortage),
    Refutation { premises: usize, deductions: usize },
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
}

pub fn verify(market: &Market, certificate: &Certificate) -> Result<Verified, Flaw> {
    match (market, certificate) {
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
        (Market::Contracts(_) | Market::Teams(_), _) => Err(Flaw::Malformed),
    }
}

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}
