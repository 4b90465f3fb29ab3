//! The numbered text of matching benchmarks: counts, then `id choice (tie tie) choice` lines.

use rustc_hash::FxHashSet;

use super::{Layout, Notes, Ranking, Sheet, Whose, cells, size};
use crate::scenario::Source;
use crate::scenario::limits::MOST_ROWS;

/// The lines that are neither blank nor comments, with their numbers.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '%']) && !line.starts_with("//"))
}

/// The lines after any title, up to one past the limit.
fn body(text: &str) -> Vec<(usize, &str)> {
    lines(text).skip_while(|(_, line)| !line.starts_with(|c: char| c.is_ascii_digit())).take(MOST_ROWS + 1).collect()
}

/// Whether the text begins with a short line of counts, as no table does.
pub fn has_counts(text: &str) -> bool {
    let first = lines(text).next().map_or("", |line| line.1);
    !first.contains(['\t', ',', ';']) && body(text).first().is_some_and(|line| line.1.split_whitespace().count() <= 3)
        || split(&body(text)).is_some()
}

/// How many lines the counts take, and the size of each side. Counts of zero, which stand for
/// couples and the like, are passed over.
fn split(lines: &[(usize, &str)]) -> Option<(usize, Vec<usize>)> {
    (1..=lines.len().min(3)).find_map(|taken| {
        let counts: Vec<usize> = lines[..taken]
            .iter()
            .flat_map(|line| line.1.split_whitespace())
            .map(|word| word.parse().ok())
            .collect::<Option<_>>()?;
        let sizes: Vec<usize> = counts.into_iter().filter(|&count| count > 0).collect();
        let total = sizes.iter().fold(taken, |total, &size| total.saturating_add(size));
        ((1..=2).contains(&sizes.len()) && total == lines.len()).then_some((taken, sizes))
    })
}

pub fn read(source: &Source, asked: Option<Layout>, notes: &mut Notes) -> Result<Vec<Sheet>, String> {
    let lines = body(source.text());
    size::check_rows(lines.len(), "line")?;
    let (taken, sizes) = split(&lines)
        .ok_or("the counts at the top do not match the number of lines that follow; each agent needs one line")?;
    let (first, second) = lines[taken..].split_at(sizes[0]);
    let side = |lines: &[(usize, &str)], role, has_quotas| sheet(source.name(), lines, role, has_quotas);
    if second.is_empty() {
        notes.add(source.name(), "read as numbered roommates");
        return Ok(vec![side(first, Whose::Roommates, false)?]);
    }
    let doctors = side(first, Whose::Doctors, false)?;
    let readings = [false, true].map(|has_quotas| side(second, Whose::Hospitals, has_quotas));
    // The right reading is the one in which the two sides list each other.
    let [plain, with_quotas] = readings
        .each_ref()
        .map(|reading| reading.as_ref().map_or(usize::MAX, |hospitals| mismatches(&doctors, hospitals)));
    let has_quotas = match asked {
        Some(Layout::Numbered) => false,
        Some(Layout::NumberedQuotas) => true,
        _ if plain == with_quotas && plain != usize::MAX => {
            return Err("cannot tell whether each hospital's second number is its capacity; say so with --layout numbered-quotas, or --layout numbered".into());
        }
        _ => with_quotas < plain,
    };
    notes.add(
        source.name(),
        format!("read as numbered doctors and hospitals, {} capacities", if has_quotas { "with" } else { "without" }),
    );
    let [plain, with_quotas] = readings;
    Ok(vec![doctors, if has_quotas { with_quotas } else { plain }?])
}

fn sheet(label: &str, lines: &[(usize, &str)], role: Whose, has_quotas: bool) -> Result<Sheet, String> {
    let mut sheet = Sheet { label: label.to_owned(), role: Some(role), ..Sheet::default() };
    for &(number, line) in lines {
        let spaced = line.replace([':', '\t'], " ").replace(['(', '[', '{'], " (").replace([')', ']', '}'], ") ");
        if spaced.matches('(').count() != spaced.matches(')').count() {
            return Err(format!("line {number}: a tie's brackets do not match"));
        }
        let mut ranking: Ranking = cells::ranking(&format!("{spaced} "), &[' ']);
        let mut leading = |what: &str| match (!ranking.is_empty()).then(|| ranking.remove(0)).as_deref() {
            Some([only]) => Ok(only.clone()),
            _ => Err(format!("line {number}: expected {what}")),
        };
        sheet.names.push(leading("the agent's number")?);
        if has_quotas {
            sheet.capacities.push(cells::number(&leading("a capacity")?));
        }
        sheet.rankings.push(ranking);
    }
    Ok(sheet)
}

/// Entries that are repeated or not returned.
fn mismatches(doctors: &Sheet, hospitals: &Sheet) -> usize {
    fn entries(sheet: &Sheet) -> impl Iterator<Item = (&String, &String)> {
        sheet
            .names
            .iter()
            .zip(&sheet.rankings)
            .flat_map(|(name, ranking)| ranking.iter().flatten().map(move |other| (name, other)))
    }
    let (applied, listed): (FxHashSet<_>, FxHashSet<_>) =
        (entries(doctors).collect(), entries(hospitals).map(|(hospital, doctor)| (doctor, hospital)).collect());
    let repeats = entries(hospitals).count() - listed.len();
    repeats * doctors.names.len() + applied.symmetric_difference(&listed).count()
}
