//! Payoffs over the run so far, with a cursor at the current step.

use crate::market::{AgentId, MarketKind};
use crate::view::pane::Pane;
use crate::view::plot::{Plot, Point, Rule, round_range};
use crate::view::tone::Tone;
use crate::view::words::Words;

const STYLES: [(char, Tone); 4] = [('●', Tone::First), ('◆', Tone::Second), ('■', Tone::Good), ('▲', Tone::Bad)];

/// `past` gives an agent's payoff at steps up to `now`, and `horizon` is the last step known.
pub fn chart(
    market: &dyn MarketKind,
    agent: Option<AgentId>,
    in_play: &[AgentId],
    [now, horizon]: [u64; 2],
    past: impl Fn(AgentId) -> Vec<(u64, f64)>,
) -> Pane<'static> {
    let (w, everyone, precision) = (Words::new(market), market.agents(), market.precision());
    let mut agents = agent.map_or_else(|| in_play.to_vec(), |agent| vec![agent]);
    // A small market keeps all its lines, each in one style throughout.
    if agents.is_empty() || agent.is_none() && everyone.len() <= 4 {
        agents = everyone.ids().collect();
    }
    agents.truncate(STYLES.len());

    let series = |&agent: &AgentId| {
        let mut points: Vec<Point> = Vec::new();
        for (step, payoff) in past(agent) {
            // Payoffs hold still between changes, so the line is a staircase.
            points.extend(points.last().map(|last| [step as f64, last[1]]));
            points.push([step as f64, payoff]);
        }
        points
    };
    let lines: Vec<Vec<Point>> = agents.iter().map(series).collect();
    let heights = round_range(lines.iter().flatten().map(|point| point[1]), 10.0 * precision.epsilon);
    let steps = [0.0, horizon.max(1) as f64];
    let mut plot = Plot::new([("step".into(), steps), ("payoff".into(), heights)], precision.numbers());
    plot.rules.push(Rule { axis: 0, at: now as f64, label: String::new() });
    for ((&agent, line), (sign, tone)) in agents.iter().zip(lines).zip(STYLES).rev() {
        if let Some(&end) = line.last() {
            plot.mark(end, sign, tone, format!("{} {}", w.name(agent), w.num(end[1])));
        }
        plot.lines.push((line, tone));
    }
    Pane::plot("Payoffs over the run", plot)
}
