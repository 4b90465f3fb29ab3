//! The help page, made from the tables that define the keys, the commands and the terms.

use super::keymap::KEYMAP;
use super::verbs::VERBS;
use crate::algorithms::MACHINES;
use crate::view::words::{GLOSSARY, GlossaryPart};
use crate::view::{Cell, Fit, Pane, Row, Table, Tone};

pub fn keys() -> Pane<'static> {
    let keys =
        KEYMAP.iter().map(|(group, bindings)| (*group, bindings.iter().map(|b| (b.all_keys(), b.help)).collect()));
    let mouse = [("click", "focus a pane and select a row, or seek on the timeline"), ("wheel", "scroll")];
    let mouse = ("Mouse", mouse.map(|(action, help)| (action.to_owned(), help)).to_vec());
    let commands = ("Commands", VERBS.iter().map(|command| (format!(":{}", command.usage()), command.help)).collect());
    definitions("Keys", keys.chain([mouse, commands]))
}

/// The terms of the running machine come first.
pub fn glossary(current: &'static GlossaryPart) -> Pane<'static> {
    let mut parts = vec![current];
    for part in GLOSSARY.iter().chain(MACHINES.iter().map(|machine| &machine.terms)) {
        if !parts.contains(&part) {
            parts.push(part);
        }
    }
    let groups = parts
        .into_iter()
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
        rows.extend(
            entries
                .into_iter()
                .map(|(term, meaning)| Row::new([Cell::Spans(vec![(term, Tone::First)]), meaning.into()])),
        );
    }
    Pane::table(title, Table::of(&[("", Fit::Name), ("", Fit::Prose)], rows))
}
