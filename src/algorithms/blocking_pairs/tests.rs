//! Blocking pairs against the checker and enumeration.

use super::machine::Event;
use crate::algorithms::AnyEvent;
use crate::run::Status;
use crate::scenario::document::Document;
use crate::scenario::generate::Games;
use crate::testing;

#[test]
fn the_rule_forms_the_checkers_first_pair_and_stops_at_the_first_repeat() {
    let mut cycles = 0;
    let random = (0..1500).map(|seed| testing::lists([Games::Rankings, Games::Ties][seed as usize % 2], 7, seed));
    for document in random.chain([testing::builtin("blocking-cycle").document().unwrap()]) {
        let mut run =
            testing::origin(&testing::load(&Document { algorithm: Some("blocking-pairs".into()), ..document }));
        let mut seen = Vec::new();
        while run.ending().is_none() {
            let (now, first) = (testing::matching(&run), testing::couples(&run).audit().blocking().next());
            let ago = seen.iter().rev().position(|earlier| *earlier == now).map(|place| place as u64 + 1);
            let Some(AnyEvent::BlockingPairs(_, event)) = run.step() else { panic!() };
            match event {
                Event::Form { pair, .. } => assert_eq!((Some(pair), ago), (first, None)),
                Event::Cycle { period } => assert_eq!(Some(period), ago),
                Event::Done { .. } => assert_eq!(first, None),
            }
            seen.push(now);
        }
        cycles += usize::from(run.status() == Some(Status::Cycle));
    }
    assert!(cycles > 1, "{cycles}");
}

#[test]
fn a_random_choice_ends_in_one_of_the_stable_matchings() {
    let cycle = testing::builtin("blocking-cycle").document().unwrap();
    for seed in 0..200 {
        let document = if seed < 20 { cycle.clone() } else { testing::lists(Games::Rankings, 5, seed) };
        let run = testing::solve_by("blocking-pairs", &Document { seed: Some(seed), ..document });
        assert!(
            testing::stable_matchings(testing::couples(&run).market).contains(&testing::matching(&run)),
            "seed {seed}"
        );
    }
}
