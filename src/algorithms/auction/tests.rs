//! The auction against the assignment LP, Gale and Shapley, and the checker.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::event::Event;
use crate::algorithms::AnyEvent;
use crate::market::{AgentId, PairMarket, RenegotiationMode};
use crate::run::{Run, Status};
use crate::scenario::document::{Document, GameEntry, Number, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing::{self, assert_close, payoff};

fn by_auction(document: Document) -> Document {
    Document { algorithm: Some("auction".into()), renegotiation: Some(RenegotiationMode::Off), ..document }
}

fn market(games: Games, most: usize, seed: u64) -> Document {
    by_auction(testing::document(ScenarioKind::TwoSided, games, most, seed))
}

fn solve(document: &Document) -> Run {
    let run = testing::solve(&testing::load(document));
    assert_eq!(run.status(), Some(Status::Stable), "{document}");
    run
}

fn best_surplus(market: &PairMarket, without: Option<AgentId>) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let shares: Vec<_> = market
        .pairs
        .iter()
        .map(|pair| {
            let irps: f64 = pair.agents.iter().map(|&agent| market.agents[agent].irp).sum();
            problem.add_var(pair.game.surplus().unwrap() - irps, (0.0, f64::from(Some(pair.doctor()) != without)))
        })
        .collect();
    for agent in market.agents.ids().filter(|&agent| !market.pairs_of(agent).is_empty()) {
        let terms = market.pairs_of(agent).iter().map(|&pair| (shares[pair], 1.0));
        problem.add_constraint(terms, ComparisonOp::Le, market.agents[agent].quota as f64);
    }
    problem.solve().unwrap().into_solution().unwrap().objective()
}

#[test]
fn on_transfers_each_doctor_gets_what_she_adds_to_the_surplus() {
    for seed in 0..300 {
        let mut document = market(Games::Transfer, if seed % 10 == 0 { 40 } else { 9 }, seed);
        for (place, (_, game)) in document.games.0.iter_mut().enumerate().filter(|_| seed % 3 == 0) {
            let GameEntry::Transfer { base, .. } = game else { panic!() };
            base.0 = Number::Plain((place % 7) as f64 / 10.0);
        }
        if seed % 7 == 0 {
            // The largest whole numbers that are worked in 16 bits.
            let stretched = |number: &mut Number| {
                *number = Number::Plain((testing::plain(number).round() * 400.0 - 4000.0).clamp(-4000.0, 4000.0))
            };
            document
                .doctors
                .iter_mut()
                .chain(&mut document.hospitals)
                .flat_map(|agent| &mut agent.irp)
                .for_each(stretched);
            for (_, game) in &mut document.games.0 {
                let GameEntry::Transfer { base, .. } = game else { panic!() };
                stretched(&mut base.1);
            }
        }
        let scenario = testing::load(&document);
        let (market, (run, events)) = (testing::pairs(&scenario), testing::finish(testing::origin(&scenario)));
        let Some(AnyEvent::Auction(_, Event::Done { totals: Some(totals), .. })) = events.last() else { panic!() };
        let best = best_surplus(market, None);
        assert_close(totals.surplus, best);
        assert_close(totals.doctors + totals.seats, best);
        assert_close(testing::couples(&run).audit().least_epsilon(), 0.0);

        // A range that never binds sends the same market through the exact rationals.
        for (_, game) in &mut document.games.0 {
            let GameEntry::Transfer { price, .. } = game else { panic!() };
            *price = Some(Box::new((Number::Plain(-20_000.0), Number::Plain(20_000.0))));
        }
        let bounded = solve(&document);
        for doctor in market.agents.doctors().take(9) {
            let highest = market.agents[doctor].irp + best - best_surplus(market, Some(doctor));
            [&run, &bounded].into_iter().for_each(|run| assert_close(run.standing().payoff(doctor), highest));
        }
    }
}

#[test]
fn every_kind_of_game_ends_stable_in_steps_that_do_not_grow_as_epsilon_shrinks() {
    let mut passes = 0;
    for (seed, &class) in (0..testing::cases(1200)).zip(testing::CLASSES.iter().cycle()) {
        let mut document = market(class, 9, seed);
        if seed % 5 == 0 && !matches!(class, Games::Transfer | Games::Mixed) {
            document.commitment = Some(false);
        }
        let coarse = solve(&document);
        let fine = Document { epsilon: Some(Number::Plain(1e-4)), ..document.clone() };
        let (run, events) = testing::finish(testing::origin(&testing::load(&fine)));
        assert_eq!(run.status(), Some(Status::Stable), "{fine}");
        let is_curved = coarse.market().pairs().iter().any(|pair| pair.game.is_curved());
        assert!(is_curved || run.steps() == coarse.steps(), "{fine}");
        passes += events.iter().filter(|event| event.kind().name == "pass").count();
        let renegotiated = testing::solve(&testing::load(&Document { renegotiation: None, ..document }));
        assert!(renegotiated.status() == Some(Status::Stable) || class == Games::General, "seed {seed}");
    }
    assert!(passes as u64 > testing::cases(5), "{passes}");
}

#[test]
fn strict_rankings_give_the_doctors_best_matching() {
    for seed in 0..300 {
        let document = market(Games::Rankings, 12, seed);
        let textbook = Document { algorithm: Some("gale-shapley".into()), ..document.clone() };
        assert_eq!(solve(&document).standing().payoffs(), solve(&textbook).standing().payoffs(), "{document}");
    }
}

#[test]
fn salaries_in_cents_are_settled_at_once() {
    let run = testing::solve(&testing::builtin("price-war-cured"));
    assert_eq!(["ana", "ben", "cleo", "north"].map(|name| payoff(&run, name)), [0.0, 0.0, 0.0, 100.0]);
    let cents = testing::parse(
        r#"TwoSided(algorithm: "auction", renegotiation: Off, hospitals: [(name: "north"), (name: "south")],
        doctors: [(name: "ana"), (name: "ben"), (name: "cleo"), (name: "dev")],
        surplus: [[None, 11000000], [None, 7500000], [12000000, None], [9000000, 12000000]])"#,
    );
    let run = testing::solve(&cents);
    assert_eq!(["ana", "ben", "cleo", "dev"].map(|name| payoff(&run, name)), [0.0, 0.0, 4e6, 1e6]);
    assert!(run.steps() < 30);
}

#[test]
fn a_surplus_table_is_the_same_market_as_its_games() {
    for seed in 0..60 {
        let recipe = Recipe { people: 30, ..testing::recipe(ScenarioKind::TwoSided, Games::Transfer, 9, seed) };
        let [mut games, mut table] = [by_auction(recipe.generate().unwrap()), recipe.generate_surplus().unwrap()];
        for change in ["irp d1 1", "without d2", "payoff d3 h1 1 40", "without h1"] {
            [&mut games, &mut table].into_iter().for_each(|document| document.apply(&change.parse().unwrap()).unwrap());
            assert_eq!(solve(&games).standing().payoffs(), solve(&table).standing().payoffs());
        }
    }
}
