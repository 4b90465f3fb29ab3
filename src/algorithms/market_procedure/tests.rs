//! Roommates against brute force: every matching, with a linear program for the payoffs.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::event::Event;
use super::machine::Aspirations;
use super::tilt::Curves;
use crate::change::Settings;
use crate::game::{Form, Game, Payoffs};
use crate::machine::{Ending, Proof, StateMachine};
use crate::market::{AgentId, Market, PairId, PairMarket, RenegotiationMode};
use crate::number::Rational;
use crate::run::{Run, Status};
use crate::scenario::document::{Document, Number, ScenarioKind};
use crate::scenario::generate::Games;
use crate::testing::{self, assert_close, payoff};
use crate::view::kinds::pairing;

/// A bound `a·x + b·y ≤ c` on what a pair can reach or settle for.
type Facet = [f64; 3];

/// The facets of each convex part of the game, worked out from its numbers alone.
fn parts(game: &Game) -> Vec<Vec<Facet>> {
    let hull = |points: Vec<Payoffs>| {
        let slanted =
            points.iter().flat_map(|p| points.iter().map(move |q| [q.second() - p.second(), p.first() - q.first()]));
        let normals =
            [[1.0, 0.0], [0.0, 1.0]].into_iter().chain(slanted.filter(|normal| normal[0] > 0.0 && normal[1] > 0.0));
        let mut facets: Vec<Facet> = Vec::new();
        for [a, b] in normals.map(|[a, b]| [a / (a + b), b / (a + b)]) {
            let heights = || points.iter().map(|point| a * point.first() + b * point.second());
            let top = heights().fold(f64::MIN, f64::max);
            let is_edge = a * b == 0.0 || heights().filter(|height| top - height < 1e-9).count() > 1;
            if is_edge && facets.iter().all(|facet| (facet[0] - a).abs() > 1e-9) {
                facets.push([a, b, top]);
            }
        }
        facets
    };
    match game.form() {
        Form::Nothing(payoffs) => vec![hull(vec![payoffs])],
        Form::Options(options) => options.iter().map(|option| hull(vec![option.1])).collect(),
        Form::Prices(game) => {
            vec![hull(vec![game.payoffs_at(game.lowest.max(-1e3)), game.payoffs_at(game.highest.min(1e3))])]
        }
        Form::Formulas(_) => panic!("formulas have no facets"),
        Form::Cells(game) => vec![hull(game.cells().map(|cell| game.cell(cell)).collect())],
    }
}

/// Whether some payoffs meet `rules`, and leave no pair strictly inside what it could reach.
fn can_be_unblocked(market: &PairMarket, singles: &[AgentId], rules: &mut Vec<(PairId, Facet, ComparisonOp)>) -> bool {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let bounds =
        |agent| (market.agents[agent].irp, if singles.contains(&agent) { market.agents[agent].irp } else { 1e4 });
    let payoffs: Vec<_> = market.agents.ids().map(|agent| problem.add_var(1.0, bounds(agent))).collect();
    for &(pair, [a, b, c], comparison) in rules.iter() {
        let [first, second] = market[pair].agents;
        problem.add_constraint(
            [(payoffs[first], a), (payoffs[second], b)].into_iter().filter(|term| term.1 != 0.0),
            comparison,
            c,
        );
    }
    let Some(solution) = problem.solve().ok().and_then(|outcome| outcome.into_solution().ok()) else { return false };
    let blocker = market.pair_ids().find_map(|pair| {
        let [x, y] = market[pair].agents.map(|agent| solution.var_value(payoffs[agent]));
        parts(&market[pair].game)
            .into_iter()
            .find(|facets| facets.iter().all(|[a, b, c]| a * x + b * y < c - 1e-6))
            .map(|facets| (pair, facets))
    });
    let Some((pair, facets)) = blocker else { return true };
    facets.into_iter().any(|facet| {
        rules.push((pair, facet, ComparisonOp::Ge));
        let holds = can_be_unblocked(market, singles, rules);
        rules.pop();
        holds
    })
}

fn has_stable_allocation(
    market: &PairMarket,
    free: &[AgentId],
    singles: &[AgentId],
    rules: &[(PairId, Facet, ComparisonOp)],
) -> bool {
    let Some((&agent, rest)) = free.split_first() else {
        return can_be_unblocked(market, singles, &mut rules.to_vec());
    };
    let with = |&partner: &AgentId| {
        let Some(pair) = market.pair_between(agent, partner) else { return false };
        let rest: Vec<AgentId> = rest.iter().copied().filter(|&other| other != partner).collect();
        parts(&market[pair].game).into_iter().any(|facets| {
            let reach: Vec<_> = facets.into_iter().map(|facet| (pair, facet, ComparisonOp::Le)).collect();
            has_stable_allocation(market, &rest, singles, &[rules, &reach].concat())
        })
    };
    rest.iter().any(with) || has_stable_allocation(market, rest, &[singles, &[agent]].concat(), rules)
}

fn run_with(market: &Market, algorithm: &'static str) -> Run {
    testing::finish(
        Run::new(market, Settings { algorithm: Some(algorithm.into()), max_steps: 100_000, ..Settings::default() })
            .unwrap(),
    )
    .0
}

#[test]
fn verdicts_agree_with_brute_force() {
    let classes = [
        Games::Transfer,
        Games::Bounded,
        Games::Repeated,
        Games::Rankings,
        Games::Ties,
        Games::Menu,
        Games::ZeroSum,
        Games::Fixed,
    ];
    let mut verdicts = std::collections::BTreeMap::new();
    for (seed, class) in (0..testing::cases(4000)).zip(classes.iter().cycle()) {
        // So small an ε that, with whole-number payoffs, ε-stable means exactly stable.
        let document = testing::document(ScenarioKind::Roommates, *class, 7, seed);
        let document =
            Document { epsilon: Some(Number::Plain(1e-3)), renegotiation: Some(RenegotiationMode::Off), ..document };
        let scenario = testing::load(&document);
        let market = testing::pairs(&scenario);
        let exists = has_stable_allocation(market, &market.agents.ids().collect::<Vec<_>>(), &[], &[]);
        for algorithm in ["market", "search", "sat"] {
            let run = run_with(&scenario.market, algorithm);
            assert_eq!(
                run.status(),
                Some(if exists { Status::Stable } else { Status::NoStableAllocation }),
                "{algorithm:?} {document}"
            );
            *verdicts.entry((algorithm == "market", run.phase(), exists)).or_insert(0) += 1;
        }
    }
    // Each way to a verdict is exercised: the procedure's own, Tan's, and the search's both ways.
    for way in [
        ("market_procedure", true),
        ("market_procedure", false),
        ("irving", false),
        ("search", true),
        ("search", false),
    ] {
        assert!(verdicts[&(true, way.0, way.1)] as u64 >= testing::cases(20), "{verdicts:?}");
    }
}

#[test]
fn every_class_ends_in_a_verdict_and_stable_ones_survive_renegotiation() {
    for (seed, class) in (0..testing::cases(1200)).zip(testing::CLASSES.iter().cycle()) {
        let mut document = testing::document(ScenarioKind::Roommates, *class, 9, seed);
        if seed % 5 == 0 && !matches!(class, Games::Transfer | Games::Mixed) {
            document.commitment = Some(false);
        }
        let run = testing::solve(&testing::load(&document));
        match run.status().unwrap() {
            Status::Stable => assert_eq!(testing::couples(&run).audit().objections().next(), None, "{document}"),
            Status::NoStableAllocation => assert!(!testing::couples(&run).odd_cycles.is_empty(), "{document}"),
            status => assert_eq!((status, *class), (Status::NoEquilibrium, Games::General), "{document}"),
        }
    }
}

#[test]
fn after_every_move_the_payoffs_are_an_aspiration() {
    let mut moves = 0;
    for (seed, class) in (0..testing::cases(960)).zip(testing::CLASSES.iter().cycle()) {
        let document = testing::document(ScenarioKind::Roommates, *class, 12, seed);
        let scenario = testing::load(&document);
        let market = testing::pairs(&scenario);
        let mut machine = Aspirations::new(market);
        let curves = Curves::of(market);
        while machine.ending().is_none() {
            let event = machine.step(market);
            if !matches!(event, Event::Move { .. } | Event::Demand { .. }) {
                continue;
            }
            moves += 1;
            let state = machine.state(market, &curves);
            for agent in market.agents.ids() {
                let (best, pairs): (Rational, _) = state.best_offer(agent);
                assert_eq!(best, state.payoffs[agent], "{document}");
                // At its irp an agent may touch the straight end of a curve, which is no real link.
                assert!(
                    matches!(event, Event::Move { .. })
                        || !state.is_active(agent)
                        || pairs == machine.graph().links(agent),
                    "{document}"
                );
            }
        }
    }
    assert!(moves as u64 > testing::cases(5000));
}

#[test]
fn irving_and_the_market_procedure_agree_and_odd_parties_are_real() {
    for seed in 0..600 {
        let scenario = testing::load(&testing::document(ScenarioKind::Roommates, Games::Rankings, 14, seed));
        let (irving, procedure) = (testing::solve(&scenario), run_with(&scenario.market, "market"));
        assert_eq!(irving.phase(), "irving");
        // The procedure hands over to Irving's algorithm exactly when it finds an odd cycle.
        assert_eq!(procedure.phase() == "market_procedure", irving.status() == Some(Status::Stable));
        assert_eq!(procedure.status(), irving.status());

        // Tan's stable partition: with each party member holding the one before, nothing blocks.
        let (market, parties) = (testing::pairs(&scenario), testing::couples(&irving).odd_cycles);
        let mut holds = irving.standing().payoffs();
        for party in parties {
            assert_eq!(party.agents.len() % 2, 1);
            for (place, &agent) in party.agents.iter().enumerate() {
                holds[agent] =
                    party.couples[(place + party.agents.len() - 1) % party.agents.len()].payoff_of(market, agent);
                assert!(party.couples[place].payoff_of(market, agent) > holds[agent]);
            }
        }
        let blocks = |pair: &crate::market::Pair| matches!(pair.game.fixed_payoffs(), Some(p) if p.first() > holds[pair.first()] && p.second() > holds[pair.second()]);
        assert!(!market.pairs.iter().any(blocks));
    }
}

#[test]
fn the_triangle_has_no_stable_allocation() {
    let run = testing::solve(&testing::builtin("triangle"));
    assert_eq!((run.ending(), run.standing().payoffs()), (Some(Ending::NoneStable(Proof::OddCycles)), vec![3.0; 3]));
    let cycle = &testing::couples(&run).odd_cycles[0];
    for place in 0..3 {
        let pairing = pairing(testing::couples(&run), cycle, place).unwrap();
        pairing.block.unwrap().gains.0.into_iter().for_each(|gain| assert_close(gain, 1.5));
    }
}

#[test]
fn a_tie_decides_whether_the_ranked_triangle_is_stable() {
    let run = testing::solve(&testing::builtin("tied-triangle"));
    assert_eq!(
        (run.status(), ["ana", "ben", "cleo"].map(|name| payoff(&run, name))),
        (Some(Status::Stable), [2.0, 1.0, 0.0])
    );
    let broken =
        include_str!("../../../scenarios/tied-triangle.ron").replace(r#"[["cleo", "ana"]]"#, r#"["cleo", "ana"]"#);
    assert_eq!(testing::solve(&testing::parse(&broken)).ending(), Some(Ending::NoneStable(Proof::OddParty)));
}

#[test]
fn the_smallest_markets_work_with_both_algorithms() {
    let two = r#"(name: "a", prefers: ["b"]), (name: "b", prefers: ["a"])"#;
    let three =
        r#"(name: "a", prefers: ["b", "c"]), (name: "b", prefers: ["a", "c"]), (name: "c", prefers: ["a", "b"])"#;
    for (agents, payoffs) in [("", &[][..]), (r#"(name: "a")"#, &[0.0]), (two, &[1.0, 1.0]), (three, &[2.0, 2.0, 0.0])]
    {
        for algorithm in ["irving", "market", "search"] {
            let run = run_with(&testing::parse(&format!("Roommates(agents: [{agents}])")).market, algorithm);
            assert_eq!((run.status(), &run.standing().payoffs()[..]), (Some(Status::Stable), payoffs));
        }
    }
}

#[test]
fn a_search_out_of_budget_is_undecided() {
    let settings = Settings { algorithm: Some("search".into()), budget: 1, ..Settings::default() };
    let run = Run::new(&testing::builtin("triangle").market, settings).unwrap();
    assert_eq!(testing::finish(run).0.status(), Some(Status::Undecided));
}
