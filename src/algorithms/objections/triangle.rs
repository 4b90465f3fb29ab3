//! The divisions among three agents, as a triangle.
//!
//! Each corner gives one agent the whole gain, and the nearer a division is to a corner, the more that agent
//! gets. An objection is a straight cut, which leaves the divisions that meet it.

use super::machine::Objections;
use crate::market::{AgentId, TeamId};
use crate::view::{Label, Moment, Pane, Plot, Point, Shade, Tone, clipped};

/// Of a triangle whose sides are 1: √3 / 2.
const HEIGHT: f64 = 0.866_025_403_784_438_6;
/// In the agents' order.
const CORNERS: [Point; 3] = [[0.5, HEIGHT], [0.0, 0.0], [1.0, 0.0]];
/// Keeps a cut along an edge, or through a corner, from being lost to rounding.
const HAIR: f64 = 1e-9;

/// Each agent's share of the gain at a point.
fn shares([x, y]: Point) -> [f64; 3] {
    let top = y / HEIGHT;
    [top, 1.0 - x - top / 2.0, x - top / 2.0]
}

pub fn pane(moment: Moment<'_, Objections>) -> Pane<'static> {
    let (w, hearing) = (moment.market.words(), moment.machine.hearing(moment.market));
    let (worths, outline) = (hearing.worths, [&CORNERS[..], &CORNERS[..1]].concat());
    let gain = w.worths.of_partition(hearing.partition) - worths.total([]);
    // How far a division is from giving a team less than its worth.
    let margin = |team: TeamId, at: Point| worths[team].gets(&shares(at)) - worths.gain(team) / gain + HAIR;

    let mut plot = Plot::diagram([1.0, HEIGHT], w.market.precision().numbers());
    // Once none objects, every team has its cut, so that what is left is the core itself.
    let is_in_the_core = moment.machine.least_core().is_some_and(|least| least.epsilon < HAIR * gain);
    let unheard = worths.ids().filter(|team| is_in_the_core && !hearing.heard.contains(team));
    let cuts = Vec::from_iter(hearing.heard.iter().copied().chain(unheard));
    let met = hearing
        .partition
        .iter()
        .chain(&cuts)
        .fold(outline.clone(), |region, &team| clipped(&region, |at| margin(team, at)));
    let cut_away = cuts.iter().map(|&team| clipped(&outline, |at| -margin(team, at))).filter(|part| !part.is_empty());
    plot.shades.push(Shade { polygons: cut_away.collect(), tone: Tone::Faint, label: "cut away".into() });
    plot.line(outline.clone(), Tone::Plain, "");
    for (number, &team) in (1..).zip(&cuts).filter(|cut| worths[*cut.1].size() < 3) {
        let mut ends = clipped(&outline, |at| margin(team, at));
        ends.retain(|&at| margin(team, at) < 2.0 * HAIR);
        let tone = if number == hearing.heard.len() { Tone::Second } else { Tone::First };
        // Each number stands at the end of its cut that is next round the triangle, so no two meet.
        let lone =
            AgentId::first(3).position(|agent| worths[team].has(agent) == (worths[team].size() == 1)).unwrap_or(0);
        let end = ends.iter().copied().max_by(|&a, &b| shares(a)[(lone + 1) % 3].total_cmp(&shares(b)[(lone + 1) % 3]));
        let end = end.filter(|_| number <= hearing.heard.len());
        plot.labels.extend(end.map(|at| Label { at, lines_down: 0, text: number.to_string(), tone }));
        plot.line(ends, tone, "");
    }
    let left = if is_in_the_core { "core" } else { "left" };
    match hearing.partition {
        _ if met.is_empty() => {}
        [all] if worths[*all].size() == 3 => {
            plot.shades.push(Shade { polygons: vec![met], tone: Tone::Good, label: left.into() })
        }
        // One of the three divides nothing with the others, so the divisions lie on a line.
        _ => plot.line(met, Tone::Good, left),
    }
    let share = |agent: usize| (hearing.payoffs[agent] - worths.alone[agent]) / gain;
    let now = [0, 1].map(|axis| (0..3).map(|agent| share(agent) * CORNERS[agent][axis]).sum());
    plot.mark(now, '●', Tone::Changed, "now");
    for (agent, at) in AgentId::first(3).zip(CORNERS) {
        let text = w.each_with([(agent, worths.alone[agent] + gain)]).concat();
        plot.labels.push(Label { at, lines_down: if at[1] > 0.0 { -1 } else { 1 }, text, tone: Tone::Plain });
    }
    let pane = Pane::plot(format!("Ways to divide {}", w.num(w.worths.of_partition(hearing.partition))), plot);
    if worths.has_irps() { pane.captioned("At a corner, the other two get what they would alone.") } else { pane }
}
