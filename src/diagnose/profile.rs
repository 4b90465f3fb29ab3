//! Where a run's steps went: by phase, by agent and by hospital.

use super::scan::Observer;
use crate::algorithms::AnyEvent;
use crate::machine::{EventRole, Progress};
use crate::market::AgentId;
use crate::order::Sorting;
use crate::run::Run;
use crate::text::{counted, grouped};
use crate::view::Bound;

#[derive(Clone, Copy, Debug, Default)]
pub struct Share {
    pub steps: u64,
    pub first_step: u64,
}

#[derive(Clone, Debug)]
pub struct PhaseShare {
    pub phase: &'static str,
    pub share: Share,
    /// How many laps it took, and what one is called.
    pub laps: (u64, &'static str),
    pub bound: Option<Bound>,
}

/// The steps of an iteration go to the first person, and the first hospital, that it names.
#[derive(Default)]
pub struct Profile {
    pub phases: Vec<PhaseShare>,
    shares: Vec<Share>,
    /// The step that opened the iteration under way.
    opened: Option<u64>,
    owners: [Option<AgentId>; 2],
}

impl Observer for Profile {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        let (step, role, agents) = (run.steps(), event.kind().role, run.market().agents());
        if self.phases.last().is_none_or(|last| last.phase != run.phase()) {
            let share = Share { steps: 0, first_step: step };
            self.phases.push(PhaseShare { phase: run.phase(), share, laps: (0, "iteration"), bound: None });
            self.shares.resize(agents.len(), Share::default());
            self.opened = None;
        }
        let opens = role.contains(EventRole::OPENS_ITERATION);
        if let Some(PhaseShare { share, laps, .. }) = self.phases.last_mut() {
            share.steps += 1;
            *laps = match run.stage().progress() {
                Progress::Rounds(rounds) if !run.stage().facts().counts_iterations => (rounds, "round"),
                Progress::Nodes { visited, .. } => (visited, "node"),
                _ => (laps.0 + u64::from(opens), laps.1),
            };
        }
        if opens || role.contains(EventRole::CONCLUDES) {
            (self.opened, self.owners) = (opens.then_some(step), [None; 2]);
        }
        let Some(opened) = self.opened else { return };
        self.owners.iter().flatten().for_each(|&owner| self.shares[owner].steps += 1);
        if self.owners[..if agents.people() < agents.len() { 2 } else { 1 }].contains(&None) {
            for agent in event.subject().agents {
                if let owner @ None = &mut self.owners[usize::from(agents.is_hospital(agent))] {
                    let share = &mut self.shares[*owner.insert(agent)];
                    share.first_step = if share.steps == 0 { opened } else { share.first_step };
                    share.steps += step + 1 - opened;
                }
            }
        }
    }
}

impl Profile {
    /// Those of these agents who took the most steps, the most first.
    pub fn busiest(&self, agents: impl Iterator<Item = AgentId>, count: usize) -> Vec<(AgentId, Share)> {
        let shares = agents.filter_map(|agent| Some((agent, *self.shares.get(agent.index())?)));
        let mut shares: Vec<_> = shares.filter(|entry| entry.1.steps > 0).collect();
        shares.order_by_key(|entry| std::cmp::Reverse(entry.1.steps));
        shares.truncate(count);
        shares
    }

    /// The profile as lines of a name, the steps, their share and a remark. Each has its first step.
    pub fn lines(&self, run: &Run) -> Vec<([String; 4], u64)> {
        const SHOWN: usize = 3;
        let agents = run.market().agents();
        let line = |name: String, Share { steps, first_step }, remark| {
            (
                [name, counted(steps, "step"), format!("{:.0}%", 100.0 * steps as f64 / run.steps() as f64), remark],
                first_step,
            )
        };
        let of_phase = |&PhaseShare { phase, share, laps, bound }: &PhaseShare| {
            let bound = bound.map(|Bound { most, source }| match most < u64::MAX as f64 {
                true => format!(", against a bound of {} ({source})", grouped(most as u64)),
                false => format!(", against a bound of {most:.1e} ({source})"),
            });
            line(phase.replace('_', " "), share, counted(laps.0, laps.1) + &bound.unwrap_or_default())
        };
        let of_agent = |(agent, share)| {
            line(format!("{} {}", agents.noun_of(agent).one, agents.name(agent)), share, String::new())
        };
        let busiest = self.busiest(agents.doctors(), SHOWN).into_iter().chain(self.busiest(agents.hospitals(), SHOWN));
        self.phases.iter().map(of_phase).chain(busiest.map(of_agent)).collect()
    }
}
