//! A run's status in words.

use super::phases::Run;
use super::status::Status;
use crate::machine::{ContractStanding, Ending, Proof, Standing};
use crate::text::grouped;
use crate::view::words::{ContractWords, checks};

/// What the ended run comes to.
pub fn verdict(run: &Run, status: Status) -> String {
    match status {
        Status::Stable if run.market().rankings().is_some() => {
            "Stable: the checker finds no two who prefer each other to what they have.".into()
        }
        Status::Stable => "Stable: the checker finds no block, and nobody more than ε worse off than alone.".into(),
        Status::Unstable => {
            let failed = checks(run.standing()).into_iter().find(|check| !check.passes);
            let missed = match run.standing() {
                Standing::Contracts(ContractStanding { market, missed: Some(Some(missed)), .. }) => {
                    Some(format!(" The algorithm missed the stable allocation {}.", ContractWords(market).set(missed)))
                }
                _ => None,
            };
            format!(
                "Unstable: {}.{}",
                failed.map_or("the checker rejects the result".into(), |check| check.detail),
                missed.unwrap_or_default()
            )
        }
        Status::NoStableAllocation => {
            let proof = match run.ending() {
                Some(Ending::NoneStable(Proof::OddCycles)) => "an odd cycle in a balanced aspiration (Theorem 8)",
                Some(Ending::NoneStable(Proof::OddParty)) => "an odd party (Tan's theorem)",
                _ => "exhaustive search",
            };
            let claim = if matches!(run.standing(), Standing::Teams(_)) {
                "The core is empty"
            } else {
                "No allocation is exactly stable"
            };
            format!("{claim}: proved by {proof}.")
        }
        Status::Cycle => "Cycle: the run has come back to an earlier state, and would never end.".into(),
        Status::NoEquilibrium => {
            "No equilibrium found: one couple cannot settle on a play. A larger ε may let it.".into()
        }
        Status::Undecided => "Undecided: the search spent its budget with no answer either way.".into(),
        Status::StepLimit => format!(
            "Stopped at the step limit of {}, unfinished. Raise --max-steps, or use a larger ε.",
            grouped(run.settings().max_steps)
        ),
    }
}
