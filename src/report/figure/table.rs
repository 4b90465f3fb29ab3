//! A table as a figure.

use super::paper::{Anchor, LINE, MARGIN, Paper, Pen, length, wrapped};
use crate::view::{Cell, Fit, Row, Stroke, Table, Tone};

/// A slide holds no more.
const MOST_ROWS: usize = 40;
/// Longer text is wrapped.
const WIDEST: f64 = 460.0;
const GAP: f64 = 16.0;

/// The runs of text on each of a cell's lines.
fn lines(cell: &Cell, tone: Tone, room: f64) -> Vec<Vec<(String, Tone)>> {
    match cell {
        Cell::Spans(spans) if length(&cell.text()) <= room => vec![spans.clone()],
        Cell::Stroke(_) => Vec::new(),
        _ => wrapped(&cell.text(), room).into_iter().map(|line| vec![(line, tone)]).collect(),
    }
}

fn draw_stroke(paper: &mut Paper, Stroke { ends, line, middle, tone }: Stroke, [left, right]: [f64; 2], y: f64) {
    // An end that is no node joins the line above.
    let joins = (!" ●○".contains(ends[1])).then_some([right, y - LINE]);
    if line != ' ' {
        paper.line(
            [[left, y], [right, y]].into_iter().chain(joins),
            tone,
            if line == '━' { Pen::Usual } else { Pen::Dashed },
        );
    }
    for (x, sign) in [(left, ends[0]), ((left + right) / 2.0, middle), (right, ends[1])] {
        if "●○✗▶◀".contains(sign) {
            paper.sign([x, y], sign, tone);
        }
    }
}

pub fn draw(table: &Table<'_>) -> Paper {
    let (mut rows, remark) = table.excerpt(MOST_ROWS);
    if table.has_headings() {
        rows.insert(0, Row::new(table.columns.iter().map(|column| column.0.as_str())).toned(Tone::Faint));
    }
    let is_whole = |row: &&Row| row.cells.len() == table.columns.len();
    let width = |column: usize| {
        rows.iter().filter(is_whole).map(|row| length(&row.cells[column].text())).fold(0.0, f64::max).min(WIDEST)
    };
    let (widths, left) = (Vec::from_iter((0..table.columns.len()).map(width)), MARGIN + 18.0);
    let across = rows
        .iter()
        .filter(|row| !is_whole(row))
        .flat_map(|row| &row.cells)
        .map(|cell| length(&cell.text()).min(WIDEST));
    let room = across.fold(widths.iter().filter(|&&width| width > 0.0).map(|width| width + GAP).sum(), f64::max);
    let mut paper = Paper::new(left + room + MARGIN, 0.0);
    for (index, row) in rows.iter().enumerate() {
        let (mut x, y, mut tallest) = (left, paper.height + LINE / 2.0, 1);
        row.mark.into_iter().for_each(|mark| paper.sign([MARGIN + 5.0, y], mark, row.tone));
        for (column, cell) in row.cells.iter().enumerate() {
            let (width, fit) =
                if is_whole(&row) { (widths[column], table.columns[column].1) } else { (room, Fit::Prose) };
            let (at, anchor) = if fit.is_right_aligned() { (x + width, Anchor::End) } else { (x, Anchor::Start) };
            if let Cell::Stroke(stroke) = cell {
                draw_stroke(&mut paper, *stroke, [x + 6.0, x + width - 6.0], y);
            }
            for (line, spans) in lines(cell, row.tone, width).iter().enumerate() {
                paper.spans([at, y + line as f64 * LINE], anchor, spans);
                tallest = tallest.max(line + 1);
            }
            x += if width > 0.0 { width + GAP } else { 0.0 };
        }
        paper.height += tallest as f64 * LINE;
        if index == 0 && table.has_headings() {
            paper.line([[MARGIN, paper.height], [left + room, paper.height]], Tone::Faint, Pen::Thin);
            paper.height += 4.0;
        }
    }
    remark.iter().for_each(|remark| paper.paragraph(remark, Tone::Faint));
    paper
}
