//! The checker's panes, which judge the allocation whatever the algorithm knows.

use crate::view::kinds::Check;
use crate::view::pane::{Fit, Link, Pane, Table, row};
use crate::view::tone::Tone;

pub fn checker(checks: Vec<Check>) -> Pane<'static> {
    let rows = checks.into_iter().map(|check| {
        let row = row![check.topic, check.detail].linked(check.pair.map(Link::Pair));
        if check.passes {
            row.marked('✓', Tone::Plain)
        } else {
            row.marked(if check.is_known { '✗' } else { '?' }, Tone::Bad)
        }
    });
    Pane::table("Checker", Table::of(&[("", Fit::Name), ("", Fit::Prose)], rows.collect()))
}

/// In place of the checker's findings, once it has verified that nothing is stable.
pub fn proof<'a>(lines: Vec<String>) -> Pane<'a> {
    let rows = lines.into_iter().map(|line| row![line].marked('✓', Tone::Plain));
    Pane::table("The proof, checked", Table::prose(rows.collect()))
}
