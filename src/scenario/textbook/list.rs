//! One list: `a, b, c`, `a > b > c` or `a b c`, with a tie as `a = b` or `(a, b)`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lines::{Misprint, SEATS};

const BETTER: [char; 3] = ['>', '≻', '→'];
const NEXT: [char; 5] = [',', ';', '\t', '，', '、'];
const EQUAL: [char; 3] = ['=', '~', '∼'];
const OPEN: [char; 3] = ['(', '[', '{'];
const CLOSE: [char; 3] = [')', ']', '}'];

/// The names of one side.
pub struct KnownNames<'a> {
    exact: FxHashSet<&'a str>,
    /// `None` where two names differ only in case.
    by_lower_case: FxHashMap<String, Option<&'a str>>,
}

impl<'a> KnownNames<'a> {
    pub fn of(names: impl Iterator<Item = &'a str>) -> Self {
        let (exact, mut by_lower_case): (FxHashSet<&str>, _) = (names.collect(), FxHashMap::default());
        for &name in &exact {
            by_lower_case.entry(name.to_lowercase()).and_modify(|known| *known = None).or_insert(Some(name));
        }
        Self { exact, by_lower_case }
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        !self.exact.is_disjoint(&other.exact)
    }

    fn find(&self, typed: &str) -> Option<&'a str> {
        self.exact.get(typed).copied().or_else(|| *self.by_lower_case.get(&typed.to_lowercase())?)
    }

    /// The name as its own line spells it. One that nobody has is left for the checks to report.
    pub fn spelling<'t>(&self, typed: &'t str) -> &'t str
    where
        'a: 't,
    {
        self.find(typed).unwrap_or(typed)
    }
}

/// The ranks, best first, each with its names as slices of `list`.
pub fn ties<'a>(list: &'a str, names: &KnownNames<'_>) -> Result<Vec<Vec<&'a str>>, Misprint<'a>> {
    let is_known = |text: &str| names.find(text).is_some();
    if is_known(list) {
        return Ok(vec![vec![list]]);
    } else if ["", "-", "–", "—", "∅", "none", "nobody"].iter().any(|word| list.eq_ignore_ascii_case(word)) {
        return Ok(Vec::new());
    }
    // Spaces part the names only where nothing else does, since a name may have spaces.
    let by_spaces =
        !list.contains(BETTER) && !list.contains(NEXT) && list.split(EQUAL).any(|part| !is_known(part.trim()));
    let is_sign =
        |c: char| [&BETTER[..], &NEXT, &EQUAL].iter().any(|signs| signs.contains(&c)) || by_spaces && c.is_whitespace();
    let (mut ranks, mut rest): (Vec<Vec<&str>>, _) = (Vec::new(), list);
    let (mut bracket, mut is_tied, mut separator) = (None, false, None);
    refuse_doubtful_signs(list)?;
    loop {
        rest = rest.trim_start();
        let Some(sign) = rest.chars().next() else { break };
        let (here, after) = (rest, &rest[sign.len_utf8()..]);
        rest = after;
        if OPEN.contains(&sign) {
            if bracket.replace(here).is_some() {
                return Err(Misprint::new(here, "a tie cannot hold another tie"));
            }
        } else if CLOSE.contains(&sign) {
            bracket.take().ok_or_else(|| Misprint::new(here, "this bracket was never opened"))?;
            is_tied = false;
        } else if EQUAL.contains(&sign) {
            is_tied = true;
        } else if BETTER.contains(&sign) && bracket.is_some() {
            return Err(Misprint::new(here, "names in brackets are tied, so none of them is better"));
        } else if is_sign(sign) {
            // One that only ends the line parts nothing.
            if bracket.is_none() && !after.is_empty() && *separator.get_or_insert(sign) != sign {
                let cause = format!(
                    "this list has both \"{}\" and \"{sign}\", so one could mean a tie",
                    separator.unwrap_or(sign)
                );
                return Err(Misprint::new(here, cause).hinted("use one of them, and write a tie as a = b"));
            }
        } else if sign != '.' || !after.is_empty() {
            let in_tie = bracket.is_some();
            let name = first_name(here, |c| is_sign(c) || in_tie && CLOSE.contains(&c), in_tie, is_known);
            rest = &here[name.len()..];
            let name = bare(name, is_known);
            match ranks.last_mut().filter(|_| is_tied) {
                Some(tie) => tie.push(name),
                None => ranks.push(vec![name]),
            }
            is_tied = in_tie;
        }
    }
    bracket.map_or(Ok(ranks), |open| Err(Misprint::new(open, "this bracket is never closed")))
}

/// The text up to the next sign. In a tie such as `(a b)`, just its first word.
fn first_name(text: &str, is_end: impl Fn(char) -> bool, in_tie: bool, is_known: impl Fn(&str) -> bool) -> &str {
    let item = text.split(is_end).next().unwrap_or(text).trim_end();
    let word = item.split_whitespace().next().unwrap_or(item);
    if in_tie && !is_known(item) && is_known(word) { word } else { item }
}

/// Without the quotes or the full stop round it, unless they are part of a name.
fn bare(name: &str, is_known: impl Fn(&str) -> bool) -> &str {
    if is_known(name) { name } else { name.trim_end_matches('.').trim_matches(['"', '\'', '“', '”']) }
}

fn refuse_doubtful_signs(list: &str) -> Result<(), Misprint<'_>> {
    if let Some(at) = [">=", "=>", "≥", "≽", "⪰"].iter().find_map(|sign| list.find(sign)) {
        return Err(Misprint::new(&list[at..], "this sign could mean better or tied").hinted("write a > b or a = b"));
    }
    let opening = list.strip_prefix(OPEN).and_then(|rest| rest.split_once(CLOSE));
    match opening.filter(|(inside, rest)| inside.parse::<u64>().is_ok() && !rest.is_empty()) {
        Some(_) => Err(Misprint::new(list, "this could be a number of seats or a name").hinted(SEATS)),
        None => Ok(()),
    }
}
