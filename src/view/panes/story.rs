//! The panes that tell the run: its pseudo-code, and what happened before.

use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;

/// `current` and `breakpoints` are lines, counted from 1.
pub fn code(lines: Vec<String>, current: Option<usize>, breakpoints: &[usize]) -> Pane<'static> {
    let rows = (1..).zip(lines).map(|(number, line)| {
        let has_stop = breakpoints.contains(&number);
        let row = row![format!("{number}{}{line}", if has_stop { '●' } else { ' ' })].linked(Link::Line(number));
        row.toned(if has_stop { Tone::Bad } else { Tone::Plain }).changed_if(current == Some(number))
    });
    Pane::table("Algorithm", Table::of(&[("", Fit::Text)], rows.collect()).following(current.map(|line| line - 1)))
}

/// `entry` gives the step and the sentence of each of the `len` steps before this one.
pub fn log<'a>(len: usize, entry: impl Fn(usize) -> Option<(u64, String)> + 'a) -> Pane<'a> {
    let row = move |index: usize| match entry(index) {
        Some((step, sentence)) => row![step.to_string(), sentence].linked(Link::Step(step)),
        None => Row::blank(),
    };
    Pane::table(
        "Log of earlier steps",
        Table::lazy(&[("", Fit::Number), ("", Fit::Prose)], len, row).following(len.checked_sub(1)),
    )
}
