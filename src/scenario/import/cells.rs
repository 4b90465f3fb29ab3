//! The many ways that people write a name, a number, a rank or nothing.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

/// A cell without stray spaces or a spreadsheet's quote, and with `1.0` as `1`.
pub fn tidy(cell: &str) -> String {
    let is_blank = |c: char| c.is_whitespace() || crate::text::is_control(c) || matches!(c, '\u{200b}' | '\u{feff}');
    // East Asian keyboards type Latin letters and digits in a full-width copy of ASCII.
    let narrow = |c: char| if ('０'..='ｚ').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c };
    // JSON's escapes can spell an accent as a character of its own.
    let cell: String = if cell.is_ascii() { cell.into() } else { cell.nfc().map(narrow).collect() };
    let words = cell.split(is_blank).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let is_integer = |digits: &str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    let words = words.strip_prefix('\'').filter(|rest| is_integer(rest)).unwrap_or(&words);
    match words.split_once(['.', ',']) {
        Some((whole, "0" | "00")) if is_integer(whole) => whole.to_owned(),
        _ => words.to_owned(),
    }
}

/// What two spellings of one name share.
pub fn key(name: &str) -> String {
    name.to_lowercase()
}

pub fn keys<'a>(names: impl IntoIterator<Item = &'a String>) -> FxHashSet<String> {
    names.into_iter().map(|name| key(name)).collect()
}

pub fn is_nothing(cell: &str) -> bool {
    const NOTHINGS: [&str; 13] =
        ["", "-", "--", "–", "—", "n/a", "#n/a", "nan", "null", "none", "no preference", "no choice", "not ranked"];
    NOTHINGS.contains(&key(cell).as_str()) || cell == "NA"
}

/// A finite number, with a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    cell.replace(',', ".").replace('−', "-").parse().ok().filter(|value: &f64| value.is_finite())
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
        .map(|word| key(&word.iter().collect::<String>()))
        .collect()
}

pub fn mentions(heading: &str, stems: &[&str]) -> bool {
    words(heading).iter().any(|word| stems.iter().any(|stem| word == stem || stem.len() > 3 && word.starts_with(stem)))
}

const CHOICE_WORDS: [&str; 10] =
    ["choice", "pref", "rank", "option", "pick", "wish", "priority", "wahl", "choix", "voeu"];
const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// The place that `1st choice`, `preference1` or `Second` stands for.
pub fn ordinal(text: &str) -> Option<f64> {
    let words = words(text);
    let spelled = words
        .iter()
        .find_map(|word| ORDINALS.iter().position(|ordinal| ordinal == word))
        .map(|index| index as f64 + 1.0);
    let place = spelled.or_else(|| words.iter().find_map(|word| word.parse::<u16>().ok()).map(f64::from))?;
    let is_bare = words.len() == 1 && spelled.is_some()
        || matches!(&words[..], [_, ending] if ["st", "nd", "rd", "th"].contains(&ending.as_str()));
    (is_bare || mentions(text, &CHOICE_WORDS)).then_some(place)
}

/// A rank as a cell gives it: `2`, `2nd` or `Second choice`.
pub fn rank(cell: &str) -> Option<f64> {
    number(cell).or_else(|| ordinal(cell))
}

pub fn is_about_choices(heading: &str) -> bool {
    mentions(heading, &CHOICE_WORDS) || mentions(heading, &["list", "order"])
}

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
    for letter in cell.chars().chain([separator]) {
        match letter {
            '(' | '[' | '{' if name.trim().is_empty() || separator == ' ' => (is_bracketed, joins) = (true, false),
            ')' | ']' | '}' if is_bracketed && (letter != ')' || own_brackets <= 0) => is_bracketed = false,
            _ if letter == separator || letter == '=' && separator == '>' => {
                own_brackets = 0;
                let whole = tidy(std::mem::take(&mut name).trim().trim_matches(['\'', '"']));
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
        assert_eq!(split("(4) (2 1) 3"), "4|2=1|3");
        assert_eq!(split("North (day);South;"), "North (day)|South");
        assert_eq!(split("(North (day); South (a (b))); East"), "North (day)=South (a (b))|East");
    }
}
