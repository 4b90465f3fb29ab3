//! Both sides' runs, and the checker, against every matching of small markets with supervisors.

use crate::check::Audit;
use crate::market::{AgentId, PairMarket, Proposers};
use crate::number::Dice;
use crate::run::Status;
use crate::scenario::document::{Document, Number, Rank, SupervisorEntry};
use crate::scenario::generate::Games;
use crate::testing::{self, Matching};

fn document(games: Games, seed: u64) -> Document {
    let (mut document, mut dice) = (testing::lists(games, 5, seed), Dice::new(seed ^ 0x5b));
    let mut everyone: Vec<_> = document.doctors.iter().map(|doctor| Rank::One(doctor.name.clone())).collect();
    for (number, own) in document.hospitals.chunks_mut(2 + dice.index(2)).enumerate().take(1 + dice.index(3)) {
        let count = everyone.len();
        let lists: Vec<_> = own.iter_mut().map(|hospital| hospital.prefers.take()).collect();
        document.supervisors.push(SupervisorEntry {
            name: format!("s{number}").into(),
            quota: Some(Number::Plain([0.0, 1.0, 1.0, 2.0, 2.0, 3.0][dice.index(6)])),
            hospitals: own.iter().map(|hospital| hospital.name.clone()).collect(),
            prefers: if seed.is_multiple_of(2) {
                lists[0].clone()
            } else {
                Some(dice.deal(&mut everyone, count).to_vec())
            },
        });
    }
    document
}

fn held(market: &PairMarket, matching: &Matching, hospitals: &[AgentId]) -> Vec<AgentId> {
    market.agents.doctors().filter(|&doctor| matching[doctor].is_some_and(|own| hospitals.contains(&own))).collect()
}

fn is_possible(market: &PairMarket, matching: &Matching) -> bool {
    market.supervisors.iter().all(|own| held(market, matching, &own.hospitals).len() <= own.quota)
}

/// The definition again, on nothing but the lists.
fn is_stable(market: &PairMarket, matching: &Matching) -> bool {
    let (lists, choices) = (market.rankings.as_ref().unwrap(), testing::choices(market, matching));
    let blocks = |[doctor, hospital]: [AgentId; 2]| {
        let (supervisor, there) = (market.supervisors.over(hospital), held(market, matching, &[hospital]));
        let rank = |doctor| supervisor.map_or(lists.rank(hospital, doctor), |own| own.rank(doctor));
        let beats = |others: &[AgentId]| others.iter().any(|&other| rank(doctor) < rank(other));
        lists.rank(doctor, hospital) < Some(choices[doctor])
            && match there.len() < market.agents[hospital].quota {
                true => supervisor.is_none_or(|own| {
                    let all = held(market, matching, &own.hospitals);
                    all.len() < own.quota || all.contains(&doctor) || beats(&all)
                }),
                false => beats(&there),
            }
    };
    is_possible(market, matching) && !market.pairs.iter().any(|pair| blocks(pair.agents))
}

#[test]
fn doctors_get_their_best_stable_matching_and_from_supervisors_their_worst() {
    let mut differing = 0;
    for (seed, games) in
        (0..testing::cases(900)).zip([Games::Rankings, Games::Rankings, Games::Ties].into_iter().cycle())
    {
        let document = Document { seed: (seed % 4 == 0).then_some(seed), ..document(games, seed) };
        let runs = [Proposers::Doctors, Proposers::Hospitals]
            .map(|side| testing::solve(&testing::load(&Document { proposers: Some(side), ..document.clone() })));
        assert!(runs.iter().all(|run| run.status() == Some(Status::Stable)), "{document}");
        let market = testing::couples(&runs[0]).market;
        let [best, worst] = runs.each_ref().map(|run| testing::choices(market, &testing::matching(run)));
        let is_as_good = |a: &[u32], b: &[u32]| a.iter().zip(b).all(|(a, b)| a <= b);
        let mut is_efficient = true;
        for matching in testing::matchings(market) {
            let (allocation, choices) = (testing::allocation(market, &matching), testing::choices(market, &matching));
            let (audit, is_stable) = (Audit::new(market, &allocation), is_stable(market, &matching));
            assert_eq!(audit.is_stable(), is_stable, "{matching:?}\n{document}");
            assert_eq!(audit.is_feasible() && audit.blocking().next().is_none(), is_stable);
            assert!(
                !is_stable || games == Games::Ties || is_as_good(&best, &choices) && is_as_good(&choices, &worst),
                "{document}"
            );
            is_efficient &= !(is_possible(market, &matching) && choices != best && is_as_good(&choices, &best));
        }
        assert_eq!(testing::couples(&runs[0]).audit().is_pareto_efficient(), Some(is_efficient), "{document}");
        differing += usize::from(best != worst);
    }
    assert!(differing as u64 > testing::cases(20), "{differing}");
}
