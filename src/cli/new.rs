//! `new`.

use std::path::Path;

use super::{Failure, note};
use crate::files;
use crate::text::printable;

pub fn new(path: &Path, may_replace: bool) -> Result<(), Failure> {
    let is_lists = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("txt"));
    files::write(
        path,
        if is_lists { include_str!("templates/lists.txt") } else { include_str!("templates/market.ron") },
        may_replace,
    )?;
    let name = printable(&path.to_string_lossy()).into_owned();
    note(&format!("Wrote {name}. Open it with matchstep {name}, and press e to edit it."));
    Ok(())
}
