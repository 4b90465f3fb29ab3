//! A pane's border, title and caption.

use ratatui::layout::{Margin, Rect};

use super::{Fitted, Painter, Viewport, cells, graph, plot, table, wrapped};
use crate::text::grouped;
use crate::ui::Theme;
use crate::view::{Body, Pane, Tone};

/// How a pane is being looked at.
#[derive(Default)]
pub struct Frame {
    pub has_focus: bool,
    pub viewport: Viewport,
    /// The names of the panes behind this one.
    pub tabs: Vec<&'static str>,
}

/// The room left for a pane's body, and the caption lines under it.
pub fn body_area(pane: &Pane<'_>, area: Rect, theme: Theme) -> (Rect, Vec<String>) {
    let inner = area.inner(Margin::new(1, 1));
    let width = usize::from(inner.width.saturating_sub(2));
    let mut caption: Vec<String> = pane.caption.iter().flat_map(|line| wrapped(theme, line, width)).collect();
    let room = usize::from(inner.height) / 2;
    if caption.len() > room {
        // The last line that fits runs on, and is cut with an ellipsis.
        let rest = caption.split_off(room.saturating_sub(1)).join(" ");
        caption.extend((room > 0).then_some(rest));
    }
    (Rect { height: inner.height - cells(caption.len()), ..inner }, caption)
}

/// How many lines a table needs with its border, or the area's if that is fewer. A picture takes what it is given.
pub fn height(pane: &Pane<'_>, area: Rect, theme: Theme) -> Option<u16> {
    let Body::Table(table) = &pane.body else { return None };
    let (body, caption) = body_area(pane, area, theme);
    if pane.is_waiting || table.len == 0 && caption.is_empty() {
        return Some(0);
    } else if table.len >= body.height.into() {
        return Some(area.height);
    }
    let lines =
        Fitted::new(table, body, Viewport::default(), theme).visible().len() + usize::from(table.has_headings());
    // A caption has half of the pane at most.
    Some(cells((lines + caption.len()).max(2 * caption.len()) + 2))
}

pub fn pane(painter: &mut Painter<'_>, pane: &Pane<'_>, area: Rect, frame: &Frame) {
    if area.width < 2 || area.height < 2 {
        return;
    }
    border(painter, area, frame.has_focus);
    let (room, bottom) = (usize::from(area.width.saturating_sub(4)), area.bottom() - 1);
    let title_tone = if frame.has_focus { Tone::Changed } else { Tone::Strong };
    painter.text(area.x + 1, area.y, room + 2, &format!(" {} ", pane.title), title_tone);

    let (body, caption) = body_area(pane, area, painter.theme);
    for (y, line) in (body.bottom()..).zip(&caption) {
        painter.text(body.x + 1, y, room, line, Tone::Faint);
    }
    let position = match &pane.body {
        _ if body.is_empty() => String::new(),
        Body::Table(content) => {
            let fitted = Fitted::new(content, body, frame.viewport, painter.theme);
            table::draw(painter, &fitted, body, frame.has_focus);
            position(&fitted, content.len)
        }
        Body::Graph(content) => {
            graph::draw(painter, content, body);
            String::new()
        }
        Body::Plot(content) => {
            plot::draw(painter, content, body);
            String::new()
        }
    };
    let used = usize::from(painter.text(area.x + 2, bottom, room, &position, Tone::Faint));
    if !frame.tabs.is_empty() {
        let label = |count: usize| {
            let more = if count < frame.tabs.len() { ", …" } else { "" };
            format!(" Tab: {}{more} ", frame.tabs[..count].join(", "))
        };
        if let Some(label) = (1..=frame.tabs.len()).rev().map(label).find(|label| painter.width(label) + used < room) {
            painter.text(area.right() - 2 - cells(painter.width(&label)), bottom, room, &label, Tone::Faint);
        }
    }
}

/// Says in which directions there is more to see.
fn position(fitted: &Fitted, len: usize) -> String {
    let signs = [
        (fitted.has_more_above(), '▲'),
        (fitted.has_more_below(), '▼'),
        (fitted.has_more_left, '‹'),
        (fitted.has_more_right, '›'),
    ];
    let signs: String = signs.iter().filter(|sign| sign.0).map(|sign| sign.1).collect();
    match fitted.visible().last() {
        _ if signs.is_empty() => signs,
        Some(last) if len > 99 => format!(" {signs} {}/{} ", grouped(last.row as u64 + 1), grouped(len as u64)),
        _ => format!(" {signs} "),
    }
}

fn border(painter: &mut Painter<'_>, area: Rect, has_focus: bool) {
    let ([across, down, corners @ ..], tone) = match has_focus {
        true => (['━', '┃', '┏', '┓', '┗', '┛'], Tone::Changed),
        false => (['─', '│', '╭', '╮', '╰', '╯'], Tone::Faint),
    };
    let (left, right, top, bottom) = (area.x, area.right() - 1, area.y, area.bottom() - 1);
    let sides = (left..right).flat_map(|x| [(x, top, across), (x, bottom, across)]);
    let sides = sides.chain((top..bottom).flat_map(|y| [(left, y, down), (right, y, down)]));
    let places = [(left, top), (right, top), (left, bottom), (right, bottom)];
    for (x, y, symbol) in sides.chain(places.into_iter().zip(corners).map(|((x, y), corner)| (x, y, corner))) {
        painter.glyph(x, y, symbol, tone);
    }
}
