//! Markdown, to be read from top to bottom.

use std::io::{self, Write};

use super::{Handout, epsilon, heading, panes_of, rows_of, story};
use crate::run::Scene;
use crate::text;
use crate::view::{Body, Cell, Pane, PaneId, Row, Tone};

pub struct Markdown;

/// Text that Markdown will show as it is.
fn literal(text: &str) -> String {
    let escape = |c: char| match c {
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '&' => "&amp;".into(),
        c if "\\`*_[]|#~$!".contains(c) => format!("\\{c}"),
        c => c.to_string(),
    };
    let text: String = text::printable(text).trim_start().chars().map(escape).collect();
    // At the start of a line these would begin a list, or underline a heading.
    let (number, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let marks: &[&str] = if number.is_empty() { &["- ", "+ ", "--", "=="] } else { &[". ", ") "] };
    if marks.iter().any(|mark| format!("{rest} ").starts_with(mark)) { format!("{number}\\{rest}") } else { text }
}

impl Markdown {
    fn table(out: &mut dyn Write, pane: &Pane<'_>) -> io::Result<()> {
        let Body::Table(table) = &pane.body else { return Ok(()) };
        let (rows, remark) = rows_of(table);
        writeln!(out, "**{}**\n", literal(&pane.title))?;
        let cell = |row: &Row, column: usize| literal(&row.cells.get(column).map(Cell::text).unwrap_or_default());
        let line = |mark: &str, text: &dyn Fn(usize) -> String| {
            format!("|{mark}| {} |", (0..table.columns.len()).map(text).collect::<Vec<_>>().join(" | "))
        };
        writeln!(out, "{}", line(" ", &|column| literal(&table.columns[column].0)))?;
        writeln!(
            out,
            "{}",
            line("-", &|column| if table.columns[column].1.is_right_aligned() { "--:" } else { "---" }.into())
        )?;
        for row in rows.iter().filter(|row| row.cells.iter().any(|cell| !cell.text().is_empty())) {
            writeln!(out, "{}", line(&literal(&row.mark.unwrap_or(' ').to_string()), &|column| cell(row, column)))?;
        }
        pane.caption.iter().chain(&remark).try_for_each(|line| write!(out, "\n{}\n", literal(line)))?;
        writeln!(out)
    }
}

impl Handout for Markdown {
    fn begin(&mut self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()> {
        writeln!(out, "# {}\n\n{}\n", literal(&scene.scenario.title), literal(&scene.scenario.about))?;
        epsilon(scene).map_or(Ok(()), |stated| writeln!(out, "{stated}\n"))
    }

    /// It shows the pseudo-code only where a phase begins, and
    /// otherwise only the panes that mark a change.
    fn step(&mut self, out: &mut dyn Write, scene: &Scene<'_>, is_brief: bool) -> io::Result<()> {
        writeln!(out, "## {}\n", heading(scene))?;
        story(scene)
            .iter()
            .flat_map(|row| &row.cells)
            .try_for_each(|cell| writeln!(out, "{}\n", literal(&cell.text())))?;
        if is_brief {
            return Ok(());
        }
        let is_edge = scene.event.is_none() || scene.run.ending().is_some();
        let opens_phase =
            scene.timeline.recent().rev().nth(1).is_some_and(|before| before.event.phase() != scene.run.phase());
        for (id, pane) in panes_of(scene).into_iter().filter(|(id, _)| {
            scene.event.is_some()
                || matches!(
                    id,
                    PaneId::Code
                        | PaneId::Market
                        | PaneId::Lists(_)
                        | PaneId::Table(_)
                        | PaneId::Parameters
                        | PaneId::Traits
                        | PaneId::Own { .. }
                )
        }) {
            let is_changed = matches!(&pane.body, Body::Table(table) if rows_of(table).0.iter().any(|row| row.tone == Tone::Changed));
            if if id == PaneId::Code { opens_phase || scene.event.is_none() } else { is_edge || is_changed } {
                Self::table(out, &pane)?;
            }
        }
        Ok(())
    }

    fn end(&mut self, out: &mut dyn Write, remark: &str) -> io::Result<()> {
        writeln!(out, "{remark}")
    }
}
