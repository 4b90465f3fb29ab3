//! What a bond changes in the telling of a market of lists.

use serde_json::{Value, json};

use super::RankWords;
use crate::check::Audit;
use crate::market::{AgentId, PairMarket};
use crate::view::kinds::{Check, Fault, Refusals, Section, pairs};
use crate::view::{Pane, Table};

/// Each default is for plain lists, and `None` leaves a thing as plain lists have it.
pub trait BondView {
    // The market.

    /// How many bonds there are, for its summary.
    fn count(&self, _: &PairMarket) -> Option<String> {
        None
    }

    /// An agent's name with its seats.
    fn with_seats(&self, _: RankWords<'_>, _: AgentId) -> Option<String> {
        None
    }

    /// An agent's whole list, on one line.
    fn list(&self, _: RankWords<'_>, _: AgentId) -> Option<String> {
        None
    }

    /// Lists that are no agent's, for `check`.
    fn other_lists(&self, _: RankWords<'_>) -> Option<Section> {
        None
    }

    /// What the owner thinks of the other.
    fn regard(&self, w: RankWords<'_>, owner: AgentId, other: AgentId) -> String {
        w.regard(w.name(owner), owner, other)
    }

    fn clauses(&self) -> &'static str {
        pairs::ROOMMATE_CLAUSES
    }

    // Why two are apart, or block.

    /// Why the hospital would take the doctor.
    fn welcome(&self, _: RankWords<'_>, _: &Audit<'_>, _hospital: AgentId, _doctor: AgentId) -> Option<String> {
        None
    }

    /// Why `owner` would not take `other`, unless it would.
    fn reluctance(&self, w: RankWords<'_>, audit: &Audit<'_>, owner: AgentId, other: AgentId) -> Option<String> {
        w.reluctance(audit, owner, other)
    }

    fn apart(&self, _: RankWords<'_>, _: &Audit<'_>, _doctor: AgentId, _hospital: AgentId) -> Option<String> {
        None
    }

    /// Why the agent has nothing better.
    fn refusals(&self, _: RankWords<'_>, _: &Audit<'_>, _: AgentId) -> Option<Refusals> {
        None
    }

    // The verdict.

    /// All the checks, given the two of plain lists.
    fn checks(&self, _: RankWords<'_>, _: &Audit<'_>, acceptable: Check, unblocked: Check) -> Vec<Check> {
        vec![acceptable, unblocked]
    }

    /// The first few faults that are not those of a pair.
    fn faults(&self, _: RankWords<'_>, _: &Audit<'_>, _most: usize) -> Vec<Fault> {
        Vec::new()
    }

    // The panes.

    fn agent<'a>(&self, _: RankWords<'a>, _: &Audit<'a>, _: AgentId) -> Option<Pane<'a>> {
        None
    }

    /// A row for each block that is not a pair, if there can be any.
    fn other_blocks<'a>(&self, _: RankWords<'a>, _: Audit<'a>) -> Option<Table<'a>> {
        None
    }

    // The result.

    /// What stands before the blocking pairs.
    fn text(&self, _: RankWords<'_>, _: &Audit<'_>) -> Option<Section> {
        None
    }

    fn audit_json(&self, audit: &Audit<'_>, is_stable: bool) -> Value {
        pairs::audit_json(audit, is_stable)
    }

    fn other_blocks_json(&self, _: &Audit<'_>) -> Vec<Value> {
        Vec::new()
    }
}

pub struct NoBond;

impl BondView for NoBond {}

/// The fields of every bond, for each to fill its own. Reservation payoffs and the core are defined for plain
/// markets only.
pub fn empty_audit_json(is_stable: bool) -> Value {
    json!({"improvable": [], "renegotiation_proof": is_stable, "unlisted_places": [], "over_quota": []})
}
