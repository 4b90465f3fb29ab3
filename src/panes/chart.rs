//! Payoffs over the run so far, with a cursor at the current step.

use super::plot::Rule;
use super::tone::Tone;
use super::{Pane, Plot, Point, Scene, round_range};
use crate::market::AgentId;

const STYLES: [(char, Tone); 4] = [('●', Tone::First), ('◆', Tone::Second), ('■', Tone::Good), ('▲', Tone::Bad)];

pub fn chart(scene: Scene<'_>, agent: Option<AgentId>) -> Pane<'static> {
    let (run, w) = (scene.run, scene.words());
    let (everyone, precision) = (run.market().agents(), run.market().precision());
    let mut agents = agent.map_or_else(|| scene.in_play(), |agent| vec![agent]);
    // A small market keeps all its lines, each in one style throughout.
    if agents.is_empty() || agent.is_none() && everyone.len() <= 4 {
        agents = everyone.ids().collect();
    }
    agents.truncate(STYLES.len());

    let now = run.steps();
    let series = |&agent: &AgentId| {
        let samples = scene.timeline.history().of(agent, now).chain([(now, run.payoff(agent))]);
        let mut points: Vec<Point> = Vec::new();
        for (step, payoff) in samples {
            // Payoffs hold still between changes, so the line is a staircase.
            points.extend(points.last().map(|last| [step as f64, last[1]]));
            points.push([step as f64, payoff]);
        }
        points
    };
    let lines: Vec<Vec<Point>> = agents.iter().map(series).collect();
    let heights = round_range(lines.iter().flatten().map(|point| point[1]), 10.0 * precision.epsilon);
    let steps = [0.0, scene.timeline.horizon().max(1) as f64];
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
