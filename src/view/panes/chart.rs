//! Payoffs against time, up to the current step.

use crate::market::{AgentId, Agents, MarketKind, Proposers};
use crate::view::pane::Pane;
use crate::view::plot::{Plot, Point, round_range};
use crate::view::tone::Tone;
use crate::view::words::Words;

const STYLES: [(char, Tone); 4] = [('●', Tone::First), ('◆', Tone::Second), ('■', Tone::Good), ('▲', Tone::Bad)];

/// A longer run's axis grows as it goes, or the past would be a sliver at its left.
const SHORT_RUN: u64 = 200;

/// Those whose payoffs are the prices: the side that is proposed to. A small market keeps all of them, each
/// in one style throughout.
pub fn charted(agents: &Agents, proposers: Proposers, in_play: &[AgentId]) -> Vec<AgentId> {
    let receivers = agents.side(proposers.other().role());
    let side = if receivers.is_empty() || agents.len() <= 2 { 0..agents.len() } else { receivers };
    let chief = Vec::from_iter(in_play.iter().copied().filter(|agent| side.contains(&agent.index())));
    if side.len() <= STYLES.len() || chief.is_empty() {
        side.take(STYLES.len()).map(AgentId::new).collect()
    } else {
        chief
    }
}

/// `past` gives an agent's payoff at steps up to `now`, and `horizon` is the last step known.
pub fn chart(
    market: &dyn MarketKind,
    agents: &[AgentId],
    [now, horizon]: [u64; 2],
    past: impl Fn(AgentId) -> Vec<(u64, f64)>,
) -> Pane<'static> {
    let (w, precision) = (Words::new(market), market.precision());
    let agents = &agents[..agents.len().min(STYLES.len())];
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
    let heights = round_range(lines.iter().flatten().map(|point| point[1]), 2.0 * precision.epsilon);
    let last = round_range([0.0, now.max(SHORT_RUN) as f64], 1.0)[1];
    let steps = [0.0, last.min(horizon.max(1) as f64)];
    let are_prices = agents.iter().all(|&agent| market.agents().is_hospital(agent));
    let mut plot = Plot::new(
        [("step".into(), steps), (if are_prices { "price" } else { "payoff" }.into(), heights)],
        precision.numbers(),
    );
    for ((&agent, line), (sign, tone)) in agents.iter().zip(lines).zip(STYLES).rev() {
        if let Some(&end) = line.last() {
            plot.mark(end, sign, tone, format!("{} {}", w.name(agent), w.num(end[1])));
        }
        plot.line(line, tone, "");
    }
    Pane::plot(if are_prices { "Prices over time" } else { "Payoffs over time" }, plot)
}
