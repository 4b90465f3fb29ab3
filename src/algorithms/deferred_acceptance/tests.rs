//! Deferred acceptance against the checker, Gale and Shapley, the assignment LP and a worked example.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::event::Event;
use super::machine::Deferred;
use super::offers::offer;
use super::war::iteration_bound;
use crate::algorithms::AnyEvent;
use crate::check::{Audit, CoreAudit};
use crate::game::Side;
use crate::machine::{CoupleStanding, StateMachine};
use crate::market::{Name, Proposers, RenegotiationMode};
use crate::run::Status;
use crate::scenario::document::{AgentEntry, Document, Number, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing::{self, assert_close, payoff};

fn without_renegotiation(games: Games, seed: u64) -> Document {
    Document {
        renegotiation: Some(RenegotiationMode::Off),
        ..testing::document(ScenarioKind::TwoSided, games, 8, seed)
    }
}

#[test]
fn every_result_is_stable_and_within_the_iteration_bound() {
    for (seed, class) in (0..3000).zip(testing::CLASSES.iter().cycle()) {
        let (by, proposers) =
            [(Side::First, Proposers::Doctors), (Side::Second, Proposers::Hospitals)][seed as usize / 1500];
        let mut document = Document { proposers: Some(proposers), ..without_renegotiation(*class, seed) };
        if seed % 5 == 0 && !matches!(class, Games::Transfer | Games::Mixed) {
            document.commitment = Some(false);
        }
        let scenario = testing::load(&document);
        let (run, market) = (testing::solve(&scenario), testing::pairs(&scenario));
        assert_eq!(run.status(), Some(Status::Stable), "{document}");
        let audit = testing::couples(&run).audit();
        assert_eq!(audit.improvable().count(), 0, "{document}");

        let bound = iteration_bound(market, by);
        assert!(run.iterations() as f64 <= bound + 1e-6, "{document}");
        let largest_quota = market.agents.ids().map(|agent| market.agents[agent].quota).max().unwrap();
        assert!(
            CoreAudit::new(&audit).core_epsilon() <= largest_quota as f64 * market.precision.epsilon + 1e-7,
            "{document}"
        );
    }
}

#[test]
fn bars_and_weakest_members_are_those_that_a_scan_finds() {
    for (seed, class) in (0..60).zip(testing::CLASSES.iter().cycle()) {
        let recipe = testing::recipe(ScenarioKind::TwoSided, *class, 2, seed);
        let recipe = Recipe { people: 25, hospitals: Some(3), quota: 6, range: 4, ..recipe };
        let scenario = testing::load(&recipe.generate().unwrap());
        let market = testing::pairs(&scenario);
        let mut machine = Deferred::new(market, Proposers::Doctors);
        while machine.ending().is_none() {
            machine.step(market);
            let book = machine.book();
            let audit = Audit::new(market, book.allocation());
            for agent in market.agents.ids() {
                assert_eq!(book.bar(agent), audit.bar(agent));
                if market.agents.is_hospital(agent) && !book.has_free_seat(market, agent) {
                    let team = book.allocation().couples().filter(|couple| market[couple.pair].hospital() == agent);
                    let at_bar = team.filter(|couple| couple.outcome.payoffs.second() < audit.bar(agent) + 1e-9);
                    assert_eq!(book.weakest(market, agent), at_bar.max_by_key(|couple| couple.pair.index()));
                }
            }
        }
    }
}

#[test]
fn the_lazy_heap_chooses_as_a_full_scan_does() {
    for (seed, class) in (0..300).zip(testing::CLASSES.iter().cycle()) {
        let scenario = testing::load(&without_renegotiation(*class, seed));
        let market = testing::pairs(&scenario);
        let mut machine = Deferred::new(market, [Proposers::Doctors, Proposers::Hospitals][seed as usize / 12 % 2]);
        while machine.ending().is_none() {
            let Event::Propose { by, proposal, .. } = machine.step(market) else { continue };
            let pairs = market
                .pairs_of(market[proposal.pair].agents[by])
                .iter()
                .filter(|&&pair| machine.book().allocation().of_pair(market, pair).is_none());
            let offers: Vec<_> = pairs
                .filter_map(|&pair| offer(market, pair, by, machine.book().bar(market[pair].agents[by.other()])))
                .collect();
            let most = offers.iter().map(|offer| offer.keeps).fold(f64::MIN, f64::max);
            assert_eq!(offers.iter().find(|offer| offer.keeps > most - 1e-9).unwrap().pair, proposal.pair);
        }
    }
}

/// The textbook algorithm on the lists themselves.
fn gale_shapley(document: &Document) -> Vec<(Name, Name)> {
    let list = |agent: &AgentEntry| -> Vec<Name> {
        agent.prefers.iter().flatten().map(|rank| rank.names()[0].clone()).collect()
    };
    let mut untried: Vec<_> = document.doctors.iter().map(|doctor| list(doctor).into_iter()).collect();
    let mut held: Vec<Vec<usize>> = vec![Vec::new(); document.hospitals.len()];
    let mut free: Vec<usize> = (0..untried.len()).collect();
    while let Some(doctor) = free.pop() {
        let Some(choice) = untried[doctor].next() else { continue };
        let index = document.hospitals.iter().position(|hospital| hospital.name == choice).unwrap();
        let (ranking, quota) = (
            list(&document.hospitals[index]),
            document.hospitals[index].quota.as_ref().map_or(1, |q| testing::plain(q) as usize),
        );
        held[index].push(doctor);
        held[index].sort_by_key(|&doctor| ranking.iter().position(|name| *name == document.doctors[doctor].name));
        if held[index].len() > quota {
            free.extend(held[index].pop());
        }
    }
    let teams = held.iter().zip(&document.hospitals);
    teams
        .flat_map(|(team, hospital)| team.iter().map(|&d| (document.doctors[d].name.clone(), hospital.name.clone())))
        .collect()
}

#[test]
fn strict_rankings_give_the_doctor_optimal_matching() {
    for seed in 0..500 {
        let document = testing::document(ScenarioKind::TwoSided, Games::Rankings, 12, seed);
        let run = testing::solve(&testing::load(&document));
        let CoupleStanding { market, allocation, .. } = testing::couples(&run);
        let named = |pair| <(Name, Name)>::from(market[pair].agents.map(|agent| market.agents[agent].name.clone()));
        let mut both = [allocation.couples().map(|couple| named(couple.pair)).collect(), gale_shapley(&document)];
        both.iter_mut().for_each(|matching| matching.sort());
        assert_eq!(both[0], both[1], "{document}");
    }
}

#[test]
fn on_strict_rankings_hospitals_propose_their_way_to_gale_and_shapleys_matching() {
    for seed in 0..300 {
        let document = testing::document(ScenarioKind::TwoSided, Games::Rankings, 12, seed);
        let [own, theirs] = ["deferred-acceptance", "gale-shapley"].map(|name| {
            let document =
                Document { algorithm: Some(name.into()), proposers: Some(Proposers::Hospitals), ..document.clone() };
            testing::solve(&testing::load(&document)).standing().payoffs()
        });
        assert_eq!(own, theirs, "{document}");
    }
}

#[test]
fn transfers_come_within_epsilon_a_seat_of_the_assignment_optimum() {
    for seed in 0..300 {
        let scenario = testing::load(&without_renegotiation(Games::Transfer, seed));
        let (run, market) = (testing::solve(&scenario), testing::pairs(&scenario));
        let surplus = |pair| {
            market[pair].game.surplus().unwrap()
                - market[pair].agents.iter().map(|&agent| market.agents[agent].irp).sum::<f64>()
        };
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let shares: Vec<_> = market.pair_ids().map(|pair| problem.add_var(surplus(pair), (0.0, 1.0))).collect();
        for agent in market.agents.ids().filter(|&agent| !market.pairs_of(agent).is_empty()) {
            let terms = market.pairs_of(agent).iter().map(|&pair| (shares[pair], 1.0));
            problem.add_constraint(terms, ComparisonOp::Le, market.agents[agent].quota as f64);
        }
        let optimum = problem.solve().unwrap().into_solution().unwrap().objective();
        let reached: f64 = testing::couples(&run).allocation.couples().map(|couple| surplus(couple.pair)).sum();
        let seats: usize = market.agents.hospitals().map(|hospital| market.agents[hospital].quota).sum();
        assert!(reached <= optimum + 1e-6 && reached >= optimum - seats as f64 * market.precision.epsilon - 1e-6);
    }
}

#[test]
fn the_first_competition_has_its_worked_numbers() {
    let (run, events) = testing::finish(testing::origin(&testing::builtin("first-competition")));
    let event = |step: usize| match &events[step - 1] {
        AnyEvent::Deferred(_, event) => event,
        other => panic!("{other:?}"),
    };
    assert!(matches!(event(3), Event::Accept { couple, .. } if couple.outcome.payoffs.0 == [11.5, 0.5]));
    assert!(matches!(event(7), Event::Reserve { reservations, .. } if reservations.map(|r| r.payoff) == [6.5, 5.5]));
    assert!(matches!(event(8), Event::Bid { bids: [3.5, 6.5], .. }));
    assert!(
        matches!(event(9), Event::Settle { couple, is_upset: false, .. } if couple.outcome.payoffs.0 == [8.5, 3.5])
    );
    assert_eq!(run.iterations(), 12);
    assert_eq!(["ana", "north", "ben", "south", "cleo"].map(|name| payoff(&run, name)), [5.0, 7.0, 3.0, 4.0, 0.0]);
}

#[test]
fn untidy_rankings_are_ordinary_input() {
    let scenario = testing::builtin("untidy-rankings");
    let run = testing::solve(&scenario);
    let CoupleStanding { market, allocation, .. } = testing::couples(&run);
    let couples: Vec<_> =
        allocation.couples().map(|couple| market[couple.pair].agents.map(|a| market.agents.name(a))).collect();
    assert_eq!((run.status(), couples, scenario.warnings.len()), (Some(Status::Stable), vec![["ana", "south"]], 4));
}

#[test]
fn a_winner_owes_the_bar_plus_epsilon_when_the_loser_bid_less() {
    let mut document = testing::builtin("price-war").document().unwrap();
    document.epsilon = Some(Number::Plain(10.0));
    let (run, events) = testing::finish(testing::start(&testing::load(&document).market));
    assert_eq!(run.status(), Some(Status::Stable));
    for event in events {
        if let AnyEvent::Deferred(_, Event::Settle { couple, losing_bid, price, .. }) = event {
            assert!(price >= losing_bid);
            assert_close(couple.outcome.payoffs.second(), price);
        }
    }
    let scenario = testing::parse(
        r#"TwoSided(epsilon: 1, doctors: [(name: "a", irp: 8.5), (name: "b")], hospitals: [(name: "h")], renegotiation: Off,
            games: {("a", "h"): Transfer(base: (0, 10)), ("b", "h"): Transfer(base: (0, 10))})"#,
    );
    assert_close(payoff(&testing::solve(&scenario), "h"), 2.0);
}
