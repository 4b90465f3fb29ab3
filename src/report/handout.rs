//! A run as a handout: Markdown to read, or one HTML page to step through.

use std::io::{self, Write};

use super::svg;
use crate::explain;
use crate::panes::{self, Arrangement, Body, Cell, Fit, Pane, PaneId, Row, Scene, Table, Tone};
use crate::text::{self, escaped, grouped};

/// A long table is cut to this many rows around its row of interest.
const MOST_ROWS: usize = 30;

/// The panes in front at this step, less those that a page of many steps would only repeat.
fn panes_of(scene: Scene<'_>) -> Vec<(PaneId, Pane<'_>)> {
    fn fronts(arrangement: &Arrangement) -> Vec<PaneId> {
        match arrangement {
            Arrangement::Rows(parts) | Arrangement::Columns(parts) => {
                parts.iter().flat_map(|part| fronts(&part.1)).collect()
            }
            Arrangement::Slot(panes) => panes.iter().copied().take(1).collect(),
        }
    }
    let ids = fronts(&panes::arrangement(scene, true)).into_iter().filter(|&id| id != PaneId::Log);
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

fn story(scene: Scene<'_>) -> Vec<Row> {
    match scene.pane(PaneId::Story).body {
        Body::Table(table) if scene.event.is_some() => rows_of(&table).0,
        _ => Vec::new(),
    }
}

fn heading(scene: Scene<'_>) -> String {
    match scene.run.steps() {
        0 => "The market".into(),
        step => format!("Step {}: {}", grouped(step), explain::phase_name(scene.run)),
    }
}

pub trait Handout {
    fn begin(&self, out: &mut dyn Write, scene: Scene<'_>) -> io::Result<()>;

    fn step(&self, out: &mut dyn Write, scene: Scene<'_>) -> io::Result<()>;

    /// `remark` says so if the run goes on past the last step shown.
    fn end(&self, out: &mut dyn Write, remark: &str) -> io::Result<()>;
}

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
    text::printable(text).chars().map(escape).collect()
}

impl Markdown {
    fn table(out: &mut dyn Write, pane: &Pane<'_>) -> io::Result<()> {
        let Body::Table(table) = &pane.body else { return Ok(()) };
        let (rows, remark) = rows_of(table);
        writeln!(out, "**{}**\n", literal(&pane.title))?;
        let cell = |row: &Row, column: usize| literal(&row.cells.get(column).map(Cell::text).unwrap_or_default());
        let columns: Vec<usize> =
            (0..table.columns.len()).filter(|&column| table.columns[column].1 != Fit::Bar).collect();
        let line = |mark: &str, text: &dyn Fn(usize) -> String| {
            format!("|{mark}| {} |", columns.iter().map(|&column| text(column)).collect::<Vec<_>>().join(" | "))
        };
        writeln!(out, "{}", line(" ", &|column| literal(&table.columns[column].0)))?;
        writeln!(
            out,
            "{}",
            line("-", &|column| if table.columns[column].1 == Fit::Number { "--:" } else { "---" }.into())
        )?;
        for row in rows.iter().filter(|row| row.cells.iter().any(|cell| !cell.text().is_empty())) {
            writeln!(out, "{}", line(&literal(&row.mark.unwrap_or(' ').to_string()), &|column| cell(row, column)))?;
        }
        pane.caption.iter().chain(&remark).try_for_each(|line| write!(out, "\n{}\n", literal(line)))?;
        writeln!(out)
    }
}

impl Handout for Markdown {
    fn begin(&self, out: &mut dyn Write, scene: Scene<'_>) -> io::Result<()> {
        writeln!(out, "# {}\n\n{}\n", literal(&scene.scenario.title), literal(&scene.scenario.about))
    }

    /// To be read from top to bottom, it shows the pseudo-code only where a phase begins, and
    /// otherwise only the panes that mark a change.
    fn step(&self, out: &mut dyn Write, scene: Scene<'_>) -> io::Result<()> {
        writeln!(out, "## {}\n", heading(scene))?;
        story(scene)
            .iter()
            .flat_map(|row| &row.cells)
            .try_for_each(|cell| writeln!(out, "{}\n", literal(&cell.text())))?;
        let is_edge = scene.event.is_none() || scene.run.ending().is_some();
        let opens_phase =
            scene.timeline.recent().rev().nth(1).is_some_and(|before| before.event.phase() != scene.run.phase());
        for (id, pane) in panes_of(scene)
            .into_iter()
            .filter(|(id, _)| scene.event.is_some() || matches!(id, PaneId::Code | PaneId::Market))
        {
            let is_changed = matches!(&pane.body, Body::Table(table) if rows_of(table).0.iter().any(|row| row.tone == Tone::Changed));
            if if id == PaneId::Code { opens_phase || scene.event.is_none() } else { is_edge || is_changed } {
                Self::table(out, &pane)?;
            }
        }
        Ok(())
    }

    fn end(&self, out: &mut dyn Write, remark: &str) -> io::Result<()> {
        writeln!(out, "{remark}")
    }
}

pub struct Html;

impl Html {
    fn cell(cell: &Cell) -> String {
        match cell {
            Cell::Text(text) => escaped(text),
            Cell::Spans(spans) => {
                spans.iter().map(|(text, tone)| format!("<span class=\"{tone:?}\">{}</span>", escaped(text))).collect()
            }
            Cell::Bar(fraction) => format!("<meter value=\"{fraction:.3}\"></meter>"),
        }
    }

    fn table(table: &Table<'_>) -> String {
        let (rows, remark) = rows_of(table);
        let headings =
            table.columns.iter().map(|(heading, fit)| format!("<th class=\"{fit:?}\">{}</th>", escaped(heading)));
        let headings = table.has_headings().then(|| format!("<tr><th></th>{}</tr>", headings.collect::<String>()));
        let row = |row: &Row| {
            let span = if row.cells.len() == table.columns.len() {
                String::new()
            } else {
                format!(" colspan=\"{}\"", table.columns.len())
            };
            let cells = row
                .cells
                .iter()
                .zip(&table.columns)
                .map(|(cell, (_, fit))| format!("<td class=\"{fit:?}\"{span}>{}</td>", Self::cell(cell)));
            format!(
                "<tr class=\"{:?}\"><td>{}</td>{}</tr>",
                row.tone,
                escaped(&row.mark.map(String::from).unwrap_or_default()),
                cells.collect::<String>()
            )
        };
        let remark = remark.map(|remark| format!("<p class=\"Faint\">{remark}</p>")).unwrap_or_default();
        format!("<table>{}{}</table>{remark}", headings.unwrap_or_default(), rows.iter().map(row).collect::<String>())
    }
}

impl Handout for Html {
    fn begin(&self, out: &mut dyn Write, scene: Scene<'_>) -> io::Result<()> {
        let title = escaped(&scene.scenario.title);
        write!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<header><h1>{title}</h1>\n\
             <nav hidden><button id=\"back\" aria-label=\"Previous step\">←</button><input type=\"range\" aria-label=\"Step\" value=\"0\">\
             <button id=\"forward\" aria-label=\"Next step\">→</button></nav></header>\n<main>\n",
            include_str!("handout.css")
        )
    }

    fn step(&self, out: &mut dyn Write, scene: Scene<'_>) -> io::Result<()> {
        writeln!(out, "<section id=\"step-{}\"><h2>{}</h2><div class=\"story\">", scene.run.steps(), heading(scene))?;
        story(scene).iter().try_for_each(|row| {
            writeln!(out, "<p class=\"{:?}\">{}</p>", row.tone, row.cells.iter().map(Self::cell).collect::<String>())
        })?;
        writeln!(out, "</div><div class=\"panes\">")?;
        for (_, pane) in panes_of(scene) {
            let (class, body) = match &pane.body {
                Body::Table(table) => ("", Self::table(table)),
                Body::Plot(plot) => ("", svg::plot(plot)),
                Body::Graph(graph) => (" class=\"large\"", svg::graph(graph)),
            };
            let caption: String =
                pane.caption.iter().map(|line| format!("<p class=\"Faint\">{}</p>", escaped(line))).collect();
            writeln!(out, "<article{class}><h3>{}</h3>{body}{caption}</article>", escaped(&pane.title))?;
        }
        writeln!(out, "</div></section>")
    }

    fn end(&self, out: &mut dyn Write, remark: &str) -> io::Result<()> {
        write!(
            out,
            "</main>\n<footer>Use ← and → to step, Home and End for the ends. {remark}</footer>\n<script>\n{}</script>\n</body>\n</html>\n",
            include_str!("handout.js")
        )
    }
}
