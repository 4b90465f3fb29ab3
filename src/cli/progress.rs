//! A progress bar on standard error, for jobs that turn out to be long.

use std::io::{self, IsTerminal};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::diagnose::{Job, Position};
use crate::machine::Progress;
use crate::run::Run;
use crate::run::timeline::{Arrival, Seek, Timeline};
use crate::signals::Listener;
use crate::terminal::StatusLine;
use crate::text::{self, grouped};

/// Nothing is shown until the command has taken this long, over all its jobs.
const PATIENCE: Duration = Duration::from_millis(400);
const FRAMES_A_SECOND: u8 = 10;
const FRAME: Duration = Duration::from_millis(1000 / FRAMES_A_SECOND as u64);
const WORK_BETWEEN_LOOKS: u64 = 4096;

static FIRST_JOB: LazyLock<Instant> = LazyLock::new(Instant::now);

/// It must be dropped before anything else is written to the terminal.
pub struct ProgressLine {
    /// `None` when nobody is there to see it.
    bar: Option<(ProgressBar, Listener)>,
    work: u64,
}

/// Shows what is being done while `job` runs. The job must print nothing.
pub fn during<T>(doing: &str, job: impl FnOnce() -> T) -> T {
    let _progress = ProgressLine::new(doing);
    job()
}

/// Does a whole job, and shows how each of its runs is going. Ctrl-C ends the process, so it is never stopped.
pub fn finish<T: 'static>(doing: &str, job: Job<T>) -> T {
    let progress = ProgressLine::new(doing);
    job.finish(|job| {
        if let Some(position) = progress.bar.as_ref().and_then(|_| job.position()) {
            progress.show_position(&format!("{doing} "), &position);
        }
    })
}

impl ProgressLine {
    /// For a job that prints nothing. It keeps moving even through one long step.
    pub fn new(doing: &str) -> Self {
        let progress = Self::still(true, doing);
        progress.bar.iter().for_each(|(bar, _)| bar.enable_steady_tick(FRAME));
        progress
    }

    /// For a job that prints as it goes. It moves only with the job, since a pager that has
    /// stopped reading may have the screen.
    pub fn while_printing() -> Self {
        Self::still(!io::stdout().is_terminal(), "")
    }

    fn still(is_wanted: bool, doing: &str) -> Self {
        let can_show = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        Self { bar: (is_wanted && can_show).then(|| spinner(doing)).flatten(), work: 0 }
    }

    #[inline]
    pub fn stepped(&mut self, run: &Run) {
        self.work += run.step_cost();
        if self.work >= WORK_BETWEEN_LOOKS {
            self.work = 0;
            self.show_run(run);
        }
    }

    pub fn show_run(&self, run: &Run) {
        if self.bar.is_some() {
            self.show_position("", &Position::of(run));
        }
    }

    fn show_position(&self, job: &str, Position { algorithm, step, max_steps, progress }: &Position) {
        let (done, total, unit) = match *progress {
            Progress::Nodes { visited, budget } => (visited, budget, "node"),
            _ => (*step, *max_steps, "step"),
        };
        self.show(done, total, || format!("{job}{algorithm}: {unit} {} of at most {}", grouped(done), grouped(total)));
    }

    pub fn show(&self, done: u64, total: u64, message: impl FnOnce() -> String) {
        let Some((bar, _)) = &self.bar else { return };
        if bar.length().is_none() {
            bar.set_style(style("{spinner} [{bar:20}] {wide_msg}"));
        }
        bar.update(|state| {
            state.set_len(total);
            state.set_pos(done);
        });
        bar.set_message(message());
    }
}

/// Makes a whole seek, with a bar.
pub fn pursue(timeline: &mut Timeline, mut seek: Seek) -> Arrival {
    let progress = ProgressLine::new("running");
    loop {
        match timeline.pursue(&mut seek, WORK_BETWEEN_LOOKS) {
            Some(arrival) => return arrival,
            None => progress.show_run(timeline.run()),
        }
    }
}

fn spinner(doing: &str) -> Option<(ProgressBar, Listener)> {
    let line = StatusLine::new((*FIRST_JOB + PATIENCE).max(Instant::now() + FRAME));
    let target = ProgressDrawTarget::term_like_with_hz(Box::new(line.clone()), FRAMES_A_SECOND);
    let bar = ProgressBar::with_draw_target(None, target).with_style(style("{spinner} {wide_msg}"));
    Some((bar.with_message(text::printable(doing).into_owned()), line.listen().ok()?))
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ")
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some((bar, _)) = &self.bar {
            bar.disable_steady_tick();
            bar.finish_and_clear();
        }
    }
}
