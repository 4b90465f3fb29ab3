//! A pair's payoff plane: what its game can reach, and where the step stands in it.

use crate::check::Audit;
use crate::game::{Game, Meaning, Payoffs, Reach, Side};
use crate::machine::CoupleStanding;
use crate::market::PairId;
use crate::view::pane::Pane;
use crate::view::plot::{Plot, Point, Rule, round_range};
use crate::view::tone::Tone;
use crate::view::words::PairWords;

/// A pair's plane with nothing on it yet.
pub fn blank_plane(w: PairWords<'_>, pair: PairId) -> Plot {
    Plot::new(w.both(pair).map(|name| (name.to_owned(), [0.0, 1.0])), w.market.precision.numbers())
}

/// `marked` is what the machine has marked on it, if it is at work on this pair.
pub fn plane(couples: CoupleStanding<'_>, pair: PairId, marked: Option<Plot>) -> Pane<'static> {
    let w = PairWords::new(couples.market);
    let mut plot = marked.unwrap_or_else(|| {
        let mut plot = blank_plane(w, pair);
        mark_standing(&mut plot, w, pair, &couples.audit());
        plot
    });
    draw_game(&mut plot, w, pair);
    Pane::plot(format!("Payoff plane: {}", w.pair(pair)), plot)
}

pub fn rule(plot: &mut Plot, w: PairWords<'_>, side: Side, name: &str, at: f64) {
    if at.is_finite() {
        plot.rules.push(Rule { axis: side as usize, at, label: format!("{name} {}", w.num(at)) });
    }
}

pub fn mark(plot: &mut Plot, w: PairWords<'_>, at: Payoffs, sign: char, tone: Tone, name: &str) {
    plot.mark(at.0, sign, tone, format!("{name} {}", w.point(at)));
}

fn mark_standing(plot: &mut Plot, w: PairWords<'_>, pair: PairId, audit: &Audit<'_>) {
    for side in Side::BOTH {
        let agent = w.market[pair].agents[side];
        rule(plot, w, side, if w.market.agents.is_hospital(agent) { "bar" } else { "has" }, audit.bar(agent));
    }
    if let Some(block) = audit.block(pair) {
        mark(plot, w, block.outcome.payoffs, '×', Tone::Bad, "blocks at");
    }
    if let Some(couple) = audit.allocation.of_pair(w.market, pair) {
        mark(plot, w, couple.outcome.payoffs, '●', Tone::Changed, "now");
    }
}

/// Adds the game under what is already marked, and fits the axes to both.
fn draw_game(plot: &mut Plot, w: PairWords<'_>, pair: PairId) {
    let (game, precision) = (&w.market[pair].game, w.market.precision);
    let marked = std::mem::take(&mut plot.markers);
    let irps = w.market[pair].agents.map(|agent| w.market.agents[agent].irp);
    let rules = &plot.rules;
    let marked_on = |axis: usize| {
        let ruled = rules.iter().filter(move |rule| rule.axis == axis).map(|rule| rule.at);
        marked.iter().map(move |marker| marker.at[axis]).chain(ruled)
    };
    let least = Payoffs([0, 1].map(|axis| marked_on(axis).fold(irps[axis], f64::min)));
    let mut extent = [0, 1].map(|axis| marked_on(axis).collect::<Vec<f64>>());
    let outline = game.outline(least, game.scale() / 400.0);

    match game.reach() {
        Reach::FrontierAlone => {}
        Reach::Points(points) => points.iter().for_each(|point| plot.mark(point.0, '·', Tone::Plain, "")),
        Reach::Areas(areas) => {
            plot.areas = areas.iter().map(|area| area.iter().map(|corner| corner.0).collect()).collect()
        }
    }
    let is_continuous = outline.iter().any(|line| line.len() > 1);
    for (index, line) in envelope(game, outline, precision.tolerance).into_iter().enumerate() {
        let points: Vec<Point> = line.iter().map(|payoffs| payoffs.0).collect();
        match points[..] {
            [point] => plot.mark(point, '▪', Tone::First, if index == 0 && !is_continuous { "frontier" } else { "" }),
            _ => plot.lines.push((points, Tone::First)),
        }
    }
    if let Some(guarantees) = game.guarantees() {
        match guarantees.meaning {
            Meaning::Value => mark(plot, w, guarantees.levels(), '+', Tone::Second, "value"),
            Meaning::Threats => mark(plot, w, guarantees.levels(), '+', Tone::Second, "punishment"),
            Meaning::Bounds => {}
        }
    }

    let drawn = plot.lines.iter().flat_map(|line| &line.0).chain(plot.areas.iter().flatten());
    for point in drawn.chain(plot.markers.iter().map(|marker| &marker.at)) {
        (0..2).for_each(|axis| extent[axis].push(point[axis]));
    }
    for (axis, values) in plot.axes.iter_mut().zip(extent) {
        axis.1 = round_range(values, 10.0 * precision.epsilon);
    }
    plot.markers.extend(marked);
}

/// The parts of overlapping pieces that nothing dominates.
fn envelope(game: &Game, pieces: Vec<Vec<Payoffs>>, tolerance: crate::number::Tolerance) -> Vec<Vec<Payoffs>> {
    const CUTS: usize = 24;
    if !game.has_overlapping_pieces() {
        return pieces;
    }
    let slack = game.scale() / 200.0;
    let is_on_top = |point: &Payoffs| {
        let demand = crate::game::Demand::AtLeast(point.second() + slack);
        game.most(Side::First, demand, tolerance).is_none_or(|most| most <= point.first() + slack)
    };
    let mut parts = Vec::new();
    for piece in pieces {
        let cuts = (CUTS / piece.len()).max(1);
        let along = |ends: &[Payoffs]| {
            let (from, to) = (ends[0], ends[1]);
            (0..cuts).map(move |cut| from.toward(to, cut as f64 / cuts as f64))
        };
        let points: Vec<Payoffs> = piece.windows(2).flat_map(along).chain(piece.last().copied()).collect();
        let runs = points.split(|point| !is_on_top(point)).filter(|run| run.len() > 1 || run.len() == points.len());
        parts.extend(runs.map(<[Payoffs]>::to_vec));
    }
    parts
}
