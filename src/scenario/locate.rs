//! Finds where a value stands in RON text, by its brackets alone.
//!
//! Keeping a position for every value would slow every load, so positions are found only when
//! there is something to report.

/// One move from a bracketed value into a part of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Field(&'static str),
    /// An element of a list or tuple, or the key of a map's entry.
    Item(usize),
    /// The value of a map's entry.
    Value(usize),
    /// What a variant such as `Price(4)` holds, where that is one value.
    Argument,
    /// This byte of a string, once its escapes are read.
    Within(usize),
}

/// The offset of the value at `path`, or of the deepest part of the path that exists.
pub fn locate(text: &str, path: &[Step]) -> usize {
    let mut at = skip_blanks(text, 0);
    while text[at..].starts_with('#') {
        at = skip_blanks(text, at + text[at..].find(']').map_or(1, |end| end + 1));
    }
    for &step in path {
        match if let Step::Within(bytes) = step { within(text, at, bytes) } else { descend(text, at, step) } {
            Some(inner) => at = inner,
            None => break,
        }
    }
    at
}

/// The offset of a byte of the string at `at`, in RON or in JSON.
pub fn within(text: &str, at: usize, bytes: usize) -> Option<usize> {
    let value = text[at..].strip_prefix("Some(").map_or(at, |_| skip_blanks(text, at + "Some(".len()));
    let opening = text[value..].trim_start_matches(['r', '#']).strip_prefix('"')?;
    let (is_raw, mut rest, mut read) = (text[value..].starts_with('r'), opening, 0);
    while read < bytes {
        let code = |digits: &str| u32::from_str_radix(digits, 16).ok();
        // Half of a JSON surrogate pair counts for half of its four bytes.
        let length = |digits: &str| Some(char::from_u32(code(digits)?).map_or(2, char::len_utf8));
        let (spelled, meant) = match rest.as_bytes() {
            _ if is_raw || !rest.starts_with('\\') => {
                rest.chars().next().map(|letter| (letter.len_utf8(), letter.len_utf8()))?
            }
            [_, b'u', b'{', ..] => rest.find('}').and_then(|end| Some((end + 1, length(&rest[3..end])?)))?,
            [_, b'u', ..] => (6, length(rest.get(2..6)?)?),
            [_, b'x', ..] => (4, 1),
            _ => (2, 1),
        };
        (rest, read) = (rest.get(spelled..)?, read + meant);
    }
    Some(text.len() - rest.len())
}

fn descend(text: &str, mut at: usize, step: Step) -> Option<usize> {
    loop {
        let word_end = at + text[at..].find(|c: char| !c.is_alphanumeric() && c != '_')?;
        let bracket = skip_blanks(text, word_end);
        if !text[bracket..].starts_with(['(', '[', '{']) {
            return None;
        }
        let is_wrapper = &text[at..word_end] == "Some";
        at = skip_blanks(text, bracket + 1);
        if !is_wrapper {
            break;
        }
    }
    for index in 0.. {
        let mut end = end_of_value(text, at)?;
        let mut value = at;
        if text[end..].starts_with(':') {
            value = skip_blanks(text, end + 1);
            match step {
                Step::Field(name) if text[at..end].trim_end() == name => return Some(value),
                Step::Value(wanted) if wanted == index => return Some(value),
                _ => end = end_of_value(text, value)?,
            }
        }
        if step == Step::Item(index) || step == Step::Argument {
            return Some(at.min(value));
        }
        at = skip_blanks(text, end + text[end..].starts_with(',').then_some(1)?);
    }
    None
}

/// The first comma, colon or closing bracket that is not inside the value starting at `at`.
pub fn end_of_value(text: &str, mut at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut depth = 0usize;
    loop {
        match *bytes.get(at)? {
            b',' | b':' | b')' | b']' | b'}' if depth == 0 => return Some(at),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            b'"' if matches!(bytes[..at], [.., b'r' | b'#']) => at = closing_raw_quote(text, at)?,
            quote @ (b'"' | b'\'') => at = closing_quote(bytes, at, quote)?,
            b'/' if text[at..].starts_with("/*") => at += block_comment_length(&text[at..])? - 1,
            b'/' if text[at..].starts_with("//") => at += text[at..].find('\n')?,
            _ => {}
        }
        at += 1;
    }
}

/// The last byte of a string such as `r#"…"#`.
fn closing_raw_quote(text: &str, opening: usize) -> Option<usize> {
    let closing = format!("\"{}", &text[text[..opening].trim_end_matches('#').len()..opening]);
    Some(opening + text[opening + 1..].find(&closing)? + closing.len())
}

fn closing_quote(bytes: &[u8], opening: usize, quote: u8) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        match *bytes.get(at)? {
            byte if byte == quote => return Some(at),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The first offset from `at` that is neither white space nor part of a comment.
pub fn skip_blanks(text: &str, mut at: usize) -> usize {
    loop {
        let rest = text[at..].trim_start();
        at = text.len() - rest.len();
        if rest.starts_with("//") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(length) = block_comment_length(rest) {
            at += length;
        } else {
            return at;
        }
    }
}

fn block_comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (at, depth) = (at + 2, depth + 1),
            _ if depth == 0 => return None,
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Step::{Field, Item, Value};
    use super::*;

    #[test]
    fn sees_past_strings_comments_and_wrappers() {
        let text = r##"#![enable(implicit_some)] // a: (
            Kind(title: r#"a: ", )"#, /* a: /* ] */ */ about: "\" a: [",
                 a: Some([1, [2, 3]]), games: {("x", "y"): Fixed(4, 5), ("z", "é"): G(b: 6)})"##;
        let found = |path: &[Step]| text[locate(text, path)..].chars().take(3).collect::<String>();
        assert_eq!(found(&[Field("a"), Item(1), Item(1)]), "3]]");
        assert_eq!(found(&[Field("games"), Item(1), Item(1)]), "\"é\"");
        assert_eq!(found(&[Field("games"), Value(0), Item(1)]), "5),");
        assert_eq!(found(&[Field("games"), Value(1), Field("b")]), "6)}");
        assert_eq!(found(&[Field("games"), Value(1), Field("absent")]), "G(b");
    }

    /// Going on past it would search for the end of each `/*` inside it, in quadratic time.
    #[test]
    fn nothing_follows_a_comment_that_is_never_closed() {
        assert_eq!(end_of_value("1 /* /* */ */, 2)", 0), Some(13));
        assert_eq!(end_of_value("1 /* /* */, 2)", 0), None);
    }
}
