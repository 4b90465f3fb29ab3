//! Draws a plot: axes, shading, rules, lines, markers and a legend.

use ratatui::layout::Rect;

use super::raster::{Pen, Raster};
use super::{Painter, cells, legend};
use crate::view::{Plot, Point, Shade, Tone};

pub fn draw(painter: &mut Painter<'_>, plot: &Plot, area: Rect) {
    let legend = legend::flow(painter, plot.legend(), area.width, area.height / 3);
    let [x_ends, y_ends] = [0, 1].map(|axis| plot.axes[axis].1.map(|end| plot.numbers.show(end)));
    let gutter = cells(y_ends.iter().map(|end| painter.width(end)).max().unwrap_or(0)) + 2;
    // The axis and its labels share the line under the field.
    let field = Rect {
        x: area.x.saturating_add(gutter),
        y: area.y,
        width: area.width.saturating_sub(gutter + 1),
        height: area.height.saturating_sub(1 + cells(legend.len())),
    };
    let (under, field) = (
        field.bottom() + 1,
        if plot.is_a_diagram { in_shape(plot, Rect { height: field.height, ..area }) } else { field },
    );
    if field.width < 4 || field.height < 2 {
        painter.text(area.x + 1, area.y, usize::from(area.width - 1), "z zooms this plot", Tone::Faint);
        return;
    }
    if !plot.is_a_diagram {
        axes(painter, plot, field, x_ends, y_ends);
    }

    let mut raster = Raster::new(field);
    let [width, height] = raster.size();
    let dot = |[x, y]: Point| [plot.fraction(0, x) * (width - 1.0), (1.0 - plot.fraction(1, y)) * (height - 1.0)];
    let cell = |at: Point| {
        let [x, y] = dot(at);
        (
            field.x + x.round().clamp(0.0, width - 1.0) as u16 / 2,
            field.y + y.round().clamp(0.0, height - 1.0) as u16 / 4,
        )
    };
    plot.shades.iter().for_each(|region| shade(painter, region, field, dot));
    for rule in &plot.rules {
        let (x, y) = cell([rule.at; 2]);
        match rule.axis {
            0 => (field.y..field.bottom()).for_each(|y| painter.glyph(x, y, '┊', Tone::Plain)),
            _ => (field.x..field.right()).for_each(|x| painter.glyph(x, y, '┄', Tone::Plain)),
        }
    }
    for line in &plot.lines {
        raster.polyline(&line.points.iter().map(|&point| dot(point)).collect::<Vec<_>>(), Pen::solid(line.tone));
    }
    raster.paint(painter);
    // The lines round a small region would hide it, and in a diagram it may be the whole point.
    for region in plot.shades.iter().filter(|region| plot.is_a_diagram && region.tone != Tone::Faint) {
        for corners in region.polygons.iter().filter_map(|polygon| polygon.get(1..)) {
            let (x, y) = cell([0, 1].map(|axis| corners.iter().map(|at| at[axis]).sum::<f64>() / corners.len() as f64));
            painter.glyph(x, y, region.sign(), region.tone);
        }
    }
    for label in &plot.labels {
        let ((x, y), width) = (cell(label.at), cells(painter.width(&label.text)).min(area.width / 2));
        let start = x.saturating_sub(width / 2).clamp(area.x, area.right() - width);
        painter.text(start, y.saturating_add_signed(label.lines_down), width.into(), &label.text, label.tone);
    }
    for marker in &plot.markers {
        let (x, y) = cell(marker.at);
        painter.glyph(x, y, marker.sign, marker.tone);
    }
    for arrow in plot.lines.iter().filter(|line| line.is_arrow) {
        let [.., from, to] = arrow.points[..] else { continue };
        // The head stops short of a named marker, which it would hide.
        let back =
            (0..32).map(|step| cell([0, 1].map(|axis| to[axis] + (from[axis] - to[axis]) * f64::from(step) / 32.0)));
        let is_free =
            |&at: &(u16, u16)| plot.markers.iter().all(|marker| marker.label.is_empty() || cell(marker.at) != at);
        back.into_iter().find(is_free).into_iter().for_each(|(x, y)| painter.glyph(x, y, plot.head(arrow), arrow.tone));
    }

    legend::draw(painter, &legend, Rect { y: under, height: cells(legend.len()), ..area });
}

/// The largest field of a diagram's shape, in the middle of the room and under a line for labels. A cell is
/// twice as tall as it is wide.
fn in_shape(plot: &Plot, room: Rect) -> Rect {
    let (widest, tallest) = (f64::from(room.width.saturating_sub(2)), f64::from(room.height.saturating_sub(1)));
    let height = tallest.min(widest / 2.0 / plot.shape());
    let [width, height] = [height * 2.0 * plot.shape(), height].map(|length| length.round() as u16);
    Rect::new(room.x + (room.width - width) / 2, room.y + 1 + (tallest as u16 - height) / 2, width, height)
}

fn axes(painter: &mut Painter<'_>, plot: &Plot, field: Rect, x_ends: [String; 2], y_ends: [String; 2]) {
    let (left, bottom, room) = (field.x - 1, field.bottom(), usize::from(field.width));
    (field.y..bottom).for_each(|y| painter.glyph(left, y, '│', Tone::Faint));
    (field.x..field.right()).for_each(|x| painter.glyph(x, bottom, '─', Tone::Faint));
    painter.glyph(left, bottom, '└', Tone::Faint);
    for (end, y) in y_ends.iter().zip([bottom - 1, field.y]) {
        painter.text(left - cells(painter.width(end)), y, painter.width(end), end, Tone::Faint);
    }
    let [low, high] = x_ends.map(|end| format!(" {end}"));
    let names = format!(" → {}  ↑ {} ", plot.axes[0].0, plot.axes[1].0);
    let (low, taken) = (format!("{} ", low.trim_start()), painter.width(&low) + painter.width(&high));
    if taken <= room {
        let spare = room - taken;
        let indent = painter.text(field.x, bottom, room, &low, Tone::Faint)
            + cells(spare.saturating_sub(painter.width(&names)) / 2);
        painter.text(field.x + indent, bottom, spare, &names, Tone::Plain);
        painter.text(field.right() - cells(painter.width(&high)), bottom, room, &high, Tone::Faint);
    }
}

fn shade(painter: &mut Painter<'_>, region: &Shade, field: Rect, dot: impl Fn(Point) -> Point) {
    for polygon in &region.polygons {
        let corners: Vec<Point> = polygon.iter().map(|&point| dot(point)).collect();
        for row in 0..field.height {
            let middle = f64::from(row) * 4.0 + 1.5;
            let crossings = corners.windows(2).filter(|edge| (edge[0][1] <= middle) != (edge[1][1] <= middle));
            let xs = crossings.map(|e| e[0][0] + (e[1][0] - e[0][0]) * (middle - e[0][1]) / (e[1][1] - e[0][1]));
            let (from, to) = xs.fold((f64::INFINITY, f64::NEG_INFINITY), |(from, to), x| (from.min(x), to.max(x)));
            for column in (0..field.width).filter(|&column| (from..=to).contains(&(f64::from(column) * 2.0 + 0.5))) {
                painter.glyph(field.x + column, field.y + row, region.sign(), region.tone);
            }
        }
    }
}
