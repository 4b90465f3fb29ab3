//! A pane's border, title and caption.

use ratatui::layout::{Margin, Rect};

use super::{Fitted, Painter, Viewport, cells, graph, plot, shares, table, wrapped};
use crate::text::grouped;
use crate::ui::Theme;
use crate::ui::layout::Want;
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
fn body_area(pane: &Pane<'_>, area: Rect, theme: Theme) -> (Rect, Vec<String>) {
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

/// The height that a pane asks for at this width, with its border. It is never more than the area's.
pub fn want(pane: &Pane<'_>, area: Rect, theme: Theme) -> Want {
    let bordered = |lines: usize| cells(lines).saturating_add(2).min(area.height);
    let (body, caption) = body_area(pane, area, theme);
    let (least, spread) = match (&pane.body, pane.lines) {
        (Body::Plot(_) | Body::Graph(_), _) => return Want::PICTURE,
        (Body::Bars(bars), lines) => {
            return Want { least: bordered(lines.unwrap_or(bars.rows.len() + 1)), spread: None };
        }
        (Body::Table(_), Some(lines)) => (lines, 2 * lines),
        (Body::Table(table), _) if pane.is_waiting || table.len == 0 && caption.is_empty() => return Want::NOTHING,
        (Body::Table(table), _) if table.len >= body.height.into() => (area.height.into(), area.height.into()),
        (Body::Table(table), _) => {
            let rows = Fitted::packed(table, body, Viewport::default(), theme).visible().len();
            // A caption has half of the pane at most.
            let lines = (rows + usize::from(table.has_headings()) + caption.len()).max(2 * caption.len());
            (lines, lines + table.len + 1)
        }
    };
    Want { least: bordered(least), spread: Some(bordered(if pane.may_spread { spread } else { least })) }
}

/// A table pane's rows, as they are drawn in this area.
pub fn fitted(pane: &Pane<'_>, area: Rect, viewport: Viewport, theme: Theme) -> Option<Fitted> {
    let Body::Table(table) = &pane.body else { return None };
    let fitted = Fitted::packed(table, body_area(pane, area, theme).0, viewport, theme);
    let has_room = pane.lines.is_none_or(|lines| usize::from(area.height) >= 2 * lines + 2);
    Some(if pane.may_spread && has_room { fitted.spread(table.len) } else { fitted })
}

pub fn pane(painter: &mut Painter<'_>, pane: &Pane<'_>, area: Rect, frame: &Frame) {
    if area.width < 2 || area.height < 2 {
        return;
    }
    border(painter, area, frame.has_focus);
    let (room, bottom) = (usize::from(area.width.saturating_sub(4)), area.bottom() - 1);
    let title_tone = if frame.has_focus { Tone::Changed } else { Tone::Strong };
    let title = painter.text(area.x + 1, area.y, room + 2, &format!(" {} ", pane.title), title_tone);

    let (body, caption) = body_area(pane, area, painter.theme);
    for (y, line) in (body.bottom()..).zip(&caption) {
        painter.text(body.x + 1, y, room, line, Tone::Faint);
    }
    let mut more = String::new();
    match (&pane.body, fitted(pane, area, frame.viewport, painter.theme)) {
        _ if body.is_empty() => {}
        (Body::Table(content), Some(fitted)) => {
            table::draw(painter, &fitted, body, frame.has_focus);
            more = position(&fitted, content.len);
        }
        (Body::Table(_), None) => {}
        (Body::Graph(content), _) => graph::draw(painter, content, body),
        (Body::Plot(content), _) => plot::draw(painter, content, body),
        (Body::Bars(content), _) => match shares::draw(painter, content, body, title) {
            0 => {}
            hidden => more = format!(" and {} more ", grouped(hidden as u64)),
        },
    }
    let used = usize::from(painter.text(area.x + 2, bottom, room, &more, Tone::Faint));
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
