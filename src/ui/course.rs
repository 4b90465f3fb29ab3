//! Where a lesson comes from: the built-in course, or a folder of a teacher's files.

use std::io;
use std::path::{Path, PathBuf};

use crate::change::Change;
use crate::scenario::builtin::Builtin;
use crate::scenario::{LoadError, Scenario};

#[derive(Clone, PartialEq)]
pub enum Origin {
    Builtin(&'static Builtin),
    File(PathBuf),
}

impl Origin {
    pub fn load(&self, flags: &[Change]) -> Result<Scenario, LoadError> {
        match self {
            Self::Builtin(lesson) => Scenario::of_lesson(lesson, flags),
            Self::File(path) => Scenario::load(path, flags),
        }
    }
}

/// The lessons in a folder, of which there is at least one.
pub fn lessons_in(folder: &Path) -> Result<Vec<PathBuf>, String> {
    match files_in(folder, &["ron", "txt", "json"]) {
        Ok(names) if names.is_empty() => {
            Err(format!("the folder {} has no .ron, .txt or .json file", folder.display()))
        }
        Ok(names) => Ok(names.into_iter().map(|name| folder.join(name)).collect()),
        Err(error) => Err(format!("cannot read the folder {}: {error}", folder.display())),
    }
}

/// The names of the files with these endings, in order. Hidden files are left out.
pub fn files_in(folder: &Path, endings: &[&str]) -> io::Result<Vec<PathBuf>> {
    let is_wanted = |name: &PathBuf| {
        let has_ending =
            name.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)));
        has_ending && !name.to_string_lossy().starts_with('.') && folder.join(name).is_file()
    };
    let mut names = Vec::from_iter(folder.read_dir()?.flatten().map(|file| file.file_name().into()).filter(is_wanted));
    names.sort_by_cached_key(|name| (as_a_person_sorts(&name.to_string_lossy()), name.clone()));
    Ok(names)
}

/// Without capitals, and with each number padded, so that `2-bids` comes before `10-games`.
fn as_a_person_sorts(name: &str) -> String {
    let letters = Vec::from_iter(name.to_lowercase().chars());
    let runs = letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    runs.map(|run| if run.starts_with(|c: char| c.is_ascii_digit()) { format!("{run:0>20}") } else { run }).collect()
}
