//! The panes that tell the run: its pseudo-code, what just happened, and what happened before.

use super::tone::Tone;
use super::{Fit, Link, Pane, Row, Scene, Table, row};
use crate::algorithms::Event;
use crate::explain;
use crate::run::Status;

pub fn code(scene: Scene<'_>) -> Pane<'_> {
    let current = scene.event.map(Event::line);
    let lines = explain::pseudo_code(scene.run);
    let rows = (1..).zip(lines).map(|(number, line)| {
        let has_stop = scene.stop_lines[number - 1];
        let row = row![format!("{number}{}{line}", if has_stop { '●' } else { ' ' })].linked(Link::Line(number));
        row.toned(if has_stop { Tone::Bad } else { Tone::Plain }).changed_if(current == Some(number))
    });
    Pane::table("Algorithm", Table::of(&[("", Fit::Text)], rows.collect()).following(current.map(|line| line - 1)))
}

pub fn story(scene: Scene<'_>) -> Pane<'_> {
    let run = scene.run;
    let mut rows = vec![match scene.event {
        Some(event) => row![explain::sentence(run.market(), event)],
        None => row!["Nothing yet. Press → to take a step, ← to take it back, and ? for help."].toned(Tone::Strong),
    }];
    if let Some(status) = run.status() {
        rows.push(row![explain::verdict(run, status)].toned(if status == Status::Stable {
            Tone::Good
        } else {
            Tone::Bad
        }));
    }
    rows.extend(
        scene
            .notes
            .into_iter()
            .flat_map(|lesson| lesson.at(run.steps()))
            .map(|note| row![format!("Note: {note}")].toned(Tone::First)),
    );
    Pane::table("What happened", Table::prose(rows))
}

pub fn log(scene: Scene<'_>) -> Pane<'_> {
    let len = scene.timeline.recent().len();
    let entry = move |index: usize| match scene.timeline.recent().nth(index) {
        Some(record) => row![record.step.to_string(), explain::sentence(scene.run.market(), &record.event)]
            .changed_if(index + 1 == len)
            .linked(Link::Step(record.step)),
        None => Row::blank(),
    };
    Pane::table("Log", Table::lazy(&[("", Fit::Number), ("", Fit::Text)], len, entry).following(len.checked_sub(1)))
}
