//! Renegotiation against the checker, the median rule and worked examples.

use super::event::Event;
use crate::algorithms::AnyEvent;
use crate::check::Audit;
use crate::game::{Deal, Form, Method, Outcome, Play, Side};
use crate::machine::CoupleStanding;
use crate::market::{Couple, RenegotiationMode};
use crate::number::Dice;
use crate::run::{Run, Status};
use crate::scenario::document::{Document, Number, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing::{self, assert_close, payoff};

fn own(events: Vec<AnyEvent>) -> impl Iterator<Item = Event> {
    events
        .into_iter()
        .filter_map(|event| if let AnyEvent::Renegotiation(_, event) = event { Some(event) } else { None })
}

#[test]
fn moving_in_turn_keeps_stability_and_ends_renegotiation_proof() {
    let mut moves = 0;
    for (seed, class) in (0..2000).zip(testing::CLASSES[4..].iter().cycle()) {
        let document = testing::document(ScenarioKind::TwoSided, *class, 6, seed);
        let mut run = testing::start(&testing::load(&document).market);
        while let Some(event) = run.step() {
            if event.kind().name == "move" {
                assert!(testing::couples(&run).audit().is_stable(), "step {} of {document}", run.steps());
                moves += 1;
            }
        }
        if *class == Games::General && run.status() == Some(Status::NoEquilibrium) {
            continue;
        }
        assert_eq!(run.status(), Some(Status::Stable), "{document}");
        assert!(testing::couples(&run).audit().is_renegotiation_proof(), "{document}");
    }
    assert!(moves > 2000, "{moves}");
}

#[test]
fn an_outsider_is_no_threat_while_a_seat_is_free() {
    let run = testing::solve(&testing::parse(
        r#"TwoSided(doctors: [(name: "ana"), (name: "ben")], hospitals: [(name: "north", quota: 2)],
        games: {("ana", "north"): Bimatrix(a: [[1], [1001]], b: [[1], [-9]]), ("ben", "north"): Fixed(5, 0.09)})"#,
    ));
    assert_eq!((run.status(), testing::couples(&run).audit().objections().next()), (Some(Status::Stable), None));
    assert_close(payoff(&run, "ana"), 111.0);
}

/// Definition 12: every deviation that gains more than ε leaves an allocation that is not stable.
/// Each side has two actions, so a fine grid of its mixes stands for all its deviations.
fn is_proof_by_definition(audit: &Audit<'_>, margin: f64) -> bool {
    let market = audit.market;
    let plays = |couple: &Couple, side: Side| -> Vec<Play> {
        let grid = (0..=400).map(|step| f64::from(step) / 400.0);
        let game = &market[couple.pair].game;
        match (game.deal(&couple.outcome.play), game.form()) {
            (Deal::Mixes(mixes), Form::Cells(game)) => grid
                .map(|p| game.mixed(side.arrange(vec![p, 1.0 - p], mixes[side.other()].chances.to_vec())).play)
                .collect(),
            (Deal::Price { price, .. }, Form::Prices(game)) if side == Side::Second => {
                grid.map(|cut| Play::price((price - 2.0 * cut).max(game.lowest))).collect()
            }
            _ => Vec::new(),
        }
    };
    let survives = |couple: &Couple, side: Side, play: Play| {
        let payoffs = market[couple.pair].game.payoffs(&play).unwrap();
        payoffs[side] > couple.outcome.payoffs[side] + market.precision.epsilon + margin && {
            let mut after = audit.allocation.clone();
            after.set(market, Couple { pair: couple.pair, outcome: Outcome { payoffs, play } });
            Audit::new(market, &after).is_stable()
        }
    };
    let is_tempted = |couple: &Couple| {
        Side::BOTH.into_iter().any(|side| plays(couple, side).into_iter().any(|play| survives(couple, side, play)))
    };
    audit.is_stable() && !audit.allocation.couples().any(is_tempted)
}

#[test]
fn renegotiation_proof_means_what_definition_12_says() {
    let classes = [Games::Transfer, Games::Bounded, Games::ZeroSum, Games::Potential, Games::General];
    let mut seen = [0; 3];
    for (seed, &games) in (0..testing::cases(500)).zip(classes.iter().cycle()) {
        let kind = if seed % 4 == 0 { ScenarioKind::Roommates } else { ScenarioKind::TwoSided };
        let recipe =
            Recipe { actions: 2, range: 10, quota: 1 + seed as u32 % 3, ..testing::recipe(kind, games, 4, seed) };
        let mut run = testing::start(&testing::load(&recipe.generate().unwrap()).market);
        while let Some(event) = run.step() {
            if matches!(event.kind().name, "done" | "round" | "end_round") || run.steps() == 1 {
                let audit = testing::couples(&run).audit();
                // The grid can fall a little short of the best deviation.
                let is_proof = audit.is_renegotiation_proof();
                assert_eq!(is_proof, is_proof_by_definition(&audit, if is_proof { 1e-6 } else { -0.06 }), "{recipe:?}");
                seen[usize::from(audit.is_stable()) + usize::from(is_proof)] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count as u64 > testing::cases(200)), "{seen:?}");
}

#[test]
fn a_large_hospital_has_the_floor_that_the_checker_finds() {
    let mut floors_seen = 0;
    for seed in 0..4 {
        let recipe = Recipe {
            people: 75,
            hospitals: Some(2),
            quota: 33,
            range: 4,
            ..testing::recipe(ScenarioKind::TwoSided, Games::Bounded, 9, seed)
        };
        let mut run = testing::start(&testing::load(&recipe.generate().unwrap()).market);
        while let Some(event) = run.step() {
            if let AnyEvent::Renegotiation(market, Event::Floors { pair, floors }) = event {
                let expected = testing::couples(&run).audit().floors();
                Side::BOTH.into_iter().for_each(|side| assert_close(floors[side], expected[market[pair].agents[side]]));
                floors_seen += 1;
            }
        }
    }
    assert!(floors_seen > 400);
}

/// One to three doctors, whose 3×3 games give the two sides about 10 in all.
fn nearly_opposed(seed: u64) -> String {
    let mut dice = Dice::new(seed);
    let [doctors, hospitals] = [(); 2].map(|()| 1 + dice.index(3));
    let agents =
        |side: &str, count| (0..count).map(|number| format!("(name: \"{side}{number}\"),")).collect::<String>();
    let game = |number: usize| {
        let a = [(); 3].map(|()| [(); 3].map(|()| dice.between(-5, 15)));
        let b = a.map(|row| row.map(|a| 10 - a + dice.between(-3, 3)));
        format!("(\"d{}\", \"h{}\"): Bimatrix(a: {a:?}, b: {b:?}),", number / hospitals, number % hospitals)
    };
    let games: String = (0..doctors * hospitals).map(game).collect();
    format!(
        "TwoSided(doctors: [{}], hospitals: [{}], games: {{{games}}})",
        agents("d", doctors),
        agents("h", hospitals)
    )
}

#[test]
fn nearly_opposed_games_settle() {
    let mut searches = 0;
    for text in (0..testing::cases(600)).map(nearly_opposed) {
        let (run, events) = testing::finish(testing::start(&testing::parse(&text).market));
        assert!(
            run.status() == Some(Status::Stable) && testing::couples(&run).audit().is_renegotiation_proof(),
            "{text}"
        );
        searches += own(events).filter(|event| matches!(event, Event::Move { method: Method::Grid, .. })).count();
    }
    assert!(searches as u64 > testing::cases(20), "{searches}");
}

#[test]
fn an_equilibrium_on_a_floor_is_found() {
    let run = testing::solve(&testing::parse(
        r#"TwoSided(doctors: [(name: "ana")], hospitals: [(name: "north")], games: {("ana", "north"):
        Bimatrix(a: [[-1, 9, 13], [3, 12, -5], [15, 12, 9]], b: [[9, 2, -2], [10, 0, 14], [-4, -3, 0]])})"#,
    ));
    assert!(run.status() == Some(Status::Stable) && testing::couples(&run).audit().is_renegotiation_proof());
}

#[test]
fn a_stuck_couple_does_not_keep_the_others_from_settling() {
    let (run, events) = changed("no-equilibrium", |document| {
        let other = r#"TwoSided(doctors: [(name: "zed")], hospitals: [(name: "west")], games: {("zed", "west"): Transfer(base: (0, 5))})"#;
        let other = testing::parse(other).document().unwrap();
        document.doctors.extend(other.doctors);
        document.hospitals.extend(other.hospitals);
        document.games.0.extend(other.games.0);
    });
    assert_eq!(run.status(), Some(Status::NoEquilibrium));
    assert_close(payoff(&run, "zed"), -0.01);
    assert!(matches!(own(events).last(), Some(Event::EndRound { round: 2, stuck, .. }) if stuck.len() == 1));
}

#[test]
fn a_zero_sum_couple_moves_to_the_median_of_its_floors_and_the_value() {
    let mut kinds = [0; 2];
    for seed in 0..400 {
        let scenario = testing::load(&testing::document(ScenarioKind::TwoSided, Games::ZeroSum, 6, seed));
        let mut limits = [0.0; 2];
        for event in own(testing::finish(testing::start(&scenario.market)).1) {
            match event {
                Event::Floors { floors, .. } => limits = [floors.first(), -floors.second()],
                Event::Move { couple, method, .. } => {
                    let value = testing::pairs(&scenario)[couple.pair].game.guarantees().unwrap().levels().first();
                    let mut three = [limits[0], value, limits[1]];
                    three.sort_by(f64::total_cmp);
                    assert_close(couple.outcome.payoffs.first(), three[1]);
                    kinds[usize::from(method == Method::SaddlePoint)] += 1;
                }
                _ => {}
            }
        }
    }
    assert!(kinds.iter().all(|&count| count > 50), "{kinds:?}");
}

#[test]
fn without_commitment_results_are_equilibria_and_nothing_is_renegotiated() {
    for (seed, class) in (0..300).zip(testing::CLASSES[5..11].iter().cycle()) {
        let document =
            Document { commitment: Some(false), ..testing::document(ScenarioKind::TwoSided, *class, 5, seed) };
        let run = testing::solve(&testing::load(&document));
        assert_eq!((run.phase(), run.status()), ("deferred_acceptance", Some(Status::Stable)));
        assert_eq!(testing::couples(&run).audit().objections().next(), None, "{document}");
    }
}

fn changed(name: &str, change: impl FnOnce(&mut Document)) -> (Run, Vec<AnyEvent>) {
    let mut document = testing::builtin(name).document().unwrap();
    change(&mut document);
    testing::finish(testing::start(&testing::load(&document).market))
}

#[test]
fn the_auction_goes_from_first_price_to_second_price() {
    for (mode, price) in [(RenegotiationMode::Off, 9.9), (RenegotiationMode::InTurn, 1.8)] {
        let (run, _) = changed("auction", |document| document.renegotiation = Some(mode));
        let CoupleStanding { market, allocation, .. } = testing::couples(&run);
        let buyers: Vec<&str> =
            allocation.couples().map(|couple| market.agents.name(market[couple.pair].second())).collect();
        assert_eq!(buyers, ["alpha", "alpha", "beta", "beta"]);
        assert!(
            allocation
                .couples()
                .all(|couple| matches!(market[couple.pair].game.deal(&couple.outcome.play), Deal::Price { price: paid, .. } if (paid - price).abs() < 1e-9))
        );
    }
}

#[test]
fn moving_together_cycles_where_moving_in_turn_ends() {
    let mut run = testing::origin(&testing::builtin("together-cycles"));
    let mut rounds = Vec::new();
    while let Some(event) = run.step() {
        if matches!(event.kind().name, "end_round" | "cycle") {
            rounds.push((
                ["ana", "south"].map(|name| (payoff(&run, name) * 1e6).round() / 1e6),
                testing::couples(&run).audit().is_stable(),
            ));
        }
    }
    assert_eq!(rounds, [([-5.0, -5.0], false), ([4.8, 4.8], true), ([-5.0, -5.0], false)]);
    assert_eq!(run.status(), Some(Status::Cycle));

    let (run, _) = changed("together-cycles", |document| document.renegotiation = Some(RenegotiationMode::InTurn));
    assert_eq!(run.status(), Some(Status::Stable));
    assert_close(payoff(&run, "ana"), -5.0);
    assert_close(payoff(&run, "south"), 4.8);
}

#[test]
fn a_missing_equilibrium_shows_its_loop_and_a_larger_epsilon_finds_one() {
    let (run, events) = changed("no-equilibrium", |_| {});
    assert_eq!(run.status(), Some(Status::NoEquilibrium));
    assert!(matches!(own(events).last(), Some(Event::NoEquilibrium { chase, .. }) if chase.len() == 6));
    let (run, _) = changed("no-equilibrium", |document| document.epsilon = Some(Number::Plain(0.1)));
    assert_eq!(run.status(), Some(Status::Stable));
}

#[test]
fn the_dilemma_ends_in_defection_unless_it_is_repeated() {
    for (name, each) in [("prisoners-dilemma", 0.0), ("repeated-dilemma", 1.0)] {
        let run = testing::solve(&testing::builtin(name));
        let audit = testing::couples(&run).audit();
        assert_eq!((run.status(), run.standing().payoffs()), (Some(Status::Stable), vec![each; 2]));
        assert_eq!((audit.improvable().count(), audit.objections().count()), (1, 0));
    }
}

#[test]
fn a_repeated_game_meets_the_punishment_level_unless_a_floor_forbids_it() {
    let run = testing::solve(&testing::builtin("repeated-threats"));
    for (name, expected) in [("ben", 8.0 / 3.0), ("south", 0.0), ("ana", 2.8), ("north", -0.4)] {
        assert_close(payoff(&run, name), expected);
    }
}

#[test]
fn an_unstable_start_is_reported_and_left_alone() {
    let run = testing::solve(&testing::builtin("unstable-start"));
    assert_eq!((run.status(), run.steps(), payoff(&run, "ana")), (Some(Status::Unstable), 1, 6.0));
}

#[test]
fn an_equilibrium_that_best_responses_circle_round_is_found() {
    let run = testing::solve(&testing::parse(
        r#"TwoSided(epsilon: 0.01, doctors: [(name: "d", irp: 1)], hospitals: [(name: "h", irp: -1)],
            games: {("d", "h"): Bimatrix(a: [[0, 0, 3], [3, -1, 3]], b: [[2, 0, 0], [0, 3, 2]])})"#,
    ));
    assert_eq!((run.status(), testing::couples(&run).audit().objections().next()), (Some(Status::Stable), None));
}

#[test]
fn only_a_round_in_which_nobody_moves_is_idle() {
    let mut run = testing::origin(&testing::builtin("outside-offer"));
    let mut idle = Vec::new();
    while run.step().is_some() {
        idle.extend(Some((run.steps(), run.stage().idle_steps())).filter(|idle| idle.1 > 0));
    }
    assert_eq!((idle, run.steps()), (vec![(9, 5)], 14));
}
