//! What a user can do, whether at a terminal or in a script such as `"ll<End>h"`.

use ratatui::layout::Position;

use crate::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Key),
    Control(char),
    /// A character of pasted text, which only a line being typed takes.
    Pasted(char),
    Click(Position),
    /// Lines to scroll, negative for up.
    Wheel(Position, isize),
    Resize(u16, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Tab,
    BackTab,
    Enter,
    Esc,
    Backspace,
    Delete,
    /// It does nothing of its own, but like any key it stops a long job.
    Other,
}

pub const INTERRUPT: Input = Input::Control('c');
pub const SUSPEND: Input = Input::Control('z');
pub const WHEEL_LINES: isize = 3;

const NAMED_KEYS: &[(&str, Key)] = &[
    ("Left", Key::Left),
    ("Right", Key::Right),
    ("Up", Key::Up),
    ("Down", Key::Down),
    ("Home", Key::Home),
    ("End", Key::End),
    ("PageUp", Key::PageUp),
    ("PageDown", Key::PageDown),
    ("Tab", Key::Tab),
    ("S-Tab", Key::BackTab),
    ("BackTab", Key::BackTab),
    ("Enter", Key::Enter),
    ("CR", Key::Enter),
    ("Esc", Key::Esc),
    ("Space", Key::Char(' ')),
    ("Backspace", Key::Backspace),
    ("BS", Key::Backspace),
    ("Delete", Key::Delete),
    ("lt", Key::Char('<')),
    ("gt", Key::Char('>')),
];

impl Key {
    /// As the help shows it.
    pub fn label(self) -> String {
        match self {
            Self::Left => "←".into(),
            Self::Right => "→".into(),
            Self::Up => "↑".into(),
            Self::Down => "↓".into(),
            Self::Char(letter) if letter != ' ' => letter.into(),
            key => NAMED_KEYS.iter().find(|named| named.1 == key).map_or("?", |named| named.0).into(),
        }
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
                    '\n' | '\r' => Key::Enter,
                    '\t' => Key::Tab,
                    letter => Key::Char(letter),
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
