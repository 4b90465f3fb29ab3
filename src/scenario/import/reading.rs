//! Reads the parts once, as one set of flags says.

use super::formats::{maps, numbered, preflib};
use super::market::{self, Roster};
use super::notes::Notes;
use super::parts::{Body, Part};
use super::request::{Flag, ImportRequest, Layout, Whose, nth};
use super::sheet::Sheet;
use super::stop::Stop;
use super::table::{self, HeadedGrid};

pub struct Reading {
    pub request: ImportRequest,
    pub roster: Roster,
    pub title: Option<String>,
    pub notes: Notes,
}

/// `typed` holds the flags that the user gave, and `request` those with any that are being tried.
pub fn read(parts: &[Part], request: &ImportRequest, typed: &ImportRequest) -> Result<Reading, Stop> {
    let mut notes = Notes::default();
    let is_kept = |&(index, _): &(usize, &Part)| nth(&request.layout, index) != Layout::Skip;
    let (kept, skipped): (Vec<(usize, &Part)>, Vec<_>) = parts.iter().enumerate().partition(is_kept);
    skipped.iter().for_each(|(_, part)| notes.add(&part.label, "skipped, as asked"));
    let mut tables = Vec::new();
    for &(index, part) in &kept {
        let neighbours =
            kept.iter().filter(|other| other.0 != index).filter_map(|other| other.1.grid()).map(|grid| &**grid);
        let table = part.grid().map(|grid| HeadedGrid::new(grid, &part.label, index, neighbours.collect(), request));
        tables.push(table.transpose().map_err(|cause| Stop::Fault(cause).within(&part.label))?);
    }
    table::check_columns(&tables.iter().flatten().collect::<Vec<_>>(), request)?;

    let (mut sheets, mut title) = (Vec::new(), None);
    for (&(index, part), table) in kept.iter().zip(&tables) {
        let (label, layout) = (&part.label, nth(&request.layout, index));
        let is_vouched_for = nth(&typed.layout, index) != Layout::Auto;
        let read = match (&part.body, table) {
            (_, Some(table)) => table::read(table, request, kept.len() == 1 && !is_vouched_for, &mut notes),
            (Body::Maps(tree, is_rest), _) => maps::read(tree, label, *is_rest, request.repeated, &mut notes),
            (Body::Numbered(source), _) => {
                let asked = numbered::Asked { part: index, layout, no_ids: request.no_ids };
                numbered::read(source.text(), label, &asked, &mut notes)
            }
            (Body::Preflib(source), _) => {
                preflib::read(source, &mut notes).map(|sheet| vec![sheet]).map_err(Stop::Fault)
            }
            _ => Err("it holds a whole market, and so is imported alone".into()),
        };
        let read = read.map_err(|stop| match stop {
            Stop::Unsound(cause) if part.is_a_sheet => Stop::offer(cause, [vec![Flag::Layout(index, Layout::Skip)]]),
            stop => stop,
        });
        let read = read.map_err(|stop| stop.within(label))?;
        if read.iter().any(Sheet::has_lists) {
            title.get_or_insert(part.stem.clone());
        }
        let (role, has_one_side) =
            (nth(&request.role, index), read.iter().filter(|sheet| sheet.has_lists()).count() < 2);
        for (at, mut sheet) in read.into_iter().enumerate() {
            (sheet.part, sheet.is_vouched_for) = (index, is_vouched_for);
            let is_chief = if table.is_some() { at == 0 } else { has_one_side && sheet.label == *label };
            if is_chief && has_one_side {
                sheet.clues = format!("{} {}", part.clues, sheet.clues);
            }
            if (is_chief || has_one_side && sheet.has_lists()) && role != Whose::Auto {
                sheet.role = role;
            }
            sheets.push(sheet);
        }
    }
    drop(tables);
    let roster = market::of(sheets, request, &mut notes)?;
    Ok(Reading { request: request.clone(), roster, title: title.filter(|title| title != "<stdin>"), notes })
}
