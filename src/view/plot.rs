//! What a plot holds, apart from how it is drawn.

use super::tone::Tone;
use crate::number::Numbers;

pub type Point = [f64; 2];

pub struct Plot {
    /// The label and the range of the horizontal axis, then of the vertical one.
    pub axes: [(String, [f64; 2]); 2],
    pub numbers: Numbers,
    /// Convex polygons whose union is shaded.
    pub areas: Vec<Vec<Point>>,
    pub area_label: &'static str,
    /// Everything above and to the right of this is acceptable.
    pub zone: Option<Point>,
    pub rules: Vec<Rule>,
    pub lines: Vec<(Vec<Point>, Tone)>,
    /// Later markers cover earlier ones.
    pub markers: Vec<Marker>,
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
        Self {
            axes,
            numbers,
            areas: Vec::new(),
            area_label: "reachable",
            zone: None,
            rules: Vec::new(),
            lines: Vec::new(),
            markers: Vec::new(),
        }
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
        let zone = self.zone.map(|_| (':', Tone::Good, "acceptable"));
        let area = (!self.areas.is_empty()).then_some(('·', Tone::Faint, self.area_label));
        markers.chain(rules).chain(zone).chain(area).filter(|entry| !entry.2.is_empty()).collect()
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
