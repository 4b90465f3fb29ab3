//! Draws a picture of bars: a name, a number, the bar, a number and a remark.

use ratatui::layout::Rect;

use super::{Painter, cells, legend};
use crate::view::{Bar, Bars, FILLS, Tone};

/// In rows. A thicker bar says no more.
const THICKEST: u16 = 3;
/// In columns. Remarks are cut before the bars get shorter than this.
const SHORTEST: u16 = 12;

/// `title` is how much of the border above is taken. The key goes in the rest if it fits, which saves a line.
/// Gives the number of bars that are not shown.
pub fn draw(painter: &mut Painter<'_>, bars: &Bars, area: Rect, title: u16) -> usize {
    let key = legend::flow(painter, bars.legend(), area.width, 1);
    let key_width = cells(key.iter().flatten().map(|entry| painter.width(entry.2) + 4).sum());
    let (is_key_above, under) = (title + key_width < area.width, u16::from(bars.level.is_some()));
    if is_key_above {
        let place = Rect::new(area.right() - key_width - 1, area.y - 1, key_width, 1);
        place.positions().for_each(|at| painter.glyph(at.x, at.y, ' ', Tone::Plain));
        legend::draw(painter, &key, place);
    }
    let is_key_below = !is_key_above && area.height > cells(bars.rows.len()) + under;
    let room = area.height.saturating_sub(under + u16::from(is_key_below)).max(1);
    let rows = bars.foremost(room.into());
    let pitch = (room / cells(rows.len()).max(1)).min(THICKEST + 1);
    let thickness = (pitch - 1).max(1);

    let widest = |text: fn(&Bar) -> &str| cells(rows.iter().map(|bar| painter.width(text(bar))).max().unwrap_or(0));
    // The usual widths, where there is room for them, keep the scale the same from step to step.
    let usual = |columns: u16| if area.width >= 70 { columns } else { 0 };
    let (names, remarks) =
        (widest(|bar| &bar.name).min(area.width / 3), widest(|bar| &bar.remark).max(usual(area.width / 4)));
    let [lefts, rights] = [widest(|bar| &bar.ends[0]), widest(|bar| &bar.ends[1])].map(|width| width.max(usual(4)));
    let left = area.x.saturating_add(names + 5).saturating_add(lefts);
    let spare = area.right().saturating_sub(left.saturating_add(rights + 3));
    let length = spare.saturating_sub(remarks + 1).max(SHORTEST.min(spare));
    let column = |at: f64| left.saturating_add((at / bars.longest() * f64::from(length)).round() as u16);
    let used = (cells(rows.len()) * pitch).saturating_sub(pitch - thickness);
    let top = area.y + (room - used) / 2;

    if let Some((level, words)) = bars.level.as_ref().filter(|_| area.height > 1) {
        let (x, y) = (column(*level).min(area.right() - 1), top + used);
        (top..y).for_each(|y| painter.glyph(x, y, '┊', Tone::Plain));
        painter.glyph(x, y, '▲', Tone::Plain);
        let width = cells(painter.width(words));
        let start = if x + 2 + width < area.right() { x + 2 } else { x.saturating_sub(width + 1).max(area.x) };
        painter.text(start, y, usize::from(area.right() - start), words, Tone::Plain);
    }
    for (bar, y) in rows.iter().zip((top..).step_by(pitch.into())) {
        let mut from = left;
        for ((edge, part), (sign, tone)) in bar.edges().into_iter().zip(bar.lengths).zip(FILLS) {
            // A part that is there at all is seen.
            let to = column(edge).max(from.saturating_add(u16::from(part > 0.0))).min(area.right()).max(from);
            let tone = if bar.tone == Tone::Faint { Tone::Faint } else { tone };
            Rect::new(from, y, to - from, thickness).positions().for_each(|at| painter.glyph(at.x, at.y, sign, tone));
            from = to;
        }
        let y = y + (thickness - 1) / 2;
        if bar.tone == Tone::Changed {
            painter.glyph(area.x, y, '▶', bar.tone);
        }
        for (x, room, text) in [
            (area.x + 2, names, &bar.name),
            (left - 1 - cells(painter.width(&bar.ends[0])), lefts, &bar.ends[0]),
            (from.saturating_add(1), rights, &bar.ends[1]),
            (left.saturating_add(length + rights + 3), remarks, &bar.remark),
        ] {
            painter.text(x, y, room.min(area.right().saturating_sub(x)).into(), text, bar.tone);
        }
    }
    if is_key_below {
        legend::draw(painter, &key, Rect { y: area.bottom() - 1, height: 1, ..area });
    }
    bars.left_out + bars.rows.len() - rows.len()
}
