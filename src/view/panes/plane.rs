//! A pair's payoff plane: what its game can reach, and where the step stands in it.

use crate::check::Audit;
use crate::game::{Game, Meaning, Payoffs, Reach, Side};
use crate::market::PairId;
use crate::view::pane::Pane;
use crate::view::plot::{Plot, Point, Rule, Shade, clipped, round_range};
use crate::view::tone::Tone;
use crate::view::words::PairWords;

/// A payoff plane that is being marked. The games go under the marks when it is finished.
pub struct Plane<'a> {
    w: PairWords<'a>,
    /// One pair, or two rivals' pairs with one partner.
    pairs: Vec<PairId>,
    pub plot: Plot,
    /// What can be reached above and to the right of this stands out, under these words.
    pub corner: Option<(Payoffs, &'static str)>,
}

impl<'a> Plane<'a> {
    pub fn of(w: PairWords<'a>, pairs: &[PairId]) -> Self {
        let axis = |side: Side| {
            let mut names = Vec::from_iter(pairs.iter().map(|&pair| w.both(pair)[side]));
            names.dedup();
            (names.join(" or "), [0.0, 1.0])
        };
        Self {
            w,
            pairs: pairs.into(),
            plot: Plot::new(Side::BOTH.map(axis), w.market.precision.numbers()),
            corner: None,
        }
    }

    /// For a pair that no machine is at work on: what the two have, and the room above that.
    pub fn of_standing(audit: &Audit<'a>, pair: PairId) -> Self {
        let (w, agents) = (PairWords::new(audit.market), audit.market[pair].agents);
        let (mut plane, have) = (Self::of(w, &[pair]), Payoffs(agents.map(|agent| audit.bar(agent))));
        if let Some(couple) = audit.allocation.of_pair(w.market, pair) {
            plane.mark(couple.outcome.payoffs, '●', Tone::Changed, "now");
            plane.corner = Some((couple.outcome.payoffs, "both gain"));
        } else if have.scale().is_finite() {
            plane.mark(have, '○', Tone::Plain, "they have");
            plane.corner = Some((have, "both gain"));
        }
        if let Some(block) = audit.block(pair) {
            plane.arrow([have, block.outcome.payoffs], Tone::Bad, "could have");
        }
        plane
    }

    pub fn rule(&mut self, side: Side, name: &str, at: f64) {
        if at.is_finite() {
            self.plot.rules.push(Rule { axis: side as usize, at, label: format!("{name} {}", self.w.num(at)) });
        }
    }

    pub fn mark(&mut self, at: Payoffs, sign: char, tone: Tone, name: &str) {
        self.plot.mark(at.0, sign, tone, format!("{name} {}", self.w.point(at)));
    }

    pub fn arrow(&mut self, ends: [Payoffs; 2], tone: Tone, name: &str) {
        self.plot.arrow(ends.map(|end| end.0), tone, format!("{name} {}", self.w.point(ends[1])));
    }

    pub fn pane(mut self) -> Pane<'static> {
        let (w, pairs) = (self.w, std::mem::take(&mut self.pairs));
        let (lines, markers) = (std::mem::take(&mut self.plot.lines), std::mem::take(&mut self.plot.markers));
        let marked =
            Vec::from_iter(lines.iter().flat_map(|line| &line.points).chain(markers.iter().map(|marker| &marker.at)));
        let mut extent = [0, 1].map(|axis| {
            let ruled = self.plot.rules.iter().filter(|rule| rule.axis == axis).map(|rule| rule.at);
            Vec::from_iter(marked.iter().map(|point| point[axis]).chain(ruled))
        });
        for (&pair, tone) in pairs.iter().zip([Tone::First, Tone::Second]) {
            let irps = w.market[pair].agents.map(|agent| w.market.agents[agent].irp);
            let least = Payoffs([0, 1].map(|axis| extent[axis].iter().copied().fold(irps[axis], f64::min)));
            self.draw_frontier(pair, least, tone);
        }
        // Two rivals' regions would hide each other.
        if let [pair] = pairs[..] {
            self.draw_region(pair);
        }

        let mut plot = self.plot;
        let drawn = plot
            .lines
            .iter()
            .flat_map(|line| &line.points)
            .chain(plot.shades.iter().flat_map(|shade| shade.polygons.iter().flatten()));
        for point in drawn.chain(plot.markers.iter().map(|marker| &marker.at)) {
            (0..2).for_each(|axis| extent[axis].push(point[axis]));
        }
        for (axis, values) in plot.axes.iter_mut().zip(extent) {
            axis.1 = round_range(values, 2.0 * w.market.precision.epsilon);
        }
        plot.lines.extend(lines);
        plot.markers.extend(markers);
        let names = Vec::from_iter(pairs.iter().map(|&pair| w.pair(pair))).join(", ");
        Pane::plot(if pairs.len() == 1 { format!("Payoff plane: {names}") } else { names }, plot)
    }

    fn draw_frontier(&mut self, pair: PairId, least: Payoffs, tone: Tone) {
        let game = &self.w.market[pair].game;
        let outline = game.outline(least, game.scale() / 400.0);
        for line in envelope(game, outline, self.w.market.precision.tolerance) {
            match Vec::from_iter(line.iter().map(|payoffs| payoffs.0)) {
                points if points.len() == 1 => self.plot.mark(points[0], '▪', tone, ""),
                points => self.plot.line(points, tone, ""),
            }
        }
    }

    /// What else the game can reach, and the part of it past the corner.
    fn draw_region(&mut self, pair: PairId) {
        let game = &self.w.market[pair].game;
        let mut polygons: Vec<Vec<Point>> = Vec::new();
        match game.reach() {
            Reach::FrontierAlone => {}
            Reach::Points(points) => points.iter().for_each(|point| self.plot.mark(point.0, '▪', Tone::First, "")),
            Reach::Areas(areas) => polygons = areas.iter().map(|area| area.iter().map(|at| at.0).collect()).collect(),
        }
        let Plot { shades, lines, .. } = &mut self.plot;
        shades.push(Shade { polygons, tone: Tone::Faint, label: "reachable".into() });
        match self.corner {
            Some((corner, label)) if shades[0].polygons.is_empty() => {
                let parts = lines.iter().map(|line| beyond(&line.points, corner.0));
                let parts = Vec::from_iter(parts.filter(|part| part.iter().any(|point| *point != part[0])));
                for (index, part) in parts.into_iter().enumerate() {
                    self.plot.line(part, Tone::Good, if index == 0 { label } else { "" });
                }
            }
            Some((corner, label)) => {
                let parts =
                    shades[0].polygons.iter().map(|polygon| beyond(polygon, corner.0)).filter(|part| !part.is_empty());
                shades.push(Shade { polygons: parts.collect(), tone: Tone::Good, label: label.into() });
            }
            None => {}
        }
        match game.guarantees().map(|secured| (secured.meaning, secured)) {
            Some((Meaning::Value, secured)) => self.mark(secured.levels(), '+', Tone::Second, "value"),
            Some((Meaning::Threats, secured)) => self.mark(secured.levels(), '+', Tone::Second, "punishment"),
            Some((Meaning::Bounds, _)) | None => {}
        }
    }
}

/// The part of a frontier, or of a closed convex polygon, that is above and to the right of `corner`.
fn beyond(points: &[Point], corner: Point) -> Vec<Point> {
    (0..2).fold(points.to_vec(), |points, axis| clipped(&points, |point| point[axis] - corner[axis]))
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

#[cfg(test)]
mod tests {
    use super::beyond;

    #[test]
    fn only_what_is_past_the_corner_stands_out() {
        assert_eq!(beyond(&[[0.0, 0.0], [9.0, -9.0]], [4.5, -6.75]), [[4.5, -4.5], [6.75, -6.75]]);
        assert!(beyond(&[[0.0, 0.0], [9.0, -9.0]], [5.0, -4.0]).is_empty());
        let mut triangle = beyond(&[[0.0, 0.0], [4.0, 0.0], [0.0, 4.0], [0.0, 0.0]], [1.0, 1.0]);
        triangle.dedup();
        assert_eq!(triangle, [[3.0, 1.0], [1.0, 3.0], [1.0, 1.0], [3.0, 1.0]]);
    }
}
