//! A drawn screen as plain text or as SVG.

mod svg;

use ratatui::buffer::{Buffer, Cell};
pub use svg::svg;

use crate::text;

/// The cells of a line, without those that a wide character covers.
fn cells_of(buffer: &Buffer, y: u16) -> impl Iterator<Item = (u16, &Cell)> {
    let mut next = 0;
    (0..buffer.area.width).map(move |x| (x, &buffer[(x, y)])).filter(move |&(x, cell)| {
        let is_visible = usize::from(x) >= next;
        next = next.max(usize::from(x) + text::width(cell.symbol()));
        is_visible
    })
}

pub fn text(buffer: &Buffer) -> String {
    let line = |y| cells_of(buffer, y).map(|(_, cell)| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n";
    (0..buffer.area.height).map(line).collect()
}
