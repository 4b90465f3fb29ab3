//! Splits one table that has a row for each doctor and for each hospital.

use crate::scenario::import::cells;
use crate::scenario::import::request::Whose;
use crate::scenario::import::sheet::{Sheet, Spellings};

/// The doctors' sheet and the hospitals'. `None` unless the lists and the capacities tell them apart.
pub fn split(sheet: &Sheet) -> Option<[Sheet; 2]> {
    let mut keys = Spellings::default();
    sheet.names.iter().for_each(|name| _ = keys.place(&cells::key(name)));
    let rows: Vec<Option<u32>> = sheet.mentions.names.iter().map(|name| keys.find(&cells::key(name))).collect();
    let mut neighbours = vec![Vec::new(); sheet.names.len()];
    for (owner, list) in sheet.lists.iter().enumerate() {
        for other in list.iter().filter_map(|entry| rows[entry.name as usize]) {
            neighbours[owner].push(other as usize);
            neighbours[other as usize].push(owner);
        }
    }
    // Whoever lists a hospital is a doctor, and so on outward.
    let has_blanks = sheet.capacities.contains(&None);
    let has_seats = |seats: &Option<f64>| seats.is_some_and(|seats| seats > 1.0).then_some(true);
    let mut is_hospital: Vec<Option<bool>> = sheet.capacities.iter().map(has_seats).collect();
    if !is_hospital.contains(&Some(true)) {
        is_hospital = sheet.capacities.iter().map(|seats| (has_blanks && seats.is_some()).then_some(true)).collect();
    }
    let mut pending: Vec<usize> = (0..sheet.names.len()).filter(|&row| is_hospital[row].is_some()).collect();
    while let Some(row) = pending.pop() {
        for &other in &neighbours[row] {
            if is_hospital[other] == is_hospital[row] {
                return None;
            } else if is_hospital[other].is_none() {
                is_hospital[other] = is_hospital[row].map(|is_so| !is_so);
                pending.push(other);
            }
        }
    }
    let mut sides = [Whose::Doctors, Whose::Hospitals].map(|role| Sheet {
        role,
        label: sheet.label.clone(),
        part: sheet.part,
        backing: sheet.backing,
        ..Sheet::default()
    });
    for (row, list) in sheet.lists.iter().enumerate() {
        let is_hospital = is_hospital[row].or(has_blanks.then(|| sheet.capacities[row].is_some()))?;
        let side = &mut sides[usize::from(is_hospital)];
        side.names.push(sheet.names[row].clone());
        side.capacities.extend(is_hospital.then_some(sheet.capacities[row]));
        let ties = list.chunk_by(|_, next| next.is_tied);
        side.push_list(ties.map(|tie| tie.iter().map(|entry| &sheet.mentions.names[entry.name as usize])));
    }
    Some(sides)
}
