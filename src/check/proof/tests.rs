//! Proofs that have been tampered with, or are about some other market, must not count.

use std::sync::Arc;

use super::claims::Clauses;
use super::*;
use crate::change::Settings;
use crate::number::Dice;
use crate::run::{Run, Status};
use crate::scenario::document::{Document, GameEntry, Number, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing;

fn proved(name: &str, algorithm: Option<&'static str>) -> (Market, Certificate) {
    let market = testing::builtin(name).market;
    let run = testing::finish(
        Run::new(&market, Settings { algorithm: algorithm.map(String::from), ..Settings::default() }).unwrap(),
    )
    .0;
    (market, run.stage().certificate().unwrap())
}

#[test]
fn a_corrupted_partition_is_rejected() {
    let (market, Certificate::Partition(proof)) = proved("four-roommates", None) else { panic!() };
    let [ana, ben, cleo, dev] = [0, 1, 2, 3].map(AgentId::new);
    let with = |parties: &[&[AgentId]]| {
        let parties = parties.iter().map(|party| party.to_vec()).collect();
        verify(&market, &Certificate::Partition(StablePartition { parties, ..proof.clone() })).err()
    };
    assert_eq!(with(&[&[ana, ben, cleo]]), None);
    assert_eq!(with(&[&[cleo, ben, ana]]), Some(Flaw::OutOfOrder(cleo)));
    assert_eq!(with(&[]), Some(Flaw::NoOddParty));
    assert_eq!(with(&[&[ana, ben, cleo], &[ana, ben, cleo]]), Some(Flaw::Malformed));
    for party in [&[ana, ben, dev][..], &[dev], &[ana, ben, AgentId::new(9)]] {
        assert!(with(&[party]).is_some());
    }
    // The same ring proves nothing once ben is indifferent.
    let tied = testing::builtin("tied-triangle").market;
    assert_eq!(verify(&tied, &Certificate::Partition(proof)), Err(Flaw::NotStrict(ben)));
}

#[test]
fn a_corrupted_aspiration_is_rejected() {
    let (market, Certificate::Aspiration(proof)) = proved("triangle", None) else { panic!() };
    let flaw = |proof: Aspiration| verify(&market, &Certificate::Aspiration(proof)).err();
    let with = |payoffs: &[f64]| flaw(Aspiration { payoffs: payoffs.to_vec(), ..proof.clone() });
    assert_eq!(with(&[3.0; 3]), None);
    assert!(matches!(with(&[2.9, 3.0, 3.0]), Some(Flaw::Blocked(_))));
    assert!(matches!(with(&[2.0, 4.0, 4.0]), Some(Flaw::Unbalanced(_))));
    assert_eq!(with(&[3.0; 2]), Some(Flaw::Malformed));
    assert_eq!(with(&[f64::NAN; 3]), Some(Flaw::Malformed));
    assert_eq!(flaw(Aspiration { outsiders: vec![AgentId::new(0)], ..proof.clone() }), Some(Flaw::NoShortage));

    // Where nobody can get more than 3, the same aspiration is balanced, and yet any couple is stable.
    let mut document = testing::builtin("triangle").document().unwrap();
    document.games.0.iter_mut().for_each(|game| game.1 = GameEntry::Fixed(Number::Plain(3.0), Number::Plain(3.0)));
    assert!(matches!(
        verify(&testing::load(&document).market, &Certificate::Aspiration(proof)),
        Err(Flaw::NotFalling(_))
    ));
}

fn clauses<'a>(list: impl IntoIterator<Item = &'a [Literal]>) -> Clauses {
    let mut clauses = Clauses::default();
    list.into_iter().for_each(|clause| clauses.push(clause.iter().copied()));
    clauses
}

#[test]
fn a_corrupted_refutation_is_rejected() {
    for (name, algorithm) in [("triangle", Some("sat")), ("complements", None), ("empty-core", None)] {
        let (market, Certificate::Refutation(proof)) = proved(name, algorithm) else { panic!() };
        let flaw = |proof: Refutation| verify(&market, &Certificate::Refutation(Arc::new(proof))).err();
        let (whole, first) = (|| Refutation::clone(&proof), Literal::new(0, true));
        assert_eq!(flaw(whole()), None);
        assert_eq!(flaw(Refutation { deductions: Clauses::default(), ..whole() }), Some(Flaw::NoContradiction));
        assert_eq!(flaw(Refutation { deductions: clauses([&[][..]]), ..whole() }), Some(Flaw::FalseDeduction(0)));
        assert!(matches!(flaw(Refutation { premises: Clauses::default(), ..whole() }), Some(Flaw::FalseDeduction(_))));
        let assumed = clauses([&[first][..], &[!first]]);
        assert!(matches!(flaw(Refutation { premises: assumed, ..whole() }), Some(Flaw::FalsePremise(_))));
        assert_eq!(flaw(Refutation { claims: Vec::new(), ..whole() }), Some(Flaw::Malformed));
    }
}

#[test]
fn no_proof_counts_for_a_market_like_its_own_that_has_a_stable_allocation() {
    let families = [
        (ScenarioKind::Roommates, Games::Rankings),
        (ScenarioKind::Roommates, Games::Transfer),
        (ScenarioKind::Roommates, Games::Bounded),
        (ScenarioKind::Roommates, Games::Menu),
        (ScenarioKind::Contracts, Games::Sets),
        (ScenarioKind::Coalitions, Games::Rankings),
    ];
    let solve = |document: &Document| {
        let run = testing::solve(&testing::load(document));
        (run.status() == Some(Status::NoStableAllocation), run)
    };
    for (kind, games) in families {
        let (mut dice, mut tried) = (Dice::new(4), 0);
        for seed in 0..testing::cases(400) {
            let recipe = Recipe { people: 5, density: 1.0, correlation: 0.0, ..testing::recipe(kind, games, 4, seed) };
            let draw = |seed| Document {
                epsilon: Some(Number::Plain(1e-3)),
                ..Recipe { seed, ..recipe.clone() }.generate().unwrap()
            };
            let (true, run) = solve(&draw(seed)) else { continue };
            for other in 1..9 {
                // One game, list or team is taken from another market.
                let (mut mutant, donor, place) = (draw(seed), draw(seed + other), dice.index(60));
                fn graft<T: Clone>(own: &mut [T], donor: &[T], place: usize) {
                    if let Some(place) = place.checked_rem(own.len().min(donor.len())) {
                        own[place] = donor[place].clone();
                    }
                }
                graft(&mut mutant.games.0, &donor.games.0, place);
                graft(&mut mutant.agents, &donor.agents, place);
                graft(&mut mutant.doctors, &donor.doctors, place);
                graft(&mut mutant.teams, &donor.teams, place);
                let (false, mutated) = solve(&mutant) else { continue };
                assert!(verify(mutated.market(), &run.stage().certificate().unwrap()).is_err(), "{mutant}");
                tried += 1;
            }
        }
        assert!(tried as u64 > testing::cases(10), "{kind:?} {games:?} {tried}");
    }
}
