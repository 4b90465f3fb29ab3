//! The one table behind running, completing and describing the `:` commands.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Goto,
    Inspect,
    Break,
    Watch,
    Changed,
    Mark,
    List,
    Delete,
    Disable,
    Enable,
    Why,
    Diagnose,
    Shrink,
    Sweep,
    Lattice,
    Manipulate,
    WhatIf,
    Next,
    Compare,
    Save,
    Replace,
    Dot,
    Quit,
    Quiz,
}

pub struct Verb {
    pub name: &'static str,
    arguments: &'static str,
    pub action: Action,
    pub help: &'static str,
}

const fn verb(name: &'static str, arguments: &'static str, action: Action, help: &'static str) -> Verb {
    Verb { name, arguments, action, help }
}

impl Verb {
    /// An abbreviation means the first command that it begins.
    pub fn find(word: &str) -> Option<&'static Self> {
        VERBS.iter().find(|verb| !word.is_empty() && verb.name.starts_with(word))
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.name, self.arguments).trim_end().to_owned()
    }
}

pub const VERBS: &[Verb] = &[
    verb("goto", "STEP", Action::Goto, "go to a step, or a named bookmark; :40 works too"),
    verb("inspect", "AGENT [OTHER]", Action::Inspect, "inspect an agent or a pair"),
    verb(
        "break",
        "WHEN",
        Action::Break,
        "stop at an event (settle), an agent, two agents, line 3, or a test (payoff(ana) < 3); \"and\" joins them",
    ),
    verb("watch", "VALUE", Action::Watch, "watch payoff(NAME), bar(NAME), blocking or matched"),
    verb("changed", "[VALUE]", Action::Changed, "go to the step that last changed a value, or the latest watch"),
    verb("mark", "[NAME]", Action::Mark, "bookmark this step"),
    verb("list", "", Action::List, "list breakpoints, watches and bookmarks"),
    verb("delete", "NUMBER", Action::Delete, "delete one of them, or all"),
    verb("disable", "NUMBER", Action::Disable, "turn one off"),
    verb("enable", "NUMBER", Action::Enable, "turn one on"),
    verb("why", "AGENT [OTHER]", Action::Why, "explain an agent's fate, or why two are not together"),
    verb("diagnose", "", Action::Diagnose, "look for what keeps the run from settling"),
    verb(
        "whatif",
        "CHANGE",
        Action::WhatIf,
        "rerun with epsilon N, renegotiation MODE, quota H N, irp A N, payoff A B X Y, prefers A LIST, without A, split A, as-printed on, algorithm NAME, proposers SIDE, or seed N",
    ),
    verb("next", "AGENT", Action::Next, "fork the run here, with this agent going next"),
    verb(
        "compare",
        "[all]",
        Action::Compare,
        "where this run parts from the other, and who gains; or every algorithm side by side",
    ),
    verb("manipulate", "AGENT", Action::Manipulate, "look for a false list that helps this agent"),
    verb("save", "FILE", Action::Save, "save this run's scenario as a new file"),
    verb("save!", "FILE", Action::Replace, "the same, replacing the file"),
    verb("shrink", "[KIND]", Action::Shrink, "cut the market down to those behind a finding, as a what-if"),
    verb("sweep", "", Action::Sweep, "plot the steps against 1/ε"),
    verb(
        "lattice",
        "[DOCTOR OTHER]",
        Action::Lattice,
        "every stable matching; or for transfers, the stable pay of two doctors",
    ),
    verb("dot", "FILE", Action::Dot, "save the graph for Graphviz"),
    verb("quit", "", Action::Quit, "quit"),
    verb("quiz", "", Action::Quiz, "start or end a quiz"),
];
