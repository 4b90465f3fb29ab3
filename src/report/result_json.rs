//! A run's result as JSON, with the checker's findings.

use std::cell::RefCell;

use serde::ser::{Serialize, Serializer};
use serde_json::json;

use super::json::{FORMAT, joined};
use crate::machine::Ending;
use crate::run::{Run, Status};
use crate::view::json::{Json, merged};
use crate::view::kinds::{JsonItems, StandingView};

/// The lists that can be as long as the market, which are made as they are written.
struct LongLists<'a>(Box<dyn StandingView<'a> + 'a>);

impl Serialize for LongLists<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.long_json().into_iter().map(|(key, items)| (key, Drained(items.into()))))
    }
}

/// Items that are written once. Serde lends what it writes, and an iterator must change.
struct Drained<'a>(RefCell<JsonItems<'a>>);

impl Serialize for Drained<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(&mut *self.0.borrow_mut())
    }
}

pub fn of(run: &Run, status: Status) -> impl Serialize {
    let (standing, view) = (run.standing(), run.view());
    let head = json!({
        "format": FORMAT,
        "status": status.key(),
        "epsilon": run.market().precision().epsilon,
        "steps": run.steps(),
        "iterations": run.iterations(),
        "rounds": run.rounds(),
    });
    let mut tail = view.audit_json(status == Status::Stable);
    tail["unmatched"] = Json(standing.market()).names(standing.unmatched());
    if let Some(Ending::NoneStable(proof)) = run.ending() {
        tail["proof"] = proof.key().into();
        tail["proof_checked"] =
            run.conclusion().is_some_and(|conclusion| matches!(conclusion.proof, Some(Ok(_)))).into();
    }
    if let Some((left_out, epsilon)) = run.conclusion().and_then(|conclusion| conclusion.near_miss.as_ref()) {
        let j = Json(standing.market());
        tail["near_miss"] = json!({"epsilon": j.num(*epsilon), "left_out": j.names(left_out.iter().copied())});
    }
    let tail = merged(tail, view.evidence_json());
    joined(joined(head, LongLists(view)), tail)
}
