//! Draws panes. Nothing here knows about markets.

mod bars;
mod frame;
mod graph;
mod legend;
mod plot;
mod raster;
mod shares;
mod table;

pub use bars::{footer, header, timeline};
pub use frame::{Frame, fitted, pane, want};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
pub use table::{Fitted, Scroll, Viewport};

use super::Theme;
use crate::text;
use crate::view::Tone;

/// The only way to the buffer, so that all text is made safe, spelled for the theme and clipped.
pub struct Painter<'a> {
    buffer: &'a mut Buffer,
    pub theme: Theme,
}

impl<'a> Painter<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: Theme) -> Self {
        Self { buffer, theme }
    }

    /// Writes at most `room` columns, and returns how many it took.
    pub fn text(&mut self, x: u16, y: u16, room: usize, text: &str, tone: Tone) -> u16 {
        if !self.buffer.area.contains((x, y).into()) {
            return 0;
        }
        let safe = text::printable(text);
        let spelled = self.theme.spell(&safe);
        let room = room.min(usize::from(self.buffer.area.right() - x));
        let clipped = text::clipped(&spelled, room);
        self.buffer.set_stringn(x, y, self.theme.spell(&clipped), room, self.style(tone)).0 - x
    }

    pub fn glyph(&mut self, x: u16, y: u16, symbol: char, tone: Tone) {
        let (symbol, style) = (self.theme.glyph(symbol), self.style(tone));
        if let Some(cell) = self.buffer.cell_mut((x, y)) {
            cell.set_char(symbol).set_style(style);
        }
    }

    pub fn reverse(&mut self, area: Rect) {
        let plain = Style::reset().add_modifier(Modifier::REVERSED);
        self.buffer.set_style(area, plain);
    }

    pub fn width(&self, text: &str) -> usize {
        text::width(&self.theme.spell(text))
    }

    fn style(&self, tone: Tone) -> Style {
        Style::reset().patch(self.theme.style(tone))
    }
}

/// `text` broken into lines of at most `width` columns, as the theme spells it.
pub fn wrapped(theme: Theme, text: &str, width: usize) -> Vec<String> {
    let options = textwrap::Options::new(width.max(1))
        .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit)
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(&theme.spell(text), options).into_iter().map(Into::into).collect()
}

/// A count of columns or rows that is known to fit a screen.
fn cells(count: usize) -> u16 {
    u16::try_from(count).unwrap_or(u16::MAX / 2)
}
