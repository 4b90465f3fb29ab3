//! What a picture of bars holds, apart from how it is drawn. Each bar is one way to divide what a pair has.

use super::tone::Tone;

/// The signs and tones of a bar's three parts: one side's share, what lies between, and the other's share.
pub const FILLS: [(char, Tone); 3] = [('█', Tone::First), ('▓', Tone::Changed), ('░', Tone::Second)];

pub struct Bars {
    pub rows: Vec<Bar>,
    /// How many more there are, which no screen would have room for.
    pub left_out: usize,
    /// A level of the first part, with its words.
    pub level: Option<(f64, String)>,
    /// What each part means. One that no bar has is left out of the legend.
    pub meanings: [String; 3],
}

#[derive(Clone)]
pub struct Bar {
    pub name: String,
    /// None is negative.
    pub lengths: [f64; 3],
    /// The numbers at its two ends.
    pub ends: [String; 2],
    pub remark: String,
    /// A faint bar has been ruled out.
    pub tone: Tone,
}

impl Bars {
    /// The length that takes the whole width.
    pub fn longest(&self) -> f64 {
        let lengths = self.rows.iter().map(|bar| bar.lengths.iter().sum());
        lengths.chain(self.level.iter().map(|level| level.0)).fold(f64::MIN_POSITIVE, f64::max)
    }

    /// At most `room` bars, in order. Those ruled out give way first, and the chosen ones last.
    pub fn foremost(&self, room: usize) -> Vec<&Bar> {
        let mut rows = Vec::from_iter(&self.rows);
        while let Some(least) = (0..rows.len()).rev().min_by_key(|&row| rows[row].tone).filter(|_| rows.len() > room) {
            rows.remove(least);
        }
        rows
    }

    pub fn legend(&self) -> Vec<(char, Tone, &str)> {
        let is_drawn = |&part: &usize| self.rows.iter().any(|bar| bar.lengths[part] > 0.0);
        (0..3).filter(is_drawn).map(|part| (FILLS[part].0, FILLS[part].1, self.meanings[part].as_str())).collect()
    }
}

impl Bar {
    /// Where each part ends.
    pub fn edges(&self) -> [f64; 3] {
        let [first, between, last] = self.lengths;
        [first, first + between, first + between + last]
    }

    /// With room between its two shares, so that it is as long as `whole`.
    pub fn with_room(mut self, whole: &Self) -> Self {
        self.lengths[1] = (whole.edges()[2] - self.lengths[0] - self.lengths[2]).max(0.0);
        self
    }

    pub fn remarked(self, remark: impl Into<String>, tone: Tone) -> Self {
        Self { remark: remark.into(), tone, ..self }
    }
}
