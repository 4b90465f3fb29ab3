//! One pane as a light vector figure, for a slide, a paper or a handout.
//!
//! Each shape carries its own colour, and signs are shapes where they can be, so that a program which
//! reads no style sheet and lacks our fonts draws the same figure.

mod bars;
mod graph;
mod paper;
mod plot;
mod table;

use crate::view::{Body, Pane, Tone};

/// A file of its own.
pub fn svg(pane: &Pane<'_>) -> String {
    drawn(pane).finished(&pane.title, " xmlns=\"http://www.w3.org/2000/svg\"")
}

/// The same drawing, to go in a page.
pub fn inline(pane: &Pane<'_>) -> String {
    drawn(pane).finished(&pane.title, "")
}

fn drawn(pane: &Pane<'_>) -> paper::Paper {
    let mut paper = match &pane.body {
        Body::Table(content) => table::draw(content),
        Body::Plot(content) => plot::draw(content),
        Body::Graph(content) => graph::draw(content),
        Body::Bars(content) => bars::draw(content),
    };
    pane.caption.iter().for_each(|line| paper.paragraph(line, Tone::Faint));
    paper
}
