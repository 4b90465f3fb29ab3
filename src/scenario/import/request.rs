//! The files to import, and the flags that settle how they are read.

use std::path::PathBuf;

use crate::tokens::for_a_shell;

/// A choice that the command line spells as one word.
pub trait Spelled: Copy + PartialEq + 'static {
    /// Each value with its word and any line of help.
    const WORDS: &[(Self, &str, &str)];

    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    #[default]
    Auto,
    Choices,
    Ranks,
    Scores,
    List,
    Applications,
    ScoredApplications,
    Capacities,
    Surplus,
    Numbered,
    NumberedQuotas,
    NumberedBounds,
    Json,
    Yaml,
    Preflib,
    Nfg,
    Skip,
}

impl Spelled for Layout {
    const WORDS: &[(Self, &str, &str)] = &[
        (Self::Auto, "auto", "Work it out"),
        (Self::Choices, "choices", "A table with a column for each choice"),
        (Self::Ranks, "ranks", "A table with a column for each option, holding its rank"),
        (Self::Scores, "scores", "The same, holding a score: higher is better, 0 unacceptable"),
        (Self::List, "list", "A table with each whole list in one cell"),
        (Self::Applications, "applications", "A table with a row for each application: who, where, and its rank"),
        (Self::ScoredApplications, "scored-applications", "The same, with a score in place of the rank"),
        (Self::Capacities, "capacities", "A table of capacities"),
        (Self::Surplus, "surplus", "What each doctor, in a row, and each hospital, in a column, have to share"),
        (Self::Numbered, "numbered", "Counts, then numbered lines of preferences"),
        (Self::NumberedQuotas, "numbered-quotas", "The same, with a capacity after each hospital's number"),
        (Self::NumberedBounds, "numbered-bounds", "The same, with a lower quota before the capacity"),
        (Self::Json, "json", ""),
        (Self::Yaml, "yaml", ""),
        (Self::Preflib, "preflib", "PrefLib's orders: soc, soi, toc or toi"),
        (Self::Nfg, "nfg", "A Gambit strategic game"),
        (Self::Skip, "skip", "Leave this sheet out"),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Whose {
    #[default]
    Auto,
    Doctors,
    Hospitals,
    Roommates,
}

impl Spelled for Whose {
    const WORDS: &[(Self, &str, &str)] = &[
        (Self::Auto, "auto", "Work it out"),
        (Self::Doctors, "doctors", ""),
        (Self::Hospitals, "hospitals", ""),
        (Self::Roommates, "roommates", ""),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeated {
    First,
    Last,
}

impl Spelled for Repeated {
    const WORDS: &[(Self, &str, &str)] = &[(Self::First, "first", ""), (Self::Last, "last", "")];
}

/// Whether a table's rows and columns change places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Transpose {
    #[default]
    Auto,
    Yes,
    No,
}

impl Spelled for Transpose {
    const WORDS: &[(Self, &str, &str)] = &[
        (Self::Auto, "auto", "Work it out"),
        (Self::Yes, "yes", "Each list runs down a column"),
        (Self::No, "no", "Each list runs along a row"),
    ];
}

/// As the value of `--none-option`, says that every option is a real one.
pub const NO_OPTION: &str = "-";

/// The lists of layouts, roles and transpositions give a value for each file or sheet in turn.
#[derive(Clone, Debug, Default)]
pub struct ImportRequest {
    pub files: Vec<PathBuf>,
    pub layout: Vec<Layout>,
    pub role: Vec<Whose>,
    pub transpose: Vec<Transpose>,
    /// A table takes the last of these that it has.
    pub name_column: Vec<String>,
    pub choice_columns: Vec<String>,
    pub capacity_column: Option<String>,
    pub ignore_column: Vec<String>,
    pub none_option: Option<String>,
    pub header_line: Option<u64>,
    pub delimiter: Option<u8>,
    pub repeated: Option<Repeated>,
    pub no_ids: bool,
    pub no_commitment: bool,
}

/// One more flag. A number is the place of a file or sheet.
#[derive(Clone, Debug)]
pub enum Flag {
    Layout(usize, Layout),
    Role(usize, Whose),
    Transpose(usize, Transpose),
    NameColumn(String),
    ChoiceColumns(Vec<String>),
    CapacityColumn(String),
    IgnoreColumn(String),
    NoneOption(String),
    Delimiter(u8),
    Repeated(Repeated),
    NoIds,
}

/// The value for one file or sheet.
pub fn nth<T: Copy + Default>(values: &[T], part: usize) -> T {
    values.get(part).copied().unwrap_or_default()
}

fn set<T: Clone + Default>(values: &mut Vec<T>, part: usize, value: T) {
    values.resize(values.len().max(part + 1), T::default());
    values[part] = value;
}

impl ImportRequest {
    pub fn with(&self, flags: &[Flag]) -> Self {
        let mut request = self.clone();
        for flag in flags.iter().cloned() {
            match flag {
                Flag::Layout(part, layout) => set(&mut request.layout, part, layout),
                Flag::Role(part, role) => set(&mut request.role, part, role),
                Flag::Transpose(part, transpose) => set(&mut request.transpose, part, transpose),
                Flag::NameColumn(column) => request.name_column.push(column),
                Flag::ChoiceColumns(columns) => request.choice_columns.extend(columns),
                Flag::CapacityColumn(column) => request.capacity_column = Some(column),
                Flag::IgnoreColumn(column) => request.ignore_column.push(column),
                Flag::NoneOption(option) => request.none_option = Some(option),
                Flag::Delimiter(delimiter) => request.delimiter = Some(delimiter),
                Flag::Repeated(repeated) => request.repeated = Some(repeated),
                Flag::NoIds => request.no_ids = true,
            }
        }
        request
    }

    /// The command that makes this request, ready to paste into a shell.
    pub fn command(&self) -> String {
        fn words<T: Spelled>(values: &[T]) -> String {
            values.iter().map(|value| value.word()).collect::<Vec<_>>().join(",")
        }
        let delimiter = self.delimiter.map(|delimiter| match delimiter {
            b'\t' => "tab".into(),
            b' ' => "space".into(),
            other => char::from(other).to_string(),
        });
        let flags = [("layout", words(&self.layout)), ("role", words(&self.role))]
            .into_iter()
            .chain([("transpose", words(&self.transpose))])
            .chain(self.name_column.iter().map(|column| ("name-column", column.clone())))
            .chain([
                ("choice-columns", self.choice_columns.join(",")),
                ("capacity-column", self.capacity_column.clone().unwrap_or_default()),
                ("ignore-column", self.ignore_column.join(",")),
                ("none-option", self.none_option.clone().unwrap_or_default()),
                ("header-line", self.header_line.map(|line| line.to_string()).unwrap_or_default()),
                ("delimiter", delimiter.unwrap_or_default()),
                ("repeated", words(self.repeated.as_slice())),
            ]);
        let mut command = vec!["matchstep import".to_owned()];
        command.extend(self.files.iter().map(|file| for_a_shell(&file.to_string_lossy())));
        for (flag, value) in flags.filter(|flag| !flag.1.is_empty()) {
            command.push(match value.as_str() {
                "yes" if flag == "transpose" => "--transpose".into(),
                _ if flag == "transpose" || value.starts_with('-') => format!("--{flag}={}", for_a_shell(&value)),
                _ => format!("--{flag} {}", for_a_shell(&value)),
            });
        }
        command.extend(self.no_ids.then(|| "--no-ids".into()));
        command.join(" ")
    }
}
