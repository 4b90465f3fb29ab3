//! Stands in for the event loop while one long step, load or frame holds it up.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The loop is held up once it has been silent for this long.
const PATIENCE: Duration = Duration::from_millis(500);
const LOOK: Duration = Duration::from_millis(100);

#[derive(Default)]
struct State {
    /// `None` while the loop waits for the user.
    busy_since: Option<Instant>,
    /// The presses of Ctrl-C that the loop has yet to take.
    interrupts: usize,
    has_stood_in: bool,
}

#[derive(Clone, Default)]
pub struct Watchdog(Arc<Mutex<State>>);

pub enum Duty {
    Report(Duration),
    Quit,
}

impl Watchdog {
    pub fn start(stand_in: impl Fn(Duty) + Send + 'static) -> Self {
        let watchdog = Self::default();
        let watched = Arc::downgrade(&watchdog.0);
        std::thread::spawn(move || {
            while let Some(watchdog) = watched.upgrade().map(Self) {
                let mut state = watchdog.state();
                if let Some(silence) = state.busy_since.map(|since| since.elapsed()).filter(|&time| time >= PATIENCE) {
                    state.has_stood_in = true;
                    stand_in(if state.interrupts > 0 { Duty::Quit } else { Duty::Report(silence) });
                }
                drop(state);
                std::thread::sleep(LOOK);
            }
        });
        watchdog
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The loop is alive. Returns whether a report has been written over its screen.
    pub fn reassure(&self) -> bool {
        let mut state = self.state();
        state.busy_since = Some(Instant::now());
        std::mem::take(&mut state.has_stood_in)
    }

    /// For a wait that is the user's, and may take any time.
    pub fn resting<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.state().busy_since = None;
        let result = wait();
        self.state().busy_since = Some(Instant::now());
        result
    }

    pub fn hear_interrupt(&self) {
        self.state().interrupts += 1;
    }

    pub fn take_interrupt(&self) {
        let mut state = self.state();
        state.interrupts = state.interrupts.saturating_sub(1);
    }
}
