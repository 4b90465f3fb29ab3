//! PrefLib's files of orders (.soc, .soi, .toc, .toi): a header, then `voters: 1,{2,3}` lines.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::scenario::Source;
use crate::scenario::import::notes::Notes;
use crate::scenario::import::request::Whose;
use crate::scenario::import::sheet::Sheet;
use crate::scenario::import::{cells, size};

const ALTERNATIVE: &str = "ALTERNATIVE NAME ";

/// The `# KEY: value` lines.
fn header(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines
        .map_while(|line| line.strip_prefix('#'))
        .filter_map(|line| line.split_once(':'))
        .map(|(key, value)| (key.trim(), value.trim()))
}

fn field<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    header(text).find(|field| field.0 == key).map(|field| field.1)
}

pub fn has_marks(text: &str) -> bool {
    field(text, "NUMBER ALTERNATIVES").is_some()
}

pub fn read(source: &Source, notes: &mut Notes) -> Result<Sheet, String> {
    let text = source.text();
    if let Some(kind) = field(text, "DATA TYPE").filter(|kind| !["soc", "soi", "toc", "toi"].contains(kind)) {
        return Err(format!("PrefLib's \"{kind}\" files hold no orders; soc, soi, toc and toi can be read"));
    }
    let (mut names, mut keys) = (FxHashMap::default(), FxHashSet::default());
    let alternatives = || {
        header(text).filter_map(|(key, name)| Some((key.strip_prefix(ALTERNATIVE)?, cells::tidy(name).into_owned())))
    };
    for (number, name) in alternatives() {
        if cells::is_nothing(&name) || !keys.insert(cells::key(&name)) || names.insert(number, name).is_some() {
            return Err(format!("alternative {number} needs a name and a number of its own"));
        }
    }
    let mut sheet = Sheet { label: source.name().to_owned(), role: Whose::Doctors, ..Sheet::default() };
    let mut entries = 0usize;
    for (number, line) in super::counts::lines(text) {
        let (voters, ranking) = order(line, &names).map_err(|cause| format!("line {number}: {cause}"))?;
        // One short line can stand for any number of voters.
        size::check_rows(sheet.lists.len().saturating_add(voters), "voter")?;
        entries += voters * ranking.iter().flatten().count();
        size::check_entries(entries)?;
        (0..voters).for_each(|_| sheet.push_list(&ranking));
    }
    let count = sheet.lists.len();
    if let Some(stated) = field(text, "NUMBER VOTERS").filter(|stated| stated.parse() != Ok(count)) {
        return Err(format!("the header gives {stated} voters, but the lines hold {count}"));
    }
    sheet.names = (1..=count).map(|voter| format!("voter {voter}").into()).collect();
    notes.add(source.name(), "read as PrefLib orders, with the voters numbered in turn");
    let ranked: FxHashSet<&str> = sheet.options().map(|name| name.as_str()).collect();
    let unranked: Vec<String> =
        alternatives().map(|(_, name)| name).filter(|name| !ranked.contains(name.as_str())).collect();
    notes.add_all(source.name(), "left out alternatives that nobody ranks", &unranked);
    Ok(sheet)
}

/// How many voters gave this line's order, and the order by name.
fn order(line: &str, names: &FxHashMap<&str, String>) -> Result<(usize, Vec<Vec<String>>), String> {
    let parts = line.split_once(':').and_then(|(voters, list)| Some((voters.trim().parse().ok()?, list)));
    let (voters, list) = parts.ok_or("expected a number of voters, a colon and their order")?;
    if list.matches('{').count() != list.matches('}').count() {
        return Err("a tie's brackets do not match".into());
    }
    let named = |number: String| {
        names.get(number.as_str()).cloned().ok_or_else(|| format!("the header names no alternative {number}"))
    };
    let ties = cells::ranking(list.trim(), &[',']).into_iter().map(|tie| tie.into_iter().map(named).collect());
    Ok((voters, ties.collect::<Result<_, _>>()?))
}
