//! The history of a watched value.

use super::{Measure, Observer, Scan, WhenChanged};
use crate::algorithms::AnyEvent;
use crate::run::Run;
use crate::run::timeline::Probe;

const MOST_CHANGES: usize = 100_000;

pub struct Changes {
    probe: WhenChanged,
    /// Each step at which the value changed, with the new value, from step 0 unless old ones
    /// have been dropped.
    list: Vec<(u64, f64)>,
}

impl Changes {
    pub fn scan(origin: &Run, measure: Measure) -> Scan<Self> {
        let mut probe = WhenChanged::of(measure);
        probe.prime(origin);
        Scan::new(origin, Self { list: vec![(0, probe.value)], probe })
    }

    pub fn measure(&self) -> Measure {
        self.probe.measure.clone()
    }

    /// The changes up to `step`. Empty if those have been dropped, which a fresh scan mends.
    pub fn up_to(&self, step: u64) -> &[(u64, f64)] {
        &self.list[..self.list.partition_point(|change| change.0 <= step)]
    }
}

impl Observer for Changes {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        if self.probe.is_hit(run, event) {
            if self.list.len() == MOST_CHANGES {
                self.list.drain(..MOST_CHANGES / 2);
            }
            self.list.push((run.steps(), self.probe.value));
        }
    }

    fn cost(&self, run: &Run) -> u64 {
        1 + self.probe.cost(run)
    }
}
