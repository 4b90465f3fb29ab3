//! Sorts the lines of a page into headings and lists, and the lists into sides.

use rustc_hash::FxHashSet;

use crate::scenario::limits::{self, MOST_AGENTS};

/// A fault, with the part of the text that has it.
pub struct Misprint<'a> {
    pub at: &'a str,
    pub cause: String,
    pub hint: Option<&'static str>,
}

impl<'a> Misprint<'a> {
    pub fn new(at: &'a str, cause: impl Into<String>) -> Self {
        Self { at, cause: cause.into(), hint: None }
    }

    pub fn hinted(self, hint: &'static str) -> Self {
        Self { hint: Some(hint), ..self }
    }
}

/// `name (seats): list`.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub name: &'a str,
    pub seats: Option<f64>,
    pub list: &'a str,
}

pub struct Block<'a> {
    pub heading: Option<&'a str>,
    pub entries: Vec<Entry<'a>>,
}

#[derive(Clone, Copy)]
enum Line<'a> {
    Blank,
    /// After a `#`: a comment, or a heading where there are no others.
    Remark(&'a str),
    Heading(&'a str),
    Entry(Entry<'a>),
}

const FORM: &str = "a list is written Adam: Wendy, Xena under a heading such as Men, and # begins a comment";

pub const SEATS: &str = "seats go after each name and before its colon, as in south (2): ana, ben";

fn line(text: &str) -> Option<Line<'_>> {
    let text = ["//", " # "].iter().fold(text, |text, sign| text.split_once(sign).map_or(text, |parts| parts.0));
    let is_rule = |c: char| c.is_whitespace() || "-=_*`".contains(c);
    let text = text.trim();
    let text = ["- ", "* ", "• "].iter().find_map(|bullet| text.strip_prefix(bullet)).unwrap_or(text);
    Some(match text.split_once([':', '：']) {
        _ if text.is_empty() => Line::Blank,
        _ if text.chars().all(is_rule) => return None,
        _ if text.starts_with('#') => Line::Remark(text.trim_start_matches('#').trim()),
        Some((name, list)) => Line::Entry(entry(plain(name), list.trim())),
        None => Line::Heading(text.trim_matches(is_rule)),
    })
}

/// Without a line's number, as in `1. Adam`, or Markdown's bold.
fn plain(label: &str) -> &str {
    let unnumbered = label.trim_start_matches(|c: char| c.is_ascii_digit());
    let name = [". ", ") "].iter().find_map(|sign| unnumbered.strip_prefix(sign)).unwrap_or(label).trim();
    name.strip_prefix("**").and_then(|name| name.strip_suffix("**")).unwrap_or(name)
}

fn entry<'a>(label: &'a str, list: &'a str) -> Entry<'a> {
    const WORDS: [&str; 10] = ["", "seat", "seats", "place", "places", "quota", "capacity", "cap", "q", "c"];
    let seated =
        label.strip_suffix([')', ']']).and_then(|label| label.rsplit_once(['(', '['])).and_then(|(name, inside)| {
            let number = inside.trim_matches(|c: char| c.is_alphabetic() || " =".contains(c));
            let word = inside.replacen(number, "", 1).trim_matches([' ', '=']).to_lowercase();
            Some((name.trim_end(), number.parse().ok().filter(|_| WORDS.contains(&word.as_str()))?))
        });
    Entry { name: seated.map_or(label, |seated| seated.0), seats: seated.map(|seated| seated.1), list }
}

/// Whether most of the first lines that say anything are lists. A time of day is not one.
pub fn are_lists(text: &str) -> bool {
    let (mut lists, mut others) = (0, 0);
    for line in text.lines().filter_map(line).take(200) {
        match line {
            Line::Entry(entry) if !entry.name.contains([',', ';', '\t', '"']) && !is_time(entry) => lists += 1,
            Line::Entry(_) | Line::Heading(_) => others += 1,
            Line::Blank | Line::Remark(_) => {}
        }
    }
    lists >= 2 && lists + 1 >= others
}

fn is_time(Entry { name, list, .. }: Entry<'_>) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    name.ends_with(digit) && list.starts_with(digit) && name.contains(['/', '-'])
}

/// Any title, and the one or two sides.
pub fn blocks(text: &str) -> Result<(Option<&str>, Vec<Block<'_>>), Misprint<'_>> {
    let mut lines: Vec<Line<'_>> = text.lines().filter_map(line).take(2 * MOST_AGENTS + 1).collect();
    if lines.len() > 2 * MOST_AGENTS {
        return Err(Misprint::new(text, limits::too_many_agents()));
    }
    find_headings(&mut lines);
    let has_headings = lines.iter().any(|line| matches!(line, Line::Heading(_)));
    let (mut blocks, mut is_after_blank): (Vec<Block<'_>>, _) = (Vec::new(), false);
    for &line in &lines {
        match (line, blocks.last_mut()) {
            (Line::Heading(heading), _) => blocks.push(Block { heading: Some(heading), entries: Vec::new() }),
            (Line::Entry(entry), Some(block)) if has_headings || !is_after_blank => block.entries.push(entry),
            (Line::Entry(entry), _) => blocks.push(Block { heading: None, entries: vec![entry] }),
            (Line::Blank | Line::Remark(_), _) => {}
        }
        is_after_blank = matches!(line, Line::Blank) || is_after_blank && matches!(line, Line::Remark(_));
    }
    let title = (blocks.len() > 1 && blocks[0].entries.is_empty()).then(|| blocks.remove(0).heading).flatten();
    check(&blocks, has_headings)?;
    if !has_headings {
        head_with_remarks(&lines, &mut blocks);
    }
    unwrap_lists(&mut blocks)?;
    Ok((title, blocks))
}

/// `Men:` is a heading, where `Dan:` is a man who lists nobody. Somebody else may list Dan.
fn find_headings(lines: &mut [Line<'_>]) {
    let entries = || {
        lines
            .iter()
            .enumerate()
            .filter_map(|(at, line)| if let Line::Entry(entry) = line { Some((at, *entry)) } else { None })
    };
    let is_bare = |entry: &Entry<'_>| entry.list.is_empty() && entry.seats.is_none();
    if lines.iter().filter(|line| matches!(line, Line::Heading(_))).count() > 1
        || !entries().next().is_some_and(|first| is_bare(&first.1))
    {
        return;
    }
    let mentioned: FxHashSet<&str> =
        entries().flat_map(|(_, entry)| entry.list.split(|c: char| !c.is_alphanumeric())).collect();
    let mut headings: Vec<(usize, Entry<'_>)> =
        entries().filter(|(_, entry)| is_bare(entry) && !mentioned.contains(entry.name)).collect();
    if headings.len() > 2 {
        let first = headings[0].0;
        headings.retain(|&(at, _)| at == first || matches!(lines[at - 1], Line::Blank));
    }
    headings.into_iter().for_each(|(at, entry)| lines[at] = Line::Heading(entry.name));
}

/// Markdown's `# Men` and `# Women`, when each stands over a paragraph of lists.
fn head_with_remarks<'a>(lines: &[Line<'a>], blocks: &mut [Block<'a>]) {
    let spoken: Vec<&Line<'a>> = lines.iter().filter(|line| !matches!(line, Line::Blank)).collect();
    for both in spoken.windows(2) {
        if let [Line::Remark(remark), Line::Entry(entry)] = both
            && let Some(block) = blocks.iter_mut().find(|block| std::ptr::eq(block.entries[0].name, entry.name))
        {
            block.heading = Some(remark);
        }
    }
}

fn check<'a>(blocks: &[Block<'a>], has_headings: bool) -> Result<(), Misprint<'a>> {
    let start = |block: &Block<'a>| block.heading.unwrap_or_else(|| block.entries[0].name);
    let no_colon =
        |block| Misprint::new(start(block), "this line is neither a list nor one of the two headings").hinted(FORM);
    if let Some(block) = blocks
        .iter()
        .find(|block| block.entries.is_empty() || block.heading.is_some_and(|line| line.contains([',', '>', '≻'])))
    {
        return Err(no_colon(block));
    }
    match blocks {
        [first, _, ..] if has_headings && first.heading.is_none() => {
            Err(Misprint::new(start(first), "this list stands above the first heading").hinted(FORM))
        }
        [_, second, third, ..] if has_headings => {
            // What begins with somebody's name is a list without its colon, or the rest of one.
            let word = start(second).split_whitespace().next();
            let mut words = blocks
                .iter()
                .flat_map(|block| &block.entries)
                .flat_map(|entry| entry.list.split(|c: char| !c.is_alphanumeric()));
            Err(no_colon(if words.any(|listed| Some(listed) == word) { second } else { third }))
        }
        [_, _, third, ..] => {
            Err(Misprint::new(start(third), "a third paragraph of lists begins here, but a market has two sides")
                .hinted(FORM))
        }
        _ => Ok(()),
    }
}

/// Brackets mark a tie, unless every list of the file is in them, as a program prints lists.
fn unwrap_lists<'a>(blocks: &mut [Block<'a>]) -> Result<(), Misprint<'a>> {
    fn inside(list: &str) -> Option<&str> {
        let list = list.trim_end_matches([',', ';', '.']);
        [('[', ']'), ('(', ')'), ('{', '}')].iter().find_map(|&(open, close)| {
            list.strip_prefix(open)?.strip_suffix(close).filter(|inside| is_balanced(inside))
        })
    }
    if blocks.iter().flat_map(|block| &block.entries).all(|entry| entry.list.is_empty() || inside(entry.list).is_some())
    {
        blocks
            .iter_mut()
            .flat_map(|block| &mut block.entries)
            .for_each(|entry| entry.list = inside(entry.list).unwrap_or(entry.list).trim());
    }
    let mut lists = blocks.iter().flat_map(|block| &block.entries).map(|entry| entry.list);
    match lists.find(|list| list.starts_with('[') && inside(list).is_some_and(|names| names.contains([',', ' ']))) {
        Some(list) => Err(Misprint::new(list, "these brackets could hold a tie or just the list")
            .hinted("leave them out, and write a tie as a = b")),
        None => Ok(()),
    }
}

fn is_balanced(text: &str) -> bool {
    let deeper = |depth: usize, c| {
        if "([{".contains(c) { Some(depth + 1) } else { depth.checked_sub(usize::from(")]}".contains(c))) }
    };
    text.chars().try_fold(0, deeper) == Some(0)
}
