//! Finds the sides of benchmark text by the counts at its top.

use crate::scenario::limits::MOST_ROWS;

/// A line with its number.
pub type Line<'a> = (usize, &'a str);

/// The lines that are neither blank nor comments.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '%']) && !line.starts_with("//"))
}

/// The lines after any title, up to one past the limit.
pub fn body(text: &str) -> Vec<Line<'_>> {
    lines(text).skip_while(|(_, line)| !line.starts_with(|c: char| c.is_ascii_digit())).take(MOST_ROWS + 1).collect()
}

/// A comma belongs only in a tie. Anywhere else it is the mark of a table.
fn is_numbered(line: &str) -> bool {
    if line.bytes().fold(true, |is_plain, byte| is_plain & (byte.is_ascii_digit() | (byte == b' '))) {
        return true;
    }
    let mut is_in_tie = false;
    line.chars().all(|c| {
        is_in_tie = "([{".contains(c) || is_in_tie && !")]}".contains(c);
        c.is_ascii_digit() || c.is_whitespace() || "():[]{}".contains(c) || c == ',' && is_in_tie
    })
}

pub fn has_marks(text: &str) -> bool {
    // The first line may be a title.
    let is_all_numbers = lines(text).skip(1).all(|(_, line)| is_numbered(line));
    let first = lines(text).next().map_or("", |line| line.1);
    let is_table = first.contains(['\t', ',', ';']);
    if is_table && !is_all_numbers && !is_numbered(first) {
        return false;
    }
    let body = body(text);
    let begins_with_counts = !is_table && body.first().is_some_and(|line| line.1.split_whitespace().count() <= 3);
    let is_plain = |line: &Line<'_>| is_numbered(line.1) || !line.1.contains(['\t', ',', ';', '|']);
    is_all_numbers && begins_with_counts
        || Parts::of(&body).is_some_and(|parts| parts.sides.iter().copied().flatten().all(is_plain))
}

/// Three counts, and a line such as `1 2 1,1 2,2`: a couple with its pairs of places.
pub fn has_joint_choices(text: &str) -> bool {
    let is_count = |word: &str| word.parse::<i32>().is_ok();
    let is_joint = |word: &str| word.split_once(',').is_some_and(|(a, b)| is_count(a) && is_count(b));
    lines(text).take(3).all(|line| is_count(line.1))
        && lines(text).any(|line| line.1.contains(' ') && line.1.split(' ').any(is_joint))
}

pub struct Parts<'a> {
    /// The lines of each kind of agent. There are three kinds at most.
    pub sides: Vec<&'a [Line<'a>]>,
    /// What follows the last agent.
    pub notes: &'a [Line<'a>],
}

impl<'a> Parts<'a> {
    pub fn of(body: &'a [Line<'a>]) -> Option<Self> {
        let (numbered, notes) = body.split_at(body.iter().take_while(|line| is_numbered(line.1)).count());
        let before_notes = || Some(Self { sides: sides(numbered).filter(|_| numbered.len() > 2)?, notes });
        sides(body).map(|sides| Self { sides, notes: &[] }).or_else(before_notes)
    }
}

/// The counts take up to three lines. A count of zero, which stands for couples and the like, is
/// passed over. A single count may be the size of each of two sides.
fn sides<'a>(lines: &'a [Line<'a>]) -> Option<Vec<&'a [Line<'a>]>> {
    let cut = |(taken, times): (usize, usize)| {
        let words = lines.get(..taken)?.iter().flat_map(|line| line.1.split_whitespace());
        let mut sizes: Vec<usize> = words.take(8).map(|word| word.parse().ok()).collect::<Option<_>>()?;
        sizes.retain(|&count| count > 0);
        let (sizes, mut rest) = (sizes.repeat(times), &lines[taken..]);
        let side = |&size: &usize| rest.split_off(..size);
        let sides: Vec<_> = sizes.iter().map(side).collect::<Option<_>>()?;
        ((1..=3).contains(&sides.len()) && rest.is_empty()).then_some(sides)
    };
    [(1, 1), (2, 1), (3, 1), (1, 2)].into_iter().filter_map(cut).min_by_key(|sides| sides.len() > 2)
}
