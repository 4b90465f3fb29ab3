//! A run as a handout: Markdown to read, or one HTML page to step through.

mod html;
mod markdown;
mod svg;

use std::io::{self, Write};

pub use html::Html;
pub use markdown::Markdown;

use crate::run::Scene;
use crate::text::grouped;
use crate::view::{Body, Pane, PaneId, Room, Row, Table};

/// A long table is cut to this many rows around its row of interest.
const MOST_ROWS: usize = 30;

/// The panes in front at this step, less those that a page of many steps would only repeat.
fn panes_of<'a>(scene: &Scene<'a>) -> Vec<(PaneId, Pane<'a>)> {
    let arrangement = scene.arrangement(Room::Large);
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
    fn begin(&self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()>;

    fn step(&self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()>;

    /// `remark` says so if the run goes on past the last step shown.
    fn end(&self, out: &mut dyn Write, remark: &str) -> io::Result<()>;
}
