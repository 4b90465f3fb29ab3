//! The solver against backtracking, which the other machines' tests hold to enumeration.

use super::StableContracts;
use super::machine::Search;
use crate::change::Settings;
use crate::check::ContractAudit;
use crate::check::proof::verify;
use crate::machine::{Ending, Progress, StateMachine};
use crate::market::Market;
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::scenario::document::{ChoiceEntry, Rank, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing;

#[test]
fn the_solver_and_backtracking_agree_on_contracts() {
    let mut seen = [0; 2];
    for seed in 0..900 {
        let games = if seed % 3 == 0 { Games::Rankings } else { Games::Sets };
        let recipe = Recipe {
            people: 5,
            hospitals: Some(3),
            actions: 1,
            quota: 2,
            ..testing::recipe(ScenarioKind::Contracts, games, 4, seed)
        };
        let mut document = recipe.generate().unwrap();
        for hospital in document.hospitals.iter_mut().filter(|_| seed % 3 == 2) {
            let choice = |set: Rank| ChoiceEntry { from: set.names().to_vec(), picks: set.names().to_vec() };
            hospital.chooses = hospital.prefers.take().map(|sets| sets.into_iter().map(choice).collect());
        }
        let scenario = testing::load(&document);
        let Market::Contracts(market) = &scenario.market else { panic!() };
        let problem = StableContracts::new(market.clone(), &vec![Vec::new(); market.agents.len()]);
        let mut backtracking = Search::new(problem.clone(), u64::MAX);
        while backtracking.is_complete.is_none() {
            backtracking.advance();
        }
        let mut solver = Search::by_solver(problem, 100_000);
        while solver.ending().is_none() {
            solver.step(market);
        }
        assert_eq!(solver.ending(), backtracking.ending(), "seed {seed}");
        match &solver.problem.missed {
            Some(found) => assert!(ContractAudit::new(market, found).is_stable(), "seed {seed}"),
            None => assert!(verify(&scenario.market, &solver.certificate(market).unwrap()).is_ok(), "seed {seed}"),
        }
        seen[usize::from(solver.ending() == Some(Ending::Finished))] += 1;
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

fn roommates(games: Games, people: usize, seed: u64) -> Scenario {
    let recipe = Recipe {
        people,
        density: 1.0,
        correlation: 0.0,
        actions: 2,
        range: 100,
        ..testing::recipe(ScenarioKind::Roommates, games, 3, seed)
    };
    testing::load(&recipe.generate().unwrap())
}

fn run(scenario: &Scenario, algorithm: &'static str, budget: u64) -> Run {
    Run::new(&scenario.market, Settings { algorithm: Some(algorithm.into()), budget, ..Settings::default() }).unwrap()
}

#[test]
fn a_stalled_search_hands_over_and_one_budget_bounds_both() {
    let scenario = roommates(Games::Bounded, 45, 3);
    let (ended, events) = testing::finish(run(&scenario, "search", 100_000));
    assert!(events.iter().any(|event| event.kind().name == "solver"));
    assert!(matches!(ended.status(), Some(Status::Stable | Status::NoStableAllocation)));
    assert_eq!(testing::finish(run(&scenario, "search", 100_000)).1, events);

    let Progress::Nodes { visited, .. } = ended.stage().progress() else { panic!() };
    let (budget, (cut_short, events)) =
        (visited / 2 + 1_000, testing::finish(run(&scenario, "search", visited / 2 + 1_000)));
    assert!(events.iter().any(|event| event.kind().name == "solver"));
    assert_eq!(cut_short.status(), Some(Status::Undecided));
    assert_eq!(cut_short.stage().progress(), Progress::Nodes { visited: budget, budget });
}

#[test]
fn a_copy_from_before_the_solver_repeats_its_steps() {
    let origin = run(&roommates(Games::Menu, 21, 2), "sat", 100_000);
    let first = testing::finish(origin.clone());
    assert_eq!(testing::finish(origin), first);
}
