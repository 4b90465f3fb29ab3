//! Plots and graphs as inline SVG. Colours come from the page's style sheet.

use crate::text::{clipped, escaped};
use crate::view::{Drawing, EdgeKind, Graph, Plot, Point, Tone};

const MOST_ROWS: usize = 20;

fn path(points: impl IntoIterator<Item = Point>) -> String {
    let mut steps: Vec<String> = points.into_iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
    steps.dedup();
    format!("M{}", steps.join("L"))
}

fn stroke(class: &str, points: impl IntoIterator<Item = Point>) -> String {
    format!("<path class=\"{class}\" d=\"{}\"/>", path(points))
}

fn label([x, y]: Point, anchor: &str, tone: Tone, text: &str) -> String {
    format!(
        "<text x=\"{x:.0}\" y=\"{:.0}\" text-anchor=\"{anchor}\" class=\"{tone:?}\">{}</text>",
        y + 4.5,
        escaped(text)
    )
}

fn figure([width, height]: Point, content: &str, legend: Vec<(char, Tone, &str)>) -> String {
    let entry = |(sign, tone, meaning): (char, Tone, &str)| {
        format!("<span><b class=\"{tone:?}\">{sign}</b> {}</span> ", escaped(meaning))
    };
    format!(
        "<svg viewBox=\"0 0 {width} {height}\" role=\"img\">{content}</svg><p class=\"legend\">{}</p>",
        legend.into_iter().map(entry).collect::<String>()
    )
}

pub fn plot(plot: &Plot) -> String {
    let (left, right, top, bottom) = (48.0, 350.0, 24.0, 215.0);
    let at =
        |[x, y]: Point| [left + plot.fraction(0, x) * (right - left), bottom - plot.fraction(1, y) * (bottom - top)];
    let mut svg = stroke("Faint thin", [[left, top], [left, bottom], [right, bottom]]);
    let [[x_low, x_high], [y_low, y_high]] = [0, 1].map(|axis| plot.axes[axis].1.map(|end| plot.numbers.show(end)));
    for (place, anchor, text) in [
        ([left, bottom + 14.0], "start", &x_low),
        ([right, bottom + 14.0], "end", &x_high),
        ([left - 6.0, bottom], "end", &y_low),
        ([left - 6.0, top], "end", &y_high),
        ([(left + right) / 2.0, bottom + 14.0], "middle", &plot.axes[0].0),
        ([left, top - 15.0], "start", &plot.axes[1].0),
    ] {
        svg += &label(place, anchor, Tone::Faint, &clipped(text, 24));
    }
    if !plot.areas.is_empty() {
        svg += &format!(
            "<path class=\"area\" d=\"{}\"/>",
            plot.areas.iter().map(|area| path(area.iter().copied().map(at)) + "Z").collect::<String>()
        );
    }
    svg.extend(plot.zone.map(at).map(|[x, y]| stroke("Good area", [[x, y], [right, y], [right, top], [x, top]])));
    for rule in &plot.rules {
        let [x, y] = at([rule.at; 2]);
        svg += &stroke("dashed", if rule.axis == 0 { [[x, top], [x, bottom]] } else { [[left, y], [right, y]] });
    }
    svg.extend(plot.lines.iter().map(|(points, tone)| stroke(&format!("{tone:?}"), points.iter().copied().map(at))));
    svg.extend(plot.markers.iter().map(|marker| label(at(marker.at), "middle", marker.tone, &marker.sign.to_string())));
    let patch = |(sign, tone, meaning)| (if ":·".contains(sign) { '▒' } else { sign }, tone, meaning);
    figure([360.0, 240.0], &svg, plot.legend().into_iter().map(patch).collect())
}

pub fn graph(graph: &Graph) -> String {
    let drawing = graph.drawing(MOST_ROWS);
    let Drawing { shown, places, sides, .. } = &drawing;
    let at = |[x, y]: Point| [300.0 + 175.0 * x, 200.0 + 175.0 * y];
    let mut svg = String::new();
    for edge in &graph.edges {
        let [Ok(from), Ok(to)] = edge.ends.map(|end| shown.binary_search(&end)) else { continue };
        let along = |t: f64| at(drawing.along(places[from], places[to], t));
        let margin = (12.0 / (along(1.0)[0] - along(0.0)[0]).hypot(along(1.0)[1] - along(0.0)[1])).min(0.3);
        let (sign, tone, _) = edge.kind.style();
        let weight = match edge.kind {
            EdgeKind::Link => "thin",
            EdgeKind::Lost => "dashed",
            EdgeKind::Couple | EdgeKind::Cycle | EdgeKind::OddCycle => "thick",
            EdgeKind::Assigned | EdgeKind::Gained => "",
        };
        svg += &stroke(
            &format!("{tone:?} {weight}"),
            (0..=10).map(|step| along(margin + (1.0 - 2.0 * margin) * f64::from(step) / 10.0)),
        );
        for (end, _) in [0.0, 1.0]
            .into_iter()
            .zip(edge.arrows)
            .filter(|end| end.1 && edge.kind <= EdgeKind::Cycle && edge.kind != EdgeKind::Couple)
        {
            let ([x, y], [back_x, back_y]) = (along((end - margin).abs()), along((end - 1.8 * margin).abs()));
            let (dx, dy) = ((back_y - y) / 2.0, (x - back_x) / 2.0);
            svg += &stroke("First", [[back_x + dx, back_y + dy], [x, y], [back_x - dx, back_y - dy]]);
        }
        if edge.kind > EdgeKind::Cycle {
            svg += &label([along(0.5)[0] + 10.0, along(0.5)[1] - 10.0], "middle", tone, &sign.to_string());
        }
    }
    for (index, (&node, &place)) in shown.iter().zip(places).enumerate() {
        let (node, [x, y]) = (&graph.nodes[node], at(place));
        let (sign, tone, _) = node.kind.style();
        let (offset, anchor) = if sides[index] { (12.0, "start") } else { (-12.0, "end") };
        svg += &label([x, y], "middle", tone, &sign.to_string());
        svg += &label(
            [x + offset, y],
            anchor,
            tone.max(Tone::Plain),
            &format!("{} {}", clipped(&node.name, 10), node.value),
        );
    }
    let part = format!("{} of {} shown", shown.len(), graph.nodes.len());
    figure(
        [600.0, 400.0],
        &svg,
        (shown.len() < graph.nodes.len())
            .then_some(('…', Tone::Plain, part.as_str()))
            .into_iter()
            .chain(graph.legend())
            .collect(),
    )
}
