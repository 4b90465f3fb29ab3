//! A drawn screen as a picture.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};

use super::cells_of;
use crate::text::{self, escaped};

const CELL_WIDTH: f64 = 9.0;
const CELL_HEIGHT: f64 = 18.0;
const PADDING: f64 = 12.0;
const BACKGROUND: &str = "#14161b";

pub fn svg(buffer: &Buffer) -> String {
    document(buffer, &drawing(buffer))
}

/// An SVG the size of `buffer`, around `content`.
fn document(buffer: &Buffer, content: &str) -> String {
    let width = f64::from(buffer.area.width) * CELL_WIDTH + 2.0 * PADDING;
    let height = f64::from(buffer.area.height) * CELL_HEIGHT + 2.0 * PADDING;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Mono',Menlo,Consolas,monospace\" font-size=\"15\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{BACKGROUND}\"/>\n\
         <g transform=\"translate({PADDING} {PADDING})\">\n{content}</g>\n</svg>\n"
    )
}

fn colour(cell: &Cell) -> &'static str {
    match cell.fg {
        Color::Red => "#ff7b72",
        Color::Green => "#7ee787",
        Color::Blue => "#79a8ff",
        Color::Magenta => "#ee9bf0",
        Color::Cyan => "#5fd7d7",
        _ if cell.modifier.contains(Modifier::DIM) => "#808896",
        _ => "#dfe3ea",
    }
}

/// Lines, blocks and Braille are drawn as shapes, so that they join up in any font.
fn drawing(buffer: &Buffer) -> String {
    let mut strokes = std::collections::BTreeMap::<(&str, &str), String>::new();
    let mut svg = String::new();
    for y in 0..buffer.area.height {
        let top = f64::from(y) * CELL_HEIGHT;
        let cells: Vec<(u16, &Cell)> = cells_of(buffer, y).collect();
        let is_plain = |cell: &Cell| cell.symbol().is_ascii();
        let joins =
            |a: &Cell, b: &Cell| is_plain(a) && is_plain(b) || a.symbol() == b.symbol() && "─━█".contains(a.symbol());
        for run in cells.chunk_by(|(_, a), (_, b)| (a.fg, a.modifier) == (b.fg, b.modifier) && joins(a, b)) {
            let (x, cell) = (f64::from(run[0].0) * CELL_WIDTH, run[0].1);
            let content: String = run.iter().map(|(_, cell)| cell.symbol()).collect();
            let width = text::width(&content) as f64 * CELL_WIDTH;
            let mut ink = colour(cell);
            if cell.modifier.contains(Modifier::REVERSED) {
                let _ = writeln!(
                    svg,
                    "<path d=\"M{x} {top}h{width}v{CELL_HEIGHT}H{x}z\" fill=\"{ink}\" shape-rendering=\"crispEdges\"/>"
                );
                ink = BACKGROUND;
            }
            match cell.symbol().chars().next().and_then(|symbol| shape(symbol, x, top, width)) {
                Some((pen, path)) => strokes.entry((ink, pen)).or_default().push_str(&path),
                None => svg.push_str(&words(&content, x, top, ink, cell.modifier)),
            }
        }
    }
    for ((ink, pen), path) in strokes {
        let _ = writeln!(svg, "<path fill=\"none\" stroke=\"{ink}\" {pen} d=\"{path}\"/>");
    }
    svg
}

fn words(content: &str, left: f64, top: f64, ink: &str, modifier: Modifier) -> String {
    let words = content.trim_matches(' ');
    if words.is_empty() {
        return String::new();
    }
    let x = left + (content.len() - content.trim_start_matches(' ').len()) as f64 * CELL_WIDTH;
    let bold = if modifier.contains(Modifier::BOLD) { " font-weight=\"bold\"" } else { "" };
    let struck = if modifier.contains(Modifier::CROSSED_OUT) { " text-decoration=\"line-through\"" } else { "" };
    let length = text::width(words) as f64 * CELL_WIDTH;
    format!(
        "<text x=\"{x}\" y=\"{}\" textLength=\"{length}\" fill=\"{ink}\"{bold}{struck} xml:space=\"preserve\">{}</text>\n",
        top + 14.0,
        escaped(words)
    )
}

/// The pen and the path of a symbol that is drawn rather than typed.
fn shape(symbol: char, left: f64, top: f64, width: f64) -> Option<(&'static str, String)> {
    let (x, y, right, bottom) = (left + CELL_WIDTH / 2.0, top + CELL_HEIGHT / 2.0, left + width, top + CELL_HEIGHT);
    let pen = if "━┃┏┓┗┛┫".contains(symbol) { "stroke-width=\"2.4\"" } else { "stroke-width=\"1\"" };
    let corner = |edge_x: f64, edge_y: f64| match "╭╮╰╯".contains(symbol) {
        true => format!("M{edge_x} {y}Q{x} {y} {x} {}V{edge_y}", (y + edge_y) / 2.0),
        false => format!("M{edge_x} {y}H{x}V{edge_y}"),
    };
    Some(match symbol {
        '─' | '━' => (pen, format!("M{left} {y}H{right}")),
        '│' | '┃' => (pen, format!("M{x} {top}V{bottom}")),
        '├' => (pen, format!("M{x} {top}V{bottom}M{x} {y}H{right}")),
        '┤' | '┫' => (pen, format!("M{x} {top}V{bottom}M{x} {y}H{left}")),
        '╭' | '┏' => (pen, corner(right, bottom)),
        '╮' | '┓' => (pen, corner(left, bottom)),
        '╰' | '┗' | '└' => (pen, corner(right, top)),
        '╯' | '┛' => (pen, corner(left, top)),
        '█'..='▏' => {
            let eighths = f64::from(8 - (u32::from(symbol) - u32::from('█')));
            ("stroke-width=\"14\"", format!("M{left} {y}h{}", width * eighths / 8.0))
        }
        '\u{2800}'..='\u{28ff}' => {
            let places = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
            let raised = (0..).zip(places).filter(|(bit, _)| u32::from(symbol) >> bit & 1 == 1);
            let dot = |(across, down)| {
                format!("M{} {}h.1", left + 2.0 + 4.5 * f64::from(across), top + 2.0 + 4.5 * f64::from(down))
            };
            ("stroke-width=\"2.6\" stroke-linecap=\"round\"", raised.map(|(_, place)| dot(place)).collect())
        }
        _ => return None,
    })
}
