//! Every step of a run, as text or as JSON lines.

use std::io::{self, Write};

use serde_json::json;

use super::result;
use crate::algorithms::AnyEvent;
use crate::run::Run;
use crate::scenario::Scenario;
use crate::view::json::{Json, merged};

/// A format that is written as the run goes.
pub trait Tracer {
    /// `run` is the state that `event` led to.
    fn step(&mut self, out: &mut dyn Write, run: &Run, event: &AnyEvent) -> io::Result<()>;

    /// `run` has not ended if only a range of its steps was asked for.
    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()>;
}

pub struct Text<'a> {
    scenario: &'a Scenario,
    phase: Option<&'static str>,
}

impl<'a> Text<'a> {
    pub fn begin(out: &mut dyn Write, scenario: &'a Scenario, origin: &Run) -> io::Result<Self> {
        result::heading(out, scenario, origin).map(|()| Self { scenario, phase: None })
    }
}

impl Tracer for Text<'_> {
    fn step(&mut self, out: &mut dyn Write, run: &Run, event: &AnyEvent) -> io::Result<()> {
        if self.phase.replace(event.phase()) != Some(event.phase()) {
            writeln!(out, "\n== {} ==", run.stage().header().name)?;
        }
        writeln!(out, "{:>5}  {}", run.steps(), event.sentence())
    }

    fn finish(&mut self, out: &mut dyn Write, run: &Run) -> io::Result<()> {
        run.status().map_or(Ok(()), |status| writeln!(out).and_then(|()| result::text(out, self.scenario, run, status)))
    }
}

/// One line for each step. The last step of a run also has the `status`.
pub struct JsonLines;

impl Tracer for JsonLines {
    fn step(&mut self, out: &mut dyn Write, run: &Run, event: &AnyEvent) -> io::Result<()> {
        let j = Json(run.market().kind());
        let head = json!({
            "step": run.steps(),
            "iteration": run.iterations(),
            "phase": event.phase(),
            "line": event.kind().line,
            "event": event.kind().name,
            "agents": j.names(event.subject().agents),
        });
        let mut line = merged(head, event.json());
        line["text"] = event.sentence().into();
        if let Some(status) = run.status() {
            line["status"] = status.key().into();
        }
        writeln!(out, "{line}")
    }

    fn finish(&mut self, _: &mut dyn Write, _: &Run) -> io::Result<()> {
        Ok(())
    }
}
