//! A run's status in words.

use super::phases::Run;
use super::status::Status;
use crate::machine::{CoupleStanding, Ending, Proof};
use crate::market::{AgentId, Allocation, Market, RankedMarket};
use crate::text::{grouped, listed};
use crate::view::kinds::{self, RankWords};
use crate::view::words::{Words, proofs};

/// What the ended run comes to.
pub fn verdict(run: &Run, status: Status) -> String {
    match status {
        Status::Stable | Status::Unstable => run.view().verdict(status == Status::Stable, &run.stage().header().name),
        Status::NoStableAllocation => {
            let proof = match run.ending() {
                Some(Ending::NoneStable(Proof::OddCycles)) => "an odd cycle in a balanced aspiration (Theorem 8)",
                Some(Ending::NoneStable(Proof::OddParty)) => "an odd party (Tan's theorem)",
                Some(Ending::NoneStable(Proof::PartTimeTeams)) => "part-time teams",
                _ => "exhaustive search",
            };
            let claim = kinds::of_market(run.market()).none_stable();
            let checked = match run.conclusion().and_then(|conclusion| conclusion.proof.as_ref()) {
                Some(&Err(flaw)) => format!("The checker has not verified that: {}.", proofs::flaw(run.market(), flaw)),
                _ => "The checker has verified the proof.".into(),
            };
            format!("{claim}: proved by {proof}. {checked}{}", near_miss(run))
        }
        Status::Cycle => "Cycle: the run has come back to an earlier state, and would never end.".into(),
        Status::NoEquilibrium => {
            "No equilibrium found: one couple cannot settle on a play. A diagnosis tries a larger ε.".into()
        }
        Status::Undecided if run.ending() != Some(Ending::Undecided) => {
            let doubt = run.view().checks().into_iter().find(|check| !check.passes);
            format!(
                "Undecided: {}. A larger --budget may decide it.",
                doubt.map(|check| check.detail).unwrap_or_default()
            )
        }
        Status::Undecided => {
            format!("Undecided: the search spent its budget with no answer either way.{}", near_miss(run))
        }
        Status::StepLimit => format!(
            "Stopped at the step limit of {}, unfinished. A diagnosis says why, and tries remedies.",
            grouped(run.settings().max_steps)
        ),
    }
}

/// How the end of a run with false lists looks by the true ones.
pub fn by_true_lists(run: &Run, truth: &Market) -> Option<String> {
    let (told, lists, truth) = (run.standing().as_couples()?, run.market().rankings()?, &RankedMarket::of(truth)?);
    let (w, mut allocation) = (RankWords::new(truth), Allocation::empty(&truth.agents));
    for ([first, second], _) in told.allocation.seated() {
        if truth.pair_between(first, second).is_none() {
            return Some(format!(
                "By the true lists, {} and {} would not accept each other.",
                w.name(first),
                w.name(second)
            ));
        }
        allocation.join(truth, first, Some(second));
    }
    let got = |liar: AgentId| {
        let partners = run.standing().partners(liar).into_iter().map(|other| w.ranked(liar, other));
        format!("{} gets {}, and ", w.name(liar), listed(partners))
    };
    let got: String =
        truth.agents.ids().filter(|&agent| lists.of(agent) != w.lists.of(agent)).take(2).map(got).collect();
    let failed =
        kinds::of_couples(CoupleStanding::new(truth, &allocation)).checks().into_iter().find(|check| !check.passes);
    let stable = failed.map_or("stable".into(), |check| format!("unstable: {}", check.detail));
    Some(format!("That is by the lists submitted. By the true ones, {got}it is {stable}."))
}

fn near_miss(run: &Run) -> String {
    let w = Words::new(run.market().kind());
    let sentence = |(left_out, epsilon): &(Vec<_>, f64)| {
        format!(
            " The nearest miss leaves {} out, and is stable from ε = {}.",
            w.names(left_out.iter().copied()),
            w.num(*epsilon)
        )
    };
    let of_teams = || run.view().nearest_miss().map(|sentence| format!(" {sentence}"));
    run.conclusion()
        .and_then(|conclusion| conclusion.near_miss.as_ref())
        .map(sentence)
        .or_else(of_teams)
        .unwrap_or_default()
}

/// The proof that nothing is stable, if the run has ended in one that the checker has verified.
pub fn proof_lines(run: &Run) -> Option<Vec<String>> {
    let verified = run.conclusion()?.proof.as_ref()?.as_ref().ok()?;
    Some(proofs::proof(run.market(), verified, kinds::of_market(run.market()).clauses()))
}
