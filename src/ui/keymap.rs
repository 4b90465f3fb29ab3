//! The one table behind the keys, the footer and the help.

use Action as A;

use super::input::Key::{self, BackTab, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up};
use crate::workbench::Way::{self, Back, Forward};

/// What a key does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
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
    Adjust(Way),
    Edit,
    Quiz,
    Prompt(char),
    Help,
    Open,
    NextLesson,
    Quit,
}

pub struct Binding {
    /// One action, or two opposite ones, each with its keys.
    pub actions: &'static [(Action, &'static [Key])],
    pub help: &'static str,
    /// Its word in the footer, and how long it stays as the footer narrows: higher is longer.
    pub footer: Option<(&'static str, u8)>,
    /// Whether it is one of the ten that help opens on.
    pub is_basic: bool,
}

const fn bind(actions: &'static [(Action, &'static [Key])], help: &'static str) -> Binding {
    Binding { actions, help, footer: None, is_basic: false }
}

impl Binding {
    const fn shown(self, word: &'static str, priority: u8) -> Self {
        Self { footer: Some((word, priority)), ..self }
    }

    const fn basic(self) -> Self {
        Self { is_basic: true, ..self }
    }

    /// Every key: `← h / → l`.
    pub fn all_keys(&self) -> String {
        let labels = |keys: &[Key]| keys.iter().map(|key| key.label()).collect::<Vec<_>>().join(" ");
        self.actions.iter().map(|(_, keys)| labels(keys)).collect::<Vec<_>>().join(" / ")
    }

    /// The first key of each action: `←/→`.
    pub fn chief_keys(&self) -> String {
        let firsts = self.actions.iter().filter_map(|(_, keys)| keys.first()).filter(|&&key| key != BackTab);
        firsts.map(|key| key.label()).collect::<Vec<_>>().join("/")
    }
}

pub const KEYMAP: &[(&str, &[Binding])] = &[
    (
        "Moving through the run",
        &[
            bind(
                &[(A::Step(Back), &[Left, Char('h')]), (A::Step(Forward), &[Right, Char('l')])],
                "one step back / forward",
            )
            .shown("step", 9)
            .basic(),
            bind(
                &[(A::Iteration(Forward), &[Char('n')]), (A::Iteration(Back), &[Char('N')])],
                "next / previous iteration",
            )
            .shown("iteration", 5),
            bind(&[(A::Phase(Forward), &[Char(']')]), (A::Phase(Back), &[Char('[')])], "next / previous phase"),
            bind(&[(A::Edge(Back), &[Home, Char('g')]), (A::Edge(Forward), &[End, Char('G')])], "start / end").basic(),
            bind(&[(A::Play, &[Char(' ')])], "play or pause").shown("play", 5).basic(),
            bind(&[(A::Speed(Forward), &[Char('+'), Char('=')]), (A::Speed(Back), &[Char('-')])], "faster / slower"),
        ],
    ),
    (
        "Looking around",
        &[
            bind(
                &[(A::Focus(Forward), &[Tab]), (A::Focus(Back), &[BackTab])],
                "focus the next / previous pane, hidden ones too",
            )
            .shown("pane", 7)
            .basic(),
            bind(
                &[(A::Select(Back), &[Up, Char('k')]), (A::Select(Forward), &[Down, Char('j')])],
                "select a row, or scroll",
            ),
            bind(&[(A::Page(Back), &[PageUp]), (A::Page(Forward), &[PageDown])], "scroll a page"),
            bind(&[(A::Pan(Back), &[Char('<')]), (A::Pan(Forward), &[Char('>')])], "scroll a wide table sideways"),
            bind(&[(A::Dashboard, &[Char('v')])], "show every pane, or only what the step needs").shown("all panes", 7),
            bind(&[(A::Zoom, &[Char('z')])], "zoom the pane, or unzoom").shown("zoom", 4),
            bind(&[(A::Inspect, &[Enter])], "inspect the selected agent or pair, or go to the selected step")
                .shown("inspect", 3)
                .basic(),
            bind(&[(A::Adjacency, &[Char('a')])], "show the graph as an adjacency list, or as a picture again"),
            bind(&[(A::Close, &[Esc])], "go back, or stop a long jump").basic(),
        ],
    ),
    (
        "Debugging",
        &[
            bind(
                &[(A::Break, &[Char('b')])],
                "set or clear a breakpoint on the selected line, agent or pair, or else on the current line",
            )
            .shown("break", 3),
            bind(
                &[(A::Continue(Forward), &[Char('c')]), (A::Continue(Back), &[Char('C')])],
                "continue forward / backward to a breakpoint",
            ),
            bind(&[(A::Marks, &[Char('B')])], "list breakpoints, watches and bookmarks"),
            bind(
                &[(A::Bookmark, &[Char('m')]), (A::NextBookmark, &[Char('\'')])],
                "bookmark this step / go to the next bookmark",
            ),
            bind(
                &[(A::Revisit(Back), &[Char('u')]), (A::Revisit(Forward), &[Char('U')])],
                "back / forward through the places jumped from",
            ),
            bind(
                &[(A::Why, &[Char('w')])],
                "why the selected agent or pair, or the agent in play, stands where it does",
            )
            .shown("why", 6)
            .basic(),
            bind(&[(A::Diagnose, &[Char('d')])], "diagnose the whole run"),
            bind(&[(A::Cure, &[Char('t')])], "try the diagnosis's remedy, as a what-if"),
            bind(&[(A::SkipWar, &[Char('s')])], "skip to the end of a price war"),
            bind(&[(A::NextRun, &[Char('r')])], "switch between the original run and its what-ifs"),
            bind(&[(A::SwapProposers, &[Char('p')])], "let the other side propose, as a what-if"),
            bind(&[(A::ChooseAlgorithm, &[Char('A')])], "choose another algorithm, as a what-if"),
            bind(
                &[(A::Adjust(Back), &[Char('{')]), (A::Adjust(Forward), &[Char('}')])],
                "lower / raise the selected parameter, as a what-if",
            ),
        ],
    ),
    (
        "Everything else",
        &[
            bind(&[(A::Prompt(':'), &[Char(':')])], "type a command; Tab completes, ↑ recalls").shown("command", 2),
            bind(&[(A::Prompt('/'), &[Char('/')])], "search the agents and the log"),
            bind(&[(A::Quiz, &[Char('Q')])], "start or end a quiz"),
            bind(&[(A::Edit, &[Char('e')])], "edit the scenario in $VISUAL or $EDITOR; a built-in one is copied first")
                .shown("edit", 6),
            bind(&[(A::NextLesson, &[Char('L')])], "go to the next lesson of the course").basic(),
            bind(&[(A::Open, &[Char('o')])], "open another scenario").basic(),
            bind(&[(A::Help, &[Char('?')])], "this help").shown("help", 9),
            bind(&[(A::Quit, &[Char('q')])], "quit").shown("quit", 8).basic(),
        ],
    ),
];

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    KEYMAP.iter().flat_map(|group| group.1)
}

pub fn action_for(key: Key) -> Option<Action> {
    bindings().flat_map(|binding| binding.actions).find(|(_, keys)| keys.contains(&key)).map(|bound| bound.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_is_bound_twice() {
        for (action, keys) in bindings().flat_map(|binding| binding.actions) {
            for &key in *keys {
                assert_eq!(action_for(key), Some(*action), "{key:?}");
            }
        }
    }
}
