//! The ways in which pairs could divide what they have, as bars.

use super::game::has_curve;
use super::plane::Plane;
use crate::check::{Audit, Block};
use crate::game::{Payoffs, Side};
use crate::market::PairId;
use crate::text::grouped;
use crate::view::words::PairWords;
use crate::view::{Bar, Bars, Body, Pane, Tone};

/// More than a screen has rows for.
pub const MOST_BARS: usize = 12;

impl PairWords<'_> {
    /// The length of a share. A bar begins at 0, or lower if the agent gets less than that alone.
    pub fn length(self, pair: PairId, side: Side, payoff: f64) -> f64 {
        (payoff - self.market.agents[self.market[pair].agents[side]].irp.min(0.0)).max(0.0)
    }

    /// With `left`'s share first.
    pub fn bar(self, name: impl Into<String>, pair: PairId, left: Side, payoffs: Payoffs) -> Bar {
        let [first, last] = [left, left.other()].map(|side| self.length(pair, side, payoffs[side]));
        let ends = [left, left.other()].map(|side| self.num(payoffs[side]));
        Bar { name: name.into(), lengths: [first, 0.0, last], ends, remark: String::new(), tone: Tone::Plain }
    }

    /// What the two shares mean, where the bars are of many pairs.
    pub fn whose_shares(self, between: &str) -> [String; 3] {
        let [first, second] = self.sides_nouns().map(|noun| format!("the {noun}'s"));
        [first, between.into(), second]
    }
}

/// What the first few blocking pairs have, and what they could have.
pub fn room(audit: &Audit<'_>) -> Pane<'static> {
    let (w, is_start) = (PairWords::new(audit.market), audit.allocation.couples().next().is_none());
    let blocks = Vec::from_iter(audit.blocks_in_full().take(if is_start { MOST_BARS } else { MOST_BARS / 2 }));
    let count = audit.all_blocking().len();
    let title = match is_start {
        true => "What each pair could gain by matching".into(),
        false => format!("Blocking pairs ({}): unstable", grouped(count as u64)),
    };
    let rows = |block @ Block { pair, outcome, gains }: &Block| {
        let have = block.before();
        let (room, [first, second]) = (gains.first() + gains.second(), gains.0.map(|gain| w.signed(gain)));
        let sum = w.what_is_left(*pair, &have.0, room);
        let sum = sum.unwrap_or_else(|| format!("{} = {}", w.plus(gains.first(), gains.second()), w.num(room)));
        let how = format!("{first} and {second}{}", w.with_play(*pair, &outcome.play));
        let could = w.bar("  could have", *pair, Side::First, outcome.payoffs).remarked(how, Tone::Plain);
        let now = w.bar(format!("{} have", w.pair(*pair)), *pair, Side::First, have).with_room(&could);
        let now = match is_start && have == Payoffs::default() {
            true => Bar { name: w.pair(*pair), ends: [String::new(), w.num(room)], ..now },
            false => now.remarked(format!("room: {sum}"), Tone::Plain),
        };
        [now].into_iter().chain((!is_start).then_some(could))
    };
    match blocks.first() {
        None => Pane::waiting("Room to gain", "No pair blocks."),
        Some(first) if has_curve(w.market, first.pair) => {
            let plane = Plane::of_standing(audit, first.pair).pane();
            if is_start { plane } else { Pane { title: format!("{} block: unstable", w.pair(first.pair)), ..plane } }
        }
        Some(_) => {
            let (rows, left_out) = (
                blocks.iter().flat_map(rows).collect(),
                count.saturating_sub(blocks.len()) * if is_start { 1 } else { 2 },
            );
            Pane::new(title, Body::Bars(Bars { rows, left_out, level: None, meanings: w.whose_shares("room to gain") }))
        }
    }
}
