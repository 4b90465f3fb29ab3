//! The core against the enumeration of every partition, and the paper's examples.

use crate::algorithms::{AnyEvent, Stage};
use crate::market::{TeamId, TeamMarket};
use crate::run::{Run, Status};
use crate::scenario::document::{Number, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing;

fn core_of(run: &Run) -> Vec<Vec<usize>> {
    let Stage::CoreSearch(_, search) = run.stage() else { panic!() };
    let mut core: Vec<Vec<usize>> =
        search.problem.found.iter().map(|teams| teams.iter().map(|team| team.index()).collect()).collect();
    core.sort();
    core
}

fn core_by_enumeration(market: &TeamMarket) -> Vec<Vec<usize>> {
    let mut partitions: Vec<Vec<TeamId>> = vec![Vec::new()];
    for team in market.team_ids() {
        let is_apart = |other: &TeamId| market[*other].agents().all(|agent| market[team].payoff_of(agent).is_none());
        let joined: Vec<_> = partitions
            .iter()
            .filter(|teams| teams.iter().all(is_apart))
            .map(|teams| [teams, &[team][..]].concat())
            .collect();
        partitions.extend(joined);
    }
    let epsilon = market.precision.epsilon;
    partitions.retain(|teams| {
        let has =
            |agent| teams.iter().find_map(|&team| market[team].payoff_of(agent)).unwrap_or(market.agents[agent].irp);
        market.agents.ids().all(|agent| has(agent) >= market.agents[agent].irp - epsilon)
            && !market
                .teams
                .iter()
                .any(|team| team.members.iter().all(|&(agent, payoff)| payoff > has(agent) + epsilon))
    });
    let mut core: Vec<Vec<usize>> =
        partitions.iter().map(|teams| teams.iter().map(|team| team.index()).collect()).collect();
    core.sort();
    core
}

#[test]
fn the_search_lists_exactly_the_core() {
    let mut empty = 0;
    for seed in 0..1500 {
        let recipe = Recipe {
            hospitals: Some(seed as usize % 3),
            ..testing::recipe(ScenarioKind::Coalitions, Games::Rankings, 7, seed)
        };
        let mut document = recipe.generate().unwrap();
        document.epsilon = Some(Number::Plain(if seed % 4 == 0 { 1.0 } else { 0.1 }));
        document.doctors[0].irp = Some(Number::Plain((seed % 5) as f64));
        let scenario = testing::load(&document);
        let (run, core) =
            (testing::solve(&scenario), core_by_enumeration(testing::teams(&testing::start(&scenario.market)).market));
        assert_eq!(core_of(&run), core, "{document}");
        assert_eq!(run.status(), Some(if core.is_empty() { Status::NoStableAllocation } else { Status::Stable }));
        empty += usize::from(core.is_empty());
    }
    assert!(empty > 10, "{empty}");
}

#[test]
fn the_papers_examples_have_their_cores() {
    let run = testing::solve(&testing::builtin("segregation"));
    assert_eq!(core_of(&run).len(), 1);
    let team = |name| {
        run.standing()
            .partners(run.market().agents().find(name).unwrap())
            .iter()
            .map(|&a| run.market().agents().name(a))
            .collect::<Vec<_>>()
    };
    assert_eq!([team("north"), team("south")], [["ana", "ben"], ["cleo", "dev"]]);
    assert_eq!(core_of(&testing::solve(&testing::builtin("roommate-teams"))), [[2, 3], [4, 5]]);
    assert_eq!(core_of(&testing::solve(&testing::builtin("hedonic"))), [[0]]);
}

#[test]
fn an_empty_core_shows_as_a_cycle_of_three() {
    let (run, events) = testing::finish(testing::origin(&testing::builtin("empty-core")));
    let cycle = events.iter().find(|event| event.kind().name == "cycle").unwrap();
    assert!(matches!(cycle, AnyEvent::Dynamics(_, super::event::Event::Cycle { lap }) if lap.len() == 3));
    assert_eq!(run.status(), Some(Status::NoStableAllocation));
}

#[test]
fn so_it_does_for_teams_made_by_a_rule() {
    for seed in 0..testing::cases(400) {
        let (hospitals, payoff) =
            [("[]", ""), (r#"[(name: "h", count: 2)]"#, r#"hospital: "integer(0, 3) + size""#)][seed as usize % 2];
        let scenario = testing::parse(&format!(
            r#"Coalitions(seed: {seed}, doctors: [(name: "d", count: 4, traits: {{"rank": "integer(0, 4)"}})], hospitals: {hospitals},
                every_team: (size: (1, 3), doctor: "sum(rank) + integer(-{0}, {0})", {payoff}))"#,
            seed % 5
        ));
        let (run, start) = (testing::solve(&scenario), testing::start(&scenario.market));
        assert_eq!(core_of(&run), core_by_enumeration(testing::teams(&start).market), "{seed}");
    }
}
