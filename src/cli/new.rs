//! `new`.

use std::path::Path;

use super::{Failure, note};
use crate::files;
use crate::text::printable;

pub fn new(path: &Path, has_formulas: bool, may_replace: bool) -> Result<(), Failure> {
    let is_lists = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("txt"));
    let template = match (is_lists, has_formulas) {
        (true, true) => {
            return Err("a .txt file holds only lists; give --formulas a name that ends in .ron".to_owned().into());
        }
        (true, false) => include_str!("templates/lists.txt"),
        (false, true) => include_str!("templates/formulas.ron"),
        (false, false) => include_str!("templates/market.ron"),
    };
    files::write(path, template, may_replace)?;
    let name = printable(&path.to_string_lossy()).into_owned();
    note(&format!("Wrote {name}. Open it with matchstep {name}, and press e to edit it."));
    if !has_formulas {
        note(&"For wages, hours and taxes in place of lists, add --formulas.");
    }
    Ok(())
}
