//! The algorithm, the search and the checker against every matching of small markets with couples.

use crate::change::Settings;
use crate::check::Audit;
use crate::check::proof::{self, Certificate};
use crate::market::{AgentId, PairMarket};
use crate::run::Status;
use crate::scenario::document::ScenarioKind;
use crate::scenario::generate::{Games, Recipe};
use crate::testing::{self, Matching};

/// The definition again, on nothing but the lists.
fn is_stable(market: &PairMarket, matching: &Matching) -> bool {
    let lists = market.rankings.as_ref().unwrap();
    let takes = |hospital: AgentId, newcomers: &[AgentId]| {
        let is_there = |doctor: &AgentId| matching[*doctor] == Some(hospital) || newcomers.contains(doctor);
        let mut pool: Vec<AgentId> = market.agents.doctors().filter(is_there).collect();
        pool.sort_by_key(|doctor| (lists.rank(hospital, *doctor), newcomers.contains(doctor)));
        pool.truncate(market.agents[hospital].quota);
        newcomers.iter().all(|doctor| {
            lists.rank(hospital, *doctor).is_some()
                && (pool.contains(doctor) || newcomers.len() == 1 && matching[*doctor] == Some(hospital))
        })
    };
    market.applicants().all(|doctor| match market.households.of(doctor) {
        Some(household) => {
            let ([a, b], now) = (household.members, household.members.map(|member| matching[member]));
            (now == [None; 2] || household.options.contains(&now))
                && household.options.iter().take_while(|&&option| option != now).all(|&option| match option {
                    [Some(x), Some(y)] if x == y => !takes(x, &[a, b]),
                    [x, y] => !(x.is_none_or(|x| takes(x, &[a])) && y.is_none_or(|y| takes(y, &[b]))),
                })
        }
        None => {
            let now = matching[doctor].and_then(|own| lists.rank(doctor, own)).unwrap_or(u32::MAX);
            lists.of(doctor).iter().all(|listed| listed.rank >= now || !takes(listed.agent, &[doctor]))
        }
    })
}

#[test]
fn a_run_ends_stable_just_if_something_is_and_no_false_proof_passes() {
    let (mut found_by_search, mut proofs) = (0, Vec::new());
    for seed in 0..testing::cases(1500) {
        let document = testing::with_couples(seed);
        let scenario = testing::load(&document);
        let market = testing::pairs(&scenario);
        let mut stable = Vec::new();
        for matching in testing::matchings(market) {
            let verdict = Audit::new(market, &testing::allocation(market, &matching)).is_stable();
            assert_eq!(verdict, is_stable(market, &matching), "{matching:?}\n{document}");
            stable.extend(verdict.then_some(matching));
        }
        let run = testing::solve(&scenario);
        assert_eq!(
            run.status(),
            Some(if stable.is_empty() { Status::NoStableAllocation } else { Status::Stable }),
            "{document}"
        );
        found_by_search += usize::from(run.phase() == "search" && !stable.is_empty());
        proofs.extend(run.stage().certificate());

        let mut solver =
            crate::algorithms::search::households_by_solver(&testing::ranked(&scenario), &Settings::default());
        while solver.step(&mut None).1.is_none() {}
        assert_eq!(solver.standing().as_couples().unwrap().audit().is_stable(), !stable.is_empty(), "{document}");
        if let Some(certificate) = solver.certificate() {
            assert!(stable.is_empty() && proof::verify(&scenario.market, &certificate).is_ok(), "{document}");
        }
        let is_accepted = |proof: &Certificate| proof::verify(&scenario.market, proof).is_ok();
        assert!(stable.is_empty() || !proofs.iter().any(is_accepted), "{document}");
    }
    assert!(
        found_by_search as u64 > testing::cases(3) && proofs.len() as u64 > testing::cases(10),
        "{found_by_search} {}",
        proofs.len()
    );
}

#[test]
fn a_proof_fails_once_a_list_is_changed_so_that_something_is_stable() {
    let mut changed = 0;
    for document in (0..1500).map(testing::with_couples) {
        let Some(certificate) = testing::solve(&testing::load(&document)).stage().certificate() else { continue };
        for agent in 0..document.everyone().count() {
            let mut other = document.clone();
            other
                .doctors
                .iter_mut()
                .chain(&mut other.hospitals)
                .nth(agent)
                .unwrap()
                .prefers
                .iter_mut()
                .for_each(|list| list.reverse());
            let scenario = testing::load(&other);
            if testing::solve(&scenario).status() == Some(Status::Stable) {
                changed += 1;
                assert!(proof::verify(&scenario.market, &certificate).is_err(), "{other}");
            }
        }
    }
    assert!(changed > 20, "{changed}");
}

#[test]
fn with_no_couples_it_is_gale_and_shapleys_matching() {
    for document in (0..200).map(|seed| testing::lists(Games::Ties, 6, seed)) {
        let [own, textbook] =
            ["roth-peranson", "gale-shapley"].map(|name| testing::matching(&testing::solve_by(name, &document)));
        assert_eq!(own, textbook, "{document}");
    }
}

#[test]
fn a_large_market_that_loops_is_repaired_or_refuted() {
    let ends = (0..testing::cases(40)).filter_map(|seed| {
        let (people, hospitals) = (60, Some(20));
        let recipe = testing::recipe(ScenarioKind::TwoSided, Games::Rankings, 2, seed);
        let recipe = Recipe { people, hospitals, quota: 3, density: 0.25, correlation: 0.0, couples: 0.3, ..recipe };
        let run = testing::solve(&testing::load(&recipe.generate().unwrap()));
        (run.phase() == "search").then(|| run.status().unwrap().key())
    });
    assert_eq!(Vec::from_iter(std::collections::BTreeSet::from_iter(ends)), ["no_stable_allocation", "stable"]);
}
