//! A plot as a figure.

use super::paper::{Anchor, LINE, MARGIN, Paper, Pen, length};
use crate::text::clipped;
use crate::view::{Label, Plot, Point, Tone};

const FIELD: Point = [380.0, 260.0];

/// Round values along an axis, at most seven.
fn ticks([low, high]: [f64; 2]) -> Vec<f64> {
    let unit = 10f64.powf(((high - low) / 6.0).log10().floor());
    let step = [1.0, 2.0, 5.0]
        .map(|times| times * unit)
        .into_iter()
        .find(|step| (high - low) / step <= 6.5)
        .unwrap_or(10.0 * unit);
    let first = (low / step - 1e-9).ceil();
    (0..7).map(|tick| (first + f64::from(tick)) * step).filter(|&tick| tick <= high + step * 1e-9).collect()
}

pub fn draw(plot: &Plot) -> Paper {
    let ticks = [0, 1]
        .map(|axis| Vec::from_iter(ticks(plot.axes[axis].1).into_iter().map(|tick| (tick, plot.numbers.show(tick)))));
    let labels =
        ticks[1].iter().map(|tick| length(&tick.1)).chain(plot.labels.iter().map(|label| length(&label.text) / 2.0));
    let (left, top) = (MARGIN + 8.0 + labels.fold(16.0, f64::max), LINE + 8.0);
    let (width, after) = if plot.is_a_diagram { (FIELD[1] * plot.shape(), left) } else { (FIELD[0], 28.0) };
    let (right, bottom) = (left + width, top + FIELD[1]);
    let mut paper = Paper::new(right + after, bottom + 2.0 * LINE + 6.0);
    let at = |[x, y]: Point| [left + plot.fraction(0, x) * width, bottom - plot.fraction(1, y) * FIELD[1]];
    if !plot.is_a_diagram {
        axes(&mut paper, plot, ticks, [left, top, right, bottom], at);
    }

    for shade in &plot.shades {
        paper.fill(
            shade.polygons.iter().map(|polygon| polygon.iter().copied().map(at).collect()),
            shade.sign(),
            shade.tone,
        );
    }
    for rule in &plot.rules {
        let [x, y] = at([rule.at; 2]);
        paper.line(
            if rule.axis == 0 { [[x, top], [x, bottom]] } else { [[left, y], [right, y]] },
            Tone::Plain,
            Pen::Dashed,
        );
    }
    for line in &plot.lines {
        paper.line(
            line.points.iter().copied().map(at),
            line.tone,
            if line.tone == Tone::Good { Pen::Thick } else { Pen::Usual },
        );
    }
    for Label { at: place, lines_down, text, tone } in &plot.labels {
        let [x, y] = at(*place);
        match text.chars().next().filter(|_| *lines_down == 0) {
            Some(sign) => paper.badge([x, y], sign, *tone),
            None => paper.text([x, y + LINE * f64::from(*lines_down)], Anchor::Middle, *tone, text),
        }
    }
    plot.markers.iter().for_each(|marker| paper.sign(at(marker.at), marker.sign, marker.tone));
    for line in plot.lines.iter().filter(|line| line.is_arrow) {
        if let [.., from, to] = line.points[..] {
            paper.head(at(from), at(to), line.tone);
        }
    }
    paper.legend(plot.legend());
    paper
}

fn axes(
    paper: &mut Paper,
    plot: &Plot,
    [across, up]: [Vec<(f64, String)>; 2],
    [left, top, right, bottom]: [f64; 4],
    at: impl Fn(Point) -> Point,
) {
    paper.line([[left, top], [left, bottom], [right, bottom]], Tone::Faint, Pen::Thin);
    // Long numbers would run into each other.
    let every = if across.iter().any(|tick| length(&tick.1) > FIELD[0] / 7.0) { 2 } else { 1 };
    for (tick, text) in across.iter().step_by(every) {
        let x = at([*tick; 2])[0];
        paper.line([[x, bottom], [x, bottom + 4.0]], Tone::Faint, Pen::Thin);
        paper.text([x, bottom + 15.0], Anchor::Middle, Tone::Faint, text);
    }
    for (tick, text) in &up {
        let y = at([*tick; 2])[1];
        paper.line([[left - 4.0, y], [left, y]], Tone::Faint, Pen::Thin);
        paper.text([left - 8.0, y], Anchor::End, Tone::Faint, text);
    }
    paper.text([(left + right) / 2.0, bottom + 35.0], Anchor::Middle, Tone::Plain, &clipped(&plot.axes[0].0, 40));
    paper.text([MARGIN, LINE / 2.0], Anchor::Start, Tone::Plain, &clipped(&plot.axes[1].0, 40));
}
