//! A run as a handout: Markdown to read, one HTML page to step through, or a worksheet.

mod html;
mod markdown;
mod worksheet;

use std::io::{self, Write};

pub use html::Html;
pub use markdown::Markdown;
pub use worksheet::Worksheet;

use crate::run::Scene;
use crate::text::grouped;
use crate::view::{Arrangement, Body, Pane, PaneId, Row, Table};

/// A table of up to the first many rows is shown whole. Of a longer one, a projector has room for the second.
const MOST_ROWS: [usize; 2] = [30, 10];

/// The panes in front at this step.
fn panes_of<'a>(scene: &Scene<'a>) -> Vec<(PaneId, Pane<'a>)> {
    panes_in(scene, &scene.essentials())
}

fn panes_in<'a>(scene: &Scene<'a>, arrangement: &Arrangement) -> Vec<(PaneId, Pane<'a>)> {
    let ids = arrangement.slots().into_iter().filter_map(|slot| slot.first().copied()).filter(|&id| id != PaneId::Log);
    ids.map(|id| (id, scene.pane(id))).filter(|(_, pane)| !pane.is_waiting).collect()
}

/// The rows shown, and a remark if some are not.
fn rows_of(table: &Table<'_>) -> (Vec<Row>, Option<String>) {
    table.excerpt(MOST_ROWS[usize::from(table.len > MOST_ROWS[0])])
}

/// The sentence that states ε, in a market that has one.
fn epsilon(scene: &Scene<'_>) -> Option<String> {
    let precision = scene.run.market().precision();
    let stated = || format!("ε = {}, the smallest gain worth acting on.", precision.numbers().show(precision.epsilon));
    (scene.run.uses_payoffs() || scene.run.market().rankings().is_none()).then(stated)
}

fn story(scene: &Scene<'_>) -> Vec<Row> {
    match scene.pane(PaneId::Story).body {
        Body::Table(table) if scene.event.is_some() => rows_of(&table).0,
        Body::Table(_) => scene.notes.iter().map(|(label, note)| Row::new([format!("{label}: {note}")])).collect(),
        _ => Vec::new(),
    }
}

fn heading(scene: &Scene<'_>) -> String {
    match scene.run.steps() {
        0 => "The market".into(),
        step => format!("Step {}: {}", grouped(step), scene.run.stage().header().name),
    }
}

pub trait Handout {
    fn begin(&mut self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()>;

    /// A step that `is_brief` has only its sentence.
    fn step(&mut self, out: &mut dyn Write, scene: &Scene<'_>, is_brief: bool) -> io::Result<()>;

    /// `remark` says so if the run goes on past the last step shown.
    fn end(&mut self, out: &mut dyn Write, remark: &str) -> io::Result<()>;
}
