//! A progress bar on standard error, for jobs that turn out to be long.

use std::io::IsTerminal;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::algorithm::Run;
use crate::explain;
use crate::text::grouped;

const PATIENCE: Duration = Duration::from_millis(400);
const WORK_BETWEEN_LOOKS: u64 = 4096;

pub struct Progress {
    /// `None` when nobody is there to see it.
    started: Option<Instant>,
    bar: Option<ProgressBar>,
    work: u64,
}

impl Progress {
    pub fn new(is_wanted: bool) -> Self {
        Self { started: (is_wanted && std::io::stderr().is_terminal()).then(Instant::now), bar: None, work: 0 }
    }

    #[inline]
    pub fn stepped(&mut self, run: &Run) {
        self.work += run.step_cost();
        if self.work >= WORK_BETWEEN_LOOKS {
            self.work = 0;
            self.show_run(run);
        }
    }

    pub fn show_run(&mut self, run: &Run) {
        let (done, total, unit) = match run.stage().search() {
            Some(search) => (search.nodes, search.budget, "node"),
            None => (run.steps(), run.settings().max_steps, "step"),
        };
        self.show(done, total, || {
            format!("{}: {unit} {} of at most {}", explain::phase_name(run), grouped(done), grouped(total))
        });
    }

    pub fn show(&mut self, done: u64, total: u64, message: impl FnOnce() -> String) {
        if self.started.is_some_and(|started| started.elapsed() >= PATIENCE) {
            let style = || {
                ProgressStyle::with_template("{spinner} [{bar:20}] {wide_msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar())
            };
            let bar = self.bar.get_or_insert_with(|| ProgressBar::new(total).with_style(style().progress_chars("=> ")));
            bar.set_length(total);
            bar.set_position(done);
            bar.set_message(message());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}
