//! The many ways that people write a name, a number, a rank or nothing.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

fn is_integer(digits: &str) -> bool {
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// A cell without stray spaces or a spreadsheet's quote. Its line breaks stay, as they may part a list.
pub fn cleaned(cell: &str) -> Cow<'_, str> {
    let is_plain = cell.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !cell.starts_with('\'');
    if is_plain && !cell.contains("  ") {
        return cell.trim_ascii().into();
    }
    let is_blank = |c: char| c.is_whitespace() || crate::text::is_control(c) || matches!(c, '\u{200b}' | '\u{feff}');
    // East Asian keyboards type Latin letters and digits in a full-width copy of ASCII.
    let narrow = |c: char| if ('０'..='ｚ').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c };
    // JSON's escapes can spell an accent as a character of its own.
    let cell: String = cell.nfc().map(narrow).collect();
    let line = |line: &str| line.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let cell = cell.lines().map(line).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
    cell.strip_prefix('\'').filter(|rest| is_integer(rest)).unwrap_or(&cell).to_owned().into()
}

/// A cell as a name: clean, on one line, and with `1.0` as `1`.
pub fn tidy(cell: &str) -> Cow<'_, str> {
    let cell = cleaned(cell);
    match cell.split_once(['.', ',']) {
        Some((whole, "0" | "00")) if is_integer(whole) => whole.to_owned().into(),
        _ if cell.contains('\n') => cell.replace('\n', " ").into(),
        _ => cell,
    }
}

/// What two spellings of one name share.
pub fn key(name: &str) -> String {
    tidy(name).to_lowercase()
}

pub fn keys(names: impl IntoIterator<Item = impl AsRef<str>>) -> FxHashSet<String> {
    names.into_iter().map(|name| key(name.as_ref())).collect()
}

pub fn is_nothing(cell: &str) -> bool {
    const NOTHINGS: [&str; 13] =
        ["", "-", "--", "–", "—", "n/a", "#n/a", "nan", "null", "none", "no preference", "no choice", "not ranked"];
    !cell.starts_with(|c: char| c.is_ascii_digit())
        && (NOTHINGS.iter().any(|nothing| cell.eq_ignore_ascii_case(nothing)) && cell != "Nan" || cell == "NA")
}

/// A finite number, with a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    let respelled = || cell.contains([',', '−']).then(|| cell.replace(',', ".").replace('−', "-").parse().ok())?;
    cell.parse().ok().or_else(respelled).filter(|value: &f64| value.is_finite())
}

/// A number that is not `1,000` or `1.000`, either of which may be one or a thousand.
pub fn capacity(cell: &str) -> Option<f64> {
    number(cell).filter(|_| cell.split_once(['.', ',']).is_none_or(|(_, decimals)| decimals.len() != 3))
}

/// The words of a heading, split at punctuation and between letters and digits.
pub fn words(heading: &str) -> Vec<String> {
    let letters: Vec<char> = heading.chars().collect();
    let belongs = |a: &char, b: &char| {
        a.is_ascii_digit() && b.is_ascii_digit()
            || a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    };
    letters
        .chunk_by(belongs)
        .filter(|word| word[0].is_alphanumeric())
        .map(|word| word.iter().collect::<String>().to_lowercase())
        .collect()
}

pub fn mentions(heading: &str, stems: &[&str]) -> bool {
    words(heading).iter().any(|word| stems.iter().any(|stem| word == stem || stem.len() > 3 && word.starts_with(stem)))
}

const CHOICE_WORDS: [&str; 10] =
    ["choice", "pref", "rank", "option", "pick", "wish", "priority", "wahl", "choix", "voeu"];
const ENDINGS: [&str; 4] = ["st", "nd", "rd", "th"];
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// The place that `1st choice`, `preference1` or `Second` stands for.
pub fn ordinal(text: &str) -> Option<f64> {
    let words = words(text);
    let spelled = words
        .iter()
        .find_map(|word| ORDINALS.iter().position(|ordinal| ordinal == word))
        .map(|index| index as f64 + 1.0);
    let suffixed = words.windows(2).find(|both| ENDINGS.contains(&both[1].as_str())).map(|both| &both[0]);
    // In `Q3 Choice 2` the place is the number after the word for a choice.
    let after_choice = words.windows(2).filter(|both| mentions(&both[0], &CHOICE_WORDS)).map(|both| &both[1]);
    let mut numbers = suffixed.into_iter().chain(after_choice).chain(&words);
    let place = spelled.or_else(|| numbers.find_map(|word| word.parse::<u16>().ok()).map(f64::from))?;
    let is_bare = words.len() == 1 && spelled.is_some()
        || matches!(&words[..], [_, ending] if ENDINGS.contains(&ending.as_str()));
    (is_bare || mentions(text, &CHOICE_WORDS)).then_some(place)
}

/// A rank as a cell gives it: `2`, `2nd` or `Second choice`.
pub fn rank(cell: &str) -> Option<f64> {
    number(cell).or_else(|| ordinal(cell))
}

/// Two ranks in one cell: `1,3` or `(1, 3)`.
pub fn rank_pair(cell: &str) -> Option<[f64; 2]> {
    let (first, second) = cell.trim_matches(['(', ')']).split_once([',', '/'])?;
    let rank = |text: &str| text.trim().parse::<u16>().ok().filter(|_| !text.starts_with('0')).map(f64::from);
    Some([rank(first)?, rank(second)?])
}

/// The words of a heading other than its place: what `Day: 1st choice` and `Day: 2nd choice` share.
pub fn without_place(heading: &str) -> Vec<String> {
    let mut words = words(heading);
    let spelled = words.iter().position(|word| ORDINALS.contains(&word.as_str()));
    if let Some(at) = spelled.or_else(|| words.iter().position(|word| is_integer(word))) {
        let has_ending = words.get(at + 1).is_some_and(|word| ENDINGS.contains(&word.as_str()));
        words.drain(at..=at + usize::from(has_ending));
    }
    words
}

pub fn is_about_choices(heading: &str) -> bool {
    mentions(heading, &CHOICE_WORDS) || mentions(heading, &["list", "order"])
}

/// Whether a word for a choice is anywhere in it, as in `Erstwunsch`.
pub fn hints_at_choices(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    CHOICE_WORDS
        .iter()
        .chain(&["wunsch", "opci", "opç", "scelta", "keuze", "vœu", "志望"])
        .any(|word| heading.contains(word))
}

/// What may part the names of a list, the likeliest first.
pub const SEPARATORS: [char; 5] = ['>', ';', '|', ',', '\n'];

/// Splits `a, (b, c), d` or `a > b = c` into ties. `separators` are tried in order.
pub fn ranking(cell: &str, separators: &[char]) -> Vec<Vec<String>> {
    let cell = cell
        .strip_prefix('[')
        .and_then(|inner| inner.strip_suffix(']'))
        .filter(|inner| !inner.contains(']') || inner.contains(['\'', '"']))
        .unwrap_or(cell);
    let separator = separators.iter().copied().find(|&separator| cell.contains(separator)).unwrap_or('\n');
    let (mut ties, mut name, mut is_bracketed, mut joins) = (Vec::<Vec<String>>::new(), String::new(), false, false);
    // A bracket after the start of a name is part of that name. This counts those still open.
    let mut own_brackets = 0isize;
    let mut quoted_until = 0;
    for (at, letter) in cell.char_indices().chain([(cell.len(), separator)]) {
        if "'\"".contains(letter) && at >= quoted_until && name.trim().is_empty() {
            quoted_until = closing_quote(cell, at, separator).unwrap_or(at);
        }
        match letter {
            _ if at < quoted_until => name.push(letter),
            '(' | '[' | '{' if name.trim().is_empty() || separator == ' ' => (is_bracketed, joins) = (true, false),
            ')' | ']' | '}' if is_bracketed && (letter != ')' || own_brackets <= 0) => is_bracketed = false,
            _ if letter == separator || letter == '=' && separator == '>' => {
                own_brackets = 0;
                let whole = tidy(std::mem::take(&mut name).trim().trim_matches(['\'', '"'])).into_owned();
                if whole.is_empty() {
                    continue;
                }
                match ties.last_mut().filter(|_| joins) {
                    Some(tie) => tie.push(whole),
                    None => ties.push(vec![whole]),
                }
                joins = is_bracketed || letter == '=';
            }
            _ => {
                own_brackets += isize::from(letter == '(') - isize::from(letter == ')');
                name.push(letter);
            }
        }
    }
    ties
}

/// Where the quote at `open` closes, if a name ends there. An apostrophe need not close at all.
fn closing_quote(cell: &str, open: usize, separator: char) -> Option<usize> {
    let close = open + 1 + cell[open + 1..].find(&cell[open..=open])?;
    let after = &cell[close + 1..];
    (after.starts_with(separator)
        || after.trim_start().chars().next().is_none_or(|c| ")]}".contains(c) || c == separator))
    .then_some(close)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_of_choices_are_recognised() {
        for (heading, place) in
            [("1st choice", 1.0), ("preference12", 12.0), ("Second Choice:", 2.0), ("Choice_3", 3.0), ("3rd", 3.0)]
        {
            assert_eq!(ordinal(heading), Some(place), "{heading}");
        }
        assert_eq!(["Project1", "First name", "rank", "2024"].map(ordinal), [None; 4]);
    }

    #[test]
    fn lists_split_into_ties() {
        let split =
            |cell| ranking(cell, &['>', ';', ',', ' ']).iter().map(|tie| tie.join("=")).collect::<Vec<_>>().join("|");
        assert_eq!(split("a, (b, c), d"), "a|b=c|d");
        assert_eq!(split("a > b = c"), "a|b=c");
        assert_eq!(split("['a b', 'c']"), "a b|c");
        assert_eq!(split("['a, b', \"c (d\", 't Hof]"), "a, b|c (d|t Hof");
        assert_eq!(split("(4) (2 1) 3"), "4|2=1|3");
        assert_eq!(split("North (day);South;"), "North (day)|South");
        assert_eq!(split("(North (day); South (a (b))); East"), "North (day)=South (a (b))|East");
    }
}
