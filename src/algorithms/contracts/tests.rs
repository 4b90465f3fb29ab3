//! Contracts against the definitions, enumerated over every subset.

use crate::algorithms::Stage;
use crate::change::Settings;
use crate::check::{ContractAudit, Property, irrelevance_of_rejected, substitutability};
use crate::market::{AgentId, ContractId, ContractMarket, Market, union};
use crate::number::Dice;
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::scenario::document::{ChoiceEntry, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing;

fn subsets(ids: &[ContractId]) -> impl Iterator<Item = Vec<ContractId>> {
    (0..1u32 << ids.len())
        .map(|mask| ids.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, &id)| id).collect())
}

/// At most twelve contracts, with hospitals of all three forms.
fn market(seed: u64) -> Scenario {
    let mut dice = Dice::new(seed);
    let games = if seed.is_multiple_of(3) { Games::Rankings } else { Games::Sets };
    let recipe = Recipe {
        hospitals: Some(2),
        actions: 1 + dice.index(2) as u16,
        ..testing::recipe(ScenarioKind::Contracts, games, 3, seed)
    };
    let mut document = recipe.generate().unwrap();
    document
        .doctors
        .iter_mut()
        .for_each(|doctor| doctor.prefers.iter_mut().for_each(|list| list.truncate(1 + dice.index(4))));
    for hospital in document.hospitals.iter_mut().filter(|_| seed % 3 == 2) {
        let choice = |set: crate::scenario::document::Rank| {
            let (from, mut picks) = (set.names().to_vec(), set.names().to_vec());
            picks.retain(|_| dice.index(4) > 0);
            ChoiceEntry { from, picks }
        };
        hospital.chooses = hospital.prefers.take().map(|sets| sets.into_iter().map(choice).collect());
    }
    testing::load(&document)
}

/// Definition 4, word for word.
fn is_stable(market: &ContractMarket, held: &[ContractId]) -> bool {
    let by_doctors = |offer: &[ContractId]| -> Vec<ContractId> {
        market.lists.iter().filter_map(|list| list.iter().copied().find(|id| offer.contains(id))).collect()
    };
    let by_hospital = |hospital: AgentId, offer: &[ContractId]| {
        market
            .choose(hospital, &offer.iter().copied().filter(|&id| market[id].hospital == hospital).collect::<Vec<_>>())
    };
    let by_hospitals: Vec<ContractId> =
        market.agents.hospitals().flat_map(|hospital| by_hospital(hospital, held)).collect();
    let blocks = |hospital: AgentId, set: Vec<ContractId>| {
        let both = union(held, &set);
        set != by_hospital(hospital, held)
            && set == by_hospital(hospital, &both)
            && set.iter().all(|id| by_doctors(&both).contains(id))
    };
    [by_doctors(held), by_hospitals].iter().all(|chosen| union(chosen, &[]) == held)
        && !market
            .agents
            .hospitals()
            .any(|hospital| subsets(market.contracts_of(hospital)).any(|set| blocks(hospital, set)))
}

/// Every way to give each doctor one of her contracts or none.
fn allocations(market: &ContractMarket) -> Vec<Vec<ContractId>> {
    market.agents.doctors().fold(vec![Vec::new()], |partial, doctor| {
        let extended =
            partial.iter().flat_map(|held| market.contracts_of(doctor).iter().map(move |&id| union(held, &[id])));
        extended.chain(partial.iter().cloned()).collect()
    })
}

fn run(market: &Market, algorithm: &'static str) -> Run {
    testing::finish(Run::new(market, Settings { algorithm: Some(algorithm.into()), ..Settings::default() }).unwrap()).0
}

#[test]
fn the_checker_and_the_verdicts_agree_with_enumeration() {
    let mut seen = std::collections::BTreeMap::new();
    for seed in 0..1500 {
        let scenario = market(seed);
        let Market::Contracts(market) = &scenario.market else { panic!() };
        let mut exists = false;
        for held in allocations(market) {
            assert_eq!(ContractAudit::new(market, &held).is_stable(), is_stable(market, &held), "seed {seed}");
            exists |= is_stable(market, &held);
        }
        for algorithm in ["contracts", "cumulative"] {
            let run = run(&scenario.market, algorithm);
            let status = run.status().unwrap();
            assert_eq!(status != Status::NoStableAllocation, exists, "seed {seed}");
            assert_eq!(
                status == Status::Stable,
                is_stable(market, &testing::contracts(&run).contracts()),
                "seed {seed}"
            );
            if let Stage::ContractSearch(_, search) = run.stage() {
                assert_eq!(
                    search.problem.missed.as_ref().is_some_and(|missed| is_stable(market, missed)),
                    exists,
                    "seed {seed}"
                );
            }
            *seen.entry(status.key()).or_insert(0) += 1;
        }
    }
    assert!(seen.len() == 3 && seen.values().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn both_properties_agree_with_enumeration_and_together_make_the_machines_agree() {
    let mut failures = [0; 2];
    for seed in 0..1500 {
        let scenario = market(seed);
        let Market::Contracts(market) = &scenario.market else { panic!() };
        let mut is_well_behaved = true;
        for hospital in market.agents.hospitals() {
            let mut fails = [false; 2];
            for offer in subsets(market.contracts_of(hospital)) {
                for &added in market.contracts_of(hospital).iter().filter(|id| !offer.contains(id)) {
                    let [before, after] =
                        [offer.clone(), union(&offer, &[added])].map(|offer| market.choose(hospital, &offer));
                    fails[0] |= offer.iter().any(|id| !before.contains(id) && after.contains(id));
                    fails[1] |= !after.contains(&added) && before != after;
                }
            }
            let found = [substitutability(market, hospital), irrelevance_of_rejected(market, hospital)];
            assert_eq!(found.map(|property| matches!(property, Property::Fails(_))), fails, "seed {seed}");
            (0..2).for_each(|which| failures[which] += usize::from(fails[which]));
            is_well_behaved &= fails == [false; 2];
        }
        if is_well_behaved {
            let [one, other] = ["contracts", "cumulative"].map(|algorithm| run(&scenario.market, algorithm));
            assert_eq!(
                (one.status(), testing::contracts(&one).contracts()),
                (Some(Status::Stable), testing::contracts(&other).contracts()),
                "seed {seed}"
            );
        }
    }
    assert!(failures.iter().all(|&count| count > 100), "{failures:?}");
}

#[test]
fn games_run_as_contracts_are_stable_and_strict_rankings_match_deferred_acceptance() {
    for (seed, class) in (0..600).zip(testing::CLASSES[..4].iter().cycle()) {
        let scenario = testing::load(&testing::document(ScenarioKind::TwoSided, *class, 8, seed));
        let mapped = run(&scenario.market, if seed % 3 == 0 { "cumulative" } else { "contracts" });
        assert_eq!(mapped.status(), Some(Status::Stable), "seed {seed}");
        assert!(
            *class != Games::Rankings
                || testing::couples(&mapped).allocation == testing::couples(&testing::solve(&scenario)).allocation
        );
    }
}

#[test]
fn complements_leave_nothing_even_pairwise_stable() {
    let scenario = testing::builtin("complements");
    assert_eq!(testing::solve(&scenario).status(), Some(Status::NoStableAllocation));
    let Market::Contracts(market) = &scenario.market else { panic!() };
    for held in allocations(market) {
        let audit = ContractAudit::new(market, &held);
        assert!(audit.irrational().next().is_some() || audit.blocking_contracts().next().is_some());
    }
    let Property::Fails(witness) = substitutability(market, market.agents.find("north").unwrap()) else { panic!() };
    assert_eq!([witness.revived().unwrap(), witness.added].map(|id| market[id].name.as_str()), ["n3", "n1"]);
}
