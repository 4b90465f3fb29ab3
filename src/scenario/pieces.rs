//! Reads the long lists of a large file on every core.
//!
//! The lists are cut between their items, and each piece is read by `plain`, or failing that by ron.
//! ron then reads what is left. If anything is amiss this gives up, and ron's reading of the whole file says what.

use std::collections::BTreeMap;
use std::num::NonZero;
use std::sync::{Mutex, mpsc};

use super::document::Document;
use super::limits::MOST_AGENTS;
use super::locate::{end_of_value, skip_blanks};
use super::plain;
use super::read::{File, options};

const PIECE_BYTES: usize = 16 << 10;
/// Pieces are copies. A larger one is likely past some limit, which a reading of the whole meets at once.
const LARGEST_COPY: usize = 16 << 20;
/// Fewer pieces than this do not pay for a thread.
const PIECES_A_THREAD: usize = 4;

/// The fields that can be long, each with its brackets and the most items it may have.
const LISTS: [List; 7] = [
    List { field: "agents", brackets: ['[', ']'], limit: MOST_AGENTS },
    List { field: "doctors", brackets: ['[', ']'], limit: MOST_AGENTS },
    List { field: "hospitals", brackets: ['[', ']'], limit: MOST_AGENTS },
    List { field: "games", brackets: ['{', '}'], limit: usize::MAX },
    List { field: "surplus", brackets: ['[', ']'], limit: usize::MAX },
    List { field: "contracts", brackets: ['{', '}'], limit: usize::MAX },
    List { field: "teams", brackets: ['[', ']'], limit: usize::MAX },
];

#[derive(Clone, Copy)]
struct List {
    field: &'static str,
    brackets: [char; 2],
    /// How many more items it may have.
    limit: usize,
}

/// `None` if the file is small, unusual or faulty.
pub fn parse(text: &str) -> Option<Document> {
    let useful = NonZero::new(text.len() / (PIECE_BYTES * PIECES_A_THREAD))?;
    parse_with(text, PIECE_BYTES, std::thread::available_parallelism().map_or(1, |cores| cores.min(useful).get()))
}

fn parse_with(text: &str, piece_bytes: usize, threads: usize) -> Option<Document> {
    let (cutter, pile) = (Mutex::new(Cutter::new(text, piece_bytes)?), Mutex::new(Pile::default()));
    let work = || {
        loop {
            let Some((number, piece)) = cutter.lock().ok()?.next_piece() else { return Some(()) };
            match plain::read(&piece).map_or_else(|| options().from_str(&piece), Ok) {
                Ok(part) => pile.lock().ok()?.add(number, part),
                Err(_) => cutter.lock().ok()?.place = Place::Lost,
            }
        }
    };
    std::thread::scope(|scope| {
        // A thread that cannot start leaves its share to the others.
        let (starting, started) = mpsc::channel::<()>();
        for starting in std::iter::repeat_n(starting, threads - 1) {
            _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                drop(starting);
                work()
            });
        }
        // A new thread can queue behind this one for milliseconds. Waiting lets it start, and this
        // one then wakes on a free core.
        _ = started.recv();
        work()
    })?;
    let File(mut document) = options().from_str(&cutter.into_inner().ok()?.remainder()?).ok()?;
    append(&mut document, pile.into_inner().ok()?.lists);
    Some(document)
}

fn append(whole: &mut Document, part: Document) {
    fn join<T>(whole: &mut Vec<T>, part: Vec<T>) {
        if whole.is_empty() { *whole = part } else { whole.extend(part) }
    }
    join(&mut whole.agents, part.agents);
    join(&mut whole.doctors, part.doctors);
    join(&mut whole.hospitals, part.hospitals);
    join(&mut whole.games.0, part.games.0);
    join(&mut whole.contracts.0, part.contracts.0);
    join(&mut whole.teams, part.teams);
    part.surplus.into_iter().for_each(|rows| join(whole.surplus.get_or_insert_default(), rows));
}

/// Joins the pieces in the file's order, whatever the order they come in.
#[derive(Default)]
struct Pile {
    lists: Document,
    joined: usize,
    early: BTreeMap<usize, Document>,
}

impl Pile {
    fn add(&mut self, number: usize, part: Document) {
        self.early.insert(number, part);
        while let Some(part) = self.early.remove(&self.joined) {
            append(&mut self.lists, part);
            self.joined += 1;
        }
    }
}

#[derive(Clone, Copy)]
enum Place {
    AmongFields,
    In(List),
    End,
    Lost,
}

struct Cutter<'a> {
    text: &'a str,
    piece_bytes: usize,
    at: usize,
    place: Place,
    pieces: usize,
    /// The text before `at`, less the pieces.
    kept: String,
}

impl<'a> Cutter<'a> {
    /// `None` unless the text begins with a plain `Kind(`: an attribute could change how it reads.
    fn new(text: &'a str, piece_bytes: usize) -> Option<Self> {
        let after_kind = text[skip_blanks(text, 0)..].trim_start_matches(char::is_alphabetic);
        let at = text.len() - after_kind.trim_start().strip_prefix('(')?.len();
        Some(Self { text, piece_bytes, at, place: Place::AmongFields, pieces: 0, kept: text[..at].to_owned() })
    }

    /// The next piece and its number, written as a document of that one field.
    fn next_piece(&mut self) -> Option<(usize, String)> {
        loop {
            match self.place {
                Place::AmongFields => self.place = self.pass_separator().unwrap_or(Place::Lost),
                Place::In(list) => {
                    self.place = Place::Lost;
                    let ([open, close], items) = (list.brackets, self.take_items(list)?);
                    self.pieces += 1;
                    return Some((self.pieces - 1, format!("({}: {open}{items}{close})", list.field)));
                }
                Place::End | Place::Lost => return None,
            }
        }
    }

    /// Goes past the next comma or colon, and into the list that follows, if one does.
    fn pass_separator(&mut self) -> Option<Place> {
        let (text, from) = (self.text, self.at);
        let end = end_of_value(text, from).filter(|end| end - from <= LARGEST_COPY)?;
        if !text[end..].starts_with([',', ':']) {
            return Some(Place::End);
        }
        let (word, next) = (text[skip_blanks(text, from)..end].trim_end(), skip_blanks(text, end + 1));
        let list = LISTS.into_iter().find(|list| list.field == word && text[next..].starts_with(list.brackets[0]));
        self.keep_until(next + usize::from(list.is_some()));
        Some(list.map_or(Place::AmongFields, Place::In))
    }

    /// Whole items, up to a comma or the end of the list.
    fn take_items(&mut self, mut list: List) -> Option<&'a str> {
        let (text, from) = (self.text, self.at);
        loop {
            self.at = end_of_value(text, self.at).filter(|end| end - from <= LARGEST_COPY)?;
            let separator = text.as_bytes()[self.at];
            if !matches!(separator, b',' | b':') {
                let items = &text[from..self.at];
                self.keep_until(self.at + 1);
                self.place = Place::AmongFields;
                return Some(items);
            }
            self.at += 1;
            list.limit = list.limit.checked_sub(1)?;
            if separator == b',' && self.at - from >= self.piece_bytes {
                self.place = Place::In(list);
                return Some(&text[from..self.at]);
            }
        }
    }

    fn keep_until(&mut self, end: usize) {
        self.kept.push_str(&self.text[self.at..end]);
        self.at = end;
    }

    /// The file with its lists emptied, if it was cut to its end.
    fn remainder(self) -> Option<String> {
        matches!(self.place, Place::End).then(|| self.kept + &self.text[self.at..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Dice;
    use crate::scenario::builtin;

    const AWKWARD: &str = r##"// doctors: [
        TwoSided (title: "doctors: [", /* games: { */ doctors /* , */ : [(name: "],")],
            // a comment before a field
            hospitals: /* [ */ [(name: r#"", ]"#), // ], "
                (name: "\", é", prefers: ["],"]) /* , /* ] */ */ , (name: "c", irp: b',', prefers: [["],"]]) // ,
            ],
            surplus: [[1, -2.5,], [ None, 007 ], [], ["1/3", 1e3, +4, 1_0], [0.25, -0]], games: {("],", "c") : Fixed(1, "1/3"), ("],", "\", é"): Menu({"}": (1, 2)})}, about: "}")
    "##;

    fn whole(text: &str) -> Option<Document> {
        options().from_str(text).ok().map(|File(document)| document)
    }

    fn texts() -> Vec<String> {
        builtin::ALL.iter().map(|builtin| builtin.source().text().to_owned()).chain([AWKWARD.to_owned()]).collect()
    }

    #[test]
    fn a_file_reads_the_same_in_pieces_of_any_size() {
        for text in texts() {
            let expected = whole(&text).unwrap();
            for (bytes, threads) in [(1, 1), (1, 4), (100, 3), (1 << 20, 2)] {
                assert_eq!(parse_with(&text, bytes, threads).as_ref(), Some(&expected), "{text}");
            }
        }
    }

    #[test]
    fn a_huge_value_is_not_copied() {
        for form in ["TwoSided(about: \"@\")", "TwoSided(doctors: [(name: \"@\")])"] {
            let text = form.replace('@', &"x".repeat(LARGEST_COPY));
            let mut cutter = Cutter::new(&text, PIECE_BYTES).unwrap();
            assert!(cutter.next_piece().is_none() && cutter.remainder().is_none());
        }
    }

    #[test]
    fn a_damaged_file_is_given_up_or_read_as_ron_reads_it() {
        const SIGNS: [&str; 16] =
            [",", ":", "(", ")", "[", "]", "{", "}", "\"", "//", "/*", "*/", "\n", "\\", "r#", "b','"];
        let (mut dice, mut outcomes) = (Dice::new(1), [0; 2]);
        for text in texts().into_iter().chain(vec![AWKWARD.to_owned(); 20]).cycle().take(20_000) {
            let (mut text, sign) = (text.clone(), SIGNS[dice.index(SIGNS.len())]);
            let places: Vec<usize> =
                text.match_indices(|c: char| c.is_ascii_punctuation()).map(|found| found.0).collect();
            let at = places[dice.index(places.len())];
            text.replace_range(at..at + dice.index(2), [sign, ""][dice.index(2)]);
            let read = parse_with(&text, 1 + dice.index(80), 1);
            outcomes[usize::from(read.is_some())] += 1;
            assert!(read.is_none() || read == whole(&text), "{text}");
        }
        assert!(outcomes.iter().all(|&count| count > 4000), "{outcomes:?}");
    }
}
