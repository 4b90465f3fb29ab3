//! The plots that stand beside an answer.

use super::stable_pay::Region;
use super::sweep::Trial;
use crate::number::{Numbers, Tolerance};
use crate::run::Status;
use crate::run::timeline::Timeline;
use crate::view::words::Words;
use crate::view::{Pane, Plot, Point, Shade, Tone, round_range};

pub enum Figure {
    Sweep(Vec<Trial>),
    Region(Region),
}

impl Figure {
    pub fn pane(&self, timeline: &Timeline) -> Pane<'static> {
        match self {
            Self::Sweep(trials) => Pane::plot("Steps against 1/ε, in powers of ten", sweep(trials)),
            Self::Region(pay) => Pane::plot("Stable pay, and the run's path", region(pay, timeline)),
        }
    }
}

fn sweep(trials: &[Trial]) -> Plot {
    let points: Vec<Point> = trials.iter().map(Trial::point).collect();
    let axis = |axis: usize, label: &str| {
        let [low, high] = round_range(points.iter().map(|point| point[axis]), 1.0);
        (label.to_owned(), [low.floor(), high.ceil()])
    };
    let mut plot = Plot::new([axis(0, "log 1/ε"), axis(1, "log steps")], Numbers::new(Tolerance::SHARES, 1.0));
    for (index, trial) in trials.iter().enumerate() {
        let (sign, tone) = if trial.status == Status::Stable { ('●', Tone::Good) } else { ('×', Tone::Bad) };
        let is_first = trials[..index].iter().all(|earlier| earlier.status != trial.status);
        plot.mark(points[index], sign, tone, if is_first { trial.status.key() } else { "" });
    }
    plot.line(points, Tone::Faint, "");
    plot
}

fn region(Region { doctors, corners, lowest, highest }: &Region, timeline: &Timeline) -> Plot {
    let (run, precision) = (timeline.run(), timeline.run().market().precision());
    let (w, now) = (Words::new(run.market().kind()), doctors.map(|doctor| run.standing().payoff(doctor)));
    let [across, up] = doctors.map(|doctor| timeline.history().of(doctor, run.steps()));
    let path: Vec<Point> = across.zip(up).map(|(x, y)| [x.1, y.1]).chain([now]).collect();
    let axis = |axis: usize| {
        let range = round_range(corners.iter().chain(&path).map(|point| point[axis]), 10.0 * precision.epsilon);
        (w.name(doctors[axis]).to_owned(), range)
    };
    let mut plot = Plot::new([axis(0), axis(1)], precision.numbers());
    plot.line(path.clone(), Tone::First, "");
    plot.line(corners.clone(), Tone::Good, "");
    plot.shades.push(Shade { polygons: vec![corners.clone()], tone: Tone::Faint, label: "stable".into() });
    for (at, sign, tone, name) in
        [(*lowest, '▼', Tone::Good, "lowest"), (*highest, '▲', Tone::Good, "highest"), (now, '●', Tone::Changed, "now")]
    {
        plot.mark(at, sign, tone, format!("{name} ({}, {})", w.num(at[0]), w.num(at[1])));
    }
    plot
}
