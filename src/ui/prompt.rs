//! A line being typed, with completion and history.

use ratatui::layout::Rect;

use super::draw::Painter;
use super::input::{Input, Key};
use crate::text;
use crate::view::Tone;

const LONGEST_LINE: usize = 2000;

pub struct Prompt {
    pub sign: char,
    pub line: String,
    /// How far back in the history the line was recalled from.
    recalled: usize,
    /// Whole lines that Tab goes round, and the one now shown.
    completions: Option<(Vec<String>, usize)>,
}

pub enum Typed {
    More,
    Entered(String),
    Cancelled,
}

impl Prompt {
    pub fn new(sign: char, line: impl Into<String>) -> Self {
        Self { sign, line: line.into(), recalled: 0, completions: None }
    }

    pub fn handle(&mut self, input: Input, history: &[String], complete: impl FnOnce(&str) -> Vec<String>) -> Typed {
        let completions = self.completions.take();
        match input {
            Input::Key(Key::Enter) => return Typed::Entered(self.line.trim().to_owned()),
            Input::Key(Key::Esc) => return Typed::Cancelled,
            Input::Key(Key::Backspace) | Input::Control('h') if self.line.pop().is_none() => {
                return Typed::Cancelled;
            }
            Input::Key(Key::Char(letter)) | Input::Pasted(letter)
                if !text::is_control(letter) && self.line.len() < LONGEST_LINE =>
            {
                self.line.push(letter)
            }
            Input::Control('u') => self.line.clear(),
            Input::Control('w') => self.line.truncate(self.line.trim_end().rfind(' ').map_or(0, |space| space + 1)),
            Input::Key(key @ (Key::Up | Key::Down)) => {
                self.recalled =
                    self.recalled.saturating_add_signed(if key == Key::Up { 1 } else { -1 }).min(history.len());
                self.line = history.get(history.len() - self.recalled).cloned().unwrap_or_default();
            }
            Input::Key(Key::Tab) => {
                let (lines, shown) =
                    completions.map_or_else(|| (complete(&self.line), 0), |(lines, shown)| (lines, shown + 1));
                if !lines.is_empty() {
                    self.line = lines[shown % lines.len()].clone();
                    self.completions = (lines.len() > 1).then_some((lines, shown));
                }
            }
            _ => {}
        }
        Typed::More
    }

    /// Draws the line with its cursor, then `hint` in what room is left.
    pub fn draw(&self, painter: &mut Painter<'_>, area: Rect, hint: &str) {
        if area.width < 4 || area.height == 0 {
            return;
        }
        let room = usize::from(area.width) - 3;
        let mut tails = self.line.char_indices().map(|(index, _)| &self.line[index..]);
        let tail = tails.find(|tail| painter.width(tail) <= room).unwrap_or_default();
        painter.glyph(area.x + 1, area.y, self.sign, Tone::Changed);
        let cursor = area.x + 2 + painter.text(area.x + 2, area.y, room, tail, Tone::Plain);
        painter.reverse(Rect::new(cursor, area.y, 1, 1));
        painter.text(cursor.saturating_add(3), area.y, usize::MAX, hint, Tone::Faint);
    }
}
