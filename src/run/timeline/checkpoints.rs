//! Saved states: spread evenly over the run, denser just behind the cursor, within a budget.

use crate::run::phases::Run;

const MOST_CHECKPOINTS: usize = 512;

pub struct Checkpoints {
    /// In step order. The first is step 0, and is never dropped.
    saved: Vec<Run>,
    budget: usize,
    /// The step at which a run going forward next considers a checkpoint.
    due: u64,
}

/// The fewest steps worth a checkpoint: replaying them costs about as much as a clone.
pub fn stride(run: &Run) -> u64 {
    ((run.bytes() as u64 / 2048).max(256) / run.step_cost()).max(1)
}

impl Checkpoints {
    pub fn new(origin: &Run, budget: usize) -> Self {
        Self { saved: vec![origin.clone()], budget, due: 0 }
    }

    /// The latest checkpoint at or before `step`.
    pub fn latest_by(&self, step: u64) -> &Run {
        &self.saved[self.saved.partition_point(|run| run.steps() <= step) - 1]
    }

    pub fn restore(&mut self, step: u64) -> Run {
        self.due = 0;
        self.latest_by(step).clone()
    }

    /// Called after each step; saves the state if the last checkpoint is far enough behind.
    #[inline]
    pub fn passing(&mut self, run: &Run, furthest: u64) {
        if run.steps() < self.due {
            return;
        }
        let spacing = self.spacing(run, furthest);
        if run.steps() >= self.latest_by(run.steps()).steps() + spacing {
            self.save(run, furthest);
        }
        // Look again soon, in case a costlier phase begins.
        self.due = (self.latest_by(run.steps()).steps() + spacing).min(run.steps() + 64);
    }

    pub fn save(&mut self, run: &Run, furthest: u64) {
        if let Err(index) = self.saved.binary_search_by_key(&run.steps(), Run::steps) {
            self.saved.insert(index, run.clone());
        }
        while self.saved.len() > 2 && (self.saved.len() > MOST_CHECKPOINTS || self.bytes() > self.budget) {
            self.drop_least_useful(run, furthest);
        }
    }

    pub fn bytes(&self) -> usize {
        self.saved.iter().map(Run::bytes).sum()
    }

    /// The gap that lets half the budget cover everything visited.
    fn spacing(&self, run: &Run, furthest: u64) -> u64 {
        let capacity = (self.budget / run.bytes()).clamp(2, MOST_CHECKPOINTS) as u64;
        let even = 2 * furthest / capacity;
        (even / run.step_cost().isqrt()).max(stride(run))
    }

    /// Drops the one that leaves the smallest gap, measured against the gap tolerable at its
    /// distance from the cursor.
    fn drop_least_useful(&mut self, cursor: &Run, furthest: u64) {
        let harm = |index: usize| {
            let run = &self.saved[index];
            let next = self.saved.get(index + 1).map_or(furthest.max(run.steps()), Run::steps);
            let gap = next - self.saved[index - 1].steps();
            let near = run.steps().abs_diff(cursor.steps()) + stride(run);
            gap as f64 / near.min(self.spacing(run, furthest)) as f64
        };
        let least = (1..self.saved.len()).min_by(|&a, &b| harm(a).total_cmp(&harm(b)));
        self.saved.remove(least.unwrap_or(1));
    }
}
