//! Fits a table into a rectangle: column widths, wrapping and scrolling.

use ratatui::layout::Rect;

use super::{Painter, cells, wrapped};
use crate::text;
use crate::ui::Theme;
use crate::view::{Cell, Fit, Row, Table, Tone};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scroll {
    /// Keep the table's own row of interest in view.
    #[default]
    Follow,
    Selected(usize),
    /// This line of this row is at the top.
    Top(usize, usize),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Viewport {
    pub scroll: Scroll,
    /// Columns hidden after the first.
    pub panned: usize,
    pub is_zoomed: bool,
}

/// One screen line of a row.
pub struct Line {
    pub row: usize,
    part: usize,
    /// Text at an offset, with the room it has.
    pieces: Vec<(usize, usize, String, Tone)>,
}

/// The lines of the rows near the view, of which `height` from `start` are visible.
pub struct Fitted {
    heading: Option<Line>,
    lines: Vec<Line>,
    start: usize,
    height: usize,
    selected: Option<usize>,
    pub has_more_left: bool,
    pub has_more_right: bool,
}

struct Column {
    index: usize,
    fit: Fit,
    offset: usize,
    width: usize,
}

impl Fitted {
    pub(super) fn packed(table: &Table<'_>, area: Rect, viewport: Viewport, theme: Theme) -> Self {
        let has_heading = table.has_headings() && area.height > 1;
        let height = usize::from(area.height) - usize::from(has_heading);
        let anchor = match viewport.scroll {
            Scroll::Follow => table.follow.unwrap_or(0),
            Scroll::Selected(row) | Scroll::Top(row, _) => row,
        }
        .min(table.len.saturating_sub(1));
        let nearby = anchor.saturating_sub(height + 1)..table.len.min(anchor + 2 * height + 1);
        let rows: Vec<(usize, Row)> = nearby.map(|index| (index, (table.row)(index))).collect();

        let is_prose = matches!(table.columns[..], [(_, Fit::Prose)]);
        let margin = if is_prose && rows.iter().all(|(_, row)| row.mark.is_none()) { 1 } else { 2 };
        let right = usize::from(area.width) - usize::from(is_prose || area.width > 50).min(usize::from(area.width));
        let headings = Row::new(table.columns.iter().map(|column| column.0.as_str())).toned(Tone::Faint);
        let measured: Vec<&Row> = rows.iter().map(|(_, row)| row).chain(has_heading.then_some(&headings)).collect();
        let (columns, has_more_right) = columns(table, &measured, margin..right, viewport, theme);
        let setter =
            Setter { columns, count: table.columns.len(), margin, right, wraps_text: viewport.is_zoomed, theme };
        let lines: Vec<Line> = rows.iter().flat_map(|(index, row)| setter.lines(*index, row)).collect();

        let first = lines.iter().position(|line| line.row == anchor).unwrap_or(0);
        let length = lines.iter().filter(|line| line.row == anchor).count();
        let start = match viewport.scroll {
            Scroll::Top(_, part) => first + part,
            _ if first + length <= height && lines.first().is_none_or(|line| line.row == 0) => 0,
            _ => first.saturating_sub(height.saturating_sub(length) / 2),
        };
        Self {
            heading: has_heading.then(|| setter.lines(0, &headings).swap_remove(0)),
            start: start.min(lines.len().saturating_sub(height)),
            lines,
            height,
            selected: matches!(viewport.scroll, Scroll::Selected(_)).then_some(anchor),
            has_more_left: viewport.panned > 0,
            has_more_right,
        }
    }

    /// With a blank line before each of its `len` rows, if they all fit so. It then reads from the back of a room.
    pub(super) fn spread(mut self, len: usize) -> Self {
        if self.lines.len() + len <= self.height {
            let gap = |line: &Line| (line.part == 0).then_some(Line { row: line.row, part: 0, pieces: Vec::new() });
            self.lines = self.lines.into_iter().flat_map(|line| gap(&line).into_iter().chain([line])).collect();
        }
        self
    }

    pub fn visible(&self) -> &[Line] {
        &self.lines[self.start..self.lines.len().min(self.start + self.height)]
    }

    pub fn has_more_above(&self) -> bool {
        self.start > 0
    }

    pub fn has_more_below(&self) -> bool {
        self.start + self.height < self.lines.len()
    }

    pub fn height(&self) -> usize {
        self.height
    }

    pub fn scrolled(&self, lines: isize) -> Scroll {
        let start = self.start.saturating_add_signed(lines).min(self.lines.len().saturating_sub(self.height));
        self.lines.get(start).map_or(Scroll::Follow, |line| Scroll::Top(line.row, line.part))
    }

    /// The row shown this many lines below the top of the body.
    pub fn row_at(&self, line: u16) -> Option<usize> {
        let index = usize::from(line).checked_sub(usize::from(self.heading.is_some()))?;
        self.visible().get(index).map(|line| line.row)
    }
}

/// The columns that fit, and whether some were left out.
fn columns(
    table: &Table<'_>,
    rows: &[&Row],
    span: std::ops::Range<usize>,
    Viewport { panned, is_zoomed, .. }: Viewport,
    theme: Theme,
) -> (Vec<Column>, bool) {
    let natural = |index: usize| {
        let full = rows.iter().filter(|row| row.cells.len() == table.columns.len());
        let widths = full.map(|row| match &row.cells[index] {
            Cell::Stroke(_) => 5,
            cell => text::width(&theme.spell(&cell.text())),
        });
        widths.max().unwrap_or(0)
    };
    let shown = table.columns.iter().enumerate().filter(|&(index, _)| index == 0 || index > panned);
    let mut columns: Vec<Column> =
        shown.map(|(index, &(_, fit))| Column { index, fit, offset: 0, width: natural(index) }).collect();
    columns.retain(|column| column.width > 0);

    let room = span.len();
    let total =
        |columns: &[Column], gap: usize| columns.iter().map(|c| c.width + gap).sum::<usize>().saturating_sub(gap);
    let rigid = |column: &Column| {
        if matches!(column.fit, Fit::Text | Fit::Prose | Fit::Aside) { column.width.min(16) } else { column.width }
    };
    let whole = |column: &Column| if column.fit == Fit::Aside { rigid(column) } else { column.width };
    if !is_zoomed && columns.iter().map(|column| whole(column) + 1).sum::<usize>() > room + 1 {
        columns.retain(|column| column.fit != Fit::Aside);
    }
    let gap = if columns.iter().map(|column| rigid(column) + 2).sum::<usize>() <= room + 2 { 2 } else { 1 };
    for (fits, least) in [
        (&[Fit::Prose, Fit::Aside][..], 16),
        (&[Fit::Text, Fit::Stroke], 4),
        (&[Fit::Name], 8),
        (&[Fit::Sum], 14),
        (&[Fit::Text, Fit::Prose, Fit::Aside], 0),
        (&[Fit::Name], 3),
    ] {
        for _ in room..total(&columns, gap).min(room + 5000) {
            let flexible = columns.iter_mut().filter(|column| fits.contains(&column.fit) && column.width > least);
            let Some(widest) = flexible.max_by_key(|column| column.width) else { break };
            widest.width -= 1;
        }
        // Text far wider than any screen is cut in one go.
        columns.iter_mut().filter(|column| column.fit != Fit::Number).for_each(|c| c.width = c.width.min(room));
    }
    let count = columns.len();
    while columns.len() > 1 && total(&columns, gap) > room {
        columns.pop();
    }
    let spare = room.saturating_sub(total(&columns, gap));
    columns
        .iter_mut()
        .filter(|column| column.fit == Fit::Stroke)
        .take(1)
        .for_each(|stroke| stroke.width += spare.min(32));
    let mut offset = span.start;
    for column in &mut columns {
        column.offset = offset;
        offset += column.width + gap;
    }
    let is_cut = columns.len() < count || columns.iter().any(|column| column.width == 0);
    (columns, is_cut)
}

/// Sets rows into lines.
struct Setter {
    columns: Vec<Column>,
    count: usize,
    margin: usize,
    right: usize,
    wraps_text: bool,
    theme: Theme,
}

impl Setter {
    /// Always at least one line.
    fn lines(&self, index: usize, row: &Row) -> Vec<Line> {
        let across =
            [Column { index: 0, fit: Fit::Prose, offset: self.margin, width: self.right.saturating_sub(self.margin) }];
        let columns = if row.cells.len() == self.count { &self.columns[..] } else { &across };
        let mut lines = vec![Line { row: index, part: 0, pieces: Vec::new() }];
        lines[0].pieces.extend(row.mark.map(|mark| (0, 1, self.theme.glyph(mark).to_string(), row.tone)));
        for column in columns {
            let Some(cell) = row.cells.get(column.index) else { continue };
            for (part, pieces) in self.cell(cell, column, row.tone).into_iter().enumerate() {
                if part == lines.len() {
                    lines.push(Line { row: index, part, pieces: Vec::new() });
                }
                let used: usize = pieces.iter().map(|piece| text::width(&piece.0)).sum();
                let mut offset =
                    column.offset + if column.fit.is_right_aligned() { column.width.saturating_sub(used) } else { 0 };
                let end = (column.offset + column.width).min(self.right);
                for (text, tone) in pieces {
                    let width = text::width(&text);
                    lines[part].pieces.push((offset, end.saturating_sub(offset), text, tone));
                    offset += width;
                }
            }
        }
        lines
    }

    /// The runs of text on each of a cell's lines.
    fn cell(&self, cell: &Cell, column: &Column, tone: Tone) -> Vec<Vec<(String, Tone)>> {
        let is_text = matches!(column.fit, Fit::Text | Fit::Aside);
        let wraps = column.width > 0 && (column.fit == Fit::Prose || is_text && self.wraps_text);
        match cell {
            Cell::Text(text) if wraps => {
                wrapped(self.theme, text, column.width).into_iter().map(|line| vec![(line, tone)]).collect()
            }
            Cell::Text(sum) if column.fit == Fit::Sum => {
                let sum = self.theme.spell(sum);
                // It is cut between terms, since part of a number would read as another number.
                let ends = sum.match_indices(' ').map(|(at, _)| format!("{}{}", self.theme.glyph('…'), &sum[at..]));
                let fitting = [sum.to_string()].into_iter().chain(ends).find(|end| text::width(end) <= column.width);
                vec![vec![(fitting.unwrap_or_else(|| self.theme.glyph('…').into()), tone)]]
            }
            Cell::Text(text) => vec![vec![(self.theme.spell(text).into_owned(), tone)]],
            Cell::Spans(spans) => {
                let (mut lines, mut used) = (vec![Vec::new()], 0);
                for (text, tone) in spans {
                    let text = self.theme.spell(text).into_owned();
                    // A space may hang over the end, so that no line begins with one.
                    if wraps && used > 0 && text != " " && used + text::width(&text) > column.width {
                        lines.push(Vec::new());
                        used = 0;
                    }
                    used += text::width(&text);
                    lines.last_mut().into_iter().for_each(|line| line.push((text.clone(), *tone)));
                }
                lines
            }
            Cell::Stroke(stroke) => {
                vec![vec![(stroke.signs(column.width).map(|sign| self.theme.glyph(sign)).collect(), stroke.tone)]]
            }
        }
    }
}

pub fn draw(painter: &mut Painter<'_>, fitted: &Fitted, area: Rect, has_focus: bool) {
    for (y, line) in (area.y..area.bottom()).zip(fitted.heading.iter().chain(fitted.visible())) {
        for (offset, room, text, tone) in &line.pieces {
            painter.text(area.x.saturating_add(cells(*offset)), y, *room, text, *tone);
        }
        let is_heading = fitted.heading.is_some() && y == area.y;
        if has_focus && !is_heading && !line.pieces.is_empty() && fitted.selected == Some(line.row) {
            painter.reverse(Rect { y, height: 1, ..area });
        }
    }
}
