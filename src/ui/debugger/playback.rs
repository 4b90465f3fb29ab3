//! Playing a run by the clock.

use std::time::Duration;

use crate::workbench::Way;

const STEPS_A_SECOND: [f64; 11] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 30.0, 120.0, 1200.0, 12000.0];
const FRAMES_A_SECOND: f64 = 30.0;

pub struct Playback {
    pub is_on: bool,
    /// An index into [`STEPS_A_SECOND`].
    speed: usize,
}

impl Default for Playback {
    fn default() -> Self {
        Self { is_on: false, speed: 2 }
    }
}

impl Playback {
    fn rate(&self) -> f64 {
        STEPS_A_SECOND[self.speed]
    }

    /// The time between ticks, while it plays.
    pub fn interval(&self) -> Option<Duration> {
        self.is_on.then(|| Duration::from_secs_f64(1.0 / self.rate().min(FRAMES_A_SECOND)))
    }

    pub fn steps_a_tick(&self) -> u64 {
        (self.rate() / FRAMES_A_SECOND).ceil() as u64
    }

    pub fn label(&self) -> Option<String> {
        self.is_on.then(|| format!("▶ {}/s", self.rate()))
    }

    pub fn change_speed(&mut self, way: Way) -> String {
        self.speed = self.speed.saturating_add_signed(way.sign()).min(STEPS_A_SECOND.len() - 1);
        format!("Playback speed: {} a second.", self.rate())
    }
}
