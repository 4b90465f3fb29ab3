//! Any walk along a timeline equals a fresh run to the same step.

use super::Timeline;
use super::seek::{Arrival, Seek};
use crate::algorithms::AnyEvent;
use crate::number::Dice;
use crate::run::phases::Run;
use crate::scenario::builtin;
use crate::testing;

fn events_of(run: &Run) -> Vec<AnyEvent> {
    testing::finish(run.clone()).1
}

#[test]
fn any_walk_equals_a_fresh_run() {
    for (seed, builtin) in (0..).zip(builtin::ALL) {
        let origin = testing::origin(&testing::builtin(builtin.name));
        let events = events_of(&origin);
        // A budget of a few states forces checkpoints to be thinned.
        let mut timeline = Timeline::with_budget(origin.clone(), 6 * origin.bytes());
        let mut dice = Dice::new(seed);
        for _ in 0..testing::cases(40) {
            let nearby = timeline.step().saturating_add_signed(dice.between(-3, 3));
            let mut seek = Seek::to([nearby, dice.index(events.len() + 3) as u64][dice.index(2)]);
            timeline.pursue(&mut seek, [1, 7, u64::MAX / 2, u64::MAX / 2][dice.index(4)]);
            timeline.halt();

            let mut fresh = origin.clone();
            (0..timeline.step()).for_each(|_| drop(fresh.step()));
            assert!(fresh == *timeline.run(), "{} at step {}", builtin.name, timeline.step());
            assert_eq!(timeline.event(), timeline.step().checked_sub(1).map(|index| &events[index as usize]));
            assert!(timeline.recent().all(|record| record.event == events[record.step as usize - 1]));
        }
    }
}

#[test]
fn searching_backward_stops_where_searching_forward_does() {
    let origin = testing::origin(&testing::builtin("price-war"));
    let probe = || |event: &AnyEvent| event.kind().name == "bid" && (event.figures()[0] * 100.0).round() % 500.0 == 0.0;
    let mut timeline = Timeline::new(origin);
    let mut forward = Vec::new();
    while timeline.go(Seek::forward(probe())) == Arrival::Found {
        forward.push(timeline.step());
    }
    assert!(forward.len() > 5 && timeline.event().unwrap().kind().name == "done");
    while timeline.go(Seek::backward(probe(), timeline.step())) == Arrival::Found {
        assert_eq!(Some(timeline.step()), forward.pop());
    }
    assert_eq!((timeline.step(), forward.len()), (0, 0));
}

#[test]
fn checkpoints_stay_within_their_budget_and_nothing_runs_unasked() {
    let origin = testing::origin(&testing::builtin("price-war"));
    let budget = 20 * origin.bytes();
    let mut timeline = Timeline::with_budget(origin, budget);
    assert_eq!((timeline.horizon(), timeline.length()), (0, None));
    timeline.go(Seek::to(u64::MAX));
    assert!(timeline.checkpoints.bytes() <= budget);
    let end = timeline.step();
    assert!((0..end).step_by(997).all(|step| step - timeline.checkpoints.latest_by(step).steps() < end / 4));
}
