//! Tells a text's format by its own marks.

use super::{counts, preflib, three_counts, yaml};
use crate::market::Bond;
use crate::scenario::import::stop::beyond_the_model;
use crate::scenario::{Source, json, textbook};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Nfg,
    Json,
    Yaml,
    Preflib,
    Numbered,
    /// `Name: a, b, c` lines.
    Typed,
    /// No marks, so perhaps a table.
    Plain,
}

pub const KNOWN: &str =
    "import reads tables (CSV, Markdown, .xlsx, .ods), typed lists, JSON, YAML, benchmark text, PrefLib and Gambit";

const A_SCENARIO: &str = "this is a scenario already, and opens as it is";

/// How a file begins, and what it then is.
const FOREIGN: [(&str, &str); 10] = [
    ("EFG", "an extensive game; export it from Gambit as a strategic game (.nfg)"),
    ("%PDF", "a PDF; copy its table into a spreadsheet"),
    ("ÐÏ\u{11}à", "an old Office file, or one with a password; save it as .xlsx or CSV"),
    ("{\\rtf", "rich text; save it as plain text"),
    ("<?xml", "XML, a format unknown to import"),
    ("<!doctype", "a web page; copy its table into a spreadsheet"),
    ("<html", "a web page; copy its table into a spreadsheet"),
    ("<table", "a web page; copy its table into a spreadsheet"),
    ("\\begin{", "LaTeX, a format unknown to import"),
    ("@relation", "ARFF, a format unknown to import"),
];

pub fn format_of(source: &Source) -> Result<Format, String> {
    let text = source.text().trim_start();
    let begins = |mark: &str| text.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    let is_foreign = |mark: &str| if mark == "EFG" { text.starts_with("EFG ") } else { begins(mark) };
    if let Some((_, what)) = FOREIGN.iter().find(|foreign| is_foreign(foreign.0)) {
        return Err(format!("this is {what}"));
    }
    Ok(match text {
        "" => return Err("the file is empty".into()),
        _ if text.contains('\0') => return Err(format!("this is not a text file; {KNOWN}")),
        _ if text.starts_with("NFG") => Format::Nfg,
        _ if json::is_meant(text) => return Err(A_SCENARIO.into()),
        _ if source.has_ending(&["yml", "yaml"]) => Format::Yaml,
        _ if text.starts_with(['{', '[']) || source.has_ending(&["json"]) => Format::Json,
        _ if source.begins_as_a_scenario() => return Err(A_SCENARIO.into()),
        _ if preflib::has_marks(text) => Format::Preflib,
        _ if source.has_ending(&["soc", "soi", "toc", "toi"]) => {
            return Err("it lacks PrefLib's \"# NUMBER ALTERNATIVES\" line; the older format cannot be read".into());
        }
        _ if counts::has_marks(text) || three_counts::has_marks(text) => Format::Numbered,
        _ if counts::has_joint_choices(text) => {
            return Err(beyond_the_model(
                "its lines hold choices for two, which its counts do not fit",
                Bond::Households,
            ));
        }
        _ if yaml::has_marks(text) => Format::Yaml,
        _ if let Some((number, _)) = counts::lines(source.text()).take(20).find(|line| is_assignment(line.1)) => {
            return Err(format!("line {number} is a program's, and this format is unknown; {KNOWN}"));
        }
        _ if textbook::is_meant(source) => Format::Typed,
        _ => Format::Plain,
    })
}

/// `men = [`, `n = 4;` or `men <- list(`.
fn is_assignment(line: &str) -> bool {
    line.split_once("<-").or_else(|| line.split_once('=')).is_some_and(|(name, value)| {
        let (name, value) = (name.trim_end(), value.trim_start());
        let is_code = value.starts_with(['[', '{', '(']) || value.ends_with([';', '(']);
        is_code && !["", "sep"].contains(&name) && name.chars().all(|c| c.is_alphanumeric() || "_. ".contains(c))
    })
}
