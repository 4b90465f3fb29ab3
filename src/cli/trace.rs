//! `trace` and `graph`.

use std::io::Write;
use std::ops::RangeInclusive;

use super::args::{StepRange, Target, TraceFormat};
use super::progress::{self, ProgressLine};
use super::{Failure, note, open, status_of};
use crate::algorithms::AnyEvent;
use crate::diagnose::Scan;
use crate::report::handout::{Handout, Html, Markdown, Worksheet};
use crate::report::trace::{self, Tracer};
use crate::run::timeline::{Arrival, Seek, Timeline};
use crate::run::{Run, Scene};
use crate::workbench::Prepared;

/// A handout with no last step stops after this many.
const HANDOUT_STEPS: u64 = 1000;
/// Its steps take no more than this, so that with its last lines it is under 5 MB and can be mailed.
const HANDOUT_BYTES: u64 = 4_900_000;
/// The first steps' panes may take this share of that, and as much again is shared out evenly. The rest is left
/// for the sentences and the last step.
const HEAD_START: f64 = 0.45;

pub fn trace(
    out: &mut dyn Write,
    target: &Target,
    format: TraceFormat,
    StepRange { first, last }: StepRange,
) -> Result<(), Failure> {
    let prepared = open(&target.scenario, &target.run)?;
    let handout_steps = first..=last.unwrap_or(first.saturating_add(HANDOUT_STEPS));
    let mut tracer: Box<dyn Tracer + '_> = match format {
        TraceFormat::Text => Box::new(trace::Text::begin(out, &prepared.scenario, &prepared.origin)?),
        TraceFormat::Jsonl => Box::new(trace::JsonLines),
        TraceFormat::Markdown => return handout(out, &mut Markdown, prepared, handout_steps),
        TraceFormat::Html => return handout(out, &mut Html::default(), prepared, handout_steps),
        TraceFormat::Worksheet => return handout(out, &mut Worksheet::default(), prepared, handout_steps),
    };
    let (mut run, mut progress) = (prepared.origin, ProgressLine::new("running"));
    let before_first = first.saturating_sub(1);
    while run.steps() < before_first && run.step().is_some() {
        progress.stepped(&run);
    }
    drop(progress);
    let mut progress = ProgressLine::while_printing();
    while let Some(event) = last.is_none_or(|last| run.steps() < last).then(|| run.step()).flatten() {
        tracer.step(out, &run, &event)?;
        progress.stepped(&run);
    }
    drop(progress);
    require_reached(&run, first)?;
    Ok(tracer.finish(out, &run)?)
}

fn require_reached(run: &Run, step: u64) -> Result<(), String> {
    if run.ending().is_some() {
        status_of(run);
    }
    if run.steps() < step { Err(format!("the run ends at step {}, before step {step}", run.steps())) } else { Ok(()) }
}

fn handout(
    out: &mut dyn Write,
    handout: &mut dyn Handout,
    Prepared { scenario, origin, lesson }: Prepared,
    steps: RangeInclusive<u64>,
) -> Result<(), Failure> {
    let lesson = Scan::new(&origin, lesson);
    let mut timeline = Timeline::new(origin);
    progress::pursue(&mut timeline, Seek::to(*steps.end()));
    require_reached(timeline.run(), *steps.start())?;
    let (last, has_ended) = (timeline.step(), timeline.run().ending().is_some());
    let lesson = progress::during("placing the notes", || lesson.finished(last));
    let mut page = Vec::new();
    handout.begin(&mut page, &Scene::new(&scenario, &timeline))?;
    let (progress, first) = (ProgressLine::while_printing(), (*steps.start()).max(1));
    let (mut bytes, mut written, mut are_some_brief) = (0, 0, false);
    for step in [0].into_iter().chain(first..=last) {
        timeline.go(Seek::to(step));
        let share = (step + 1).saturating_sub(first) as f64 / (last + 1).saturating_sub(first).max(1) as f64;
        let is_brief = step < last && bytes as f64 > (HANDOUT_BYTES as f64 * HEAD_START) * (1.0 + share);
        handout.step(
            &mut page,
            &Scene { notes: lesson.observer.at(step), ..Scene::new(&scenario, &timeline) },
            is_brief,
        )?;
        bytes += page.len() as u64;
        if bytes > HANDOUT_BYTES && step > 0 {
            break;
        }
        out.write_all(&std::mem::take(&mut page))?;
        (written, are_some_brief) = (step, are_some_brief || is_brief);
        progress.show(step, last, || format!("writing step {step}"));
    }
    drop(progress);
    let remarks = [
        (written < last || !has_ended).then(|| format!("The run goes on after step {written}.")),
        are_some_brief.then(|| "To keep the file small, some steps have only their sentence.".into()),
    ];
    let remark = Vec::from_iter(remarks.into_iter().flatten()).join(" ");
    if !remark.is_empty() {
        note(&format!("note: {remark} --steps chooses the range."));
    }
    Ok(handout.end(out, &remark)?)
}

pub fn graph(out: &mut dyn Write, target: &Target, step: Option<u64>) -> Result<(), Failure> {
    let Prepared { scenario, origin, .. } = open(&target.scenario, &target.run)?;
    let (phase, mut timeline) = (origin.phase(), Timeline::new(origin));
    let graph = |timeline: &Timeline| {
        Scene::new(&scenario, timeline).graph().map(|(_, graph)| graph).ok_or(
            "only a Roommates scenario has a demand graph, or a TwoSided one with --algorithm auction".to_owned(),
        )
    };
    graph(&timeline)?;
    let next_phase = Seek::forward(move |event: &AnyEvent| event.phase() != phase);
    let step = step.unwrap_or_else(|| match progress::pursue(&mut timeline, next_phase) {
        Arrival::Found => timeline.step() - 1,
        Arrival::RanOut => timeline.step(),
    });
    progress::pursue(&mut timeline, Seek::to(step));
    require_reached(timeline.run(), step)?;
    Ok(out.write_all(graph(&timeline)?.to_dot().as_bytes())?)
}
