//! The key under a plot or a graph.

use ratatui::layout::Rect;

use super::Painter;
use crate::view::Tone;

type Entry<'a> = (char, Tone, &'a str);

/// The entries flowed into lines. Those that do not fit in `height` lines are left out.
pub fn flow<'a>(
    painter: &Painter<'_>,
    entries: impl IntoIterator<Item = Entry<'a>>,
    width: u16,
    height: u16,
) -> Vec<Vec<Entry<'a>>> {
    let mut lines: Vec<Vec<Entry<'a>>> = Vec::new();
    let mut used = 0;
    for entry in entries {
        let needed = painter.width(entry.2) + 4;
        match lines.last_mut() {
            Some(line) if used + needed <= usize::from(width) + 1 => line.push(entry),
            _ => {
                lines.push(vec![entry]);
                used = 0;
            }
        }
        used += needed;
    }
    lines.truncate(usize::from(height));
    lines
}

pub fn draw(painter: &mut Painter<'_>, lines: &[Vec<Entry<'_>>], area: Rect) {
    for (y, line) in (area.y..area.bottom()).zip(lines) {
        let mut x = area.x + 1;
        for &(sign, tone, label) in line {
            painter.glyph(x, y, sign, tone);
            x += 4 + painter.text(x + 2, y, usize::from(area.right().saturating_sub(x + 2)), label, Tone::Plain);
        }
    }
}
