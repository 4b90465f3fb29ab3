//! A Markdown table, which is known by the rule under its headings.

/// A Markdown table as text that bars delimit. Every line keeps its number.
pub struct MarkdownTable {
    pub text: String,
    pub header_line: u64,
    /// The lines of prose round it.
    pub skipped: usize,
}

/// `|---|:-:|`. A row of single dashes is more likely somebody's blanks, unless it is under the first.
fn is_rule(line: &str, is_second: bool) -> bool {
    line.contains('|')
        && (["--", ":-", "-:"].iter().any(|part| line.contains(part))
            || is_second && line.replace(' ', "").starts_with("|-|-"))
        && line.chars().all(|c| "|-: \t".contains(c))
}

pub fn table(text: &str) -> Result<Option<MarkdownTable>, String> {
    let second = text.lines().position(|line| line.contains('|')).map(|first| first + 1);
    let mut rules = text.lines().enumerate().filter(|&(at, line)| at > 0 && is_rule(line, Some(at) == second));
    let Some((rule, _)) = rules.next() else { return Ok(None) };
    if let Some((second, _)) = rules.next() {
        return Err(format!("line {second}: a second table begins here; save each in a file of its own"));
    }
    let end = rule + text.lines().skip(rule).take_while(|line| line.contains('|')).count();
    let mut table = MarkdownTable { text: String::new(), header_line: rule as u64, skipped: 0 };
    for (at, line) in text.lines().map(str::trim).enumerate() {
        if at >= end && line.starts_with('|') {
            return Err(format!("line {}: this row is cut off from its table; remove the gap above it", at + 1));
        } else if !(rule - 1..end).contains(&at) {
            table.skipped += usize::from(!line.is_empty());
        } else if line.contains("\\|") {
            return Err(format!("line {}: a cell holds a bar; save the table as CSV", at + 1));
        } else if at != rule {
            table.text.push_str(&line.strip_prefix('|').unwrap_or(line).replace("**", ""));
        }
        table.text.push('\n');
    }
    Ok(Some(table))
}
