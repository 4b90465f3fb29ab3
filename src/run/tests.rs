//! What must not matter to any machine: the unit of the payoffs, and the agents' names.

use std::collections::BTreeSet;

use super::scene::Scene;
use super::status::Status;
use super::timeline::{Arrival, Seek, Timeline};
use crate::algorithms::MACHINES;
use crate::market::AgentId;
use crate::scenario::document::{Document, GameEntry, Number, PlayEntry, ScenarioKind};
use crate::scenario::generate::Games;
use crate::scenario::{Scenario, builtin};
use crate::testing;
use crate::view::{Arrangement, Room};
use crate::workbench::Prepared;

fn scaled(mut document: Document, factor: f64) -> Document {
    document.epsilon.get_or_insert(Number::Plain(0.1));
    let agents = document.agents.iter_mut().chain(&mut document.doctors).chain(&mut document.hospitals);
    let mut numbers: Vec<&mut Number> = agents.flat_map(|agent| &mut agent.irp).chain(&mut document.epsilon).collect();
    for (_, game) in &mut document.games.0 {
        match game {
            GameEntry::Fixed(a, b) => numbers.extend([a, b]),
            GameEntry::Menu(options) => numbers.extend(options.0.iter_mut().flat_map(|(_, (a, b))| [a, b])),
            GameEntry::Transfer { base, price } => {
                numbers.extend([base].into_iter().chain(price.as_deref_mut()).flat_map(|(a, b)| [a, b]))
            }
            GameEntry::Formula(_) => panic!("formulas have a test of their own"),
            GameEntry::Matrix(game) => numbers.extend([&mut game.a].into_iter().chain(&mut game.b).flatten().flatten()),
        }
    }
    numbers.extend(document.surplus.iter_mut().flatten().flatten().flatten());
    let plays = document.start.iter_mut().flat_map(|start| &mut start.0);
    numbers.extend(plays.filter_map(|(_, play)| {
        if let PlayEntry::Gives(value) | PlayEntry::Price(value) = play { Some(value) } else { None }
    }));
    numbers.extend(document.teams.iter_mut().flat_map(|team| team.payoffs_mut()).map(|member| &mut member.1));
    numbers.into_iter().for_each(|number| *number = Number::Plain(testing::plain(number) * factor));
    document
}

fn outcome(scenario: &Scenario) -> (Option<Status>, Vec<Vec<AgentId>>) {
    let run = testing::solve(scenario);
    (run.status(), scenario.market.agents().ids().map(|agent| run.standing().partners(agent)).collect())
}

#[test]
fn the_unit_of_the_payoffs_changes_no_matching_and_no_verdict() {
    let random =
        (0..testing::cases(900)).zip(testing::CLASSES[2..].iter().cycle()).map(|(seed, &class)| match seed % 9 {
            0 => testing::document(ScenarioKind::Coalitions, Games::Rankings, 7, seed),
            1..=4 => testing::document(ScenarioKind::Roommates, class, 7, seed),
            5 if !matches!(class, Games::Transfer | Games::Mixed) => {
                Document { commitment: Some(false), ..testing::document(ScenarioKind::TwoSided, class, 7, seed) }
            }
            _ => testing::document(ScenarioKind::TwoSided, class, 7, seed),
        });
    let as_contracts = (0..testing::cases(120)).map(|seed| Document {
        algorithm: Some(["contracts", "cumulative"][seed as usize / 2 % 2].into()),
        ..testing::document(ScenarioKind::TwoSided, [Games::Fixed, Games::Menu][seed as usize % 2], 7, seed)
    });
    let random = random.chain(as_contracts);
    // A ranking's payoffs are its ranks, which cannot be scaled.
    let shipped = builtin::ALL.iter().map(|builtin| testing::builtin(builtin.name).document().unwrap());
    let shipped = shipped.filter(|document| document.every_pair.is_none() && document.every_team.is_none());
    let mut failures = Vec::new();
    for document in random.chain(shipped.filter(|document| document.everyone().all(|agent| agent.prefers.is_none()))) {
        let expected = outcome(&testing::load(&document));
        for factor in [1e-6, 0.003, 1.0 / 3.0, 7.7, std::f64::consts::PI * 1e4, 1e9] {
            if outcome(&testing::load(&scaled(document.clone(), factor))) != expected {
                failures.push(format!(
                    "{:?} {:?} {:?} × {factor}",
                    document.kind,
                    document.title,
                    document.games.0.first().map(|game| &game.1)
                ));
            }
        }
    }
    assert_eq!(failures, [""; 0]);
}

#[test]
fn nor_does_it_with_formulas() {
    let market = |unit: f64| {
        testing::parse(&format!(
            r#"TwoSided(parameters: {{"unit": {unit:e}}}, epsilon: "unit / 2", hospitals: [(name: "h", count: 2, traits: {{"p": "5 + index"}})],
                doctors: [(name: "d", count: 3, traits: {{"c": "uniform(0.3, 1)"}})],
                every_pair: Formula(first: {{"x": (0, 10)}}, second: {{"w": (0, "12 * unit")}},
                    a: "0.7 * w * x - unit * doctor.c * x^2", b: "(unit * hospital.p - w) * x"))"#
        ))
    };
    for unit in [1e-6, 7.7, 1e9] {
        assert_eq!(outcome(&market(unit)), outcome(&market(1.0)), "{unit}");
    }
}

#[test]
fn renaming_the_agents_changes_no_step() {
    let couples = (0..240).zip(testing::CLASSES.iter().cycle()).map(|(seed, &class)| {
        testing::document([ScenarioKind::TwoSided, ScenarioKind::Roommates][seed as usize / 12 % 2], class, 9, seed)
    });
    let contracts = (0..120).map(|seed| Document {
        algorithm: Some(["contracts", "cumulative"][seed as usize / 2 % 2].into()),
        ..testing::document(ScenarioKind::Contracts, [Games::Rankings, Games::Sets][seed as usize % 2], 6, seed)
    });
    let teams = (0..60).map(|seed| testing::document(ScenarioKind::Coalitions, Games::Rankings, 7, seed));
    for text in couples.chain(contracts).chain(teams).map(|document| document.to_string()) {
        // The new names sort the other way round.
        let renamed = (1..=9).fold(text.clone(), |text, n| {
            ["a", "d", "h"]
                .iter()
                .fold(text, |text, side| text.replace(&format!("\"{side}{n}\""), &format!("\"{} é{side}\"", 10 - n)))
        });
        // So do those of the contracts, such as d1h2-1.
        let renamed = (1..=9).fold(renamed, |text, n| text.replace(&format!("\"d{n}h"), &format!("\"{} éc", 10 - n)));
        let [before, after] = [text, renamed].map(|text| testing::finish(testing::origin(&testing::parse(&text))).1);
        assert_eq!(before, after);
    }
}

#[test]
fn the_course_shows_every_kind_of_event_and_every_pane_that_a_layout_names() {
    let mut seen = BTreeSet::new();
    for builtin in builtin::ALL.iter().filter(|builtin| builtin.name != "price-war") {
        let scenario = testing::builtin(builtin.name);
        let mut timeline = Timeline::new(Prepared::new(scenario.clone()).unwrap().origin);
        while timeline.go(Seek::to(timeline.step() + 1)) == Arrival::Found {
            let scene = Scene::new(&scenario, &timeline);
            seen.insert(scene.event.unwrap().kind().name);
            let layouts =
                [scene.arrangement(Room::Small), scene.arrangement(Room::Large), scene.essentials(), scene.givens()];
            for id in layouts.iter().flat_map(Arrangement::slots).flatten() {
                assert!(scene.filled(*id).is_some(), "{}: {id:?}", builtin.name);
            }
        }
    }
    let kinds = MACHINES.iter().flat_map(|machine| machine.events).map(|kind| kind.name);
    assert_eq!(kinds.filter(|kind| !seen.contains(kind)).collect::<Vec<_>>(), ["pass", "stuck", "pass"]);
}
