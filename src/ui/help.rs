//! The help page, made from the tables that define the keys, the commands and the terms.

use super::keymap::{KEYMAP, bindings};
use super::verbs::VERBS;
use crate::algorithms;
use crate::view::words::GlossaryPart;
use crate::view::{Cell, Fit, Pane, Row, Table, Tone, row};

const COLUMNS: [(&str, Fit); 2] = [("", Fit::Name), ("", Fit::Prose)];

pub fn first_keys() -> Pane<'static> {
    let basic = bindings().filter(|binding| binding.is_basic).map(|binding| (binding.chief_keys(), binding.help));
    let rows = basic
        .map(definition)
        .chain([row!["Tab shows every key and command, and then the glossary."].toned(Tone::Faint)]);
    Pane { may_spread: true, ..Pane::table("The first ten keys", Table::of(&COLUMNS, rows.collect())) }
}

pub fn keys() -> Pane<'static> {
    let keys =
        KEYMAP.iter().map(|(group, bindings)| (*group, bindings.iter().map(|b| (b.all_keys(), b.help)).collect()));
    let mouse = [("click", "focus a pane and select a row, or seek on the timeline"), ("wheel", "scroll")];
    let mouse = ("Mouse", mouse.map(|(action, help)| (action.to_owned(), help)).to_vec());
    let commands = ("Commands", VERBS.iter().map(|command| (format!(":{}", command.usage()), command.help)).collect());
    definitions("All keys", keys.chain([mouse, commands]))
}

/// The terms of the running machine come first.
pub fn glossary(current: &'static GlossaryPart) -> Pane<'static> {
    let parts = [current].into_iter().chain(algorithms::glossary().into_iter().filter(|&part| part != current));
    let groups = parts
        .map(|part| (part.heading, part.terms.iter().map(|&(term, meaning)| (term.to_owned(), meaning)).collect()));
    definitions("Glossary", groups)
}

fn definitions(
    title: &str,
    groups: impl Iterator<Item = (&'static str, Vec<(String, &'static str)>)>,
) -> Pane<'static> {
    let mut rows = Vec::new();
    for (heading, entries) in groups {
        rows.extend((!rows.is_empty()).then(Row::blank));
        rows.push(Row::heading(heading));
        rows.extend(entries.into_iter().map(definition));
    }
    Pane::table(title, Table::of(&COLUMNS, rows))
}

fn definition((term, meaning): (String, &str)) -> Row {
    row![Cell::Spans(vec![(term, Tone::First)]), meaning]
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    #[test]
    fn the_manual_has_the_same_glossary() {
        let mut page = String::from(
            "# Glossary\n\nThese are the terms that `?` shows in the debugger. A test keeps this page the same.\n",
        );
        for part in crate::algorithms::glossary() {
            page += &format!("\n## {}\n\n| Term | Meaning |\n| --- | --- |\n", part.heading);
            page.extend(part.terms.iter().map(|(term, meaning)| format!("| {term} | {meaning} |\n")));
        }
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/glossary.md");
        if std::env::var_os("INSTA_UPDATE").is_some_and(|mode| mode == "always") {
            std::fs::write(&path, &page).unwrap();
        }
        assert_eq!(std::fs::read_to_string(path).unwrap(), page);
    }
}
