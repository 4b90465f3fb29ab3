//! Renegotiation against the checker, the median rule and worked examples.

use super::event::Event;
use crate::algorithms::AnyEvent;
use crate::check::Objection;
use crate::game::{Demand, Method, Play};
use crate::machine::CoupleStanding;
use crate::market::RenegotiationMode;
use crate::run::{Run, Status};
use crate::scenario::document::{Document, Number, ScenarioKind};
use crate::scenario::generate::Games;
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
                assert!(run.standing().is_stable(), "step {} of {document}", run.steps());
                moves += 1;
            }
        }
        if *class == Games::General && run.status() == Some(Status::NoEquilibrium) {
            continue;
        }
        assert_eq!(run.status(), Some(Status::Stable), "{document}");
        assert!(
            testing::couples(&run).audit().objections().all(|objection| is_free_seat_deadlock(&run, &objection)),
            "{document}"
        );
    }
    assert!(moves > 2000, "{moves}");
}

/// A hospital with a free seat has its `irp` as its bar, even if a doctor gives it a little less.
/// An outsider can then lift its floor above that share without blocking, and if the doctor is at
/// her own floor, no play meets both.
fn is_free_seat_deadlock(run: &Run, objection: &Objection) -> bool {
    let audit = testing::couples(run).audit();
    let (market, hospital) = (audit.market, &audit.market.agents[objection.agent]);
    let doctors_floor = Demand::AtLeast(audit.floors()[market[objection.pair].first()]);
    objection.deviation.is_none()
        && audit.allocation.of_agent(market, objection.agent).count() < hospital.quota
        && objection.payoff < hospital.irp
        && market.most(objection.pair, objection.agent, doctors_floor).unwrap() < objection.floor
}

#[test]
fn a_free_seat_can_leave_a_stable_couple_with_no_play_that_meets_both_floors() {
    let run = testing::solve(&testing::parse(
        r#"TwoSided(epsilon: 1, doctors: [(name: "ana", irp: 12), (name: "ben")], hospitals: [(name: "north", quota: 2)],
            games: {("ana", "north"): Transfer(base: (0, 10)), ("ben", "north"): Fixed(5, 1)},
            start: {("ana", "north"): Price(11)})"#,
    ));
    let objection = testing::couples(&run).audit().objections().next().unwrap();
    assert_eq!((run.status(), objection.payoff, objection.floor), (Some(Status::Stable), -1.0, 0.0));
    assert!(is_free_seat_deadlock(&run, &objection));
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
                    let value =
                        testing::pairs(&scenario)[couple.pair].game.as_matrix().unwrap().punishment_levels().first();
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
                .all(|couple| matches!(couple.outcome.play, Play::Price(paid) if (paid - price).abs() < 1e-9))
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
                run.standing().is_stable(),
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
    let (run, _) = changed("no-equilibrium", |document| document.epsilon = Some(Number(0.1)));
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
