//! The single lines around the panes: header, timeline and footer.

use ratatui::layout::Rect;

use super::{Painter, cells};
use crate::view::Tone;

/// The title gives way first, then the details, and the counters last.
pub fn header(painter: &mut Painter<'_>, area: Rect, title: &str, details: &str, counters: &str) {
    if area.is_empty() {
        return;
    }
    let room = usize::from(area.width.saturating_sub(2));
    let counters_width = painter.width(counters).min(room);
    painter.text(area.right() - 1 - cells(counters_width), area.y, room, counters, Tone::Plain);
    let room = room.saturating_sub(counters_width + 2);
    let title_room = room.saturating_sub(painter.width(details)).max(room.min(6));
    let used = painter.text(area.x + 1, area.y, title_room, title, Tone::Strong);
    painter.text(area.x + 1 + used, area.y, room - usize::from(used), details, Tone::Plain);
}

/// `marks` are signs at fractions of the way along. An end not yet seen is left open.
pub fn timeline(painter: &mut Painter<'_>, area: Rect, position: f64, is_end_known: bool, marks: &[(f64, char)]) {
    if area.width < 6 || area.height == 0 {
        return;
    }
    let (left, right) = (area.x + 2, area.right() - 3);
    let column = |fraction: f64| left + (fraction.clamp(0.0, 1.0) * f64::from(right - left)).round() as u16;
    for x in left..=right {
        let (sign, tone) = if x < column(position) { ('━', Tone::First) } else { ('─', Tone::Faint) };
        painter.glyph(x, area.y, sign, tone);
    }
    painter.glyph(left - 1, area.y, '├', Tone::Faint);
    painter.glyph(right + 1, area.y, if is_end_known { '┤' } else { '…' }, Tone::Faint);
    marks.iter().for_each(|&(at, sign)| painter.glyph(column(at), area.y, sign, Tone::Plain));
    painter.glyph(column(position), area.y, '●', Tone::Changed);
}

/// Keys with their words. Those of the lowest priority go first when room is short.
pub fn footer(painter: &mut Painter<'_>, area: Rect, mut hints: Vec<(String, &str, u8)>) {
    let width = |hints: &[(String, &str, u8)]| {
        hints.iter().map(|hint| painter.width(&hint.0) + painter.width(hint.1) + 3).sum::<usize>()
    };
    while width(&hints) > usize::from(area.width) + 1 {
        let least = (0..hints.len()).min_by_key(|&index| hints[index].2);
        hints.remove(least.unwrap_or(0));
    }
    let mut x = area.x + 1;
    for (keys, word, _) in hints.iter().filter(|_| area.height > 0) {
        x += 1 + painter.text(x, area.y, usize::MAX, keys, Tone::Strong);
        x += 2 + painter.text(x, area.y, usize::MAX, word, Tone::Faint);
    }
}
