//! The first screen: the path of lessons with the library behind it, or a teacher's folder.

use std::path::{Path, PathBuf};

use ratatui::layout::{Constraint, Layout, Rect};

use super::Request;
use super::course::{self, Origin};
use super::draw::{self, Frame, Painter, Scroll, Viewport};
use super::input::{Input, Key};
use super::layout::Canvas;
use super::progress::Progress;
use super::prompt::{Prompt, Typed};
use crate::change::Change;
use crate::scenario::{Scenario, builtin};
use crate::text;
use crate::view::{Cell, Fit, Pane, Row, Table, Tone, kinds, panes, row};
use crate::workbench::Prepared;

/// Larger files are not read until they are opened.
const LARGEST_PREVIEW: u64 = 1 << 20;

struct Entry {
    chapter: &'static str,
    name: String,
    title: String,
    /// `None` for the row that opens the library.
    origin: Option<Origin>,
}

impl Entry {
    fn of_file(chapter: &'static str, path: PathBuf) -> Self {
        let title = text::printable(&path.file_name().unwrap_or_default().to_string_lossy()).into_owned();
        Self { chapter, name: String::new(), title, origin: Some(Origin::File(path)) }
    }

    fn is_in_the_library(&self) -> bool {
        matches!(self.origin, Some(Origin::Builtin(lesson)) if !lesson.is_on_the_path())
    }
}

pub struct Picker {
    entries: Vec<Entry>,
    /// The teacher's folder, if it lists one in place of the built-in course.
    folder: Option<PathBuf>,
    shows_library: bool,
    filter: String,
    prompt: Option<Prompt>,
    /// An index into the entries that are listed.
    selected: usize,
    /// The selected scenario, or what there is to say instead.
    preview: Result<Scenario, String>,
    flags: Vec<Change>,
}

impl Picker {
    pub fn new(flags: Vec<Change>) -> Self {
        let mut entries = Vec::from_iter(builtin::ALL.iter().map(|lesson| Entry {
            chapter: lesson.chapter,
            name: lesson.name.to_owned(),
            title: lesson.title(),
            origin: Some(Origin::Builtin(lesson)),
        }));
        let title = format!("{} more lessons…", entries.iter().filter(|entry| entry.is_in_the_library()).count());
        entries.push(Entry { chapter: "The library", name: String::new(), title, origin: None });
        let local = course::files_in(Path::new("."), &["ron"]).unwrap_or_default();
        entries.extend(local.into_iter().map(|path| Entry::of_file("This folder", path)));
        Self::listing(entries, None, flags)
    }

    pub fn of_folder(folder: &Path, flags: Vec<Change>) -> Result<Self, String> {
        let entries = course::lessons_in(folder)?.into_iter().map(|path| Entry::of_file("", path));
        Ok(Self::listing(entries.collect(), Some(folder.into()), flags))
    }

    fn listing(entries: Vec<Entry>, folder: Option<PathBuf>, flags: Vec<Change>) -> Self {
        let (filter, preview) = (String::new(), Err(String::new()));
        let mut picker =
            Self { entries, folder, shows_library: false, filter, prompt: None, selected: 0, preview, flags };
        picker.select(0);
        picker
    }

    /// A filter searches the path and the library alike.
    fn listed(&self) -> Vec<&Entry> {
        let filter = self.filter.to_lowercase();
        let passes = |entry: &&Entry| {
            if filter.is_empty() {
                return entry.is_in_the_library() == self.shows_library;
            }
            let texts = [entry.chapter, &entry.name, &entry.title];
            entry.origin.is_some() && texts.iter().any(|text| text.to_lowercase().contains(&filter))
        };
        self.entries.iter().filter(passes).collect()
    }

    fn preview(&self) -> Result<Scenario, String> {
        match &self.listed().get(self.selected).ok_or("No scenario matches. Esc clears the filter.")?.origin {
            Some(Origin::File(path)) if path.metadata().is_ok_and(|file| file.len() > LARGEST_PREVIEW) => {
                Err("This file is large. Enter opens it.".into())
            }
            Some(origin) => origin.load(&self.flags).map_err(|error| error.to_string()),
            None => {
                let chapters = builtin::ALL.chunk_by(|a, b| a.chapter == b.chapter).skip(1);
                let line = |lessons: &[builtin::Builtin]| format!("\n{} ({})", lessons[0].chapter, lessons.len());
                Err(format!("Enter opens the library, and Esc comes back.\n{}", String::from_iter(chapters.map(line))))
            }
        }
    }

    fn select(&mut self, index: usize) {
        self.selected = index.min(self.listed().len().saturating_sub(1));
        self.preview = self.preview();
    }

    pub fn go_to(&mut self, origin: &Origin) {
        let is_it = |entry: &&Entry| entry.origin.as_ref() == Some(origin);
        self.filter.clear();
        self.shows_library = self.entries.iter().find(is_it).is_some_and(Entry::is_in_the_library);
        self.select(self.listed().iter().position(is_it).unwrap_or(0));
    }

    /// The file after this one in a teacher's course.
    pub fn file_after(&self, origin: &Origin) -> Option<Origin> {
        let mut origins = self.entries.iter().filter(|_| self.folder.is_some()).flat_map(|entry| &entry.origin);
        origins.find(|&own| own == origin).and_then(|_| origins.next()).cloned()
    }

    fn open(&mut self) -> Option<Request> {
        let Some(origin) = self.listed().get(self.selected)?.origin.clone() else {
            self.shows_library = true;
            self.select(0);
            return None;
        };
        let opened = origin.load(&self.flags).and_then(Prepared::new);
        opened
            .map(|prepared| Request::Open(origin, Box::new(prepared)))
            .map_err(|error| self.preview = Err(error.to_string()))
            .ok()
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
                self.shows_library &= !std::mem::take(&mut self.filter).is_empty();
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
            if !entry.chapter.is_empty() && (index == 0 || listed[index - 1].chapter != entry.chapter) {
                rows.push(Row::new([entry.chapter]).toned(Tone::First));
                entries.push(None);
            }
            let number = match entry.origin {
                Some(Origin::Builtin(lesson)) => {
                    format!("{} {}", if progress.has(lesson) { '✓' } else { ' ' }, lesson.number())
                }
                _ => String::new(),
            };
            let name =
                Cell::Spans(vec![(if canvas.is_roomy() { entry.name.clone() } else { String::new() }, Tone::Faint)]);
            rows.push(row![number, entry.title.as_str(), name].changed_if(index == self.selected));
            entries.push(Some(index));
        }
        let selected = entries.iter().position(|&entry| entry == Some(self.selected));
        let title = match &self.folder {
            _ if !self.filter.is_empty() => format!("Scenarios with \"{}\"", self.filter),
            Some(folder) => folder.display().to_string(),
            None => if self.shows_library { "The library" } else { "Lessons" }.into(),
        };
        let viewport = Viewport { scroll: selected.map_or(Scroll::Follow, Scroll::Selected), ..Viewport::default() };
        let table = Table::of(&[("", Fit::Name), ("", Fit::Text), ("", Fit::Name)], rows);
        (Pane { may_spread: true, ..Pane::table(title, table) }, entries, viewport)
    }

    pub fn draw(&self, painter: &mut Painter<'_>, canvas: Canvas, progress: &Progress) {
        let [header, list, preview, footer] = areas(canvas);
        let shelf = || builtin::ALL.iter().filter(|lesson| lesson.is_on_the_path() != self.shows_library);
        let count = match self.folder {
            Some(_) => text::counted(self.entries.len(), "lesson"),
            None => format!(
                "✓ {} of {} finished",
                shelf().filter(|lesson| progress.has(lesson)).count(),
                text::counted(shelf().count(), "lesson")
            ),
        };
        draw::header(painter, header, "matchstep", " · step through a matching market", &count);
        let (pane, _, viewport) = self.list(canvas, progress);
        draw::pane(painter, &pane, list, &Frame { has_focus: true, viewport, tabs: Vec::new() });
        match &self.preview {
            Ok(scenario) => {
                let (about, most) = (panes::about(scenario), Rect { height: preview.height * 2 / 3, ..preview });
                let heights = [Constraint::Length(draw::want(&about, most, canvas.theme).least), Constraint::Fill(1)];
                let [top, market] = Layout::vertical(heights).areas(preview);
                draw::pane(painter, &about, top, &Frame::default());
                draw::pane(
                    painter,
                    &kinds::of_market(&scenario.market).pane(&Default::default()),
                    market,
                    &Frame::default(),
                );
            }
            Err(message) => {
                let pane = Pane::table("Preview", Table::prose(message.lines().map(|line| row![line]).collect()));
                draw::pane(painter, &pane, preview, &Frame::default());
            }
        }
        match &self.prompt {
            Some(prompt) => prompt.draw(painter, footer, "Enter opens, Esc clears"),
            None => {
                let hints = [("↑/↓", "choose", 3), ("Enter", "open", 3), ("/", "filter", 1), ("q", "quit", 2)];
                let hints = self.shows_library.then_some(("Esc", "back", 3)).into_iter().chain(hints);
                draw::footer(
                    painter,
                    footer,
                    hints.map(|(keys, word, priority)| (keys.to_owned(), word, priority)).collect(),
                );
            }
        }
    }
}

/// The header, the list, the preview, and the footer.
fn areas(canvas: Canvas) -> [Rect; 4] {
    use Constraint::{Fill, Length};
    let [header, body, footer] = Layout::vertical([Length(1), Fill(1), Length(1)]).areas(canvas.area);
    let [list, preview] = Layout::horizontal([Fill(8), Fill(7)]).areas(body);
    [header, list, preview, footer]
}
