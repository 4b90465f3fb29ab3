//! A run as a handout: Markdown to read, one HTML page to step through, or a worksheet.

mod html;
mod markdown;
mod svg;
mod worksheet;

use std::io::{self, Write};

pub use html::Html;
pub use markdown::Markdown;
pub use worksheet::Worksheet;

use crate::run::Scene;
use crate::text::grouped;
use crate::view::{Arrangement, Body, Pane, PaneId, Row, Table};

/// A long table is cut to this many rows around its row of interest.
const MOST_ROWS: usize = 30;
/// More would not fit a projector.
const MOST_PANES: usize = 5;

/// The panes in front at this step, less those that a page of many steps would only repeat.
fn panes_of<'a>(scene: &Scene<'a>) -> Vec<(PaneId, Pane<'a>)> {
    let mut panes = panes_in(scene, &scene.essentials());
    for spare in [PaneId::Code, PaneId::Allocation] {
        let is_crowded = panes.len() > MOST_PANES;
        panes.retain(|pane| !is_crowded || pane.0 != spare);
    }
    panes
}

fn panes_in<'a>(scene: &Scene<'a>, arrangement: &Arrangement) -> Vec<(PaneId, Pane<'a>)> {
    let ids = arrangement.slots().into_iter().filter_map(|slot| slot.first().copied()).filter(|&id| id != PaneId::Log);
    ids.map(|id| (id, scene.pane(id))).filter(|(_, pane)| !pane.is_waiting).collect()
}

/// The rows shown, and a remark if some are not.
fn rows_of(table: &Table<'_>) -> (Vec<Row>, Option<String>) {
    let first = table.follow.unwrap_or(0).saturating_sub(MOST_ROWS / 2).min(table.len.saturating_sub(MOST_ROWS));
    let rows: Vec<Row> = (first..table.len).take(MOST_ROWS).map(&table.row).collect();
    let remark = (rows.len() < table.len)
        .then(|| format!("Rows {} to {} of {}.", first + 1, first + rows.len(), grouped(table.len as u64)));
    (rows, remark)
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

    fn step(&mut self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()>;

    /// `remark` says so if the run goes on past the last step shown.
    fn end(&mut self, out: &mut dyn Write, remark: &str) -> io::Result<()>;
}
