//! The events around the cursor. Older ones are not kept, since replay makes them again.

use std::collections::VecDeque;

use crate::algorithms::AnyEvent;
use crate::machine::EventRole;

const CAPACITY: usize = 4096;

#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub step: u64,
    pub event: AnyEvent,
}

impl Record {
    pub fn has(&self, role: EventRole) -> bool {
        self.event.kind().role.contains(role)
    }
}

/// Records of consecutive steps.
#[derive(Default)]
pub struct Log(VecDeque<Record>);

impl Log {
    /// Gives back a record that it has no room or no need for.
    #[inline]
    pub fn record(&mut self, record: Record) -> Option<Record> {
        if self.0.back().is_none_or(|last| last.step + 1 != record.step) {
            if self.get(record.step).is_some() {
                return Some(record);
            }
            self.0.clear();
        }
        let oldest = if self.0.len() == CAPACITY { self.0.pop_front() } else { None };
        self.0.push_back(record);
        oldest
    }

    pub fn get(&self, step: u64) -> Option<&Record> {
        self.0.get(usize::try_from(step.checked_sub(self.0.front()?.step)?).ok()?)
    }

    pub fn up_to(&self, step: u64) -> impl DoubleEndedIterator<Item = &Record> + ExactSizeIterator {
        let count = self.0.partition_point(|record| record.step <= step);
        self.0.range(..count)
    }
}
