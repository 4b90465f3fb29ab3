//! What must not matter to any machine: the unit of the payoffs, and the agents' names.

use super::Status;
use crate::algorithms::Kind as EventKind;
use crate::market::AgentId;
use crate::scenario::document::{Document, GameEntry, Number, PlayEntry, ScenarioKind};
use crate::scenario::generate::Games;
use crate::scenario::{Scenario, builtin};
use crate::testing;

fn scaled(mut document: Document, factor: f64) -> Document {
    document.epsilon.get_or_insert(Number(0.1));
    let agents = document.agents.iter_mut().chain(&mut document.doctors).chain(&mut document.hospitals);
    let mut numbers: Vec<&mut Number> = agents.flat_map(|agent| &mut agent.irp).chain(&mut document.epsilon).collect();
    for (_, game) in &mut document.games.0 {
        match game {
            GameEntry::Fixed(a, b) => numbers.extend([a, b]),
            GameEntry::Menu(options) => numbers.extend(options.0.iter_mut().flat_map(|(_, (a, b))| [a, b])),
            GameEntry::Transfer { base, price } => {
                numbers.extend([base].into_iter().chain(price).flat_map(|(a, b)| [a, b]))
            }
            GameEntry::Matrix(game) => numbers.extend([&mut game.a].into_iter().chain(&mut game.b).flatten().flatten()),
        }
    }
    let plays = document.start.iter_mut().flat_map(|start| &mut start.0);
    numbers.extend(plays.filter_map(|(_, play)| {
        if let PlayEntry::Gives(value) | PlayEntry::Price(value) = play { Some(value) } else { None }
    }));
    numbers.extend(
        document
            .teams
            .iter_mut()
            .flat_map(|team| team.doctors.0.iter_mut().chain(&mut team.hospital))
            .map(|member| &mut member.1),
    );
    numbers.into_iter().for_each(|number| number.0 *= factor);
    document
}

fn outcome(scenario: &Scenario) -> (Option<Status>, Vec<Vec<AgentId>>) {
    let run = testing::solve(scenario);
    (run.status(), scenario.market.agents().ids().map(|agent| run.partners(agent)).collect())
}

#[test]
fn the_unit_of_the_payoffs_changes_no_matching_and_no_verdict() {
    let random = (0..900).zip(testing::CLASSES[2..].iter().cycle()).map(|(seed, &class)| match seed % 9 {
        0 => testing::document(ScenarioKind::Coalitions, Games::Rankings, 7, seed),
        1..=4 => testing::document(ScenarioKind::Roommates, class, 7, seed),
        5 if !matches!(class, Games::Transfer | Games::Mixed) => {
            Document { commitment: Some(false), ..testing::document(ScenarioKind::TwoSided, class, 7, seed) }
        }
        _ => testing::document(ScenarioKind::TwoSided, class, 7, seed),
    });
    // A ranking's payoffs are its ranks, which cannot be scaled.
    let shipped = builtin::ALL.iter().map(|builtin| testing::builtin(builtin.name).document().unwrap());
    let mut failures = Vec::new();
    for document in random.chain(shipped.filter(|document| document.everyone().all(|agent| agent.prefers.is_none()))) {
        let expected = outcome(&testing::load(&document));
        for factor in [1e-6, 0.003, 1.0 / 3.0, 7.7, std::f64::consts::PI * 1e4, 1e9] {
            if outcome(&testing::load(&scaled(document.clone(), factor))) != expected {
                failures.push(format!(
                    "{:?} {:?} {:?} × {factor}",
                    document.kind,
                    document.title,
                    document.games.0.first().map(|game| game.1.to_string())
                ));
            }
        }
    }
    assert_eq!(failures, [""; 0]);
}

#[test]
fn renaming_the_agents_changes_no_step() {
    for (seed, class) in (0..240).zip(testing::CLASSES.iter().cycle()) {
        let text = testing::document(
            [ScenarioKind::TwoSided, ScenarioKind::Roommates][seed as usize / 12 % 2],
            *class,
            9,
            seed,
        )
        .to_string();
        // The new names sort the other way round.
        let renamed = (1..=9).fold(text.clone(), |text, n| {
            ["a", "d", "h"]
                .iter()
                .fold(text, |text, side| text.replace(&format!("\"{side}{n}\""), &format!("\"{} é{side}\"", 10 - n)))
        });
        let [before, after] =
            [text, renamed].map(|text| testing::finish(testing::start(&testing::parse(&text).market)).1);
        assert_eq!(before, after);
    }
}

#[test]
fn every_event_points_at_a_line_of_its_pseudo_code() {
    let mut seen = Vec::new();
    for builtin in builtin::ALL {
        let mut run = testing::start(&testing::builtin(builtin.name).market);
        while let Some(event) = run.step() {
            assert!((1..=crate::explain::pseudo_code(&run).len()).contains(&event.line()));
            seen.extend((!seen.contains(&event.kind())).then_some(event.kind()));
        }
    }
    let unseen: Vec<_> = EventKind::ALL.iter().filter(|kind| !seen.contains(kind)).collect();
    assert_eq!(unseen, [&EventKind::Stuck, &EventKind::Pass], "the course shows every other kind of event");
}
