//! The lattice against enumeration, and against published counts.

use std::collections::BTreeSet;

use crate::algorithms::ranked::{self, Count, Lattice};
use crate::change::Settings;
use crate::market::AgentId;
use crate::scenario::Scenario;
use crate::scenario::document::{Document, Number, Rank};
use crate::scenario::generate::Games;
use crate::testing;

fn lattice(scenario: &Scenario) -> Lattice {
    let (market, lists) = ranked::without_ties(&scenario.market, &Settings::default()).unwrap();
    Lattice::of(&market, &lists)
}

/// `choice(is_hospital, owner, place)` is the one at that place on that list.
fn complete(count: usize, choice: impl Fn(bool, usize, usize) -> usize) -> String {
    let side = |is_hospital: bool| {
        let [own, other] = if is_hospital { ['h', 'd'] } else { ['d', 'h'] };
        let list =
            |owner| Vec::from_iter((0..count).map(|place| format!("{other}{}", choice(is_hospital, owner, place))));
        (0..count).map(|owner| format!("(name: \"{own}{owner}\", prefers: {:?}),", list(owner))).collect::<String>()
    };
    format!("TwoSided(doctors: [{}], hospitals: [{}])", side(false), side(true))
}

/// Each hospital likes best those who like it least, which makes for many stable matchings.
fn opposed(mut document: Document) -> Document {
    for hospital in &mut document.hospitals {
        let place = |rank: &Rank| {
            let doctor = document.doctors.iter().find(|doctor| doctor.name == rank.names()[0])?;
            doctor.prefers.as_ref()?.iter().rev().position(|listed| listed.names()[0] == hospital.name)
        };
        hospital.prefers.as_mut().unwrap().sort_by_key(place);
    }
    document
}

#[test]
fn it_has_just_the_stable_matchings_and_the_least_sum_of_ranks() {
    let mut most = [0; 2];
    for seed in 0..testing::cases(600) {
        let mut document = testing::lists(Games::Rankings, 6, seed);
        if seed % 2 == 0 {
            let quota = Some(Number::Plain(document.doctors.len().div_ceil(document.hospitals.len()) as f64));
            document.hospitals.iter_mut().for_each(|hospital| hospital.quota = quota.clone());
        }
        let document = if seed % 5 > 0 { opposed(document) } else { document };
        let scenario = testing::load(&document);
        let (market, lists, lattice) =
            (testing::pairs(&scenario), scenario.market.rankings().unwrap(), lattice(&scenario));
        let pairs = |matching: &testing::Matching| {
            Vec::from_iter(market.agents.doctors().filter_map(|doctor| Some([doctor, matching[doctor]?])))
        };
        let mut stable: Vec<Vec<[AgentId; 2]>> = testing::stable_matchings(market).iter().map(pairs).collect();
        let sets = lattice.sets(10_000).unwrap();
        let mut listed: Vec<_> = sets.iter().map(|set| lattice.matching(market, set)).collect();
        let sum = |matching: &Vec<[AgentId; 2]>| {
            matching.iter().map(|&[d, h]| i64::from(lists.rank(d, h).unwrap() + lists.rank(h, d).unwrap())).sum::<i64>()
        };
        assert!(listed.iter().map(sum).eq(sets.iter().map(|set| lattice.ranks(set))), "{document}");
        [&mut stable, &mut listed].into_iter().for_each(|matchings| matchings.sort());
        assert_eq!(listed, stable, "{document}");
        assert!(
            sets.contains(&lattice.egalitarian)
                && stable.iter().map(sum).min() == Some(lattice.ranks(&lattice.egalitarian)),
            "{document}"
        );
        let partners = market
            .agents
            .doctors()
            .flat_map(|doctor| lattice.partners[doctor].iter().map(move |&hospital| [doctor, hospital]));
        assert_eq!(BTreeSet::from_iter(partners), BTreeSet::from_iter(stable.concat()));

        let walked = testing::solve_by("rotations", &document);
        let from_below = Document { proposers: Some(crate::market::Proposers::Hospitals), ..document };
        assert_eq!(testing::matching(&walked), testing::matching(&testing::solve_by("gale-shapley", &from_below)));
        let has_seats = usize::from(market.agents.ids().any(|agent| market.agents[agent].quota > 1));
        most[has_seats] = most[has_seats].max(stable.len());
    }
    assert!(most.iter().all(|&count| count >= 5), "{most:?}");
}

#[test]
fn irving_and_leathers_markets_have_their_counts() {
    for (size, matchings) in [(2, 2), (4, 10), (8, 268), (16, 195_472)] {
        let text =
            complete(size, |is_hospital, owner, place| owner ^ if is_hospital { size - 1 - place } else { place });
        let lattice = lattice(&testing::parse(&text));
        assert_eq!(lattice.walk(matchings, |_| {}), Count { matchings, is_complete: true });
        assert_eq!(
            lattice.walk(matchings.min(500) - 1, |_| {}),
            Count { matchings: matchings.min(500) - 1, is_complete: false }
        );
    }
}

#[test]
fn the_three_by_three_markets_have_their_counts() {
    const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let mut counts = [0; 3];
    // Renaming the hospitals makes any market one in which the first doctor's list is the first order.
    for profile in (0..46_656).step_by(6) {
        let text = complete(3, |is_hospital, owner, place| {
            ORDERS[profile / 6usize.pow((3 * usize::from(is_hospital) + owner) as u32) % 6][place]
        });
        counts[lattice(&testing::parse(&text)).walk(9, |_| {}).matchings as usize - 1] += 6;
    }
    assert_eq!(counts, [34_080, 11_484, 1_092]);
}
