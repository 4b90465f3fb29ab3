//! The signs that a reading is wrong: names that are not names, and lists that name nobody.

use super::assemble::Loss;
use super::roles::Cast;
use super::roster::Roster;
use crate::market::{Bond, Name};
use crate::scenario::import::cells::{self, keys};
use crate::scenario::import::formats::marks::KNOWN;
use crate::scenario::import::request::Flag;
use crate::scenario::import::sheet::{Backing, Sheet};
use crate::scenario::import::stop::{Stop, are_many, beyond_the_model};
use crate::text;

/// The words of a scale of ratings.
const GRADES: [&str; 18] = [
    "very",
    "not",
    "somewhat",
    "strongly",
    "high",
    "medium",
    "low",
    "good",
    "fair",
    "poor",
    "bad",
    "interested",
    "neutral",
    "agree",
    "disagree",
    "love",
    "like",
    "dislike",
];

fn unknown_format(sheet: &Sheet) -> Stop {
    Stop::Unsound(format!("{}: this format is unknown; {KNOWN}", sheet.label))
}

/// Whether it is a piece of a list or of a program. `a) Art` and `North (day)` are names.
fn is_fragment(name: &str) -> bool {
    let count = |sign| name.matches(sign).count();
    name.starts_with(['{', '<', '"']) && !name.ends_with('"')
        || count('[') != count(']')
        || count('{') != count('}')
        || count('(') > count(')')
}

/// Whether it is a name with something more, as in `Ana: North`. `Monday 10:00` is a name.
fn is_labelled(name: &str) -> bool {
    let is_time = |at: usize| {
        name[at + 1..].starts_with(|c: char| c.is_ascii_digit()) && name[..at].ends_with(|c: char| c.is_ascii_digit())
    };
    name.contains(['=', ';', '<', '>']) || name.match_indices(':').any(|(at, _)| !is_time(at))
}

pub fn check_names(sheets: &[Sheet]) -> Result<(), Stop> {
    for sheet in sheets.iter().filter(|sheet| sheet.backing != Backing::Marks && !sheet.is_vouched_for) {
        let others = || sheets.iter().filter(|other| !std::ptr::eq(*other, sheet));
        let confirmed = keys(others().flat_map(|other| other.names.iter().chain(other.options())));
        let is_unconfirmed = |name: &&Name| !confirmed.contains(&cells::key(name));
        let options = keys(sheet.options());
        if options.len() < 4
            && options.iter().all(|option| ["yes", "no", "maybe", "true", "false"].contains(&option.as_str()))
            && !options.is_empty()
        {
            return Err(Stop::Unsound(format!(
                "{}: its answers are yes and no, so these are not rankings",
                sheet.label
            )));
        }
        if options.len() > 1
            && options.iter().all(|option| {
                cells::words(option).iter().all(|word| GRADES.contains(&word.as_str()))
                    && option.contains(char::is_alphabetic)
            })
        {
            let cause = "its answers are ratings in words; write them as numbers, and give --layout scores";
            return Err(Stop::Unsound(format!("{}: {cause}", sheet.label)));
        }
        let is_joint = |name: &&Name| {
            name.split_once(['+', '&', '/'])
                .is_some_and(|(a, b)| [a, b].iter().all(|part| options.contains(&cells::key(part))))
        };
        let has_couple = || sheet.names.iter().any(|name| name.contains(['+', '&', '/']) || name.contains(" and "));
        if let Some(joint) = sheet.options().filter(is_joint).find(is_unconfirmed).filter(|_| has_couple()) {
            return Err(beyond_the_model(
                &format!("{}: \"{joint}\" is a choice for two", sheet.label),
                Bond::Households,
            )
            .into());
        }
        let is_list = |name: &str| {
            let parts = cells::ranking(name, &cells::SEPARATORS).concat();
            parts.len() > 1
                && parts.iter().all(|part| options.contains(&cells::key(part)) || confirmed.contains(&cells::key(part)))
        };
        let labelled: Vec<&Name> = sheet.names.iter().filter(|name| is_labelled(name)).filter(is_unconfirmed).collect();
        let odd = sheet
            .names
            .iter()
            .chain(sheet.options())
            .filter(|name| is_fragment(name))
            .find(is_unconfirmed)
            .or_else(|| {
                sheet
                    .options()
                    .filter(|name| name.starts_with('[') && name.ends_with(']') || is_list(name))
                    .find(is_unconfirmed)
            })
            .or_else(|| labelled.first().copied().filter(|_| 2 * labelled.len() >= sheet.names.len()));
        match odd {
            Some(_) if sheet.backing != Backing::Headings => return Err(unknown_format(sheet)),
            Some(name) => {
                return Err(Stop::Unsound(format!(
                    "{}: as a table, it would have an agent named \"{name}\"",
                    sheet.label
                )));
            }
            None => {}
        }
    }
    Ok(())
}

/// Names a sheet by another of its columns, if that is the one that the other sheets use.
pub fn check_namings(cast: &Cast) -> Result<(), Stop> {
    let (doctors, hospitals, capacities) = (cast.doctors.as_ref(), cast.hospitals.as_ref(), cast.capacities.as_ref());
    let mentions = |sheet: Option<&'_ Sheet>| sheet.map(|sheet| keys(sheet.options()));
    for (sheet, lister) in [(doctors, hospitals), (hospitals, doctors), (capacities, doctors)] {
        let Some(sheet) = sheet.filter(|sheet| !sheet.aliases.is_empty()) else { continue };
        let Some(wanted) = mentions(lister).or_else(|| Some(hospitals?.name_keys())) else { continue };
        let found = |names: &[Name]| keys(names).intersection(&wanted).count();
        let best = sheet.aliases.iter().zip(&sheet.namings[1..]).rev().max_by_key(|alias| found(alias.0));
        if let Some((_, naming)) = best.filter(|best| found(best.0) > found(&sheet.names)) {
            return Err(Stop::ask("the other tables use the names in another column", [vec![naming.clone()]])
                .within(&sheet.label));
        }
    }
    Ok(())
}

pub fn check_market(cast: &Cast, roster: &Roster, losses: &[Loss]) -> Result<(), Stop> {
    let is_confirmed = cast.roommates.is_some() || cast.capacities.is_some() || cast.with_lists().count() > 1;
    for (sheet, loss) in cast.with_lists().zip(losses).filter(|entry| !entry.0.is_vouched_for) {
        let unsound = |cause: String| Err(Stop::Unsound(format!("{}: {cause}", sheet.label)));
        let of_all =
            |count: usize| format!("{} of its {}", text::grouped(count as u64), text::counted(loss.entries, "choice"));
        // A name with a space in it would fall apart in lines of words.
        if are_many(loss.unknown, loss.entries) || sheet.backing == Backing::Words && 20 * loss.unknown > loss.entries {
            let names = text::listed(loss.unknown_names.iter().map(|name| format!("\"{}\"", text::message(name, 30))));
            return unsound(format!(
                "{} name someone whom the other side does not have: {names}",
                of_all(loss.unknown)
            ));
        }
        if are_many(loss.repeated, loss.entries) {
            return match sheet.backing {
                Backing::Words => Err(unknown_format(sheet)),
                _ => unsound(format!(
                    "{} repeat an earlier one in the same list, so these are not rankings",
                    of_all(loss.repeated)
                )),
            };
        }
        if sheet.backing == Backing::Words && !is_confirmed {
            check_words(sheet)?;
        }
        let are_numbers = || sheet.options().all(|name| cells::number(name).is_some());
        if matches!(sheet.backing, Backing::Rows | Backing::Words) && are_numbers() {
            let are_ids = sheet.options().all(|name| name.bytes().all(|byte| byte.is_ascii_digit()));
            if roster.misfit > 0.1 || !are_ids {
                return unsound("it has no headings, and its numbers do not read as ids that list each other".into());
            }
        }
    }
    match roster.has_a_pair() || cast.roommates.is_some() && !roster.people.lists.entries.is_empty() {
        true => Ok(()),
        false => Err(Stop::Unsound(format!(
            "{}: no two agents list each other",
            text::listed(cast.with_lists().map(|sheet| &sheet.label))
        ))),
    }
}

/// With no other side to confirm them, lines of words must at least name the same few things.
fn check_words(sheet: &Sheet) -> Result<(), Stop> {
    let (counts, entries) = (sheet.counts(), sheet.lists.entries.len());
    let lone = counts.iter().filter(|&&count| count == 1).count();
    let is_prose = sheet.options().any(|word| word.ends_with(['.', ',', '?', '!'])) || sheet.names.len() < 2;
    if is_prose || sheet.capacities.is_empty() && 2 * lone > entries {
        return Err(unknown_format(sheet));
    }
    let is_glued = sheet.glued().into_iter().any(|[word, next]| counts[word] == counts[next]);
    let has_surnames =
        sheet.lists.iter().all(|list| list.first().is_some_and(|first| counts[first.name as usize] == 1));
    let is_doubtful = sheet.capacities.is_empty() && (has_surnames || is_glued);
    let cause = format!("{}: only spaces part its names, and some of its words may belong together", sheet.label);
    if is_doubtful { Err(Stop::offer(cause, [vec![Flag::Delimiter(b' ')]])) } else { Ok(()) }
}
