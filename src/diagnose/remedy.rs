//! Remedies for a finding. Each is run to its end before it is offered.

use super::job::Pulse;
use super::scan::Scan;
use crate::algorithms::side_called_for;
use crate::change::Change;
use crate::machine::Ending;
use crate::number::significant;
use crate::run::{Run, Status};
use crate::scenario::Scenario;
use crate::text::counted;
use crate::view::Attempt;

/// A remedy that needs more steps, or more work, than this is given up.
const MOST_STEPS: u64 = 2_000_000;
const MOST_WORK: u64 = 100_000_000;
/// A cure for a slow run must be this many times as quick.
const LEAST_SPEED_UP: u64 = 4;

/// Changes with which the run was seen to end stable.
#[derive(Clone, Debug, PartialEq)]
pub struct Remedy {
    pub changes: Vec<Change>,
    pub steps: u64,
}

impl Remedy {
    pub fn sentence(&self) -> String {
        let flags = Vec::from_iter(self.changes.iter().filter_map(Change::flag).flatten()).join(" ");
        format!("With {flags} the run ends stable after {}.", counted(self.steps, "step"))
    }

    /// Every flag of the run that was seen, the user's own included.
    pub fn arguments(&self, scenario: &Scenario) -> Vec<String> {
        let given = &scenario.changes;
        // Flags are applied before any what-if, so they can stand for the changes only if all of them do.
        if given.iter().any(|change| change.flag().is_none()) {
            return given
                .iter()
                .chain(&self.changes)
                .flat_map(|change| ["--what-if".into(), change.to_string()])
                .collect();
        }
        let is_last_word = |&(place, change): &(usize, &Change)| {
            !given[place + 1..].iter().chain(&self.changes).any(|later| later.is_like(change))
        };
        let kept = given.iter().enumerate().filter(is_last_word).map(|(_, change)| change);
        self.changes.iter().chain(kept).filter_map(Change::flag).flatten().collect()
    }
}

/// The changes that an attempt comes to for this run, in the order to try them.
fn candidates(attempt: &Attempt, run: &Run) -> Vec<Vec<Change>> {
    let (settings, precision) = (run.settings(), run.market().precision());
    let rounded = |epsilon: f64| vec![Change::Epsilon(significant(epsilon, 3))];
    match attempt {
        Attempt::Changes(changes) => {
            let side = changes.iter().find_map(|change| side_called_for(change, settings, run.market().agents()));
            // Beside its algorithm, which comes first.
            let (algorithm, rest) = changes.split_at(changes.len().min(1));
            vec![[algorithm, side.as_slice(), rest].concat()]
        }
        &Attempt::LargerEpsilon(most) => (1..)
            .map(|power| precision.epsilon * 10f64.powi(power))
            .take(most)
            .take_while(|&epsilon| epsilon < precision.scale)
            .map(rounded)
            .collect(),
        Attempt::NearMiss => Vec::from_iter(
            run.conclusion().and_then(|conclusion| Some(rounded(1.01 * conclusion.near_miss.as_ref()?.1))),
        ),
        Attempt::MoreSteps => {
            let is_cut_short = run.ending() == Some(Ending::StepLimit) && settings.max_steps < MOST_STEPS;
            Vec::from_iter(is_cut_short.then(|| vec![Change::MaxSteps(MOST_STEPS)]))
        }
    }
}

/// The first of a finding's remedies that ends stable. `None` too if it is told to stop.
pub async fn find(attempts: &[Attempt], scenario: &Scenario, run: &Run, pulse: &Pulse) -> Option<Remedy> {
    let has_finished = run.status() == Some(Status::Stable);
    let most_steps = if has_finished { MOST_STEPS.min(run.steps() / LEAST_SPEED_UP) } else { MOST_STEPS };
    for mut changes in attempts.iter().flat_map(|attempt| candidates(attempt, run)) {
        let changed = scenario.with(&changes).ok();
        let Some(origin) = changed.and_then(|changed| Run::new(&changed.market, changed.settings)) else { continue };
        let mut scan = Scan::new(&origin, ());
        if !scan.pursue_within(most_steps, MOST_WORK, pulse).await {
            return None;
        } else if scan.run.status() == Some(Status::Stable) {
            if let [Change::MaxSteps(limit)] = &mut changes[..] {
                *limit = scan.run.steps();
            }
            return Some(Remedy { changes, steps: scan.run.steps() });
        }
    }
    None
}
