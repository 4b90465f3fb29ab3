//! An empty core, as a finding.

use std::collections::BTreeSet;

use serde_json::json;

use super::event::Event;
use super::machine::Objections;
use super::market::Sharing;
use crate::change::Change;
use crate::machine::{Ending, Proof};
use crate::number::{Tolerance, significant};
use crate::text::listed;
use crate::view::json::Json;
use crate::view::{Attempt, Detector, Finding, Gravity, RunSoFar};

#[derive(Default)]
pub struct EmptyCore;

impl Detector<Objections> for EmptyCore {
    const KINDS: &'static [&'static str] = &["empty_core"];

    fn see(&mut self, _: &Sharing, _: &Objections, _: u64, _: &Event) {}

    fn findings(&self, market: &Sharing, machine: &Objections, run: RunSoFar) -> Vec<Finding> {
        let is_empty = run.ending == Some(Ending::NoneStable(Proof::PartTimeTeams));
        let (w, Some(least)) = (market.words(), machine.least_core().filter(|_| is_empty)) else { return Vec::new() };
        // A team that works full time would do so in the partition too.
        let shared = least.part_time.iter().filter(|share| Tolerance::SHARES.exceeds(1.0, share.1));
        let agents: BTreeSet<_> = shared.flat_map(|share| w.worths[share.0].members()).collect();
        let [made, best] =
            [w.worths.total(least.part_time.iter().copied()), w.worths.of_partition(machine.hearing(market).partition)];
        let timetable = w.timetable(&least.part_time).into_iter().map(|[team, sum]| format!("{team} {sum}"));
        vec![Finding {
            kind: "empty_core",
            gravity: Gravity::InMarket,
            summary: format!(
                "The exact core is empty: however {} are arranged, some team objects.",
                w.names(agents.iter().copied())
            ),
            agents,
            steps: [run.steps].into(),
            evidence: vec![
                format!("Part-time teams make {}, and the best partition only {}.", w.num(made), w.num(best)),
                format!("They are {}.", listed(timetable)),
                w.least_epsilon(least),
            ],
            remedies: vec![Attempt::Changes(vec![Change::Epsilon(rounded_up(least.epsilon))])],
            advice: "Remove one of them (--shrink finds the few who matter), or raise ε.".into(),
            figures: json!({"least_epsilon": Json(market).num(least.epsilon)}),
        }]
    }
}

/// To three digits. One that has no more than that, but for rounding, stays as it is.
fn rounded_up(epsilon: f64) -> f64 {
    let short = significant(epsilon, 3);
    if short >= epsilon * (1.0 - 1e-13) { short } else { significant(epsilon * 1.005, 3) }
}
