//! A proof that nothing is stable, in words, as the checker has verified it.

use super::names::{PairWords, Words};
use crate::check::proof::{Flaw, Shortage, StablePartition, Verified};
use crate::market::{Market, PairId};
use crate::text::{counted, listed};

/// One sentence for each link of the argument. `rules` is what stability means in this market.
pub fn proof(market: &Market, verified: &Verified, rules: &str) -> Vec<String> {
    match (market, verified) {
        (Market::Pairs(market, _), Verified::Partition(partition)) => odd_party(PairWords::new(market), partition),
        (_, Verified::Aspiration(shortage)) => odd_cycles(Words::new(market.kind()), shortage),
        (_, &Verified::Refutation { premises, deductions }) => {
            let ending = match deductions {
                0 => "Followed one by one, they contradict each other.".into(),
                _ => format!(
                    "They contradict each other, after {} that the checker has redone.",
                    counted(deductions, "deduction")
                ),
            };
            vec![format!("For a SAT solver, stability is {}: {rules}.", counted(premises, "clause")), ending]
        }
        (_, &Verified::PartTime { made, best }) => {
            let [made, best] = [made, best].map(|total| Words::new(market.kind()).num(total));
            vec![
                format!("The part-time teams make {made}, and nobody works more than full time."),
                format!("So if no team objected, the payoffs would add up to at least {made}."),
                format!("But by the checker's own search, no partition makes more than {best}."),
            ]
        }
        (_, Verified::Partition(_)) => Vec::new(),
    }
}

fn odd_party(w: PairWords<'_>, StablePartition { couples, parties }: &StablePartition) -> Vec<String> {
    let rings = listed(parties.iter().map(|party| w.ring(party)));
    let rest = match couples.len() {
        0 => String::new(),
        _ => format!(", and pair {}", listed(couples.iter().map(|&pair| w.pair(pair)))),
    };
    vec![
        format!("In {rings}, each prefers the next to the one before."),
        format!("Give each the one before{rest}. Then no two prefer each other."),
        "By Tan's theorem, an odd ring like that means that no matching is stable.".into(),
    ]
}

fn odd_cycles(w: Words<'_>, Shortage { groups, outsiders }: &Shortage) -> Vec<String> {
    let shortage = match &outsiders[..] {
        [] => format!(
            "{} all need a partner, and demand only each other. Their number is odd, so one is left out.",
            w.names(groups.iter().take(1).flatten().copied())
        ),
        _ => format!(
            "{} of odd size ({}) each need a partner from outside, and demand only {}.",
            counted(groups.len(), "group"),
            listed(groups.iter().map(|group| format!("{{{}}}", w.names(group.iter().copied())))),
            w.names(outsiders.iter().copied())
        ),
    };
    vec![
        "No two can beat these aspirations, and each active agent can be assigned a partner of its own.".into(),
        "Every frontier falls strictly, so if anything were stable, a matching would meet them (Theorem 8).".into(),
        shortage,
    ]
}

/// Why the checker does not vouch for a proof.
pub fn flaw(market: &Market, flaw: Flaw) -> String {
    let w = Words::new(market.kind());
    let both = |pair: PairId| w.names(market.pairs().get(pair.index()).into_iter().flat_map(|pair| pair.agents));
    match flaw {
        Flaw::Missing => "writing it down would take more than --budget allows".into(),
        Flaw::Malformed => "it does not fit the market".into(),
        Flaw::NotStrict(agent) => format!("the ranking of {} is not strict", w.name(agent)),
        Flaw::NoOddParty => "it has no odd party".into(),
        Flaw::OutOfOrder(agent) => format!("{} does not prefer the next in the party", w.name(agent)),
        Flaw::Blocked(pair) => format!("{} could both do better than it says", both(pair)),
        Flaw::NotFalling(pair) => format!("the frontier of {} does not fall strictly", both(pair)),
        Flaw::Unbalanced(agent) => format!("{} is assigned no partner of its own", w.name(agent)),
        Flaw::NoShortage => "up to rounding, a matching may meet the aspirations".into(),
        Flaw::FalsePremise(number) => format!("its condition {} need not hold", number + 1),
        Flaw::FalseDeduction(number) => format!("its deduction {} does not follow", number + 1),
        Flaw::NoContradiction => "it ends in no contradiction".into(),
        Flaw::Overworked(agent) => format!("{} would work more than full time", w.name(agent)),
        Flaw::NoBetterThanAPartition => "up to rounding, some partition makes as much".into(),
    }
}
