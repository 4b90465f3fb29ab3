//! Draws a graph: nodes in rings or in two columns, labels outside, and edges across.

use ratatui::layout::Rect;

use super::raster::{Pen, Raster};
use super::{Painter, cells, legend};
use crate::view::{Drawing, Edge, EdgeKind, Graph, Node, Point, Shape, Tone, head_toward};

/// Straight strokes that make up one edge.
const STROKES: usize = 12;

pub fn draw(painter: &mut Painter<'_>, graph: &Graph, area: Rect) {
    // The legend's room does not depend on its length, so the nodes hold still.
    let legend_height = (area.height / 6).min(if area.width < 70 { 2 } else { 1 });
    let field = Rect { height: area.height - legend_height, ..area };
    if field.width < 16 || field.height < 2 {
        return;
    }
    let levels = (graph.shape == Shape::Levels).then(|| graph.depths().into_iter().max().unwrap_or(0) + 1);
    if levels > Some(field.height.into()) {
        painter.text(area.x + 1, area.y, usize::from(area.width - 1), "z zooms this diagram", Tone::Faint);
        return;
    }
    let drawing = graph.drawing(field.height.into());
    let Drawing { ref shown, ref sides, rows, .. } = drawing;
    let longest_name = graph.nodes.iter().map(|node| painter.width(&node.name)).max().unwrap_or(0);
    let values =
        if graph.nodes.iter().all(|node| node.value.is_empty()) { 2 } else { 6 + usize::from(field.width / 24) };
    let widest = |node: &usize| painter.width(&graph.nodes[*node].name) + painter.width(&graph.nodes[*node].value) + 2;
    let usual = cells(longest_name + values).min(field.width / 3);
    let label_room = usual.max(cells(shown.iter().map(widest).max().unwrap_or(0)).min(field.width * 3 / 8));
    // A cell is about twice as tall as it is wide.
    let half_width =
        f64::from(field.width / 2 - label_room - 1).min(if drawing.is_ring { rows as f64 * 1.5 } else { 18.0 });
    let top = f64::from((field.height - cells(rows)) / 2);
    let cell = |[x, y]: Point| {
        [(f64::from(field.width / 2) + x * half_width).round(), top + ((y + 1.0) / 2.0 * (rows - 1) as f64).round()]
    };
    // Snapped to whole cells, so that edges meet their nodes.
    let snapped =
        |[x, y]: Point| [(x - f64::from(field.width / 2)) / half_width, (y - top) * 2.0 / (rows - 1) as f64 - 1.0];
    let places: Vec<Point> = drawing.places.iter().map(|&place| snapped(cell(place))).collect();
    let dot = |[x, y]: Point| {
        [
            (f64::from(field.width / 2) + x * half_width) * 2.0 + 0.6,
            (top + (y + 1.0) / 2.0 * (rows - 1) as f64) * 4.0 + 1.9,
        ]
    };

    let mut raster = Raster::new(field);
    let mut signs: Vec<(Point, char, Tone)> = Vec::new();
    for (edge, tone, [from, to]) in graph.edges_of(&drawing) {
        let path = |t: f64| dot(drawing.along(places[from], places[to], t));
        stroke(&mut raster, edge.kind, tone, &path);
        signs.extend(edge_signs(edge, &path));
    }
    raster.paint(painter);
    for ([x, y], sign, tone) in signs {
        painter.glyph(field.x + (x.round() / 2.0) as u16, field.y + (y.round() / 4.0) as u16, sign, tone);
    }
    for (index, (&node, &place)) in shown.iter().zip(&places).enumerate() {
        let [x, y] = cell(place);
        label(painter, &graph.nodes[node], field, (field.x + x as u16, field.y + y as u16), sides[index]);
    }

    let part = format!("{} of {} shown; a lists all", shown.len(), graph.nodes.len());
    let entries = (shown.len() < graph.nodes.len())
        .then_some(('…', Tone::Strong, part.as_str()))
        .into_iter()
        .chain(graph.legend_of(&drawing));
    let lines = legend::flow(painter, entries, area.width, legend_height);
    legend::draw(painter, &lines, Rect { y: field.bottom(), height: legend_height, ..area });
}

fn stroke(raster: &mut Raster, kind: EdgeKind, tone: Tone, path: &impl Fn(f64) -> Point) {
    let (pen, is_double) = match kind {
        EdgeKind::Lost => (Pen { tone, spacing: 3, ascii: Some('.') }, false),
        _ => (Pen::solid(tone), kind == EdgeKind::OddCycle),
    };
    let points: Vec<Point> = (0..=STROKES).map(|step| path(step as f64 / STROKES as f64)).collect();
    raster.polyline(&points, pen);
    if is_double {
        let is_steep = (points[STROKES][1] - points[0][1]).abs() > (points[STROKES][0] - points[0][0]).abs();
        let beside: Vec<Point> =
            points.iter().map(|&[x, y]| if is_steep { [x - 1.0, y] } else { [x, y - 1.0] }).collect();
        raster.polyline(&beside, pen);
    }
}

/// A sign halfway along, and arrowheads just short of the ends.
fn edge_signs(edge: &Edge, path: &impl Fn(f64) -> Point) -> Vec<(Point, char, Tone)> {
    let (sign, tone, _) = edge.kind.style();
    let length = (path(1.0)[0] - path(0.0)[0]).hypot(path(1.0)[1] - path(0.0)[1]);
    let arrow = |end: f64| {
        let t = (end - (7.0 / length).min(0.35)).abs();
        let ([x, y], [to_x, to_y]) = (path(t), path((t + end) / 2.0));
        ([x, y], head_toward(to_x - x, y - to_y), tone)
    };
    match edge.kind {
        EdgeKind::Link => Vec::new(),
        EdgeKind::Assigned | EdgeKind::Cycle => {
            [0.0, 1.0].into_iter().zip(edge.arrows).filter(|end| end.1).map(|end| arrow(end.0)).collect()
        }
        _ => vec![(path(0.5), sign, tone)],
    }
}

/// The name is cut if it must be, and the payoff never.
fn label(painter: &mut Painter<'_>, node: &Node, field: Rect, (x, y): (u16, u16), is_right: bool) {
    let (sign, tone, _) = node.kind.style();
    painter.glyph(x, y, sign, tone);
    let room = usize::from(if is_right { field.right() - x } else { x + 1 - field.x }).saturating_sub(2);
    let value = Some(format!(" {}", node.value))
        .filter(|value| value.len() > 1 && painter.width(value) + 2 <= room)
        .unwrap_or_default();
    let name = crate::text::clipped(&node.name, room - painter.width(&value));
    let text = format!("{name}{value}");
    let start = if is_right { x + 2 } else { x.saturating_sub(1 + cells(painter.width(&text))) };
    let used = painter.text(start, y, room, &name, tone.max(if node.is_in_play { Tone::Strong } else { Tone::Plain }));
    painter.text(start + used, y, room, &value, Tone::Second);
}
