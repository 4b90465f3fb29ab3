//! Breakpoints, watches and bookmarks on the screen.

use crate::diagnose::sheets::step_row;
use crate::diagnose::{Changes, Scan};
use crate::run::Run;
use crate::text::grouped;
use crate::view::words::Words;
use crate::view::{Fit, Link, Pane, Row, Table, Tone, row};
use crate::workbench::{Mark, Marks, Purpose};

const HISTORY_SHOWN: usize = 200;

pub fn list(marks: &Marks) -> Pane<'static> {
    let entry = |mark: &Mark| {
        let (kind, place, link) = match &mark.purpose {
            Purpose::Breakpoint(_, None) | Purpose::Watch(None) => {
                ("unused", " (names nobody in this run)".into(), None)
            }
            Purpose::Breakpoint(..) => ("break", String::new(), None),
            Purpose::Watch(_) => ("watch", String::new(), None),
            Purpose::Bookmark(step) => ("mark", format!(" at step {}", grouped(*step)), Some(Link::Step(*step))),
        };
        let row = row![
            mark.number.to_string(),
            kind,
            format!("{}{place}{}", mark.text, if mark.is_enabled { "" } else { " (disabled)" }).trim()
        ];
        if mark.is_enabled { row.marked('●', Tone::Plain) } else { row.marked('○', Tone::Faint) }.linked(link)
    };
    let table =
        Table::of(&[("", Fit::Number), ("", Fit::Name), ("", Fit::Prose)], marks.all().iter().map(entry).collect());
    Pane::table("Breakpoints, watches, bookmarks", table)
        .captioned(":break, :watch and :mark add one. :disable, :enable and :delete take its number.")
}

pub fn history(marks: &Marks, run: &Run) -> Pane<'static> {
    let w = Words::new(run.market().kind());
    let mut rows = Vec::new();
    for (mark, scan) in marks.watches() {
        rows.push(Row::heading(mark.text.as_str()));
        rows.extend(
            scan.observer
                .up_to(run.steps())
                .iter()
                .rev()
                .take(HISTORY_SHOWN)
                .map(|&(step, value)| step_row(step, w.num(value))),
        );
    }
    if rows.is_empty() {
        return Pane::waiting("History", "The changes of each watched value, latest first. Try :watch payoff(NAME).");
    }
    Pane::table("History, latest first", Table::of(&[("", Fit::Number), ("", Fit::Prose)], rows))
}

/// The watched values, for the line above the timeline.
pub fn watch_line(marks: &Marks, run: &Run) -> Option<String> {
    let (w, step) = (Words::new(run.market().kind()), run.steps());
    let entry = |(mark, scan): (&Mark, &Scan<Changes>)| {
        let since = scan.observer.up_to(step).last().filter(|_| scan.has_reached(step)).map(|change| match change.0 {
            0 => String::new(),
            changed if changed == step => " ◀ just changed".into(),
            changed => format!(" since step {}", grouped(changed)),
        });
        format!("{} = {}{}", mark.text, w.num(scan.observer.measure().of(run)), since.unwrap_or_default())
    };
    Some(marks.watches().map(entry).collect::<Vec<_>>().join("  │  ")).filter(|line| !line.is_empty())
}
