//! What a plot holds, apart from how it is drawn.

use super::tone::Tone;
use crate::game::Payoffs;
use crate::number::Numbers;

pub type Point = [f64; 2];

/// The heads of arrows, an eighth of a turn apart.
pub const HEADS: [char; 8] = ['→', '↗', '↑', '↖', '←', '↙', '↓', '↘'];

/// The head that is nearest to this direction.
pub fn head_toward(across: f64, up: f64) -> char {
    HEADS[(up.atan2(across) / std::f64::consts::FRAC_PI_4).round().rem_euclid(8.0) as usize % 8]
}

pub struct Plot {
    /// The label and the range of the horizontal axis, then of the vertical one.
    pub axes: [(String, [f64; 2]); 2],
    pub numbers: Numbers,
    /// Later ones cover earlier ones.
    pub shades: Vec<Shade>,
    pub rules: Vec<Rule>,
    pub lines: Vec<Line>,
    /// Later markers cover earlier ones.
    pub markers: Vec<Marker>,
    pub labels: Vec<Label>,
    /// A diagram has no axes, and keeps its shape.
    pub is_a_diagram: bool,
}

/// Words centred on a point of a diagram, or on the line above or below it.
pub struct Label {
    pub at: Point,
    /// −1, 0 or 1.
    pub lines_down: i16,
    pub text: String,
    pub tone: Tone,
}

/// A shaded region.
pub struct Shade {
    /// Convex and closed. They may overlap.
    pub polygons: Vec<Vec<Point>>,
    pub tone: Tone,
    pub label: String,
}

pub struct Line {
    pub points: Vec<Point>,
    pub tone: Tone,
    /// Its entry in the legend, if it has one.
    pub label: String,
    /// Whether it has a head at its last point.
    pub is_arrow: bool,
}

/// A line across the plot where one coordinate is fixed.
pub struct Rule {
    pub axis: usize,
    pub at: f64,
    pub label: String,
}

pub struct Marker {
    pub at: Point,
    pub sign: char,
    pub tone: Tone,
    /// Its entry in the legend, if it has one.
    pub label: String,
}

impl Plot {
    pub fn new(axes: [(String, [f64; 2]); 2], numbers: Numbers) -> Self {
        let (shades, rules, lines, markers, labels) = Default::default();
        Self { axes, numbers, shades, rules, lines, markers, labels, is_a_diagram: false }
    }

    /// From the origin to this corner.
    pub fn diagram(corner: Point, numbers: Numbers) -> Self {
        Self { is_a_diagram: true, ..Self::new(corner.map(|end| (String::new(), [0.0, end])), numbers) }
    }

    /// Its width over its height, in its own units.
    pub fn shape(&self) -> f64 {
        let [across, up] = self.axes.each_ref().map(|(_, [low, high])| high - low);
        across / up
    }

    pub fn line(&mut self, points: Vec<Point>, tone: Tone, label: impl Into<String>) {
        self.lines.push(Line { points, tone, label: label.into(), is_arrow: false });
    }

    pub fn arrow(&mut self, ends: [Point; 2], tone: Tone, label: impl Into<String>) {
        self.lines.push(Line { points: ends.into(), tone, label: label.into(), is_arrow: true });
    }

    /// The sign for the head of an arrow, as it points on this plot.
    pub fn head(&self, arrow: &Line) -> char {
        let [.., from, to] = arrow.points[..] else { return HEADS[0] };
        let [across, up] = [0, 1].map(|axis| self.fraction(axis, to[axis]) - self.fraction(axis, from[axis]));
        head_toward(across, up)
    }

    pub fn mark(&mut self, at: Point, sign: char, tone: Tone, label: impl Into<String>) {
        self.markers.push(Marker { at, sign, tone, label: label.into() });
    }

    /// How far along its axis a value lies, from 0 to 1.
    pub fn fraction(&self, axis: usize, value: f64) -> f64 {
        let [low, high] = self.axes[axis].1;
        (value - low) / (high - low)
    }

    /// Each sign with its meaning, the most important first.
    pub fn legend(&self) -> Vec<(char, Tone, &str)> {
        let markers = self.markers.iter().rev().map(|marker| (marker.sign, marker.tone, marker.label.as_str()));
        let rules = self.rules.iter().map(|rule| (['┊', '┄'][rule.axis], Tone::Plain, rule.label.as_str()));
        let lines = |are_arrows: bool| {
            let lines = self.lines.iter().filter(move |line| line.is_arrow == are_arrows);
            lines.map(|line| (if line.is_arrow { self.head(line) } else { '━' }, line.tone, line.label.as_str()))
        };
        let shades = self.shades.iter().rev().filter(|shade| !shade.polygons.is_empty());
        let shades = shades.map(|shade| (shade.sign(), shade.tone, shade.label.as_str()));
        let entries = lines(true).chain(markers).chain(rules).chain(lines(false)).chain(shades);
        entries.filter(|entry| !entry.2.is_empty()).collect()
    }
}

impl Shade {
    pub fn sign(&self) -> char {
        if self.tone == Tone::Faint { '·' } else { ':' }
    }
}

/// A range with round ends that holds all of `values`.
pub fn round_range(values: impl IntoIterator<Item = f64>, least_width: f64) -> [f64; 2] {
    let finite = values.into_iter().filter(|value| value.is_finite());
    let [low, high] = finite.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], v| [low.min(v), high.max(v)]);
    let [low, high] = match high - low {
        width if width >= least_width => [low, high],
        width if width >= 0.0 => [low - least_width / 2.0, high + least_width / 2.0],
        _ => [0.0, least_width],
    };
    let unit = 10f64.powf(((high - low) / 3.0).log10().floor());
    [(low / unit + 1e-9).floor() * unit, (high / unit - 1e-9).ceil() * unit]
}

/// The part of a line, or of a closed convex polygon, where a straight `margin` is not negative
/// (Sutherland and Hodgman, 1974).
pub fn clipped(points: &[Point], margin: impl Fn(Point) -> f64) -> Vec<Point> {
    let is_in = |point: &Point| margin(*point) >= 0.0;
    let mut kept = Vec::from_iter(points.first().copied().filter(is_in));
    for ends in points.windows(2) {
        let (from, to) = (ends[0], ends[1]);
        let t = margin(from) / (margin(from) - margin(to));
        kept.extend((is_in(&from) != is_in(&to)).then(|| Payoffs(from).toward(Payoffs(to), t).0));
        kept.extend(is_in(&to).then_some(to));
    }
    kept.extend(kept.first().copied().filter(|_| points.first() == points.last()));
    kept
}
