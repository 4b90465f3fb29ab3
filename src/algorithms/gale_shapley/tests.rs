//! Against the textbook's worked example, enumeration, and everyone proposing at once.

use std::collections::BTreeSet;
use std::ops::Range;

use super::event::Proposal;
use super::history::ProposalHistory;
use crate::algorithms::AnyEvent;
use crate::market::{AgentId, Proposers};
use crate::number::Dice;
use crate::run::{Run, Status};
use crate::scenario::document::{AgentEntry, Document, Number, Rank, ScenarioKind};
use crate::scenario::generate::{Games, Recipe};
use crate::testing;

/// Ranks by owner and then by name, for each list of a document.
type Ranks = Vec<Vec<Option<usize>>>;

/// Uneven quotas and ties, with some entries dropped from one side only.
fn untidy(seed: u64, games: Games) -> Document {
    let (mut document, mut dice) = (testing::document(ScenarioKind::TwoSided, games, 6, seed), Dice::new(seed));
    for agent in document.doctors.iter_mut().chain(&mut document.hospitals) {
        agent.prefers.as_mut().unwrap().retain(|_| dice.index(8) > 0);
    }
    document
        .hospitals
        .iter_mut()
        .for_each(|hospital| hospital.quota = Some(Number::Plain([0.0, 1.0, 1.0, 1.0, 2.0, 3.0][dice.index(6)])));
    Document { algorithm: Some("gale-shapley".into()), ..document }
}

fn solve(document: &Document, proposers: Proposers, seed: Option<u64>) -> (Run, Vec<AnyEvent>) {
    testing::finish(testing::origin(&testing::load(&Document { proposers: Some(proposers), seed, ..document.clone() })))
}

/// With ties broken in written order.
fn ranks(document: &Document) -> Ranks {
    let place = |owner: &AgentEntry, other: &AgentEntry| {
        owner.prefers.iter().flatten().flat_map(Rank::names).position(|name| *name == other.name)
    };
    document.everyone().map(|owner| document.everyone().map(|other| place(owner, other)).collect()).collect()
}

fn quota(document: &Document, agent: usize) -> usize {
    document.everyone().nth(agent).unwrap().quota.as_ref().map_or(1, |quota| testing::plain(quota) as usize)
}

/// Each doctor's hospital.
fn matching(run: &Run) -> Vec<Option<usize>> {
    run.market()
        .agents()
        .doctors()
        .map(|doctor| run.standing().partners(doctor).first().map(|hospital| hospital.index()))
        .collect()
}

fn stable_matchings(document: &Document) -> Vec<Vec<Option<usize>>> {
    let (ranks, doctors) = (ranks(document), document.doctors.len());
    let options = |doctor: usize| {
        (doctors..ranks.len()).filter(|&h| ranks[doctor][h].and(ranks[h][doctor]).is_some()).collect::<Vec<_>>()
    };
    let mut all = vec![Vec::new()];
    for doctor in 0..doctors {
        let choices: Vec<Option<usize>> = options(doctor).into_iter().map(Some).chain([None]).collect();
        all = all
            .iter()
            .flat_map(|earlier| choices.iter().map(move |&choice| [&earlier[..], &[choice]].concat()))
            .collect();
    }
    all.retain(|matching| {
        let team = |hospital: usize| (0..doctors).filter(move |&doctor| matching[doctor] == Some(hospital));
        let blocks = |doctor: usize, hospital: usize| {
            matching[doctor].is_none_or(|now| ranks[doctor][hospital] < ranks[doctor][now])
                && (team(hospital).count() < quota(document, hospital)
                    || team(hospital).any(|held| ranks[hospital][doctor] < ranks[hospital][held]))
        };
        (doctors..ranks.len()).all(|hospital| team(hospital).count() <= quota(document, hospital))
            && (0..doctors).all(|doctor| options(doctor).into_iter().all(|hospital| !blocks(doctor, hospital)))
    });
    all
}

/// The proposals of each round, as indices.
fn rounds(events: &[AnyEvent]) -> Vec<Vec<[usize; 2]>> {
    let proposal = |event: &AnyEvent| {
        (event.kind().name == "propose").then(|| [0, 1].map(|end| event.subject().agents[end].index()))
    };
    events
        .split(|event| event.kind().name == "round")
        .skip(1)
        .map(|round| round.iter().filter_map(proposal).collect())
        .collect()
}

#[test]
fn the_first_lesson_goes_as_the_textbook_has_it() {
    let document = testing::builtin("proposals").document().unwrap();
    let (run, events) = solve(&document, Proposers::Doctors, None);
    let name = |agent: usize| run.market().agents().name(AgentId::new(agent));
    let told =
        |round: &Vec<[usize; 2]>| round.iter().map(|ends| ends.map(name).join("-")).collect::<Vec<_>>().join(" ");
    assert_eq!(
        rounds(&events).iter().map(told).collect::<Vec<_>>(),
        ["Adam-Wendy Bob-Wendy Carl-Xena Dan-Wendy", "Adam-Xena Dan-Xena", "Carl-Wendy Dan-Zoe", "Bob-Yara"]
    );
    let wives = |run: &Run| matching(run).into_iter().flatten().map(name).collect::<Vec<_>>();
    assert_eq!((run.iterations(), run.rounds(), wives(&run)), (9, 4, vec!["Xena", "Yara", "Wendy", "Zoe"]));
    let (women, _) = solve(&document, Proposers::Hospitals, None);
    assert_eq!((women.iterations(), wives(&women)), (7, vec!["Yara", "Xena", "Wendy", "Zoe"]));
}

#[test]
fn the_proposers_get_their_best_stable_matching_and_the_receivers_their_worst() {
    let mut with_several = 0;
    for seed in 0..testing::cases(3000) {
        let document = match seed % 3 {
            0 => untidy(seed, Games::Ties),
            1 => untidy(seed, Games::Rankings),
            _ => {
                let recipe = Recipe {
                    people: 4,
                    hospitals: Some(2 << (seed % 2)),
                    quota: 2 >> (seed % 2),
                    density: 1.0,
                    ..testing::recipe(ScenarioKind::TwoSided, Games::Rankings, 4, seed)
                };
                Document { algorithm: Some("gale-shapley".into()), ..recipe.generate().unwrap() }
            }
        };
        let (stable, ranks) = (stable_matchings(&document), ranks(&document));
        let [best, worst] =
            [Proposers::Doctors, Proposers::Hospitals].map(|side| matching(&solve(&document, side, None).0));
        assert!(stable.contains(&best) && stable.contains(&worst), "{document}");
        for (doctor, other) in stable.iter().flat_map(|other| (0..other.len()).map(move |doctor| (doctor, other))) {
            assert!(
                [&best, other, &worst]
                    .map(|matching| matching[doctor].map_or(usize::MAX, |at| ranks[doctor][at].unwrap()))
                    .is_sorted(),
                "{document}"
            );
        }
        with_several += usize::from(stable.len() > 1);
    }
    assert!(with_several as u64 > testing::cases(200), "{with_several}");
}

#[test]
fn a_round_is_everyone_proposing_at_once() {
    for (seed, side) in (0..1500).zip([Proposers::Doctors, Proposers::Hospitals].into_iter().cycle()) {
        let document = untidy(seed, Games::Ties);
        let (ranks, (run, events)) = (ranks(&document), solve(&document, side, None));
        let (mut held, mut asked) = (vec![Vec::new(); ranks.len()], vec![0; ranks.len()]);
        let mut expected = Vec::new();
        loop {
            let mut round = Vec::new();
            for from in run.market().agents().side(side.role()) {
                let empty_seats = quota(&document, from) - held.iter().filter(|team| team.contains(&from)).count();
                let next = (asked[from]..asked[from] + empty_seats)
                    .filter_map(|place| ranks[from].iter().position(|&rank| rank == Some(place)));
                round.extend(next.map(|to| [from, to]));
                asked[from] += empty_seats;
            }
            round.iter().filter(|&&[from, to]| ranks[to][from].is_some()).for_each(|&[from, to]| held[to].push(from));
            for (to, team) in held.iter_mut().enumerate() {
                team.sort_by_key(|&from| ranks[to][from]);
                team.truncate(quota(&document, to));
            }
            if round.is_empty() {
                break;
            }
            expected.push(BTreeSet::from_iter(round));
        }
        let actual = rounds(&events).into_iter().map(BTreeSet::from_iter);
        assert_eq!(actual.collect::<Vec<_>>(), expected, "{document}");
    }
}

#[test]
fn one_lottery_breaks_every_tie_and_any_draw_is_stable() {
    let tied = r#"TwoSided(
        doctors: [(name: "a", prefers: ["x", "y"]), (name: "b", prefers: ["x", "y"]), (name: "c", prefers: ["x", "y"])],
        hospitals: [(name: "x", prefers: [["a", "b", "c"]]), (name: "y", prefers: [["c", "b", "a"]])],
        algorithm: "gale-shapley")"#;
    let scenario = testing::parse(tied);
    let (document, agents) = (scenario.document().unwrap(), scenario.market.agents());
    assert_eq!(matching(&solve(&document, Proposers::Doctors, None).0), [Some(3), None, Some(4)]);
    let draws: BTreeSet<_> =
        (0..60).map(|seed| matching(&solve(&document, Proposers::Doctors, Some(seed)).0)).collect();
    assert_eq!(draws.len(), 6);
    for seed in 0..300 {
        let drawn = scenario.market.rankings().unwrap().by_lottery(agents, seed);
        assert_eq!(drawn.of(AgentId::new(3)), drawn.of(AgentId::new(4)));
        for side in [Proposers::Doctors, Proposers::Hospitals] {
            assert_eq!(solve(&untidy(seed, Games::Ties), side, Some(seed)).0.status(), Some(Status::Stable));
        }
    }
}

#[test]
fn the_order_of_proposals_does_not_change_the_matching() {
    let mut forks = 0;
    for seed in 0..400 {
        let mut run = testing::origin(&testing::load(&untidy(seed, Games::Rankings)));
        let (expected, mut dice) = (matching(&testing::finish(run.clone()).0), Dice::new(seed));
        (0..dice.index(12)).for_each(|_| drop(run.step()));
        if let Some(settings) = run.forked(&[AgentId::new(dice.index(run.market().agents().people()))]) {
            assert_eq!(matching(&testing::finish(Run::new(run.market(), settings).unwrap()).0), expected);
            forks += 1;
        }
    }
    assert!(forks > 100, "{forks}");
}

#[test]
fn the_history_finds_each_round_across_its_chunks() {
    let (mut history, proposal) = (ProposalHistory::default(), Proposal { from: AgentId::new(0), to: AgentId::new(1) });
    let mut start = 0;
    let rounds: Vec<Range<usize>> = (1..)
        .zip([256, 0, 1, 700, 67, 256])
        .map(|(round, count)| {
            (0..count).for_each(|_| history.push(round, proposal));
            start += count;
            start - count..start
        })
        .collect();
    for (round, range) in (1..).zip(rounds) {
        assert_eq!(history.of_round(round), range);
        assert!(range.into_iter().all(|index| history.get(index).round == round));
    }
}
