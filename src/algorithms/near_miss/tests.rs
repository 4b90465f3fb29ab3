//! Near misses, against worked examples and the checker.

use crate::check::Audit;
use crate::run::Status;
use crate::scenario::document::{Document, Number, ScenarioKind};
use crate::scenario::generate::Games;
use crate::testing::{self, assert_close};

#[test]
fn a_triangle_is_stable_from_a_quarter_of_what_a_pair_shares() {
    let triangle = testing::builtin("triangle").document().unwrap();
    let at = |epsilon| {
        testing::solve(&testing::load(&Document { epsilon: Some(Number::Plain(epsilon)), ..triangle.clone() }))
    };
    assert_close(at(0.1).conclusion().unwrap().near_miss.as_ref().unwrap().1, 1.5);
    assert_eq!([1.49, 1.5].map(|epsilon| at(epsilon).status().unwrap()), [Status::NoStableAllocation, Status::Stable]);
}

#[test]
fn nothing_is_called_unstable_that_leaving_one_out_would_make_stable() {
    let classes = [Games::Transfer, Games::Bounded, Games::Repeated, Games::General, Games::Menu];
    let mut seen = [0; 2];
    for (seed, &class) in (0..1500).zip(classes.iter().cycle()) {
        let (run, events) = testing::finish(testing::origin(&testing::load(&testing::document(
            ScenarioKind::Roommates,
            class,
            7,
            seed,
        ))));
        seen[0] += usize::from(events.iter().any(|event| event.kind().name == "near_miss"));
        let couples = testing::couples(&run);
        let (Some(Status::NoStableAllocation), [cycle]) = (run.status(), couples.odd_cycles) else { continue };
        let epsilons = (0..cycle.agents.len()).map(|place| {
            let mut allocation = couples.allocation.clone();
            cycle.couples_without(place).for_each(|couple| allocation.set(couples.market, couple.clone()));
            let audit = Audit::new(couples.market, &allocation);
            assert!(!audit.is_stable(), "seed {seed}");
            audit.least_epsilon()
        });
        assert_close(epsilons.fold(f64::INFINITY, f64::min), run.conclusion().unwrap().near_miss.as_ref().unwrap().1);
        seen[1] += 1;
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}
