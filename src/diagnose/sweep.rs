//! One market at a range of ε.

use super::job::Pulse;
use super::scan::Scan;
use crate::change::Settings;
use crate::run::{Run, Status};
use crate::scenario::document::{Document, Number};

const FACTORS: [f64; 9] = [100.0, 30.0, 10.0, 3.0, 1.0, 0.3, 0.1, 0.03, 0.01];

pub struct Trial {
    pub epsilon: f64,
    pub status: Status,
    pub steps: u64,
    pub iterations: u64,
    pub rounds: u64,
}

/// From a hundred times the run's ε down to a hundredth of it. Once the step limit is reached
/// it tries no smaller ε but the run's own, since each would take as long to say the same.
pub async fn sweep(mut document: Document, base: f64, settings: &Settings, pulse: &Pulse) -> Vec<Trial> {
    let mut trials: Vec<Trial> = Vec::new();
    for factor in FACTORS {
        if factor != 1.0 && trials.last().is_some_and(|last| last.status == Status::StepLimit) {
            continue;
        }
        let epsilon = if factor == 1.0 { base } else { format!("{:.2e}", base * factor).parse().unwrap_or(base) };
        document.epsilon = Some(Number::Plain(epsilon));
        let Some(origin) = document.market().and_then(|market| Run::new(&market, settings.clone())) else {
            continue;
        };
        let mut scan = Scan::new(&origin, ());
        if !scan.pursue(u64::MAX, pulse).await {
            break;
        }
        let run = scan.run;
        trials.extend(run.status().map(|status| Trial {
            epsilon,
            status,
            steps: run.steps(),
            iterations: run.iterations(),
            rounds: run.rounds(),
        }));
    }
    trials
}

impl Trial {
    /// The logarithms of 1/ε and of the steps. Steps that go as 1/ε lie on a line of slope 1.
    pub fn point(&self) -> [f64; 2] {
        [0.0 - self.epsilon.log10(), (self.steps.max(1) as f64).log10()]
    }
}
