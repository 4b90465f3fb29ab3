//! The one table behind the keys, the footer and the help.

use Command as C;
use Way::{Back, Forward};
use crossterm::event::KeyCode::{
    self, BackTab, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
};

use super::input::key_label;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Back,
}

impl Way {
    pub fn sign(self) -> isize {
        if self == Self::Forward { 1 } else { -1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Step(Way),
    Iteration(Way),
    Phase(Way),
    Edge(Way),
    Play,
    Speed(Way),
    Focus(Way),
    Select(Way),
    Page(Way),
    Pan(Way),
    Zoom,
    Dashboard,
    Adjacency,
    Inspect,
    Close,
    Revisit(Way),
    SkipWar,
    Break,
    Continue(Way),
    Marks,
    Bookmark,
    NextBookmark,
    Why,
    Diagnose,
    Cure,
    NextRun,
    SwapProposers,
    ChooseAlgorithm,
    Edit,
    Quiz,
    Prompt(char),
    Help,
    Open,
    NextLesson,
    Quit,
}

pub struct Binding {
    /// One command, or two opposite ones, each with its keys.
    pub commands: &'static [(Command, &'static [KeyCode])],
    pub help: &'static str,
    /// Its word in the footer, and how long it stays as the footer narrows: higher is longer.
    pub footer: Option<(&'static str, u8)>,
}

const fn bind(commands: &'static [(Command, &'static [KeyCode])], help: &'static str) -> Binding {
    Binding { commands, help, footer: None }
}

impl Binding {
    const fn shown(self, word: &'static str, priority: u8) -> Self {
        Self { footer: Some((word, priority)), ..self }
    }

    /// Every key: `← h / → l`.
    pub fn all_keys(&self) -> String {
        let labels = |keys: &[KeyCode]| keys.iter().map(|&key| key_label(key)).collect::<Vec<_>>().join(" ");
        self.commands.iter().map(|(_, keys)| labels(keys)).collect::<Vec<_>>().join(" / ")
    }

    /// The first key of each command: `←/→`.
    pub fn chief_keys(&self) -> String {
        let firsts = self.commands.iter().filter_map(|(_, keys)| keys.first()).filter(|&&key| key != BackTab);
        firsts.map(|&key| key_label(key)).collect::<Vec<_>>().join("/")
    }
}

pub const KEYMAP: &[(&str, &[Binding])] = &[
    (
        "Moving through the run",
        &[
            bind(
                &[(C::Step(Back), &[Left, Char('h')]), (C::Step(Forward), &[Right, Char('l')])],
                "one step back / forward",
            )
            .shown("step", 9),
            bind(
                &[(C::Iteration(Forward), &[Char('n')]), (C::Iteration(Back), &[Char('N')])],
                "next / previous iteration",
            )
            .shown("iteration", 5),
            bind(&[(C::Phase(Forward), &[Char(']')]), (C::Phase(Back), &[Char('[')])], "next / previous phase"),
            bind(&[(C::Edge(Back), &[Home, Char('g')]), (C::Edge(Forward), &[End, Char('G')])], "start / end"),
            bind(&[(C::Play, &[Char(' ')])], "play or pause").shown("play", 5),
            bind(&[(C::Speed(Forward), &[Char('+'), Char('=')]), (C::Speed(Back), &[Char('-')])], "faster / slower"),
        ],
    ),
    (
        "Looking around",
        &[
            bind(
                &[(C::Focus(Forward), &[Tab]), (C::Focus(Back), &[BackTab])],
                "focus the next / previous pane, hidden ones too",
            )
            .shown("pane", 7),
            bind(
                &[(C::Select(Back), &[Up, Char('k')]), (C::Select(Forward), &[Down, Char('j')])],
                "select a row, or scroll",
            ),
            bind(&[(C::Page(Back), &[PageUp]), (C::Page(Forward), &[PageDown])], "scroll a page"),
            bind(&[(C::Pan(Back), &[Char('<')]), (C::Pan(Forward), &[Char('>')])], "scroll a wide table sideways"),
            bind(&[(C::Dashboard, &[Char('v')])], "show every pane, or only what the step needs").shown("all panes", 7),
            bind(&[(C::Zoom, &[Char('z')])], "zoom the pane, or unzoom").shown("zoom", 4),
            bind(&[(C::Inspect, &[Enter])], "inspect the selected agent or pair, or go to the selected step")
                .shown("inspect", 3),
            bind(&[(C::Adjacency, &[Char('a')])], "show the graph as an adjacency list, or as a picture again"),
            bind(&[(C::Close, &[Esc])], "go back, or stop a long jump"),
        ],
    ),
    (
        "Debugging",
        &[
            bind(
                &[(C::Break, &[Char('b')])],
                "set or clear a breakpoint on the selected line, agent or pair, or else on the current line",
            )
            .shown("break", 3),
            bind(
                &[(C::Continue(Forward), &[Char('c')]), (C::Continue(Back), &[Char('C')])],
                "continue forward / backward to a breakpoint",
            ),
            bind(&[(C::Marks, &[Char('B')])], "list breakpoints, watches and bookmarks"),
            bind(
                &[(C::Bookmark, &[Char('m')]), (C::NextBookmark, &[Char('\'')])],
                "bookmark this step / go to the next bookmark",
            ),
            bind(
                &[(C::Revisit(Back), &[Char('u')]), (C::Revisit(Forward), &[Char('U')])],
                "back / forward through the places jumped from",
            ),
            bind(
                &[(C::Why, &[Char('w')])],
                "why the selected agent or pair, or the agent in play, stands where it does",
            )
            .shown("why", 6),
            bind(&[(C::Diagnose, &[Char('d')])], "diagnose the whole run"),
            bind(&[(C::Cure, &[Char('t')])], "try the diagnosis's remedy, as a what-if"),
            bind(&[(C::SkipWar, &[Char('s')])], "skip to the end of a price war"),
            bind(&[(C::NextRun, &[Char('r')])], "switch between the original run and its what-ifs"),
            bind(&[(C::SwapProposers, &[Char('p')])], "let the other side propose, as a what-if"),
            bind(&[(C::ChooseAlgorithm, &[Char('A')])], "choose another algorithm, as a what-if"),
        ],
    ),
    (
        "Everything else",
        &[
            bind(&[(C::Prompt(':'), &[Char(':')])], "type a command; Tab completes, ↑ recalls").shown("command", 2),
            bind(&[(C::Prompt('/'), &[Char('/')])], "search the agents and the log"),
            bind(&[(C::Quiz, &[Char('Q')])], "start or end a quiz"),
            bind(&[(C::Edit, &[Char('e')])], "edit the scenario in $VISUAL or $EDITOR; a built-in one is copied first")
                .shown("edit", 6),
            bind(&[(C::NextLesson, &[Char('L')])], "go to the next lesson of the course"),
            bind(&[(C::Open, &[Char('o')])], "open another scenario"),
            bind(&[(C::Help, &[Char('?')])], "this help").shown("help", 9),
            bind(&[(C::Quit, &[Char('q')])], "quit").shown("quit", 8),
        ],
    ),
];

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    KEYMAP.iter().flat_map(|group| group.1)
}

pub fn command_for(key: KeyCode) -> Option<Command> {
    bindings().flat_map(|binding| binding.commands).find(|(_, keys)| keys.contains(&key)).map(|bound| bound.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_is_bound_twice() {
        for (command, keys) in bindings().flat_map(|binding| binding.commands) {
            for &key in *keys {
                assert_eq!(command_for(key), Some(*command), "{key:?}");
            }
        }
    }
}
