//! Two runs side by side: the first step where they part, and who gains by the end.

use super::job::Pulse;
use super::scan::WORK_BETWEEN_PULSES;
use crate::algorithms::AnyEvent;
use crate::market::AgentId;
use crate::order::Sorting;
use crate::run::Run;

pub struct Comparison {
    pub runs: [Run; 2],
    /// The first step that differs, with each run's event there, if it has one.
    pub parting: Option<(u64, [Option<AnyEvent>; 2])>,
}

/// One agent in both runs. An agent can be absent from either.
pub struct Difference {
    pub agents: [Option<AgentId>; 2],
    pub payoffs: [Option<f64>; 2],
}

impl Comparison {
    /// Steps both to their ends, or until it is told to stop.
    pub async fn of(origins: [Run; 2], pulse: &Pulse) -> Self {
        let mut comparison = Self { runs: origins, parting: None };
        while pulse.beat(&comparison.runs[1]).await && !comparison.advance() {}
        comparison
    }

    /// Does a slice, and says whether both runs have ended.
    fn advance(&mut self) -> bool {
        let mut spent = 0;
        while spent < WORK_BETWEEN_PULSES {
            let events = self.runs.each_mut().map(Run::step);
            if events.iter().all(Option::is_none) {
                return true;
            }
            if self.parting.is_none() && !self.are_alike(&events) {
                self.parting = Some((self.runs[0].steps().max(self.runs[1].steps()), events));
            }
            spent += self.runs[0].step_cost() + self.runs[1].step_cost();
        }
        false
    }

    /// The markets may number their agents differently, so events are compared by name and figure.
    fn are_alike(&self, events: &[Option<AnyEvent>; 2]) -> bool {
        let [Some(a), Some(b)] = events else { return false };
        let [(a_names, a_figures), (b_names, b_figures)] =
            [(&self.runs[0], a), (&self.runs[1], b)].map(|(run, event)| {
                let agents = event.subject().agents;
                let names: Vec<&str> = agents.iter().map(|&agent| run.market().agents().name(agent)).collect();
                (names, [event.figures(), agents.iter().map(|&agent| run.standing().payoff(agent)).collect()].concat())
            });
        let tolerance = self.runs[0].market().precision().tolerance;
        a.kind().name == b.kind().name
            && a_names == b_names
            && a_figures.iter().zip(&b_figures).all(|(&a, &b)| tolerance.same(a, b))
    }

    /// Everyone whose payoff or partners differ, the greatest gain first.
    pub fn differences(&self) -> Vec<Difference> {
        let [old, new] = self.runs.each_ref().map(|run| run.market().agents());
        let payoffs = self.runs.each_ref().map(|run| run.standing().payoffs());
        let everyone = old.ids().map(|agent| [Some(agent), new.find(old.name(agent))]);
        let everyone = everyone
            .chain(new.ids().filter(|&agent| old.find(new.name(agent)).is_none()).map(|agent| [None, Some(agent)]));
        let mut differences: Vec<Difference> = everyone
            .map(|agents| Difference {
                agents,
                payoffs: [0, 1].map(|run| agents[run].map(|agent| payoffs[run][agent])),
            })
            .collect();
        let partners = |run: usize, agent| -> Vec<&str> {
            self.runs[run].standing().partners(agent).into_iter().map(|other| [old, new][run].name(other)).collect()
        };
        let tolerance = self.runs[0].market().precision().tolerance;
        differences.retain(|difference| match (difference.agents, difference.gain()) {
            ([Some(a), Some(b)], Some(gain)) => !tolerance.same(gain, 0.0) || partners(0, a) != partners(1, b),
            _ => true,
        });
        differences.order_by(|a, b| b.gain().unwrap_or(f64::MIN).total_cmp(&a.gain().unwrap_or(f64::MIN)));
        differences
    }
}

impl Difference {
    pub fn gain(&self) -> Option<f64> {
        Some(self.payoffs[1]? - self.payoffs[0]?)
    }
}
