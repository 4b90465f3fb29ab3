//! Bars as a figure.

use super::paper::{Anchor, LINE, MARGIN, Paper, Pen, length};
use crate::text::grouped;
use crate::view::{Bar, Bars, FILLS, Tone};

const LONGEST: f64 = 300.0;
const PITCH: f64 = 32.0;

pub fn draw(bars: &Bars) -> Paper {
    let widest = |text: fn(&Bar) -> &str| bars.rows.iter().map(|bar| length(text(bar))).fold(0.0, f64::max);
    let left = MARGIN + 16.0 + widest(|bar| &bar.name) + widest(|bar| &bar.ends[0]) + 22.0;
    let (remarks, bottom) = (left + LONGEST + widest(|bar| &bar.ends[1]) + 24.0, bars.rows.len() as f64 * PITCH);
    let mut paper = Paper::new(remarks + widest(|bar| &bar.remark) + MARGIN, bottom + 4.0);
    let across = |at: f64| left + at / bars.longest() * LONGEST;
    for (row, bar) in bars.rows.iter().enumerate() {
        let (y, mut from) = ((row as f64 + 0.5) * PITCH, left);
        for (edge, (sign, tone)) in bar.edges().into_iter().map(across).zip(FILLS) {
            if edge > from {
                paper.rectangle(
                    [from, y - 11.0],
                    [edge, y + 11.0],
                    sign,
                    if bar.tone == Tone::Faint { bar.tone } else { tone },
                );
            }
            from = edge;
        }
        if bar.tone == Tone::Changed {
            paper.sign([MARGIN + 4.0, y], '▶', bar.tone);
        }
        paper.text([MARGIN + 16.0, y], Anchor::Start, bar.tone, &bar.name);
        paper.text([left - 6.0, y], Anchor::End, bar.tone, &bar.ends[0]);
        paper.text([from + 6.0, y], Anchor::Start, bar.tone, &bar.ends[1]);
        paper.text([remarks, y], Anchor::Start, bar.tone, &bar.remark);
    }
    if let Some((level, words)) = &bars.level {
        let x = across(*level);
        paper.line([[x, 0.0], [x, bottom + LINE - 4.0]], Tone::Plain, Pen::Dashed);
        paper.text([x + 6.0, bottom + LINE / 2.0], Anchor::Start, Tone::Plain, words);
        (paper.width, paper.height) = (paper.width.max(x + 6.0 + length(words)), paper.height + LINE);
    }
    if bars.left_out > 0 {
        paper.paragraph(&format!("And {} more.", grouped(bars.left_out as u64)), Tone::Faint);
    }
    paper.legend(bars.legend());
    paper
}
