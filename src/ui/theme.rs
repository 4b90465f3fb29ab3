//! Styles and glyphs. The foreground and background stay the terminal's own.

use std::borrow::Cow;

use ratatui::style::{Color, Modifier, Style};

use crate::view::Tone;

#[derive(Clone, Copy, Debug)]
pub struct Theme {
    pub has_colour: bool,
    pub is_ascii: bool,
}

impl Default for Theme {
    fn default() -> Self {
        Self { has_colour: true, is_ascii: false }
    }
}

impl Theme {
    pub fn from_environment(is_ascii: bool) -> Self {
        Self { has_colour: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()), is_ascii }
    }

    pub(super) fn style(self, tone: Tone) -> Style {
        let (colour, modifier) = match tone {
            Tone::Plain => (None, Modifier::empty()),
            Tone::Faint => (None, Modifier::DIM),
            Tone::Struck => (None, Modifier::DIM | Modifier::CROSSED_OUT),
            Tone::Strong => (None, Modifier::BOLD),
            Tone::First => (Some(Color::Cyan), Modifier::empty()),
            Tone::Second => (Some(Color::Blue), Modifier::empty()),
            Tone::Good => (Some(Color::Green), Modifier::empty()),
            Tone::Bad => (Some(Color::Red), Modifier::empty()),
            Tone::Changed => (Some(Color::Magenta), Modifier::BOLD),
        };
        // Under NO_COLOR crossterm answers any colour by resetting every attribute, so set none.
        Style { fg: colour.filter(|_| self.has_colour), ..Style::new().add_modifier(modifier) }
    }

    /// `text` as it will be drawn. Only our own symbols are replaced: names keep their letters.
    pub(super) fn spell(self, text: &str) -> Cow<'_, str> {
        if !self.is_ascii || text.is_ascii() {
            return Cow::Borrowed(text);
        }
        let mut spelled = String::with_capacity(text.len());
        for letter in text.chars() {
            match letter {
                'ε' => spelled.push_str("eps"),
                'β' => spelled.push_str("beta"),
                'λ' => spelled.push_str("lambda"),
                '≥' => spelled.push_str(">="),
                '∞' => spelled.push_str("inf"),
                '←' => spelled.push_str("<-"),
                '→' => spelled.push_str("->"),
                letter => spelled.push(self.glyph(letter)),
            }
        }
        Cow::Owned(spelled)
    }

    /// A symbol that must stay one column wide.
    pub(super) fn glyph(self, symbol: char) -> char {
        match symbol {
            _ if !self.is_ascii => symbol,
            '─' | '┄' | '–' | '−' => '-',
            '━' | '═' => '=',
            '│' | '┃' | '├' | '┤' | '┫' | '┊' => '|',
            '╭' | '╮' | '╰' | '╯' | '┏' | '┓' | '┗' | '┛' | '└' | '┼' | '✓' => '+',
            '▶' | '›' | '→' | '≥' => '>',
            '‹' | '←' | '◀' => '<',
            '▲' | '↑' => '^',
            '▼' | '↓' => 'v',
            '●' => '@',
            '○' => 'o',
            '◆' | '▪' | '★' => '*',
            '■' | '█' => '#',
            '▓' => '%',
            '░' => ':',
            '÷' => '/',
            '×' | '✗' => 'x',
            '↘' | '↖' => '\\',
            '↙' | '↗' => '/',
            '·' => '.',
            '…' | '≈' => '~',
            '½' => 'h',
            '↻' => 'o',
            symbol => symbol,
        }
    }
}
