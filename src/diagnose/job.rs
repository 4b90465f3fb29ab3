//! Long work that is done a slice at a time, with no thread and no clock.
//!
//! A question such as "which list helps ana most?" takes many runs, in loops within loops. It is
//! written as an `async` function that awaits [`Pulse::beat`] between slices, so that the compiler
//! keeps its place. There is no runtime: whoever holds the [`Job`] calls [`Job::advance`], and
//! between calls can draw, read a key or stop it.

use std::cell::{Cell, RefCell};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use crate::machine::Progress;
use crate::run::Run;

/// How far a run has got.
#[derive(Clone)]
pub struct Position {
    pub algorithm: String,
    pub step: u64,
    pub max_steps: u64,
    pub progress: Progress,
}

impl Position {
    pub fn of(run: &Run) -> Self {
        let (stage, max_steps) = (run.stage(), run.settings().max_steps);
        Self { algorithm: stage.header().name, step: run.steps(), max_steps, progress: stage.progress() }
    }
}

/// What a job's work shares with whoever holds the job.
#[derive(Default)]
pub struct Pulse {
    must_stop: Cell<bool>,
    latest: RefCell<Option<Position>>,
}

impl Pulse {
    /// Ends a slice, with `run` as the one under way, and says whether the work may go on.
    pub async fn beat(&self, run: &Run) -> bool {
        self.latest.replace(Some(Position::of(run)));
        let mut has_paused = false;
        std::future::poll_fn(
            |_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending },
        )
        .await;
        !self.is_stopped()
    }

    pub fn is_stopped(&self) -> bool {
        self.must_stop.get()
    }
}

pub struct Job<T> {
    pulse: Rc<Pulse>,
    work: Pin<Box<dyn Future<Output = T>>>,
}

impl<T: 'static> Job<T> {
    pub fn new(work: impl AsyncFnOnce(&Pulse) -> T + 'static) -> Self {
        let pulse = Rc::new(Pulse::default());
        Self { pulse: pulse.clone(), work: Box::pin(async move { work(&pulse).await }) }
    }

    pub fn map<U>(self, then: impl FnOnce(T) -> U + 'static) -> Job<U> {
        Job { pulse: self.pulse, work: Box::pin(async move { then(self.work.await) }) }
    }

    /// Does one slice. It must not be called again once it has given the answer.
    pub fn advance(&mut self) -> Option<T> {
        match self.work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(answer) => Some(answer),
            Poll::Pending => None,
        }
    }

    /// That of the run under way.
    pub fn position(&self) -> Option<Position> {
        self.pulse.latest.borrow().clone()
    }

    /// Does all that is left, and shows `watch` the job after each slice.
    pub fn finish(mut self, mut watch: impl FnMut(&Self)) -> T {
        loop {
            match self.advance() {
                Some(answer) => return answer,
                None => watch(&self),
            }
        }
    }

    /// The answer as far as it has got.
    pub fn stop(self) -> T {
        self.pulse.must_stop.set(true);
        self.finish(|_| {})
    }
}
