//! Objections against every partition, and against whole linear programs over every team.

use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::algorithms::Stage;
use crate::change::Change;
use crate::check::WorthAudit;
use crate::check::proof::{self, Certificate, Flaw};
use crate::market::{AgentId, Market, TeamId, Worth, Worths};
use crate::number::Dice;
use crate::run::{Run, Status};
use crate::scenario::document::Document;
use crate::scenario::generate::Games;
use crate::testing::{self, Outputs};

/// Up to seven doctors and two hospitals, with some of their teams. Every number is `unit` times a whole one.
fn coalitions(seed: u64, unit: f64) -> String {
    let mut dice = Dice::new(seed);
    let (people, hospitals, sparseness) = (2 + dice.index(6), dice.index(3), 1 + dice.index(4));
    let mut side = |letter: &str, count: usize| {
        let agent = |number| format!("(name: \"{letter}{number}\", irp: {:e})", dice.between(-1, 2) as f64 * unit);
        Vec::from_iter((1..=count).map(agent)).join(", ")
    };
    let agents = format!("doctors: [{}], hospitals: [{}]", side("d", people), side("h", hospitals));
    let mut teams = vec![format!("(members: {}, worth: 0)", testing::names_in(1))];
    for (set, hospital) in (2..1_usize << people).flat_map(|set| (0..=hospitals).map(move |hospital| (set, hospital))) {
        let (size, names) = (i64::from(set.count_ones()), testing::names_in(set));
        let members = if hospital == 0 { names } else { names.replace(']', &format!(", \"h{hospital}\"]")) };
        let worth = dice.between(0, 6 * size.min(3) * i64::from(size > 1 || hospital > 0)) as f64 * unit;
        teams.extend((dice.index(sparseness) == 0).then(|| format!("(members: {members}, worth: {worth:e})")));
    }
    format!("Coalitions(epsilon: {:e}, {agents}, teams: [{}])", unit * [0.01, 0.3][seed as usize % 2], teams.join(", "))
}

/// The most that the agents from this one on can make, given that some are taken.
fn best_by_enumeration(worths: &Worths, agent: usize, taken: &mut Vec<AgentId>) -> f64 {
    let (id, count) = (AgentId::new(agent), taken.len());
    if agent == worths.alone.len() {
        return 0.0;
    } else if taken.contains(&id) {
        return best_by_enumeration(worths, agent + 1, taken);
    }
    let mut best = worths.alone[agent] + best_by_enumeration(worths, agent + 1, taken);
    for team in worths.teams.iter().filter(|team| team.members().next() == Some(id)) {
        if team.members().all(|member| !taken.contains(&member)) {
            taken.extend(team.members());
            best = best.max(team.worth + best_by_enumeration(worths, agent + 1, taken));
            taken.truncate(count);
        }
    }
    best
}

fn optimum(problem: &Problem) -> f64 {
    problem.solve().unwrap().into_solution().unwrap().objective()
}

/// The partition program, with a fraction of each team allowed.
fn best_in_fractions(worths: &Worths) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let teams = Vec::from_iter(worths.teams.iter().map(|team| (team, problem.add_var(team.worth, (0.0, 1.0)))));
    for agent in AgentId::first(worths.alone.len()) {
        let alone = problem.add_var(worths.alone[agent], (0.0, 1.0));
        let time = teams.iter().filter(|own| own.0.has(agent)).map(|own| own.1).chain([alone]);
        problem.add_constraint(time.map(|share| (share, 1.0)), ComparisonOp::Eq, 1.0);
    }
    optimum(&problem)
}

/// The least ε of a partition, with every team heard at once.
fn least_epsilon(worths: &Worths, partition: &[Worth]) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let level = problem.add_var(1.0, (0.0, f64::INFINITY));
    let most = |agent| if partition.iter().any(|team| team.has(agent)) { f64::INFINITY } else { worths.alone[agent] };
    let pay = Vec::from_iter(
        AgentId::first(worths.alone.len()).map(|agent| problem.add_var(0.0, (worths.alone[agent], most(agent)))),
    );
    let gets = |team: &Worth| Vec::from_iter(team.members().map(|member| (pay[member], 1.0)));
    partition.iter().for_each(|team| problem.add_constraint(gets(team), ComparisonOp::Eq, team.worth));
    for team in &worths.teams {
        problem.add_constraint([gets(team), vec![(level, team.size() as f64)]].concat(), ComparisonOp::Ge, team.worth);
    }
    optimum(&problem)
}

/// Holds an ended run to all three, and says whether its core is empty.
fn is_rightly_empty(run: &Run) -> bool {
    let Stage::Objections(market, machine) = run.stage() else { panic!() };
    let (hearing, least) = (machine.hearing(market), machine.least_core().unwrap());
    let (worths, best) = (hearing.worths, best_by_enumeration(hearing.worths, 0, &mut Vec::new()));
    testing::assert_close(run.standing().payoffs().iter().sum(), best);
    testing::assert_close(
        least.epsilon,
        least_epsilon(worths, &Vec::from_iter(hearing.partition.iter().map(|&team| worths[team]))),
    );
    assert_eq!(least.epsilon > 1e-7, best_in_fractions(worths) > best + 1e-7);
    let is_empty = least.epsilon > run.market().precision().epsilon + 1e-9;
    assert_eq!(run.status(), Some(if is_empty { Status::NoStableAllocation } else { Status::Stable }));
    is_empty
}

#[test]
fn it_finds_the_best_partition_and_its_least_epsilon_and_an_empty_core_just_when_fractions_do_better() {
    let seeds = 0..testing::cases(1200);
    let empty =
        seeds.filter(|&seed| is_rightly_empty(&testing::solve(&testing::parse(&coalitions(seed, 1.0))))).count();
    assert!(empty as u64 > testing::cases(200), "{empty}");
}

#[test]
fn so_it_does_for_hospitals_with_outputs() {
    let solved = |seed| {
        let document = testing::with_outputs(Outputs::Any, Games::Transfer, seed);
        testing::solve(&testing::load(&Document { algorithm: Some("objections".into()), ..document }))
    };
    let empty = (0..testing::cases(1200)).filter(|&seed| is_rightly_empty(&solved(seed))).count();
    assert!(empty as u64 > testing::cases(20), "{empty}");
}

#[test]
fn the_unit_of_the_worths_changes_no_verdict_and_no_least_epsilon() {
    for seed in 0..testing::cases(200) {
        let end = |unit: f64| {
            let run = testing::solve(&testing::parse(&coalitions(seed, unit)));
            let Stage::Objections(_, machine) = run.stage() else { panic!() };
            (run.status(), (machine.least_core().unwrap().epsilon / unit * 1e6).round())
        };
        assert!([1e-6, 1.0 / 3.0, 7.7, 1e9].into_iter().all(|unit| end(unit) == end(1.0)), "{seed}");
    }
}

#[test]
fn an_objection_of_one_in_billions_is_heard() {
    for (all, least) in [("11999999997", Some(1.0)), ("12000000000", None)] {
        let agents = r#"epsilon: 0.5, doctors: [(name: "d", count: 3)]"#;
        let run = testing::solve(&testing::parse(&format!(
            r#"Coalitions({agents}, every_team: (size: (2, 3), worth: "if(size == 2, 8e9, {all})"))"#
        )));
        let Stage::Objections(_, machine) = run.stage() else { panic!() };
        assert_eq!(run.status() == Some(Status::NoStableAllocation), least.is_some());
        assert!((machine.least_core().unwrap().epsilon - least.unwrap_or(0.0)).abs() < 1e-4);
    }
}

#[test]
fn the_checker_rejects_false_part_time_teams() {
    let market = |all: f64| testing::builtin("three-share").with(&[Change::Set("all".into(), all)]).unwrap().market;
    let verify = |all, shares: &[(usize, f64)]| {
        proof::verify(
            &market(all),
            &Certificate::PartTime(shares.iter().map(|&(team, share)| (TeamId::new(team), share)).collect()),
        )
    };
    let halves = [(0, 0.5), (1, 0.5), (2, 0.5)];
    assert_eq!(verify(9.0, &halves), Ok(proof::Verified::PartTime { made: 12.0, best: 9.0 }));
    assert_eq!(verify(12.0, &halves), Err(Flaw::NoBetterThanAPartition));
    assert_eq!(verify(9.0, &halves[..2]), Err(Flaw::NoBetterThanAPartition));
    assert_eq!(verify(9.0, &[(0, 0.5), (1, 0.5), (2, 0.6)]), Err(Flaw::Overworked(AgentId::new(1))));
    assert_eq!(verify(9.0, &[(0, 1.0), (1, 1.0), (2, 1.0), (3, -1.0)]), Err(Flaw::Malformed));
    assert_eq!(verify(9.0, &[(4, 1.0)]), Err(Flaw::Malformed));
}

#[test]
fn nor_does_it_accept_a_division_of_more_than_there_is() {
    let Market::Worths(market) = testing::builtin("three-share").market else { panic!() };
    let is_stable = |teams: &[usize]| {
        WorthAudit {
            market: &market,
            teams: &Vec::from_iter(teams.iter().copied().map(TeamId::new)),
            payoffs: &[4.0; 3],
        }
        .is_stable()
    };
    assert!([&[3][..], &[0], &[0, 1, 2], &[]].into_iter().all(|teams| !is_stable(teams)));
}

#[test]
fn of_equally_good_partitions_the_one_whose_money_goes_furthest_is_taken() {
    // A pair makes as much as all three. But 8/3 each leaves objections of 4/3, where 4, 4 and 0 leaves 2.
    let changes = [Change::Set("all".into(), 8.0), Change::Epsilon(1.5)];
    assert_eq!(testing::solve(&testing::builtin("three-share").with(&changes).unwrap()).status(), Some(Status::Stable));
}
