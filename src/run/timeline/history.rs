//! Everyone's payoffs at evenly spaced steps, for charts.

use crate::market::AgentId;
use crate::run::phases::Run;

const MOST_VALUES: usize = 2_000_000;

pub struct History {
    /// Sample `i` is of step `i * every`.
    samples: Vec<Vec<f64>>,
    every: u64,
    capacity: usize,
}

impl History {
    pub fn new(origin: &Run) -> Self {
        let agents = origin.market().agents().len().max(1);
        let every = (agents as u64 / 32).next_power_of_two();
        Self { samples: vec![origin.standing().payoffs()], every, capacity: (MOST_VALUES / agents).clamp(8, 2048) }
    }

    /// Called once for each step, in order.
    #[inline]
    pub(super) fn sample(&mut self, run: &Run) {
        if run.steps() != self.samples.len() as u64 * self.every {
            return;
        }
        self.samples.push(run.standing().payoffs());
        if self.samples.len() > self.capacity {
            self.samples = std::mem::take(&mut self.samples).into_iter().step_by(2).collect();
            self.every *= 2;
        }
    }

    /// The agent's payoff at each sampled step before `end`.
    pub fn of(&self, agent: AgentId, end: u64) -> impl Iterator<Item = (u64, f64)> {
        let steps = (0..end).step_by(self.every as usize);
        steps.zip(&self.samples).filter_map(move |(step, sample)| Some((step, *sample.get(agent.index())?)))
    }
}
