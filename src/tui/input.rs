//! What a user can do, whether at a terminal or in a script such as `"ll<End>h"`.

use crossterm::event::{Event, KeyCode, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;

use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Key(KeyCode),
    Control(char),
    /// A character of pasted text, which only a line being typed takes.
    Pasted(char),
    Click(Position),
    /// Lines to scroll, negative for up.
    Wheel(Position, isize),
    Resize(u16, u16),
}

pub const INTERRUPT: Input = Input::Control('c');
pub const SUSPEND: Input = Input::Control('z');
const LONGEST_PASTE: usize = 2000;
const WHEEL_LINES: isize = 3;

const NAMED_KEYS: &[(&str, KeyCode)] = &[
    ("Left", KeyCode::Left),
    ("Right", KeyCode::Right),
    ("Up", KeyCode::Up),
    ("Down", KeyCode::Down),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PageUp", KeyCode::PageUp),
    ("PageDown", KeyCode::PageDown),
    ("Tab", KeyCode::Tab),
    ("S-Tab", KeyCode::BackTab),
    ("BackTab", KeyCode::BackTab),
    ("Enter", KeyCode::Enter),
    ("CR", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Space", KeyCode::Char(' ')),
    ("Backspace", KeyCode::Backspace),
    ("BS", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
    ("lt", KeyCode::Char('<')),
    ("gt", KeyCode::Char('>')),
];

impl Input {
    pub fn from_terminal(event: Event) -> Vec<Self> {
        match event {
            Event::Paste(text) => {
                let letters = text.trim().chars().take(LONGEST_PASTE);
                letters.map(|letter| Self::Pasted(if letter.is_whitespace() { ' ' } else { letter })).collect()
            }
            event => Vec::from_iter(Self::single(event)),
        }
    }

    fn single(event: Event) -> Option<Self> {
        match event {
            Event::Key(key) if key.kind == KeyEventKind::Release => None,
            Event::Key(key) => Some(match key.code {
                KeyCode::Char('j' | 'm') if key.modifiers == KeyModifiers::CONTROL => Self::Key(KeyCode::Enter),
                KeyCode::Char(letter) if key.modifiers == KeyModifiers::CONTROL => Self::Control(letter),
                code => Self::Key(code),
            }),
            Event::Mouse(mouse) => {
                let at = Position::new(mouse.column, mouse.row);
                match mouse.kind {
                    MouseEventKind::Down(MouseButton::Left) => Some(Self::Click(at)),
                    MouseEventKind::ScrollUp => Some(Self::Wheel(at, -WHEEL_LINES)),
                    MouseEventKind::ScrollDown => Some(Self::Wheel(at, WHEEL_LINES)),
                    _ => None,
                }
            }
            Event::Resize(width, height) => Some(Self::Resize(width, height)),
            _ => None,
        }
    }
}

/// A key as the help shows it.
pub fn key_label(code: KeyCode) -> String {
    match code {
        KeyCode::Left => "←".into(),
        KeyCode::Right => "→".into(),
        KeyCode::Up => "↑".into(),
        KeyCode::Down => "↓".into(),
        KeyCode::Char(letter) if letter != ' ' => letter.into(),
        code => NAMED_KEYS.iter().find(|named| named.1 == code).map_or("?", |named| named.0).into(),
    }
}

/// Reads a script of keys. A `<` stands for itself unless a word and a `>` follow it.
pub fn parse_keys(mut script: &str) -> Result<Vec<Input>, String> {
    let mut inputs = Vec::new();
    while let Some(letter) = script.chars().next() {
        let is_name = |name: &str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "-:,".contains(c))
        };
        match script.strip_prefix('<').and_then(|rest| rest.split_once('>')).filter(|(name, _)| is_name(name)) {
            Some((name, rest)) => {
                inputs.push(named(name).ok_or_else(|| unknown(name))?);
                script = rest;
            }
            None => {
                inputs.push(Input::Key(match letter {
                    '\n' | '\r' => KeyCode::Enter,
                    '\t' => KeyCode::Tab,
                    letter => KeyCode::Char(letter),
                }));
                script = &script[letter.len_utf8()..];
            }
        }
    }
    Ok(inputs)
}

fn named(name: &str) -> Option<Input> {
    if let Some(&(_, code)) = NAMED_KEYS.iter().find(|named| named.0.eq_ignore_ascii_case(name)) {
        return Some(Input::Key(code));
    }
    if let [b'C' | b'c', b'-', letter] = *name.as_bytes() {
        return Some(Input::Control(char::from(letter)));
    }
    let (action, place) = name.split_once(':')?;
    let (x, y) = place.split_once(',')?;
    let at = Position::new(x.parse().ok()?, y.parse().ok()?);
    match action {
        "Click" => Some(Input::Click(at)),
        "WheelUp" => Some(Input::Wheel(at, -WHEEL_LINES)),
        "WheelDown" => Some(Input::Wheel(at, WHEEL_LINES)),
        _ => None,
    }
}

fn unknown(name: &str) -> String {
    match text::near_miss(name, NAMED_KEYS.iter().map(|named| named.0)) {
        Some(near) => format!("there is no key <{name}>; did you mean <{near}>?"),
        None => format!("there is no key <{name}>; try <Right>, <End>, <Tab>, <Enter>, <Esc> or <Click:x,y>"),
    }
}
