//! The numbered text of matching benchmarks: counts, then `id choice (tie tie) choice` lines.
//!
//! A line may lack its id, and a hospital's may give one or two quotas. The right reading is the
//! one in which the agents list each other.

use super::counts::{Line, Parts, body};
use crate::market::Name;
use crate::order::Sorting;
use crate::scenario::import::notes::Notes;
use crate::scenario::import::request::{Flag, Layout, Whose};
use crate::scenario::import::sheet::{Entry, Lists, Sheet, Spellings};
use crate::scenario::import::stop::Stop;
use crate::scenario::import::{cells, size};

/// The layouts, by how many quotas stand between a hospital's id and its list.
const LAYOUTS: [Layout; 3] = [Layout::Numbered, Layout::NumberedQuotas, Layout::NumberedBounds];

/// Every word of one side's lines, with ids and quotas still among them.
struct Side<'a> {
    lines: &'a [Line<'a>],
    spellings: Spellings,
    words: Lists,
}

#[derive(Clone, Copy, PartialEq)]
struct Reading {
    /// If the lines have no ids, the number of the first agent.
    counted_from: Option<usize>,
    quotas: usize,
}

/// What speaks against a reading. Fewer is better, in this order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    /// Repeated ids and entries, and entries that name nobody.
    impossible: usize,
    unreturned: usize,
}

pub struct Asked {
    pub part: usize,
    pub layout: Layout,
    pub no_ids: bool,
}

pub fn read(text: &str, label: &str, asked: &Asked, notes: &mut Notes) -> Result<Vec<Sheet>, Stop> {
    let lines = body(text);
    size::check_rows(lines.len(), "line")?;
    let Parts { sides, notes: after } = Parts::of(&lines)
        .ok_or("the counts at the top do not match the number of lines that follow; each agent needs one line")?;
    if sides.len() > 2 {
        return Err("the counts give three kinds of agent, so it is imported alone and with no flags, and nothing may follow its last line".into());
    }
    let sides: Vec<Side<'_>> = sides.into_iter().map(Side::of).collect::<Result<_, _>>()?;
    let reading = choose(&sides, asked)?;
    notes.add(label, match reading.quotas {
        _ if sides.len() == 1 => "read as numbered roommates",
        0 => "read as numbered doctors and hospitals, without capacities",
        1 => "read as numbered doctors and hospitals, with capacities",
        _ => "read as numbered doctors and hospitals, with capacities and lower quotas; lower quotas are not enforced",
    });
    if let Some(first) = reading.counted_from {
        notes.add(label, format!("the lines have no ids, so the agents are numbered in turn from {first}"));
    }
    if let (Some(first), Some(last)) = (after.first(), after.last()) {
        notes.add(label, format!("skipped the notes on lines {} to {}, after the last agent", first.0, last.0));
    }
    let roles: &[Whose] = if sides.len() == 1 { &[Whose::Roommates] } else { &[Whose::Doctors, Whose::Hospitals] };
    let sheet = |(index, side): (usize, Side<'_>)| {
        Ok(Sheet { label: label.to_owned(), role: roles[index], ..side.sheet(reading, index == 1)? })
    };
    sides.into_iter().enumerate().map(sheet).collect()
}

fn choose(sides: &[Side<'_>], asked: &Asked) -> Result<Reading, Stop> {
    let last = &sides[sides.len() - 1];
    let have_colons = |count| last.lines.iter().all(|line| line.1.matches(':').count() == count);
    let quotas: &[usize] = match asked.layout {
        _ if sides.len() == 1 => &[0],
        Layout::Numbered => &[0],
        Layout::NumberedBounds => &[2],
        _ if have_colons(3) => &[2],
        Layout::NumberedQuotas => &[1],
        _ if have_colons(2) => &[1],
        _ => &[1, 0, 2],
    };
    let first = usize::from(!sides[0].spellings.names.iter().any(|word| word == "0"));
    let is_label = |line: &Line<'_>| line.1.contains(|c: char| c == ':' || c.is_alphabetic());
    let could_be_complete =
        last.lines.len() > 2 && are_complete(sides, Reading { counted_from: Some(first), quotas: 0 });
    let ids: &[Option<usize>] = match () {
        () if asked.no_ids => &[Some(first)],
        // Whoever writes ids mostly writes them in order.
        () if sides.iter().all(Side::has_ids_in_order) && !could_be_complete => &[None],
        () if sides.iter().any(|side| side.lines.iter().any(is_label)) => &[None],
        () => &[None, Some(first)],
    };
    let readings =
        ids.iter().flat_map(|&counted_from| quotas.iter().map(move |&quotas| Reading { counted_from, quotas }));
    let readings: Vec<Reading> = readings.collect();
    let mut judged: Vec<(Misfit, Reading)> = Vec::new();
    for &reading in &readings {
        // Once every entry is returned, a longer or shorter head could only leave some over.
        let is_flawless = |(misfit, other): &(Misfit, Reading)| {
            *misfit == Misfit::default() && other.counted_from == reading.counted_from
        };
        if !judged.iter().any(is_flawless) {
            judged.extend(misfit(sides, reading).map(|misfit| (misfit, reading)));
        }
    }
    judged.order_by_key(|entry| entry.0);
    let Some(&(least, best)) = judged.first() else { return Ok(readings[0]) };
    let is_close = |&(misfit, reading): &(Misfit, Reading)| {
        // A longer head always leaves fewer entries to be wrong, so it has to explain more than that.
        let margin =
            if reading.quotas < best.quotas && least.unreturned > 0 { last.lines.len().div_ceil(2) } else { 1 };
        misfit.impossible == least.impossible && misfit.unreturned < least.unreturned + margin
    };
    let mut rivals: Vec<Reading> = judged.into_iter().filter(is_close).map(|entry| entry.1).collect();
    if rivals.iter().any(|reading| reading.counted_from.is_none()) {
        // Complete lists without their ids fit too well to be anything else.
        let lacks_ids = |reading: &Reading| reading.counted_from.is_some() && are_complete(sides, *reading);
        let is_placed = rivals.iter().any(lacks_ids) && asked.layout == Layout::Auto;
        rivals.retain(|reading| reading.counted_from.is_some() == is_placed);
    }
    let flags = |reading: &Reading| {
        [Flag::Layout(asked.part, LAYOUTS[reading.quotas])]
            .into_iter()
            .chain(reading.counted_from.map(|_| Flag::NoIds))
            .collect()
    };
    match rivals[..] {
        [only] => Ok(only),
        _ => Err(Stop::offer(
            "the numbers after a hospital's id could be its quotas or its first choices",
            rivals.iter().map(flags),
        )),
    }
}

/// Whether every doctor lists all of the other side, or every other roommate.
fn are_complete(sides: &[Side<'_>], reading: Reading) -> bool {
    let wanted = sides[sides.len() - 1].lines.len() - usize::from(sides.len() == 1);
    sides[0].words.iter().all(|words| words.len() == wanted + reading.head(false))
}

/// `None` if some line cannot be read this way.
fn misfit(sides: &[Side<'_>], reading: Reading) -> Option<Misfit> {
    let (first, last) = (&sides[0], &sides[sides.len() - 1]);
    let is_one_sided = sides.len() == 1;
    let (mut misfit, mut owners) = (Misfit::default(), Vec::new());
    for (index, side) in sides.iter().enumerate() {
        let mut names = Spellings::default();
        for line in 0..side.lines.len() {
            names.place(&side.head(line, reading, index == 1).ok()?.0);
        }
        // Lists are judged only where the ids could be right.
        misfit.impossible += (side.lines.len() - names.names.len()) * first.words.entries.len();
        owners.push(names);
    }
    if misfit.impossible > 0 {
        return Some(misfit);
    }
    let mut resolved = |side: &Side<'_>, is_hospital: bool, others: &Spellings| {
        let places: Vec<Option<u32>> = side.spellings.names.iter().map(|name| others.find(name)).collect();
        let (mut lists, mut listers) = (Lists::default(), vec![usize::MAX; others.names.len()]);
        for (owner, words) in side.words.iter().enumerate() {
            lists.push_kept(&words[reading.head(is_hospital)..], |word| {
                let is_new = |&other: &u32| std::mem::replace(&mut listers[other as usize], owner) != owner;
                let other =
                    places[word as usize].filter(|&other| !is_one_sided || other as usize != owner).filter(is_new);
                misfit.impossible += usize::from(other.is_none());
                other
            });
        }
        lists
    };
    let (doctors, hospitals) =
        (resolved(first, false, &owners[sides.len() - 1]), resolved(last, !is_one_sided, &owners[0]));
    let returned = hospitals.returned_by(&doctors).entries.len();
    Some(Misfit { unreturned: doctors.entries.len() + hospitals.entries.len() - 2 * returned, ..misfit })
}

/// Gives each word of a line, with whether it is tied to the one before.
#[inline]
pub fn words_of<'a>(line: &'a str, mut take: impl FnMut(&'a str, bool)) -> Result<(), &'static str> {
    let (mut start, mut is_in_tie, mut is_tied) = (0, false, false);
    for (at, sign) in line.bytes().chain([b' ']).enumerate() {
        if !matches!(sign, b' ' | b'\t' | b':' | b',' | b'(' | b'[' | b'{' | b')' | b']' | b'}') {
            continue;
        }
        if start < at {
            take(&line[start..at], is_tied);
            is_tied = is_in_tie;
        }
        start = at + 1;
        match (sign, is_in_tie) {
            (b'(' | b'[' | b'{', false) | (b')' | b']' | b'}', true) => (is_in_tie, is_tied) = (!is_in_tie, false),
            (b' ' | b'\t' | b':' | b',', _) => {}
            _ => return Err("a tie's brackets do not match"),
        }
    }
    if is_in_tie { Err("a tie's brackets do not match") } else { Ok(()) }
}

impl Reading {
    /// How many words stand before the list.
    fn head(self, is_hospital: bool) -> usize {
        usize::from(self.counted_from.is_none()) + if is_hospital { self.quotas } else { 0 }
    }
}

impl<'a> Side<'a> {
    fn of(lines: &'a [Line<'a>]) -> Result<Self, String> {
        let mut side = Self { lines, spellings: Spellings::default(), words: Lists::default() };
        for &(number, line) in lines {
            side.push(line).map_err(|cause| format!("line {number}: {cause}"))?;
        }
        Ok(side)
    }

    fn push(&mut self, line: &str) -> Result<(), &'static str> {
        if line.split_once(':').is_some_and(|(id, _)| id.contains(char::is_alphabetic) && id.trim().contains(' ')) {
            return Err("spaces part the names in this layout, so a name cannot have one");
        }
        words_of(line, |word, is_tied| self.words.entries.push(Entry { name: self.spellings.place(word), is_tied }))?;
        self.words.end_list();
        Ok(())
    }

    fn word(&self, entry: &Entry) -> &Name {
        &self.spellings.names[entry.name as usize]
    }

    fn has_ids_in_order(&self) -> bool {
        let ids = self.words.iter().map(|words| words.first().and_then(|id| self.word(id).parse::<u64>().ok()));
        self.lines.len() > 1 && ids.is_sorted_by(|a, b| a < b)
    }

    /// A line's agent, and its capacity.
    fn head(&self, line: usize, reading: Reading, is_hospital: bool) -> Result<(Name, Option<f64>), String> {
        let (words, mut at) = (self.words.of(line), 0);
        let fault = |cause: &str| format!("line {}: {cause}", self.lines[line].0);
        let mut next = |what: &str| {
            at += 1;
            let is_alone = words.get(at).is_none_or(|after| !after.is_tied);
            words
                .get(at - 1)
                .filter(|_| is_alone)
                .map(|word| self.word(word))
                .ok_or_else(|| fault(&format!("expected {what}")))
        };
        let name = match reading.counted_from {
            Some(first) => (first + line).to_string().into(),
            None => next("the agent's number")?.clone(),
        };
        if !is_hospital || reading.quotas == 0 {
            return Ok((name, None));
        }
        let mut quota = |what: &str| cells::number(next(what)?).ok_or_else(|| fault(&format!("expected {what}")));
        let lower = if reading.quotas == 2 { quota("a lower quota")? } else { f64::MIN };
        let upper = quota("a capacity")?;
        if lower > upper { Err(fault("the lower quota is above the capacity")) } else { Ok((name, Some(upper))) }
    }

    fn sheet(self, reading: Reading, is_hospital: bool) -> Result<Sheet, String> {
        let mut sheet = Sheet::default();
        let mut places = vec![None; self.spellings.names.len()];
        for (line, words) in self.words.iter().enumerate() {
            let (name, capacity) = self.head(line, reading, is_hospital)?;
            sheet.names.push(cells::tidy(&name).into());
            sheet.capacities.extend(capacity.map(Some));
            sheet.lists.push_kept(&words[reading.head(is_hospital)..], |word| {
                let spelling = &self.spellings.names[word as usize];
                Some(*places[word as usize].get_or_insert_with(|| sheet.mentions.place(&cells::tidy(spelling))))
            });
        }
        Ok(sheet)
    }
}
