//! Turns the terminal's events into the interface's inputs.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use crate::ui::input::{Input, Key, WHEEL_LINES};

const LONGEST_PASTE: usize = 2000;

pub fn inputs(event: Event) -> Vec<Input> {
    match event {
        Event::Paste(text) => {
            let letters = text.trim().chars().take(LONGEST_PASTE);
            letters.map(|letter| Input::Pasted(if letter.is_whitespace() { ' ' } else { letter })).collect()
        }
        Event::Key(key) if key.kind != KeyEventKind::Release => vec![of_key(key)],
        Event::Mouse(mouse) => Vec::from_iter(of_mouse(mouse)),
        Event::Resize(width, height) => vec![Input::Resize(width, height)],
        _ => Vec::new(),
    }
}

fn of_key(KeyEvent { code, modifiers, .. }: KeyEvent) -> Input {
    Input::Key(match code {
        KeyCode::Char('j' | 'm') if modifiers == KeyModifiers::CONTROL => Key::Enter,
        KeyCode::Char(letter) if modifiers == KeyModifiers::CONTROL => return Input::Control(letter),
        KeyCode::Char(letter) => Key::Char(letter),
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Home => Key::Home,
        KeyCode::End => Key::End,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::Tab => Key::Tab,
        KeyCode::BackTab => Key::BackTab,
        KeyCode::Enter => Key::Enter,
        KeyCode::Esc => Key::Esc,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        _ => Key::Other,
    })
}

fn of_mouse(MouseEvent { kind, column, row, .. }: MouseEvent) -> Option<Input> {
    let at = Position::new(column, row);
    match kind {
        MouseEventKind::Down(MouseButton::Left) => Some(Input::Click(at)),
        MouseEventKind::ScrollUp => Some(Input::Wheel(at, -WHEEL_LINES)),
        MouseEventKind::ScrollDown => Some(Input::Wheel(at, WHEEL_LINES)),
        _ => None,
    }
}
