//! The picture of a game of formulas: the square of two actions, or both payoffs against the only one.

use std::cmp::Ordering;

use crate::check::Audit;
use crate::game::{Action, Actions, FormulaGame, Payoffs, Play, Side};
use crate::market::PairId;
use crate::number::Tolerance;
use crate::view::pane::Pane;
use crate::view::plot::{Plot, Point, Shade, round_range};
use crate::view::tone::Tone;
use crate::view::words::PairWords;

/// Each axis of the square is cut into this many strips, which is about a strip to a column of the screen.
const STRIPS: usize = 40;
/// A payoff's curve has this many points.
const SAMPLES: usize = 160;
const TONES: [Tone; 2] = [Tone::First, Tone::Second];
const SIGNS: [char; 2] = ['▲', '▪'];

/// What a step has to show of a pair's plays.
#[derive(Default)]
pub struct Plays {
    /// What each side must get, and the legend's words for where both do.
    pub floors: Option<(Payoffs, String)>,
    /// Each with its sign, its tone and its name. The last is the play in force.
    pub marked: Vec<(Play, char, Tone, String)>,
    /// From one play to another, with the legend's words.
    pub arrows: Vec<([Play; 2], String)>,
    pub shows_responses: bool,
}

impl Plays {
    /// For a pair that no machine is at work on.
    pub fn of_standing(audit: &Audit<'_>, pair: PairId) -> Self {
        let now = Payoffs(audit.market[pair].agents.map(|agent| audit.bar(agent)));
        let couple = audit.allocation.of_pair(audit.market, pair).map(|couple| &couple.outcome);
        let block = audit.block(pair).map(|block| (block.outcome.play, '×', Tone::Bad, "blocks".into()));
        Self {
            floors: Some((
                couple.map_or(now, |couple| couple.payoffs).raised(audit.market.precision.epsilon),
                "both gain".into(),
            )),
            marked: block
                .into_iter()
                .chain(couple.map(|couple| (couple.play.clone(), '●', Tone::Changed, "now".into())))
                .collect(),
            arrows: Vec::new(),
            shows_responses: couple.is_some(),
        }
    }
}

/// A game seen along one or two of its actions, with any others held.
struct Slice<'a> {
    game: &'a FormulaGame,
    shown: Vec<usize>,
    held: Actions,
    floors: Option<Payoffs>,
}

pub fn picture(w: PairWords<'_>, pair: PairId, plays: &Plays) -> Option<Pane<'static>> {
    let game = w.market[pair].game.formulas()?;
    let (actions, title) = (game.actions(), format!("Actions: {}", w.pair(pair)));
    let [firsts, seconds] = Side::BOTH
        .map(|side| Vec::from_iter(game.actions_of(side).filter(|&action| game.region().width(action) > 0.0)));
    let shown = match (firsts.first(), seconds.first()) {
        (Some(&first), Some(&second)) => vec![first, second],
        (None, None) => return Some(Pane::waiting(title, "Neither side has anything to choose.")),
        _ => [firsts, seconds].concat(),
    };
    let held = plays.marked.last().and_then(|last| last.0.actions().copied()).unwrap_or(game.region().middle());
    let slice = Slice { game, shown, held, floors: plays.floors.as_ref().map(|floors| floors.0) };
    let (mut plot, polygons) =
        if slice.shown.len() == 1 { slice.curves(w, pair, plays) } else { slice.square(w, pair, plays) };
    plot.shades.push(Shade { polygons, tone: Tone::Faint, label: plays.floors.clone().unwrap_or_default().1 });
    slice.mark(&mut plot, plays);

    let hidden = (0..actions.len()).filter(|action| !slice.shown.contains(action));
    let hidden = Vec::from_iter(hidden.map(|action| Action::listed(&actions[action..=action], &held[action..])));
    let pane = Pane::plot(title, plot);
    Some(if hidden.is_empty() { pane } else { pane.captioned(format!("With {}.", hidden.join(", "))) })
}

impl Slice<'_> {
    fn action(&self, axis: usize) -> &Action {
        &self.game.actions()[self.shown[axis]]
    }

    /// The value of an axis's action a fraction of the way through its range.
    fn along(&self, axis: usize, fraction: f64) -> f64 {
        let [low, high] = self.action(axis).range;
        (low + (high - low) * fraction).min(high)
    }

    fn payoffs(&self, at: Point) -> Payoffs {
        let mut play = self.held;
        self.shown.iter().zip(at).for_each(|(&action, value)| play[action] = value);
        self.game.payoffs_at(&play)
    }

    /// Each unbroken stretch of the first axis's action in which both floors are met.
    fn met(&self, strips: usize, second: f64) -> Vec<[f64; 2]> {
        let Some(floors) = self.floors else { return Vec::new() };
        let is_met = |value: f64| self.payoffs([value, second]).meets(floors, Tolerance::NONE);
        // Halving finds the edge between two samples, so that a slanting one is not a staircase.
        let edge = |ends: [f64; 2]| {
            let halved = |[inside, outside]: [f64; 2], _| match (inside + outside) / 2.0 {
                middle if is_met(middle) => [middle, outside],
                middle => [inside, middle],
            };
            (0..5).fold(ends, halved)[0]
        };
        let value = |strip: usize| self.along(0, strip as f64 / strips as f64);
        let inside = Vec::from_iter((0..=strips).filter(|&strip| is_met(value(strip))));
        let stretch = |run: &[usize]| {
            let (first, last) = (run[0], run[run.len() - 1]);
            [edge([first, first.saturating_sub(1)].map(value)), edge([last, last + 1].map(value))]
        };
        inside.chunk_by(|a, b| a + 1 == *b).map(stretch).collect()
    }

    /// Where a play is drawn. With one action it is on each side's curve, and the actor's comes last.
    fn places(&self, play: &Play) -> Vec<Point> {
        match (play.actions(), &self.shown[..]) {
            (Some(play), &[only]) => {
                let (actor, payoffs) = (self.action(0).side, self.payoffs([play[only], 0.0]));
                [actor.other(), actor].map(|side| [play[only], payoffs[side]]).into()
            }
            (Some(play), shown) => vec![[play[shown[0]], play[shown[1]]]],
            (None, _) => Vec::new(),
        }
    }

    fn mark(&self, plot: &mut Plot, plays: &Plays) {
        for (ends, words) in &plays.arrows {
            if let [Some(from), Some(to)] = ends.each_ref().map(|play| self.places(play).pop()) {
                plot.arrow([from, to], Tone::Bad, words);
            }
        }
        for (play, sign, tone, name) in &plays.marked {
            let names = [name.as_str(), ""];
            self.places(play).into_iter().zip(names).for_each(|(at, name)| plot.mark(at, *sign, *tone, name));
        }
    }

    /// With the region in which the floors are met.
    fn curves(&self, w: PairWords<'_>, pair: PairId, plays: &Plays) -> (Plot, Vec<Vec<Point>>) {
        let (action, index) = (self.action(0), self.shown[0]);
        // With the plays themselves, so that a narrow peak is drawn if one of them is on it.
        let mut values = Vec::from_iter((0..=SAMPLES).map(|step| self.along(0, step as f64 / SAMPLES as f64)));
        for play in plays.marked.iter().filter_map(|marked| marked.0.actions()) {
            values.insert(values.partition_point(|&value| value < play[index]), play[index]);
        }
        let point = |side: Side, value: f64| [value, self.payoffs([value, 0.0])[side]];
        let lines =
            Side::BOTH.map(|side| (Vec::from_iter(values.iter().map(|&value| point(side, value))), TONES[side]));
        let heights = lines.iter().flat_map(|line| &line.0).map(|point| point[1]);
        let [foot, high] = round_range(heights, 10.0 * w.market.precision.epsilon);
        // The floors have a strip of their own under the curves, which shading would bury.
        let [low, high] = round_range([foot - (high - foot) / 8.0, high], 0.0);

        let axes = [(action.name.to_string(), action.range), ("payoff".into(), [low, high])];
        let mut plot = Plot::new(axes, w.market.precision.numbers());
        for (side, (line, tone)) in Side::BOTH.into_iter().zip(lines).rev() {
            label(&mut plot, &line, side, w.both(pair)[side].into());
            plot.line(line, tone, "");
        }
        (plot, self.met(SAMPLES, 0.0).into_iter().map(|run| trapezium([(run, low), (run, foot)])).collect())
    }

    fn square(&self, w: PairWords<'_>, pair: PairId, plays: &Plays) -> (Plot, Vec<Vec<Point>>) {
        let axes = [0, 1].map(|axis| (self.action(axis).name.to_string(), self.action(axis).range));
        let mut plot = Plot::new(axes, self.action(0).numbers());
        let level = |strip: usize| self.along(1, strip as f64 / STRIPS as f64);
        let stretches = Vec::from_iter((0..=STRIPS).map(|strip| self.met(STRIPS, level(strip))));
        let mut region = Vec::new();
        for (strip, both) in stretches.windows(2).enumerate() {
            // Where the region begins, ends or splits, a stretch has none to match it on the other edge.
            let [below, above] = match both[0].len().cmp(&both[1].len()) {
                Ordering::Equal => [&both[0], &both[1]],
                Ordering::Less => [&both[0]; 2],
                Ordering::Greater => [&both[1]; 2],
            };
            let between = |(&below, &above)| trapezium([(below, level(strip)), (above, level(strip + 1))]);
            region.extend(below.iter().zip(above).map(between));
        }
        if plays.shows_responses && self.action(0).side != self.action(1).side {
            for side in Side::BOTH.into_iter().rev() {
                let (axis, line) = (side as usize, self.responses(side));
                label(&mut plot, &line, side, format!("{}'s best", w.both(pair)[side]));
                // A best response can jump, and nothing lies across the jump.
                let is_joined =
                    |a: &Point, b: &Point| (a[axis] - b[axis]).abs() < self.game.region().width(self.shown[axis]) / 4.0;
                line.chunk_by(is_joined).for_each(|part| plot.line(part.to_vec(), TONES[side], ""));
            }
        }
        (plot, region)
    }

    /// For each value of the partner's action, the best of the side's own, with no regard to floors.
    fn responses(&self, side: Side) -> Vec<Point> {
        const ANSWERS: usize = STRIPS / 2;
        let (own, theirs) = (side as usize, side.other() as usize);
        let response = |step: usize| {
            let point = |fraction: f64| {
                side.arrange(self.along(own, fraction), self.along(theirs, step as f64 / ANSWERS as f64))
            };
            let best = |fractions: &mut dyn Iterator<Item = f64>| {
                let scored = fractions.map(|fraction| (self.payoffs(point(fraction))[side], fraction));
                scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |best| best.1)
            };
            // A coarse look, and then ever finer ones round its best.
            let near = best(&mut (0..=ANSWERS).map(|place| place as f64 / ANSWERS as f64));
            point((1..=6).fold(near, |near, halvings| {
                let gap = 1.0 / (ANSWERS << halvings) as f64;
                best(&mut [near - gap, near + gap, near].into_iter().map(|fraction| fraction.clamp(0.0, 1.0)))
            }))
        };
        (0..=ANSWERS).map(response).collect()
    }
}

/// Threads a side's sign along its line, so that the two lines differ without colour.
fn label(plot: &mut Plot, line: &[Point], side: Side, words: String) {
    for eighths in [1, 3, 5] {
        plot.mark(line[line.len() * eighths / 8], SIGNS[side], TONES[side], "");
    }
    plot.mark(line[line.len() * 7 / 8], SIGNS[side], TONES[side], words);
}

/// From its lower and its upper edge, each with its height.
fn trapezium([(below, bottom), (above, top)]: [([f64; 2], f64); 2]) -> Vec<Point> {
    vec![[below[0], bottom], [below[1], bottom], [above[1], top], [above[0], top], [below[0], bottom]]
}
