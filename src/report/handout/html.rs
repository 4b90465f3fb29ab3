//! One HTML page to step through.

use std::io::{self, Write};

use super::{Handout, heading, panes_of, rows_of, story, svg};
use crate::run::Scene;
use crate::text::escaped;
use crate::view::{Body, Cell, Pane, Row, Table};

pub struct Html;

impl Html {
    /// It leaves the page's header open.
    pub(super) fn head(out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()> {
        let title = escaped(&scene.scenario.title);
        writeln!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<header><h1>{title}</h1>",
            include_str!("page.css")
        )
    }

    pub(super) fn pane(out: &mut dyn Write, pane: &Pane<'_>) -> io::Result<()> {
        let (class, body) = match &pane.body {
            Body::Table(table) => ("", Self::table(table)),
            Body::Plot(plot) => (" class=\"picture\"", svg::plot(plot)),
            Body::Graph(graph) => (" class=\"picture\"", svg::graph(graph)),
        };
        let caption: String =
            pane.caption.iter().map(|line| format!("<p class=\"Faint\">{}</p>", escaped(line))).collect();
        writeln!(out, "<article{class}><h3>{}</h3>{body}{caption}</article>", escaped(&pane.title))
    }

    fn cell(cell: &Cell) -> String {
        match cell {
            Cell::Text(text) => escaped(text),
            Cell::Spans(spans) => {
                spans.iter().map(|(text, tone)| format!("<span class=\"{tone:?}\">{}</span>", escaped(text))).collect()
            }
            Cell::Stroke(stroke) => format!("<code class=\"{:?}\">{}</code>", stroke.tone, cell.text()),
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
    fn begin(&mut self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()> {
        Self::head(out, scene)?;
        writeln!(
            out,
            "<nav hidden><button id=\"back\" aria-label=\"Previous step\">←</button><input type=\"range\" aria-label=\"Step\" value=\"0\">\
             <button id=\"forward\" aria-label=\"Next step\">→</button></nav></header>\n<main class=\"steps\">"
        )
    }

    fn step(&mut self, out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()> {
        // On paper, only the start and the end of each phase have their panes.
        let is_milestone = scene.event.is_none() || scene.run.ending().is_some() || scene.run.is_between_phases();
        let (step, class) = (scene.run.steps(), if is_milestone { " class=\"milestone\"" } else { "" });
        writeln!(
            out,
            "<section id=\"step-{step}\"{class}><h2>{}</h2><div class=\"story\" data-step=\"{step}\">",
            heading(scene)
        )?;
        story(scene).iter().try_for_each(|row| {
            writeln!(out, "<p class=\"{:?}\">{}</p>", row.tone, row.cells.iter().map(Self::cell).collect::<String>())
        })?;
        writeln!(out, "</div><div class=\"panes\">")?;
        panes_of(scene).iter().try_for_each(|(_, pane)| Self::pane(out, pane))?;
        writeln!(out, "</div></section>")
    }

    fn end(&mut self, out: &mut dyn Write, remark: &str) -> io::Result<()> {
        write!(
            out,
            "</main>\n<footer>Use ← and → to step, Home and End for the ends. {remark}</footer>\n<script>\n{}</script>\n</body>\n</html>\n",
            include_str!("page.js")
        )
    }
}
