//! What one table, or one part of a file, says about one side.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cells;
use super::request::{Flag, Whose};
use crate::market::Name;

/// One name on a list, as an index.
#[derive(Clone, Copy, PartialEq)]
pub struct Entry {
    pub name: u32,
    /// Whether it is as good as the entry before it.
    pub is_tied: bool,
}

/// Lists end to end, each best first.
#[derive(Clone, Default, PartialEq)]
pub struct Lists {
    pub entries: Vec<Entry>,
    ends: Vec<usize>,
}

impl Lists {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    fn span(&self, owner: usize) -> Range<usize> {
        owner.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[owner]
    }

    pub fn of(&self, owner: usize) -> &[Entry] {
        &self.entries[self.span(owner)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Entry]> + Clone {
        (0..self.len()).map(|owner| self.of(owner))
    }

    pub fn end_list(&mut self) {
        self.ends.push(self.entries.len());
    }

    /// Adds a list of what `rename` keeps of `list`, with its ties intact.
    pub fn push_kept(&mut self, list: &[Entry], mut rename: impl FnMut(u32) -> Option<u32>) {
        let mut is_tied = false;
        for entry in list {
            is_tied &= entry.is_tied;
            if let Some(name) = rename(entry.name) {
                self.entries.push(Entry { name, is_tied });
                is_tied = true;
            }
        }
        self.end_list();
    }

    /// Adds a list in order of value, highest first.
    pub fn push_valued(&mut self, mut valued: Vec<(u32, f64)>) {
        valued.sort_by(|a, b| b.1.total_cmp(&a.1));
        let is_tied = |at: usize| at > 0 && valued[at - 1].1 == valued[at].1;
        self.entries.extend(valued.iter().enumerate().map(|(at, &(name, _))| Entry { name, is_tied: is_tied(at) }));
        self.end_list();
    }

    /// For each of `count` names, one tie of the owners who list it.
    pub fn inverted(&self, count: usize) -> Self {
        let mut next = vec![0; count + 1];
        self.entries.iter().for_each(|entry| next[entry.name as usize + 1] += 1);
        (0..count).for_each(|name| next[name + 1] += next[name]);
        let ends = next[1..].to_vec();
        let mut entries = vec![Entry { name: 0, is_tied: true }; self.entries.len()];
        next.iter()
            .zip(&ends)
            .filter(|(start, end)| start < end)
            .for_each(|(&start, _)| entries[start].is_tied = false);
        for (owner, list) in (0..).zip(self.iter()) {
            for entry in list {
                entries[next[entry.name as usize]].name = owner;
                next[entry.name as usize] += 1;
            }
        }
        Self { entries, ends }
    }

    /// These lists without the entries that `others` do not return.
    pub fn returned_by(&self, others: &Self) -> Self {
        let (mut kept, mut listers) = (Self::default(), vec![usize::MAX; others.len()]);
        for (owner, (list, listed_by)) in self.iter().zip(others.inverted(self.len()).iter()).enumerate() {
            listed_by.iter().for_each(|other| listers[other.name as usize] = owner);
            kept.push_kept(list, |other| (listers[other as usize] == owner).then_some(other));
        }
        kept
    }
}

/// Each spelling once, in the order met.
#[derive(Clone, Default)]
pub struct Spellings {
    pub names: Vec<Name>,
    by_text: FxHashMap<Name, u32>,
    /// One more than the place. Benchmarks name agents by numbers, which need no hashing.
    by_number: Vec<u32>,
}

impl Spellings {
    pub fn find(&self, name: &str) -> Option<u32> {
        match small_number(name) {
            Some(number) => self.by_number.get(number).and_then(|place| place.checked_sub(1)),
            None => self.by_text.get(name).copied(),
        }
    }

    pub fn place(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.add(name))
    }

    fn add(&mut self, name: &str) -> u32 {
        let place = self.names.len() as u32;
        match small_number(name) {
            Some(number) => {
                self.by_number.resize(self.by_number.len().max(number + 1), 0);
                self.by_number[number] = place + 1;
            }
            None => _ = self.by_text.insert(name.into(), place),
        }
        self.names.push(name.into());
        place
    }
}

/// Up to five digits, spelled in the one plain way.
fn small_number(name: &str) -> Option<usize> {
    let digit = |number: usize, byte: u8| byte.is_ascii_digit().then(|| 10 * number + usize::from(byte - b'0'));
    ((1..=5).contains(&name.len()) && !name.starts_with('0')).then(|| name.bytes().try_fold(0, digit))?
}

/// A value for each row and option, row by row. Higher is better, and NaN is unacceptable.
#[derive(Clone)]
pub struct Matrix {
    pub corner: String,
    pub values: Vec<f64>,
}

/// A column of whole numbers that nothing else explains. It may hold capacities.
#[derive(Clone)]
pub struct SpareColumn {
    pub heading: String,
    /// How a message names it, and how a flag does.
    pub described: String,
    pub reference: String,
    pub values: Vec<Option<f64>>,
}

#[derive(Clone)]
pub struct LinkColumn {
    pub described: String,
    pub is_headed: bool,
    /// One for each name.
    pub values: Vec<Name>,
}

#[derive(Clone, PartialEq)]
pub struct JointList {
    /// By their places among the names.
    pub members: [usize; 2],
    pub options: Vec<[Option<Name>; 2]>,
}

/// How much the format vouches for what was read.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Backing {
    /// The format has marks of its own.
    #[default]
    Marks,
    Headings,
    /// A table without headings.
    Rows,
    /// Lines of words.
    Words,
}

#[derive(Clone, Default)]
pub struct Sheet {
    /// Where it came from, for messages.
    pub label: String,
    /// The place of its file or sheet, for flags.
    pub part: usize,
    /// Words that may tell whose it is: a file's name, a heading or a key.
    pub clues: String,
    pub role: Whose,
    pub backing: Backing,
    /// Set if the user gave the layout, which then stands however the market looks.
    pub is_vouched_for: bool,
    pub names: Vec<Name>,
    /// What the lists' entries index.
    pub mentions: Spellings,
    /// One for each name, or none at all.
    pub lists: Lists,
    pub is_scored: bool,
    /// Set if the mentions are its columns. It may hold the scores that the columns give the rows.
    pub matrix: Option<Matrix>,
    /// One for each name, or none at all.
    pub capacities: Vec<Option<f64>>,
    pub spare: Vec<SpareColumn>,
    /// The columns that may name each row's supervisor.
    pub links: Vec<LinkColumn>,
    /// Each member's own list has just the places that the joint list gives her.
    pub households: Vec<JointList>,
    /// The flag for the names as they are, and then for each other column that could hold them.
    pub namings: Vec<Flag>,
    /// The names in each of those other columns.
    pub aliases: Vec<Vec<Name>>,
    /// Set for a matrix if no flag has said which way it lies.
    pub may_turn: bool,
    pub is_transposed: bool,
}

impl Sheet {
    pub fn has_lists(&self) -> bool {
        self.lists.len() > 0
    }

    pub fn push_list(&mut self, ties: impl IntoIterator<Item = impl IntoIterator<Item = impl AsRef<str>>>) {
        for tie in ties {
            for (within, name) in tie.into_iter().enumerate() {
                let name = self.mentions.place(&cells::tidy(name.as_ref()));
                self.lists.entries.push(Entry { name, is_tied: within > 0 });
            }
        }
        self.lists.end_list();
    }

    /// Every name that its lists could hold.
    pub fn options(&self) -> impl Iterator<Item = &Name> {
        self.mentions.names.iter().filter(|name| !cells::is_nothing(name))
    }

    /// How often each mention is listed.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.mentions.names.len()];
        self.lists.entries.iter().for_each(|entry| counts[entry.name as usize] += 1);
        counts
    }

    /// Each mention that is listed more than once and always before the same other, with that other.
    /// A name such as `North Bay` gives this sign when it is cut at its space.
    pub fn glued(&self) -> Vec<[usize; 2]> {
        let counts = self.counts();
        let mut followers = vec![FxHashSet::default(); counts.len()];
        for list in self.lists.iter() {
            for (at, entry) in list.iter().enumerate() {
                followers[entry.name as usize].insert(list.get(at + 1).map(|next| next.name as usize));
            }
        }
        let steady = followers.iter().enumerate().filter(|&(word, next)| next.len() == 1 && counts[word] > 1);
        steady.filter_map(|(word, next)| Some([word, (*next.iter().next()?)?])).collect()
    }

    pub fn name_keys(&self) -> FxHashSet<String> {
        cells::keys(&self.names)
    }

    /// Makes the lists from the matrix.
    pub fn rank_rows(&mut self) {
        let Some(matrix) = &self.matrix else { return };
        self.lists = Lists::default();
        for row in matrix.values.chunks(self.mentions.names.len().max(1)) {
            self.lists.push_valued((0..).zip(row.iter().copied()).filter(|entry| !entry.1.is_nan()).collect());
        }
    }

    /// Makes the matrix's columns the owners of the lists.
    pub fn transpose(&mut self) {
        let Some(Matrix { values, .. }) = &mut self.matrix else { return };
        let options = std::mem::take(&mut self.mentions).names;
        let column = |index: usize| values.iter().copied().skip(index).step_by(options.len());
        *values = (0..options.len()).flat_map(column).collect();
        std::mem::replace(&mut self.names, options).iter().for_each(|name| _ = self.mentions.place(name));
        (self.capacities, self.spare, self.namings, self.aliases) = Default::default();
        self.rank_rows();
    }
}
