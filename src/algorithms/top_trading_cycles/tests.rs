//! Top trading cycles against enumeration.

use crate::scenario::document::{Rank, ScenarioKind};
use crate::scenario::generate::Games;
use crate::scenario::generate::Recipe;
use crate::testing;

#[test]
fn it_is_efficient_and_gives_each_at_least_a_seat_that_is_hers_by_right() {
    for seed in 0..300 {
        let run = testing::solve_by("top-trading-cycles", &testing::lists(Games::Rankings, 5, seed));
        let (market, lists, matching) =
            (testing::couples(&run).market, run.market().rankings().unwrap(), testing::matching(&run));
        assert!(testing::is_efficient(market, &matching), "seed {seed}");
        for [doctor, hospital] in market.pairs.iter().map(|pair| pair.agents) {
            let has_right = lists.rank(hospital, doctor).unwrap() as usize <= market.agents[hospital].quota;
            assert!(
                !has_right || Some(testing::choices(market, &matching)[doctor]) <= lists.rank(doctor, hospital),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn in_a_housing_market_it_gives_the_one_allocation_that_no_owners_would_leave() {
    for seed in 0..60 {
        let recipe = Recipe {
            people: 4,
            hospitals: Some(4),
            quota: 1,
            density: 1.0,
            ..testing::recipe(ScenarioKind::TwoSided, Games::Rankings, 4, seed)
        };
        let mut document = recipe.generate().unwrap();
        for (house, owner) in document.hospitals.iter_mut().zip(&document.doctors) {
            house.prefers.as_mut().unwrap().sort_by_key(|rank| *rank != Rank::One(owner.name.clone()));
        }
        let run = testing::solve_by("ttc", &document);
        let (market, matchings) = (testing::couples(&run).market, testing::matchings(testing::couples(&run).market));
        // Those who are housed in `other` have only each other's houses, and none of them loses.
        let blocks = |other: &testing::Matching, own: &[u32]| {
            let members = || testing::choices(market, other).into_iter().zip(own).filter(|both| both.0 < u32::MAX);
            other.iter().flatten().all(|house| other[house.index() - 4].is_some())
                && members().all(|(new, &old)| new <= old)
                && members().any(|(new, &old)| new < old)
        };
        let core =
            matchings.iter().filter(|own| !matchings.iter().any(|other| blocks(other, &testing::choices(market, own))));
        assert_eq!(Vec::from_iter(core), [&testing::matching(&run)], "seed {seed}");
    }
}
