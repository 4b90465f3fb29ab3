//! A question that takes many runs to answer, on a thread of its own so that a key can stop it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use crate::diagnose::Pulse;

const WAIT: Duration = Duration::from_millis(10);

#[derive(Default)]
struct Signs {
    must_stop: AtomicBool,
    step: AtomicU64,
}

pub struct Job<T> {
    signs: Arc<Signs>,
    receiver: Receiver<T>,
    answer: Option<T>,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(work: impl FnOnce(Pulse<'_>) -> T + Send + 'static) -> Result<Self, String> {
        let (signs, (sender, receiver)) = (Arc::new(Signs::default()), mpsc::channel());
        let shared = signs.clone();
        let thread = std::thread::Builder::new().spawn(move || {
            _ = sender.send(work(&mut |run| {
                shared.step.store(run.steps(), Ordering::Relaxed);
                !shared.must_stop.load(Ordering::Relaxed)
            }));
        });
        thread.map(|_| Self { signs, receiver, answer: None }).map_err(|error| format!("cannot start that: {error}"))
    }

    /// Waits a moment, and says whether it is over.
    pub fn advance(&mut self) -> bool {
        self.receiver.recv_timeout(WAIT).map(|answer| self.answer = Some(answer)) != Err(RecvTimeoutError::Timeout)
    }

    pub fn step(&self) -> u64 {
        self.signs.step.load(Ordering::Relaxed)
    }

    /// Stops it, and gives its answer as far as it got.
    pub fn finish(mut self) -> Option<T> {
        self.signs.must_stop.store(true, Ordering::Relaxed);
        self.answer.take().or_else(|| self.receiver.recv().ok())
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.signs.must_stop.store(true, Ordering::Relaxed);
    }
}
