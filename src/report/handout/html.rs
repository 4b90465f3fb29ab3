//! One HTML page to step through.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::io::{self, Write};

use super::{Handout, epsilon, heading, rows_of, story};
use crate::machine::EventRole;
use crate::report::figure;
use crate::run::Scene;
use crate::text::escaped;
use crate::view::{Arrangement, Body, Cell, Fit, Pane, PaneId, Row, Table, Tone};

#[derive(Default)]
pub struct Html {
    /// The kinds of event whose panes are already on paper, each with its phase.
    printed: BTreeSet<[&'static str; 2]>,
}

/// The class of a tone or of a column, unless it is one that the page does not style.
fn class(name: impl Debug, is_plain: bool) -> String {
    if is_plain { String::new() } else { format!(" class={name:?}") }
}

impl Html {
    /// It leaves the page's header open.
    pub(super) fn head(out: &mut dyn Write, scene: &Scene<'_>) -> io::Result<()> {
        let title = escaped(&scene.scenario.title);
        writeln!(
            out,
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
             <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<header><h1>{title}</h1>{}",
            include_str!("page.css"),
            epsilon(scene).map(|stated| format!("<p>{stated}</p>")).unwrap_or_default()
        )
    }

    pub(super) fn pane(out: &mut dyn Write, pane: &Pane<'_>) -> io::Result<()> {
        let Body::Table(table) = &pane.body else { return write!(out, "<figure>{}</figure>", figure::inline(pane)) };
        let caption: String = pane.caption.iter().map(|line| format!("<p class=Faint>{}</p>", escaped(line))).collect();
        writeln!(out, "<article><h3>{}</h3>{}{caption}</article>", escaped(&pane.title), Self::table(table))
    }

    /// The panes that the step needs, placed as in the debugger. Only the first step has the spare ones.
    fn panes(out: &mut dyn Write, scene: &Scene<'_>, arrangement: &Arrangement) -> io::Result<()> {
        let (class, parts): (_, Vec<&Arrangement>) = match arrangement {
            Arrangement::Slot(panes) => {
                let front = panes.first().filter(|&&id| id != PaneId::Log).map(|&id| scene.pane(id));
                return front.filter(|pane| !pane.is_waiting).map_or(Ok(()), |pane| Self::pane(out, &pane));
            }
            Arrangement::Columns(parts) => ("across", parts.iter().map(|part| &part.1).collect()),
            Arrangement::Rows(parts) => ("down", parts.iter().map(|part| &part.1).collect()),
            Arrangement::Stack(parts, needed) => {
                ("down", parts.iter().take(if scene.event.is_none() { parts.len() } else { *needed }).collect())
            }
        };
        write!(out, "<div class={class}>")?;
        parts.into_iter().try_for_each(|part| Self::panes(out, scene, part))?;
        write!(out, "</div>")
    }

    fn cell(cell: &Cell) -> String {
        let span = |(text, tone): &(String, Tone)| match tone {
            Tone::Plain => escaped(text),
            _ => format!("<span class={tone:?}>{}</span>", escaped(text)),
        };
        match cell {
            Cell::Text(text) => escaped(text),
            Cell::Spans(spans) => spans.iter().map(span).collect(),
            Cell::Stroke(stroke) => format!("<code class={:?}>{}</code>", stroke.tone, cell.text()),
        }
    }

    /// A page has thousands of rows, so the closing tags and the quotes that HTML does not need are left out.
    fn table(table: &Table<'_>) -> String {
        let (rows, remark) = rows_of(table);
        let fit = |fit: Fit| class(fit, !matches!(fit, Fit::Name | Fit::Number | Fit::Sum));
        let headings = table.columns.iter().map(|(heading, own)| format!("<th{}>{}", fit(*own), escaped(heading)));
        let headings = table.has_headings().then(|| format!("<tr><th>{}", String::from_iter(headings)));
        let row = |row: &Row| {
            let is_whole = row.cells.len() == table.columns.len();
            let attribute = |own| if is_whole { fit(own) } else { format!(" colspan={}", table.columns.len()) };
            let cells = row.cells.iter().zip(&table.columns).map(|(cell, column)| match Self::cell(cell) {
                empty if empty.is_empty() => "<td>".into(),
                content => format!("<td{}>{content}", attribute(column.1)),
            });
            let mark = escaped(&String::from_iter(row.mark));
            format!("<tr{}><td>{mark}{}", class(row.tone, row.tone == Tone::Plain), String::from_iter(cells))
        };
        let remark = remark.map(|remark| format!("<p class=Faint>{remark}</p>")).unwrap_or_default();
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

    fn step(&mut self, out: &mut dyn Write, scene: &Scene<'_>, is_brief: bool) -> io::Result<()> {
        // On paper, the panes are shown at the start, at the end, and at the first step of each kind that works something out.
        let works =
            |role: EventRole| role.intersects(EventRole::PREPARES | EventRole::PARTS | EventRole::TURNING_POINT);
        let is_new = scene
            .event
            .is_none_or(|event| works(event.kind().role) && self.printed.insert([event.phase(), event.kind().name]));
        let is_milestone = is_new || scene.run.ending().is_some();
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
        if !is_brief {
            Self::panes(out, scene, &scene.essentials())?;
        }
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
