//! An option such as "None of these" is not a place. It ends the list that it is on.

use crate::market::Name;
use crate::scenario::import::cells;
use crate::scenario::import::notes::Notes;
use crate::scenario::import::request::{Flag, NO_OPTION};
use crate::scenario::import::sheet::{Lists, Sheet};
use crate::scenario::import::stop::Stop;

/// `Some(true)` if the words can only decline, and `Some(false)` if they may.
fn declines(option: &str) -> Option<bool> {
    const REFUSALS: [&str; 12] = [
        "none",
        "neither",
        "nothing",
        "nobody",
        "unmatched",
        "unassigned",
        "optout",
        "keine",
        "keins",
        "keiner",
        "aucun",
        "ninguno",
    ];
    const DOUBTS: [&str; 14] = [
        "no", "not", "rather", "decline", "withdraw", "skip", "don", "dont", "pass", "abstain", "opt", "outside",
        "kein", "without",
    ];
    if !option.contains(char::is_alphabetic) {
        return None;
    }
    let words = cells::words(option);
    let is_filler = |word: &String| {
        [
            "of", "these", "those", "the", "above", "them", "all", "else", "other", "others", "options", "stay",
            "remain", "davon",
        ]
        .contains(&word.as_str())
    };
    let core: String = words.iter().filter(|word| !is_filler(word)).map(String::as_str).collect();
    // `Room no. 4` declines nothing.
    let is_doubt = |(at, word): (usize, &String)| {
        (DOUBTS.contains(&word.as_str()) || REFUSALS.contains(&word.as_str()))
            && words.get(at + 1).is_none_or(|next| cells::number(next).is_none())
    };
    if REFUSALS.contains(&core.as_str()) { Some(true) } else { words.iter().enumerate().any(is_doubt).then_some(false) }
}

pub fn end_lists(sheets: &mut [Sheet], asked: Option<&str>, notes: &mut Notes) -> Result<(), Stop> {
    let mut endings: Vec<Name> = Vec::new();
    for sheet in sheets.iter().filter(|_| asked != Some(NO_OPTION)) {
        // As a column of a matrix, even "None" is ranked among the others.
        for option in sheet
            .mentions
            .names
            .iter()
            .filter(|name| asked.is_some() || sheet.matrix.is_some() || !cells::is_nothing(name))
        {
            let is_real =
                || sheets.iter().any(|other| other.names.iter().any(|name| name.eq_ignore_ascii_case(option)));
            match asked.map_or_else(
                || declines(option).filter(|_| !is_real()),
                |asked| (cells::key(asked) == cells::key(option)).then_some(true),
            ) {
                Some(true) => endings.push(option.clone()),
                Some(false) => {
                    let answers = [option.as_str(), NO_OPTION].map(|option| vec![Flag::NoneOption(option.into())]);
                    let cause = format!("\"{option}\" could mean \"none of these\", which ends a list");
                    return Err(Stop::offer(cause, answers).within(&sheet.label));
                }
                None => {}
            }
        }
    }
    if let Some(asked) = asked.filter(|&asked| asked != NO_OPTION && endings.is_empty()) {
        return Err(format!("no list has the option \"{asked}\"").into());
    }
    sheets.iter_mut().for_each(|sheet| cut(sheet, &endings, notes));
    Ok(())
}

fn cut(sheet: &mut Sheet, endings: &[Name], notes: &mut Notes) {
    let ends: Vec<u32> = endings.iter().filter_map(|name| sheet.mentions.find(name)).collect();
    let Some(&first) = ends.first() else { return };
    let (mut lists, mut dropped) = (Lists::default(), 0);
    for list in sheet.lists.iter() {
        let end = list.iter().position(|entry| ends.contains(&entry.name)).unwrap_or(list.len());
        // What is tied with it is no worse than nothing.
        let end = (end + 1..list.len()).find(|&at| !list[at].is_tied).unwrap_or(list.len());
        dropped += list.len() - end;
        lists.push_kept(&list[..end], |name| (!ends.contains(&name)).then_some(name));
    }
    let (option, dropped) = (&sheet.mentions.names[first as usize], crate::text::counted(dropped, "choice"));
    notes.add(&sheet.label, format!("\"{option}\" ends a list, which leaves out {dropped} ranked below it"));
    ends.iter().for_each(|&end| sheet.mentions.names[end as usize].clear());
    sheet.lists = lists;
    // A list that ends belongs to its row, so the matrix must not be turned.
    sheet.matrix = None;
}
