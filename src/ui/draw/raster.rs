//! Strokes finer than a cell, drawn in Braille dots: two across and four down.

use ratatui::layout::Rect;

use super::Painter;
use crate::view::{Point, Tone};

const DOT_BITS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

#[derive(Clone, Copy)]
pub struct Pen {
    pub tone: Tone,
    /// One dot in every so many is drawn.
    pub spacing: usize,
    /// What stands for the dots in ASCII; `None` follows the slope.
    pub ascii: Option<char>,
}

impl Pen {
    pub fn solid(tone: Tone) -> Self {
        Self { tone, spacing: 1, ascii: None }
    }
}

pub struct Raster {
    area: Rect,
    /// For each cell: its dots, and the tone and ASCII sign of the strongest stroke through it.
    cells: Vec<(u8, Tone, char)>,
}

impl Raster {
    pub fn new(area: Rect) -> Self {
        Self { area, cells: vec![(0, Tone::Faint, ' '); area.area() as usize] }
    }

    /// The width and height in dots.
    pub fn size(&self) -> Point {
        [f64::from(self.area.width) * 2.0, f64::from(self.area.height) * 4.0]
    }

    /// A stroke through places given in dots from the top left. It steps evenly along its whole
    /// length, so that a dotted one keeps its rhythm round corners.
    pub fn polyline(&mut self, points: &[Point], pen: Pen) {
        let mut travelled = 0.0;
        for ends in points.windows(2) {
            let (from, [dx, dy]) = (ends[0], [0, 1].map(|axis| ends[1][axis] - ends[0][axis]));
            let sign = pen.ascii.unwrap_or(match dy / dx {
                slope if slope.abs() < 0.6 => '-',
                slope if slope.abs() > 4.0 => '|',
                slope if slope > 0.0 => '\\',
                _ => '/',
            });
            let length = dx.abs().max(dy.abs()).min(8192.0);
            while travelled <= length {
                let t = if length > 0.0 { travelled / length } else { 0.0 };
                self.dot([from[0] + dx * t, from[1] + dy * t], pen.tone, sign);
                travelled += pen.spacing as f64;
            }
            travelled -= length;
        }
    }

    fn dot(&mut self, at: Point, tone: Tone, sign: char) {
        let [x, y] = at.map(f64::round);
        if (0.0..self.size()[0]).contains(&x) && (0.0..self.size()[1]).contains(&y) {
            let (x, y) = (x as usize, y as usize);
            let cell = &mut self.cells[y / 4 * usize::from(self.area.width) + x / 2];
            // A cell has one colour, so a faint stroke gives way rather than borrow a bright one's.
            if tone > cell.1 && cell.1 == Tone::Faint {
                cell.0 = 0;
            }
            if tone >= cell.1 {
                (cell.1, cell.2) = (tone, sign);
            }
            if tone != Tone::Faint || cell.1 == Tone::Faint {
                cell.0 |= DOT_BITS[x % 2][y % 4];
            }
        }
    }

    pub fn paint(&self, painter: &mut Painter<'_>) {
        for (at, &(dots, tone, sign)) in self.area.positions().zip(&self.cells).filter(|(_, cell)| cell.0 != 0) {
            let braille = char::from_u32(0x2800 + u32::from(dots)).filter(|_| !painter.theme.is_ascii);
            painter.glyph(at.x, at.y, braille.unwrap_or(sign), tone);
        }
    }
}
