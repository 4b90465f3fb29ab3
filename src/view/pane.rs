//! What a pane holds, apart from how it is drawn.

use super::bars::Bars;
use super::graph::Graph;
use super::plot::Plot;
use super::tone::Tone;
use crate::market::{AgentId, PairId};
use crate::text::grouped;

/// What Enter opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Agent(AgentId),
    Pair(PairId),
    /// A pair whose turn it could be next, as a what-if.
    Choice(PairId),
    Step(u64),
    /// A line of the pseudo-code.
    Line(usize),
    /// One to run in place of the present one.
    Algorithm(&'static str),
    /// By its place among the market's.
    Parameter(usize),
}

pub struct Pane<'a> {
    pub title: String,
    pub body: Body<'a>,
    /// Lines of prose under the body.
    pub caption: Vec<String>,
    /// Whether it only says what it will show later.
    pub is_waiting: bool,
    /// The lines that it takes inside its border, whatever it holds now, so that the panes round it hold still.
    pub lines: Option<usize>,
    /// Whether its rows may stand apart, where there is room.
    pub may_spread: bool,
}

pub enum Body<'a> {
    Table(Table<'a>),
    Plot(Plot),
    Graph(Graph),
    Bars(Bars),
}

impl<'a> Pane<'a> {
    pub fn new(title: impl Into<String>, body: Body<'a>) -> Self {
        Self { title: title.into(), body, caption: Vec::new(), is_waiting: false, lines: None, may_spread: false }
    }

    pub fn table(title: impl Into<String>, table: Table<'a>) -> Self {
        Self::new(title, Body::Table(table))
    }

    pub fn plot(title: impl Into<String>, plot: Plot) -> Self {
        Self::new(title, Body::Plot(plot))
    }

    /// A pane with nothing to show yet, saying what it is for.
    pub fn waiting(title: impl Into<String>, purpose: impl Into<String>) -> Self {
        Self {
            is_waiting: true,
            ..Self::table(title, Table::prose(vec![Row::new([purpose.into()]).toned(Tone::Faint)]))
        }
    }

    pub fn keeping(self, lines: usize) -> Self {
        Self { lines: Some(lines), ..self }
    }

    pub fn captioned(mut self, line: impl Into<String>) -> Self {
        self.caption.push(line.into());
        self
    }
}

/// How a column gives way when room is short. Numbers are never cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Number,
    /// Arithmetic that ends in its result. It loses its first terms.
    Sum,
    Name,
    /// Cut first, and wrapped when the pane is zoomed.
    Text,
    /// Always wrapped.
    Prose,
    /// Left out if little of it would fit, and wrapped when the pane is zoomed.
    Aside,
    /// Stretches and shrinks.
    Stroke,
}

impl Fit {
    pub fn is_right_aligned(self) -> bool {
        matches!(self, Self::Number | Self::Sum)
    }
}

/// Rows are made on demand, so a table of a million costs what its visible rows cost.
pub struct Table<'a> {
    pub columns: Vec<(String, Fit)>,
    pub len: usize,
    pub row: Box<dyn Fn(usize) -> Row + 'a>,
    /// The row to keep in view until the user scrolls.
    pub follow: Option<usize>,
}

impl<'a> Table<'a> {
    pub fn lazy(columns: &[(&str, Fit)], len: usize, row: impl Fn(usize) -> Row + 'a) -> Self {
        let columns = columns.iter().map(|&(heading, fit)| (heading.to_owned(), fit)).collect();
        Self { columns, len, row: Box::new(row), follow: None }
    }

    pub fn of(columns: &[(&str, Fit)], rows: Vec<Row>) -> Self {
        Self::lazy(columns, rows.len(), move |index| rows[index].clone())
    }

    pub fn prose(rows: Vec<Row>) -> Self {
        Self::of(&[("", Fit::Prose)], rows)
    }

    pub fn following(self, follow: Option<usize>) -> Self {
        Self { follow, ..self }
    }

    /// At most this many rows round the row of interest, and a remark if some are left out.
    pub fn excerpt(&self, most: usize) -> (Vec<Row>, Option<String>) {
        let first = self.follow.unwrap_or(0).saturating_sub(most / 2).min(self.len.saturating_sub(most));
        let rows = Vec::from_iter((first..self.len).take(most).map(&self.row));
        let remark = || format!("Rows {} to {} of {}.", first + 1, first + rows.len(), grouped(self.len as u64));
        let remark = (rows.len() < self.len).then(remark);
        (rows, remark)
    }

    pub fn has_headings(&self) -> bool {
        self.columns.iter().any(|column| !column.0.is_empty())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    /// A single cell in a table of several columns runs across them all.
    pub cells: Vec<Cell>,
    /// A sign in the margin.
    pub mark: Option<char>,
    pub tone: Tone,
    pub link: Option<Link>,
}

/// The margin sign of what this step changed or chose.
const CHANGED: char = '▶';

impl Row {
    pub fn new<C: Into<Cell>>(cells: impl IntoIterator<Item = C>) -> Self {
        Self { cells: cells.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub fn heading(text: impl Into<String>) -> Self {
        Self::new([text.into()]).toned(Tone::Strong)
    }

    pub fn blank() -> Self {
        Self::new([""])
    }

    pub fn toned(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    pub fn marked(self, mark: char, tone: Tone) -> Self {
        Self { mark: Some(mark), tone, ..self }
    }

    pub fn changed_if(self, is_changed: bool) -> Self {
        if is_changed { self.marked(CHANGED, Tone::Changed) } else { self }
    }

    pub fn linked(self, link: impl Into<Option<Link>>) -> Self {
        Self { link: link.into(), ..self }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    /// Runs of text, each with a tone of its own.
    Spans(Vec<(String, Tone)>),
    Stroke(Stroke),
}

/// A line across its column, from one name to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub ends: [char; 2],
    pub line: char,
    pub middle: char,
    pub tone: Tone,
}

impl Stroke {
    pub fn signs(self, width: usize) -> impl Iterator<Item = char> {
        (0..width).map(move |at| match at {
            0 => self.ends[0],
            _ if at + 1 == width => self.ends[1],
            _ if at == width / 2 => self.middle,
            _ => self.line,
        })
    }
}

impl Cell {
    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Spans(spans) => spans.iter().map(|span| span.0.as_str()).collect(),
            Self::Stroke(stroke) => stroke.signs(9).collect(),
        }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// `row![a, b]` makes a row of cells of different types.
macro_rules! row {
    ($($cell:expr),* $(,)?) => {
        $crate::view::Row::new([$($crate::view::Cell::from($cell)),*])
    };
}
pub(crate) use row;
