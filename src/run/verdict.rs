//! A run's status in words.

use super::phases::Run;
use super::status::Status;
use crate::machine::{ContractStanding, CoupleStanding, Ending, Promise, Proof, Standing};
use crate::market::{AgentId, Allocation, Market, Role};
use crate::text::{capitalised, grouped, listed};
use crate::view::words::{ContractWords, RankWords, Words, checks, proofs};

/// What the ended run comes to.
pub fn verdict(run: &Run, status: Status) -> String {
    match status {
        Status::Stable | Status::Unstable
            if let Standing::Couples(CoupleStanding { promise: Some(promise), .. }) = run.standing() =>
        {
            kept(run, promise, status)
        }
        Status::Stable if run.market().bond().is_some() => "Stable: the checker finds nobody who blocks.".into(),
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
            } else if run.market().rankings().is_some() {
                "No matching is stable"
            } else if matches!(run.standing(), Standing::Contracts(_)) {
                "No allocation is stable"
            } else {
                "No allocation is exactly stable"
            };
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
        Status::Undecided => {
            format!("Undecided: the search spent its budget with no answer either way.{}", near_miss(run))
        }
        Status::StepLimit => format!(
            "Stopped at the step limit of {}, unfinished. A diagnosis says why, and tries remedies.",
            grouped(run.settings().max_steps)
        ),
    }
}

/// What a mechanism that does not aim at stability does promise, and whether that held.
fn kept(run: &Run, promise: Promise, status: Status) -> String {
    let efficient = checks(run.standing()).first().is_some_and(|check| check.passes);
    let held = if efficient { "that holds" } else { "that fails here, since it broke ties" };
    let stable =
        if status == Status::Stable { "Stable, though it need not be" } else { "Unstable: there is justified envy" };
    let doctor = &run.market().agents().noun(Role::Doctor).one;
    let lies = if promise >= Promise::Truth {
        format!("No {doctor} can gain by a false list")
    } else {
        "A false list can pay".into()
    };
    format!(
        "{stable}. {} promises to be efficient for the lists given, and {held}. {lies}.",
        capitalised(&run.stage().header().name)
    )
}

/// How the end of a run with false lists looks by the true ones.
pub fn by_true_lists(run: &Run, truth: &Market) -> Option<String> {
    let (Standing::Couples(told), Market::Pairs(truth, _)) = (run.standing(), truth) else { return None };
    let (w, lists, mut allocation) =
        (RankWords::of(truth)?, run.market().rankings()?, Allocation::empty(&truth.agents));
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
        checks(Standing::Couples(CoupleStanding::new(truth, &allocation))).into_iter().find(|check| !check.passes);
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
    run.conclusion().and_then(|conclusion| conclusion.near_miss.as_ref()).map(sentence).unwrap_or_default()
}

/// The proof that nothing is stable, if the run has ended in one that the checker has verified.
pub fn proof_lines(run: &Run) -> Option<Vec<String>> {
    Some(proofs::proof(run.market(), run.conclusion()?.proof.as_ref()?.as_ref().ok()?))
}
