//! Faults planted in healthy markets, and `why` against the trace.

use std::task::{Context, Poll, Waker};

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use super::compare::Comparison;
use super::diagnosis::Diagnosis;
use super::scan::Scan;
use super::shrink::shrink;
use super::why::Why;
use super::{Examination, Manipulation, Pulse, StablePay};
use crate::change::{Change, Settings};
use crate::machine::CoupleStanding;
use crate::market::{AgentId, Proposers, RenegotiationMode};
use crate::run::{Run, Status};
use crate::scenario::document::{Document, GameEntry, Number, ScenarioKind};
use crate::scenario::edit::Part;
use crate::scenario::generate::{Games, Recipe};
use crate::scenario::{Scenario, builtin};
use crate::testing::{self, assert_close};
use crate::view::{Finding, Gravity};
use crate::workbench::Prepared;

fn diagnose(document: &Document) -> (Run, Vec<Finding>) {
    let scan = Scan::new(&testing::start(&testing::load(document).market), Diagnosis::default()).finished(u64::MAX);
    let findings = scan.observer.findings(&scan.run);
    (scan.run, findings)
}

/// The first market of 60 people with nothing wrong with it.
fn healthy(kind: ScenarioKind, games: Games, seed: u64) -> Document {
    let market = |seed| {
        let recipe = Recipe {
            people: 60,
            hospitals: Some(30),
            quota: 2,
            density: 0.15,
            teams: Some(50),
            range: 10,
            ..testing::recipe(kind, games, 2, seed)
        };
        recipe.generate().unwrap()
    };
    (seed * 100..).map(market).find(|document| diagnose(document).1.is_empty()).unwrap()
}

/// The gadget's agents are shuffled in among the host's, and its settings win.
fn plant(gadget: &str, games: Games, seed: u64) -> Document {
    let mut document = testing::builtin(gadget).document().unwrap();
    let mut host = healthy(document.kind, games, seed);
    if let Some(start) = &mut document.start {
        let run = testing::solve(&testing::load(&host));
        let CoupleStanding { market, allocation, .. } = testing::couples(&run);
        let key = |pair| market[pair].agents.map(|agent| market.agents[agent].name.clone()).into();
        start.0.extend(
            allocation.couples().map(|couple| (key(couple.pair), crate::scenario::document::PlayEntry::Matched)),
        );
    }
    // A game that nobody wants joins the gadget to the rest.
    if document.kind.has_couples() {
        let ends = [document.everyone().next(), host.everyone().last()].map(|agent| agent.unwrap().name.clone());
        host.games.0.push((ends.into(), GameEntry::Fixed(Number::Plain(-20.0), Number::Plain(1.0))));
    }
    for (own, hosts) in [
        (&mut document.agents, host.agents),
        (&mut document.doctors, host.doctors),
        (&mut document.hospitals, host.hospitals),
    ] {
        let gadgets = std::mem::replace(own, hosts);
        gadgets.into_iter().enumerate().for_each(|(index, agent)| own.insert((7 * index + 3).min(own.len()), agent));
    }
    document.games.0.extend(host.games.0);
    document.contracts.0.extend(host.contracts.0);
    document.teams.splice(0..0, host.teams);
    document
}

#[test]
fn a_planted_fault_is_named_and_shrinking_recovers_it() {
    for (gadget, games, kind, planted) in [
        ("price-war", Games::Transfer, "price_war", "ana ben cleo north south"),
        ("together-cycles", Games::Rankings, "cycle", "ana ben north south"),
        ("together-cycles", Games::Rankings, "lost_stability", "ana ben north south"),
        ("no-equilibrium", Games::Menu, "no_equilibrium", "ana north"),
        ("triangle", Games::Transfer, "odd_cycle", "ana ben cleo"),
        ("four-roommates", Games::Rankings, "odd_cycle", "ana ben cleo"),
        ("missed-allocation", Games::Rankings, "not_substitutes", "ana ben north"),
        ("not-irc", Games::Rankings, "not_irc", "ana ben north"),
        ("empty-core", Games::Rankings, "empty_core", "ana ben cleo"),
        ("empty-core", Games::Rankings, "cycle", "ana ben cleo"),
    ] {
        for seed in 0..testing::cases(4) {
            let document = plant(gadget, games, seed);
            let (run, findings) = diagnose(&document);
            let names = |finding: &Finding| {
                finding.agents.iter().map(|&agent| run.market().agents().name(agent)).collect::<Vec<_>>().join(" ")
            };
            assert!(findings.iter().all(|finding| names(finding) == planted), "{gadget}: {findings:?}");
            let finding = findings
                .iter()
                .find(|finding| finding.kind == kind)
                .unwrap_or_else(|| panic!("{gadget}: {findings:?}"));

            let small = answer(shrink(document, &run, finding, &Pulse::default())).unwrap();
            let left: Vec<&str> = small.everyone().map(|agent| agent.name.as_str()).collect();
            let has_finding = |document: &Document| diagnose(document).1.iter().any(|finding| finding.kind == kind);
            assert!(
                has_finding(&small) && left.iter().all(|name| planted.split(' ').any(|planted| planted == *name)),
                "{small}"
            );
            assert!(small.parts(0).chunks(1).all(|agent: &[Part]| !has_finding(&small.without(agent))), "{small}");
            // A table can fail irrelevance with one doctor fewer, by leaving her offer unlisted.
            assert!(left.join(" ") == planted || kind == "not_irc", "{small}");
        }
    }
}

#[test]
fn healthy_markets_get_no_finding() {
    let mut crawls = 0;
    for (seed, class) in
        (0..testing::cases(660)).zip(testing::CLASSES.iter().filter(|&&class| class != Games::General).cycle())
    {
        let document = testing::document(ScenarioKind::TwoSided, *class, 30, seed);
        let (run, findings) = diagnose(&document);
        let has_crawled = run.steps() > 100 * run.market().agents().len() as u64;
        assert!(findings.iter().all(|finding| finding.gravity == Gravity::Slow && has_crawled), "{findings:?}");
        crawls += usize::from(!findings.is_empty());
    }
    assert!(crawls < 20, "{crawls}");
    for seed in 0..testing::cases(200) {
        let (run, findings) = diagnose(&testing::document(
            [ScenarioKind::Roommates, ScenarioKind::Contracts][seed as usize % 2],
            Games::Rankings,
            20,
            seed,
        ));
        assert_eq!(findings.is_empty(), run.status() == Some(Status::Stable));
    }
}

#[test]
fn a_war_is_recognised_early_and_its_length_is_right() {
    let scenario = testing::builtin("price-war");
    let settings = Settings { max_steps: 600, ..Default::default() };
    let scan =
        Scan::new(&Run::new(&scenario.market, settings.clone()).unwrap(), Diagnosis::default()).finished(u64::MAX);
    let finding = &scan.observer.findings(&scan.run)[0];
    let projected = finding.figures["iterations_left"].as_f64().unwrap();
    let left = (testing::solve(&scenario).iterations() - scan.run.iterations()) as f64;
    assert!((projected / left - 1.0).abs() < 0.05, "{projected} against {left}");
}

fn answer<T>(work: impl Future<Output = T>) -> T {
    let mut work = std::pin::pin!(work);
    loop {
        if let Poll::Ready(answer) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return answer;
        }
    }
}

fn examined(scenario: &Scenario, max_steps: u64) -> Examination {
    let prepared = Prepared::new(scenario.with(&[Change::MaxSteps(max_steps)]).unwrap()).unwrap();
    prepared.diagnosis().finish(|_| {})
}

#[test]
fn the_profile_accounts_for_every_step_and_the_laps_keep_their_bounds() {
    let mut sources = std::collections::BTreeMap::new();
    for (seed, &class) in (0..testing::cases(2400)).zip(testing::CLASSES.iter().cycle()) {
        let proposers = Some([Proposers::Doctors, Proposers::Hospitals][seed as usize / 12 % 2]);
        let document = Document { proposers, ..testing::document(ScenarioKind::TwoSided, class, 10, seed) };
        let Examination { run, profile, .. } =
            answer(Examination::of(&testing::origin(&testing::load(&document)), &Pulse::default()));
        assert_eq!(profile.phases.iter().map(|phase| phase.share.steps).sum::<u64>(), run.steps());
        for (phase, bound) in profile.phases.iter().filter_map(|phase| Some((phase, phase.bound?))) {
            assert!(phase.laps.0 as f64 <= bound.most, "{phase:?} {document}");
            *sources.entry(bound.source).or_insert(0) += 1;
        }
    }
    assert!(sources.len() == 3 && sources.values().all(|&count| count as u64 > testing::cases(100)), "{sources:?}");

    // Twelve iterations and a last step, which is nobody's.
    let Examination { run, profile, .. } = examined(&testing::builtin("first-competition"), 1000);
    let shares = profile.busiest(run.market().agents().doctors(), 9);
    assert_eq!((shares.iter().map(|share| share.1.steps).sum::<u64>(), profile.phases[0].laps.0), (62, 12));
}

#[test]
fn a_run_at_its_limit_always_has_a_finding_and_a_remedy() {
    for (seed, &class) in (0..240).zip(testing::CLASSES.iter().cycle()) {
        let scenario = testing::load(&testing::document(ScenarioKind::TwoSided, class, 12, seed));
        let examination = examined(&scenario, 1 + seed % 40);
        if examination.run.status() == Some(Status::StepLimit) {
            assert!(examination.remedy(&examination.findings[0]).is_some(), "seed {seed}");
        }
    }
}

/// The most and the least that `weights` of the doctors' pay can be, with this matching stable.
fn extremes_by_lp(scenario: &Scenario, pay: &StablePay, weights: &[(AgentId, f64)]) -> [f64; 2] {
    let (market, agents) = (testing::pairs(scenario), scenario.market.agents());
    [OptimizationDirection::Minimize, OptimizationDirection::Maximize].map(|direction| {
        let mut problem = Problem::new(direction);
        let variable = |agent: AgentId| {
            let partners = agents
                .doctors()
                .filter(|&doctor| pay.hospitals[doctor].is_some_and(|at| agent == at || agent == doctor));
            let most = if partners.count() < agents[agent].quota { agents[agent].irp } else { 1e4 };
            problem.add_var(
                weights.iter().find(|weight| weight.0 == agent).map_or(0.0, |weight| weight.1),
                (agents[agent].irp, most),
            )
        };
        let levels: Vec<_> = agents.ids().map(variable).collect();
        for pair in &market.pairs {
            let sign =
                if pay.hospitals[pair.doctor()] == Some(pair.hospital()) { ComparisonOp::Le } else { ComparisonOp::Ge };
            problem.add_constraint(pair.agents.map(|agent| (levels[agent], 1.0)), sign, pair.game.surplus().unwrap());
        }
        problem.solve().unwrap().into_solution().unwrap().objective()
    })
}

#[test]
fn ranges_and_regions_of_stable_pay_agree_with_a_linear_program() {
    for seed in 0..300 {
        let scenario = testing::load(&testing::document(ScenarioKind::TwoSided, Games::Transfer, 8, seed));
        let pay = answer(StablePay::of(&scenario.market, &Pulse::default())).unwrap();
        for doctor in scenario.market.agents().doctors() {
            let by_lp = extremes_by_lp(&scenario, &pay, &[(doctor, 1.0)]);
            [0, 1].into_iter().for_each(|end| assert_close(pay.range(doctor)[end], by_lp[end]));
        }
        let [a, b] = pay.widest().unwrap();
        for [x, y] in [[1.0, -1.0], [2.0, -1.0], [1.0, -2.0], [1.0, 1.0]] {
            let values: Vec<f64> =
                pay.region([a, b]).corners.iter().map(|corner| x * corner[0] + y * corner[1]).collect();
            let by_lp = extremes_by_lp(&scenario, &pay, &[(a, x), (b, y)]);
            assert_close(values.iter().copied().fold(f64::MAX, f64::min), by_lp[0]);
            assert_close(values.iter().copied().fold(f64::MIN, f64::max), by_lp[1]);
        }
    }
}

#[test]
fn renegotiation_and_the_hospitals_proposals_end_near_the_lowest_stable_pay() {
    for seed in 0..200 {
        let document = Document {
            epsilon: Some(Number::Plain(0.05)),
            ..testing::document(ScenarioKind::TwoSided, Games::Transfer, 6, seed)
        };
        let from_above = Document { algorithm: Some("auction".into()), ..document.clone() };
        let from_below =
            Document { proposers: Some(Proposers::Hospitals), renegotiation: Some(RenegotiationMode::Off), ..document };
        for scenario in [from_above, from_below].iter().map(testing::load) {
            let (pay, run) =
                (answer(StablePay::of(&scenario.market, &Pulse::default())).unwrap(), testing::solve(&scenario));
            let is_near = |doctor| (run.standing().payoff(doctor) - pay.range(doctor)[0]).abs() < 0.6;
            assert!(
                run.status() == Some(Status::Stable) && scenario.market.agents().doctors().all(is_near),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_cycle_has_its_first_step_and_period() {
    let (_, findings) = diagnose(&testing::builtin("together-cycles").document().unwrap());
    assert_eq!(findings[0].figures, serde_json::json!({"first_step": 14, "period": 24}));
    assert!(findings[0].evidence[0].ends_with("(2 rounds).") && findings[1].steps == [7, 12, 13].into());
}

#[test]
fn every_link_of_a_why_is_the_traces_own_sentence() {
    for builtin in builtin::ALL.iter().filter(|builtin| builtin.name != "price-war") {
        let origin = testing::origin(&testing::builtin(builtin.name));
        let (end, events) = testing::finish(origin.clone());
        let agents = origin.market().agents();
        for (agent, other) in agents
            .ids()
            .flat_map(|agent| [None, agents.ids().rfind(|&other| other != agent)].map(|other| (agent, other)))
        {
            let scan = Why::scan(&origin, agent, other).finished(u64::MAX);
            let answer = scan.observer.answer(&scan.run);
            assert!(answer.chain.iter().all(|(step, told)| *told == events[*step as usize - 1].sentence()));
            assert!(answer.chain.len() <= 9 && !answer.conclusion.is_empty());
            let has_changed = end.standing().partners(agent) != origin.standing().partners(agent)
                || end.standing().payoff(agent) != origin.standing().payoff(agent);
            assert!(!answer.chain.is_empty() || !has_changed, "{}: {}", builtin.name, answer.question);
        }
    }
}

#[test]
fn a_fork_shares_the_past_and_parts_at_its_step() {
    for (name, step, agent) in [
        ("first-competition", 3, "cleo"),
        ("irving", 0, "fay"),
        ("contracts", 4, "cleo"),
        ("auction", 14, "d"),
        ("kinked-roommates", 4, "dev"),
        ("empty-core", 0, "cleo"),
    ] {
        let origin = testing::origin(&testing::builtin(name));
        let here = Scan::new(&origin, Diagnosis::default()).finished(step).run;
        let fork =
            Run::new(origin.market(), here.forked(&[origin.market().agents().find(agent).unwrap()]).unwrap()).unwrap();
        let comparison = answer(Comparison::of([origin, fork], &Pulse::default()));
        assert_eq!(comparison.parting.map(|parting| parting.0), Some(step + 1), "{name}");
        assert_eq!(comparison.runs[0].status(), comparison.runs[1].status());
    }
    let seated =
        Scan::new(&testing::origin(&testing::builtin("first-competition")), Diagnosis::default()).finished(3).run;
    assert_eq!(seated.forked(&[seated.market().agents().find("ana").unwrap()]), None);
}

#[test]
fn a_comparison_says_who_gains_and_loses() {
    let mut document = testing::builtin("auction").document().unwrap();
    let before = testing::start(&testing::load(&document).market);
    document.renegotiation = Some(RenegotiationMode::Off);
    let comparison =
        answer(Comparison::of([before, testing::start(&testing::load(&document).market)], &Pulse::default()));
    let gains: Vec<f64> =
        comparison.differences().iter().map(|difference| (difference.gain().unwrap() * 10.0).round() / 10.0).collect();
    assert_eq!(
        (comparison.parting.map(|parting| parting.0), gains),
        (Some(14), vec![8.1, 8.1, 8.1, 8.1, -16.2, -16.2])
    );
}

#[test]
fn only_those_whom_theory_allows_can_gain_by_a_lie() {
    let mut gains = std::collections::BTreeMap::new();
    for (seed, name) in (0..500)
        .zip(["gale-shapley", "gale-shapley", "top-trading-cycles", "serial-dictatorship", "boston"].iter().cycle())
    {
        let recipe = Recipe {
            people: 4,
            hospitals: Some(3 + seed as usize % 2),
            quota: 1,
            density: 1.0,
            correlation: 0.0,
            ..testing::recipe(ScenarioKind::TwoSided, Games::Rankings, 4, seed)
        };
        let document = Document { algorithm: Some((*name).into()), ..recipe.generate().unwrap() };
        let scenario = testing::load(&document);
        let (origin, market) = (testing::origin(&scenario), testing::pairs(&scenario));
        for agent in market.agents.ids().filter(|&agent| !market.agents.is_hospital(agent) || seed % 5 == 0) {
            let found = answer(Manipulation::of(document.clone(), &origin, agent, &Pulse::default())).unwrap();
            assert!(found.is_exhaustive());
            let got = found.lie.as_ref().map_or(&found.truthful, |lie| &lie.1).standing().partners(agent);
            *gains.entry((*name, market.agents.is_hospital(agent))).or_insert(0) += usize::from(found.lie.is_some());
            if market.agents.is_hospital(agent) {
                let stable = testing::stable_matchings(market);
                let partners = stable
                    .iter()
                    .filter_map(|matching| market.agents.doctors().find(|&doctor| matching[doctor] == Some(agent)));
                assert_eq!(
                    got.first().copied(),
                    partners.min_by_key(|&doctor| scenario.market.rankings().unwrap().rank(agent, doctor)),
                    "seed {seed}"
                );
            }
        }
    }
    gains.retain(|_, count| *count > 0);
    assert_eq!(Vec::from_iter(gains.into_keys()), [("boston", false), ("gale-shapley", true)]);
}
