//! Checks the quotes of delimited text, which the CSV reader would let swallow whole rows.

use std::borrow::Cow;

/// The text without the spaces before each opening quote, after which the reader would take the
/// quote literally. Every line keeps its number.
pub fn mended(text: &str, delimiter: u8) -> Result<Cow<'_, str>, String> {
    let bytes = text.as_bytes();
    let is_end = |byte: &u8| [delimiter, b'\n', b'\r'].contains(byte);
    let past_spaces = |at: usize| at + bytes[at..].iter().take_while(|&byte| *byte == b' ' && !is_end(byte)).count();
    let (mut kept, mut copied, mut at) = (String::new(), 0, 0);
    while at < bytes.len() {
        let open = past_spaces(at);
        if bytes.get(open) == Some(&b'"') {
            // Two stray quotes close each other, but seldom at the end of a cell.
            let is_sound = |&end: &usize| {
                bytes.get(past_spaces(end)).is_none_or(is_end) || !text[open..end].contains(['\n', '\r'])
            };
            let end = past_closing_quote(bytes, open).filter(is_sound).ok_or_else(|| {
                let breaks = |sign| text[..open].matches(sign).count();
                let line = 1 + breaks('\n').max(breaks('\r'));
                format!("line {line}: a quote opens a cell and is not closed at that cell's end; close it or delete it")
            })?;
            if open > at {
                kept.push_str(&text[copied..at]);
                copied = open;
            }
            at = end;
        }
        at += bytes[at..].iter().position(is_end).map_or(bytes.len(), |end| end + 1);
    }
    Ok(if copied == 0 { text.into() } else { (kept + &text[copied..]).into() })
}

/// A doubled quote stands for one.
fn past_closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += bytes[at..].iter().position(|&byte| byte == b'"')? + 1;
        if bytes.get(at) != Some(&b'"') {
            return Some(at);
        }
        at += 1;
    }
}
