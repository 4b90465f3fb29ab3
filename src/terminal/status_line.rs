//! One line of standard error that is drawn over again and again, and leaves no trace.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crossterm::terminal::{Clear, ClearType};

use crate::signals::{self, Listener, Signal};
use crate::text;

/// Kept free for the `^C` that a terminal echoes. On a full line that would wrap, and leave the
/// line behind.
const MARGIN: u16 = 4;

#[derive(Clone, Debug)]
pub struct StatusLine(Arc<Mutex<State>>);

#[derive(Debug)]
struct State {
    shows_from: Instant,
    next: String,
    is_drawn: bool,
    is_paused: bool,
}

impl State {
    fn draw(&mut self, text: &str) -> io::Result<()> {
        if !std::mem::replace(&mut self.is_drawn, !text.is_empty()) && text.is_empty() {
            return Ok(());
        }
        io::stderr().write_all(format!("\r{text}{}", Clear(ClearType::UntilNewLine)).as_bytes())
    }
}

impl StatusLine {
    pub fn new(shows_from: Instant) -> Self {
        Self(Arc::new(Mutex::new(State { shows_from, next: String::new(), is_drawn: false, is_paused: false })))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For as long as the listener lives, the line is erased before the process stops or ends.
    pub fn listen(self) -> io::Result<Listener> {
        signals::listen(move |signal| self.hear(signal))
    }

    fn hear(&self, signal: Signal) {
        if signal == Signal::Resized {
            return;
        }
        let mut state = self.state();
        state.is_paused = signal == Signal::Leaving;
        // If the terminal is gone there is nothing to erase.
        let _ = state.draw("");
    }
}

impl indicatif::TermLike for StatusLine {
    fn width(&self) -> u16 {
        let columns = crossterm::terminal::window_size().map_or(0, |size| size.columns);
        if columns == 0 { 80 } else { columns }.saturating_sub(MARGIN).max(1)
    }

    fn write_str(&self, text: &str) -> io::Result<()> {
        self.state().next.push_str(text);
        Ok(())
    }

    fn flush(&self) -> io::Result<()> {
        let mut state = self.state();
        let text = std::mem::take(&mut state.next);
        let is_visible =
            !state.is_paused && Instant::now() >= state.shows_from && !signals::is_in_background(io::stderr());
        let text = text::clipped(text.trim_end(), self.width().into());
        state.draw(if is_visible { &text } else { "" })
    }

    fn write_line(&self, text: &str) -> io::Result<()> {
        self.write_str(text)
    }

    // Each flush replaces the whole line, so nothing needs to be cleared or moved to.

    fn clear_line(&self) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_up(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_down(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_right(&self, _: usize) -> io::Result<()> {
        Ok(())
    }

    fn move_cursor_left(&self, _: usize) -> io::Result<()> {
        Ok(())
    }
}
