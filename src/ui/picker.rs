//! The first screen: the built-in course and the scenarios of the current folder.

use std::path::{Path, PathBuf};

use ratatui::layout::{Constraint, Layout, Rect};

use super::Request;
use super::draw::{self, Frame, Painter, Scroll, Viewport};
use super::input::{Input, Key};
use super::layout::Canvas;
use super::progress::Progress;
use super::prompt::{Prompt, Typed};
use crate::change::Change;
use crate::order::Sorting;
use crate::scenario::Scenario;
use crate::scenario::builtin::{self, Builtin};
use crate::text;
use crate::view::{Fit, Pane, Row, Table, Tone, kinds, panes, row};
use crate::workbench::Prepared;

/// Larger files are not read until they are opened.
const LARGEST_PREVIEW: u64 = 1 << 20;

enum Origin {
    Builtin(&'static Builtin),
    File(PathBuf),
}

struct Entry {
    chapter: &'static str,
    name: String,
    title: String,
    origin: Origin,
}

pub struct Picker {
    entries: Vec<Entry>,
    filter: String,
    prompt: Option<Prompt>,
    /// An index into the entries that pass the filter.
    selected: usize,
    /// The selected scenario, or what there is to say instead.
    preview: Result<Scenario, String>,
    flags: Vec<Change>,
}

impl Picker {
    pub fn new(flags: Vec<Change>) -> Self {
        let course = builtin::ALL.iter().map(|builtin| Entry {
            chapter: builtin.chapter,
            name: builtin.name.to_owned(),
            title: builtin.title(),
            origin: Origin::Builtin(builtin),
        });
        let entries = course.chain(local_files()).collect();
        let mut picker =
            Self { entries, filter: String::new(), prompt: None, selected: 0, preview: Err(String::new()), flags };
        picker.select(0);
        picker
    }

    fn listed(&self) -> Vec<&Entry> {
        let filter = self.filter.to_lowercase();
        let passes = |entry: &&Entry| {
            [entry.chapter, &entry.name, &entry.title].iter().any(|text| text.to_lowercase().contains(&filter))
        };
        self.entries.iter().filter(passes).collect()
    }

    fn load(&self, is_preview: bool) -> Result<Scenario, String> {
        let listed = self.listed();
        let entry = listed.get(self.selected).ok_or("No scenario matches. Esc clears the filter.")?;
        let loaded = match &entry.origin {
            Origin::Builtin(builtin) => Scenario::of_lesson(builtin, &self.flags),
            Origin::File(path) if is_preview && path.metadata().is_ok_and(|file| file.len() > LARGEST_PREVIEW) => {
                return Err("This file is large. Enter opens it.".into());
            }
            Origin::File(path) => Scenario::load(path, &self.flags),
        };
        loaded.map_err(|error| error.to_string())
    }

    fn select(&mut self, index: usize) {
        self.selected = index.min(self.listed().len().saturating_sub(1));
        self.preview = self.load(true);
    }

    pub fn go_to(&mut self, lesson: &Builtin) {
        self.filter.clear();
        self.select(self.entries.iter().position(|entry| entry.name == lesson.name).unwrap_or(0));
    }

    fn open(&mut self) -> Option<Request> {
        let opened = self.load(false).and_then(|scenario| Prepared::new(scenario).map_err(|error| error.to_string()));
        opened.map(|prepared| Request::Open(Box::new(prepared))).map_err(|error| self.preview = Err(error)).ok()
    }

    pub fn handle(&mut self, input: Input, canvas: Canvas) -> Option<Request> {
        let by = |rows: isize| self.selected.saturating_add_signed(rows);
        match (input, &mut self.prompt) {
            (Input::Key(Key::Up), _) | (Input::Key(Key::Char('k')), None) => self.select(by(-1)),
            (Input::Key(Key::Down), _) | (Input::Key(Key::Char('j')), None) => self.select(by(1)),
            (Input::Key(Key::PageUp), _) => self.select(by(-10)),
            (Input::Key(Key::PageDown), _) => self.select(by(10)),
            (Input::Wheel(_, lines), _) => self.select(by(lines.signum())),
            (Input::Click(at), _) => return self.click(at, canvas),
            (_, Some(prompt)) => {
                match prompt.handle(input, &[], |_| Vec::new()) {
                    Typed::More => self.filter = prompt.line.clone(),
                    Typed::Cancelled => (self.filter, self.prompt) = (String::new(), None),
                    Typed::Entered(_) => {
                        self.prompt = None;
                        return self.open();
                    }
                }
                self.select(0);
            }
            (Input::Key(Key::Home | Key::Char('g')), _) => self.select(0),
            (Input::Key(Key::End | Key::Char('G')), _) => self.select(usize::MAX),
            (Input::Key(Key::Enter | Key::Right | Key::Char('l')), _) => return self.open(),
            (Input::Key(Key::Char('/')), _) => self.prompt = Some(Prompt::new('/', self.filter.clone())),
            (Input::Key(Key::Esc), _) => {
                self.filter.clear();
                self.select(0);
            }
            (Input::Key(Key::Char('q')), _) => return Some(Request::Quit),
            _ => {}
        }
        None
    }

    /// A click selects a scenario, and a second click opens it.
    fn click(&mut self, at: ratatui::layout::Position, canvas: Canvas) -> Option<Request> {
        let (pane, entries, viewport) = self.list(canvas, &Progress::default());
        let list = areas(canvas)[1];
        let line = at.y.checked_sub(list.y + 1).filter(|_| list.contains(at))?;
        let row = draw::fitted(&pane, list, viewport, canvas.theme)?.row_at(line)?;
        let index = entries[row]?;
        if index == self.selected {
            return self.open();
        }
        self.select(index);
        None
    }

    /// The list, the entry on each of its rows, and its viewport.
    fn list(&self, canvas: Canvas, progress: &Progress) -> (Pane<'static>, Vec<Option<usize>>, Viewport) {
        let (mut rows, mut entries) = (Vec::new(), Vec::new());
        let listed = self.listed();
        for (index, entry) in listed.iter().enumerate() {
            if index == 0 || listed[index - 1].chapter != entry.chapter {
                rows.push(Row::new([entry.chapter]).toned(Tone::First));
                entries.push(None);
            }
            let label = match entry.origin {
                Origin::Builtin(lesson) => {
                    format!("{} {:<4} {}", if progress.has(lesson) { '✓' } else { ' ' }, lesson.number(), entry.name)
                }
                Origin::File(_) => format!("  {}", entry.name),
            };
            let row = row![label, if canvas.is_roomy() { entry.title.as_str() } else { "" }];
            rows.push(row.changed_if(index == self.selected));
            entries.push(Some(index));
        }
        let selected = entries.iter().position(|&entry| entry == Some(self.selected));
        let title =
            if self.filter.is_empty() { "Scenarios".into() } else { format!("Scenarios with \"{}\"", self.filter) };
        let viewport = Viewport { scroll: selected.map_or(Scroll::Follow, Scroll::Selected), ..Viewport::default() };
        (Pane::table(title, Table::of(&[("", Fit::Name), ("", Fit::Text)], rows)), entries, viewport)
    }

    pub fn draw(&self, painter: &mut Painter<'_>, canvas: Canvas, progress: &Progress) {
        let [header, list, about, market, footer] = areas(canvas);
        let done = builtin::ALL.iter().filter(|lesson| progress.has(lesson)).count();
        let count = format!("✓ {done} of {} finished", text::counted(builtin::ALL.len(), "lesson"));
        draw::header(painter, header, "matchstep", " · step through a matching market", &count);
        let (pane, _, viewport) = self.list(canvas, progress);
        draw::pane(painter, &pane, list, &Frame { has_focus: true, viewport, tabs: Vec::new() });
        match &self.preview {
            Ok(scenario) => {
                draw::pane(painter, &panes::about(scenario), about, &Frame::default());
                draw::pane(
                    painter,
                    &kinds::of_market(&scenario.market).pane(&Default::default()),
                    market,
                    &Frame::default(),
                );
            }
            Err(message) => {
                let pane = Pane::table("Preview", Table::prose(message.lines().map(|line| row![line]).collect()));
                draw::pane(painter, &pane, about.union(market), &Frame::default());
            }
        }
        match &self.prompt {
            Some(prompt) => prompt.draw(painter, footer, "Enter opens, Esc clears"),
            None => {
                let hints = [("↑/↓", "choose", 3), ("Enter", "open", 3), ("/", "filter", 1), ("q", "quit", 2)];
                draw::footer(
                    painter,
                    footer,
                    hints.map(|(keys, word, priority)| (keys.to_owned(), word, priority)).to_vec(),
                );
            }
        }
    }
}

/// The header, the list, the two parts of the preview, and the footer.
fn areas(canvas: Canvas) -> [Rect; 5] {
    use Constraint::{Fill, Length};
    let [header, body, footer] = Layout::vertical([Length(1), Fill(1), Length(1)]).areas(canvas.area);
    let [list, preview] = Layout::horizontal([Fill(if canvas.is_roomy() { 9 } else { 5 }), Fill(7)]).areas(body);
    let [about, market] = Layout::vertical([Fill(if canvas.is_roomy() { 1 } else { 2 }), Fill(1)]).areas(preview);
    [header, list, about, market, footer]
}

fn local_files() -> Vec<Entry> {
    let files = std::fs::read_dir(".").into_iter().flatten().flatten().map(|file| PathBuf::from(file.file_name()));
    let is_scenario =
        |path: &Path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron")) && path.is_file();
    let mut paths: Vec<PathBuf> = files.filter(|path| is_scenario(path)).collect();
    paths.order();
    let entry = |path: PathBuf| Entry {
        chapter: "This folder",
        name: text::printable(&path.to_string_lossy()).into_owned(),
        title: String::new(),
        origin: Origin::File(path),
    };
    paths.into_iter().map(entry).collect()
}
