//! A graph as a figure.

use super::paper::{Anchor, LINE, MARGIN, Paper, Pen, length};
use crate::text::clipped;
use crate::view::{EdgeKind, Graph, Point, Tone};

const MOST_ROWS: usize = 20;
/// Between the two columns, or across a ring.
const FIELD: f64 = 220.0;

pub fn draw(graph: &Graph) -> Paper {
    let drawing = graph.drawing(MOST_ROWS);
    let label = |&node: &usize| {
        format!("{} {}", clipped(&graph.nodes[node].name, 24), graph.nodes[node].value).trim_end().to_owned()
    };
    let labels = Vec::from_iter(drawing.shown.iter().map(label));
    let side = MARGIN + 16.0 + labels.iter().map(|label| length(label)).fold(40.0, f64::max);
    // Only the heights that have a node count, so that there is no empty band above or below.
    let heights = || drawing.places.iter().map(|place| place[1]);
    let (top, bottom) = (heights().fold(1.0, f64::min), heights().fold(-1.0, f64::max));
    let half = if drawing.is_ring && labels.len() <= 8 { FIELD / 2.4 } else { drawing.rows as f64 * LINE * 0.45 };
    let at = |[x, y]: Point| [side + (x + 1.0) * FIELD / 2.0, LINE + (y - top) * half];
    let mut paper = Paper::new(2.0 * side + FIELD, 2.0 * LINE + (bottom - top).max(0.0) * half);

    for (edge, tone, [from, to]) in graph.edges_of(&drawing) {
        let along = |t: f64| at(drawing.along(drawing.places[from], drawing.places[to], t));
        let ([x, y], [to_x, to_y]) = (along(0.0), along(1.0));
        // An edge stops short of its nodes.
        let gap = (11.0 / (to_x - x).hypot(to_y - y)).min(0.3);
        let pen = match edge.kind {
            EdgeKind::Link => Pen::Thin,
            EdgeKind::Lost => Pen::Dashed,
            EdgeKind::Couple | EdgeKind::OddCycle => Pen::Thick,
            EdgeKind::Assigned | EdgeKind::Cycle | EdgeKind::Gained => Pen::Usual,
        };
        let strokes = if (along(0.5)[0] - (x + to_x) / 2.0).abs() < 0.5 { 1 } else { 12 };
        paper.line(
            (0..=strokes).map(|step| along(gap + (1.0 - 2.0 * gap) * f64::from(step) / f64::from(strokes))),
            tone,
            pen,
        );
        match edge.kind {
            EdgeKind::Assigned | EdgeKind::Cycle => {
                for (end, _) in [0.0, 1.0].into_iter().zip(edge.arrows).filter(|end| end.1) {
                    paper.head(along((end - 2.0 * gap).abs()), along((end - 0.8 * gap).abs()), tone);
                }
            }
            EdgeKind::Link | EdgeKind::Couple => {}
            _ => paper.badge(along(0.5), edge.kind.style().0, tone),
        }
    }
    for (index, label) in labels.iter().enumerate() {
        let (node, [x, y]) = (&graph.nodes[drawing.shown[index]], at(drawing.places[index]));
        let ((sign, tone, _), (offset, anchor)) =
            (node.kind.style(), if drawing.sides[index] { (14.0, Anchor::Start) } else { (-14.0, Anchor::End) });
        paper.sign([x, y], sign, tone);
        paper.text([x + offset, y], anchor, tone.max(Tone::Plain), label);
    }
    let part = format!("{} of {} shown", labels.len(), graph.nodes.len());
    let part = (labels.len() < graph.nodes.len()).then_some(('…', Tone::Plain, part.as_str()));
    paper.legend(graph.legend_of(&drawing).into_iter().chain(part).collect());
    paper
}
