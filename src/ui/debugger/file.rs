//! The scenario's file, which can be edited and read again.

use std::path::{Path, PathBuf};

use crate::files::{self, Refusal};
use crate::scenario::{LoadError, Scenario};
use crate::workbench::Prepared;

pub struct ScenarioFile {
    /// `None` for a built-in scenario, or one from standard input.
    path: Option<PathBuf>,
    /// The folder that the debugger was started in. If that is made anew, a relative path still means the old one.
    folder: PathBuf,
    /// Whether it had an error when it was last read.
    is_broken: bool,
}

pub enum Reread {
    Unchanged,
    Gone,
    Changed(Box<Prepared>),
    Failed(LoadError),
}

impl ScenarioFile {
    pub fn of(scenario: &Scenario) -> Self {
        Self { path: scenario.path.clone(), folder: std::env::current_dir().unwrap_or_default(), is_broken: false }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Its path. If there is no file, a copy of the scenario is first made in the current folder.
    pub fn path_for_editing(&mut self, scenario: &Scenario) -> Result<PathBuf, String> {
        if scenario.is_in_a_workbook() {
            return Err("edit a workbook in its own program; it is read again when you save it".into());
        }
        let path = self.path.clone().map_or_else(|| copy_of(scenario), Ok).map_err(|refusal| refusal.to_string())?;
        Ok(self.path.insert(path).clone())
    }

    /// `old` is what it held, with the flags that it was opened with.
    pub fn reread(&mut self, old: &Scenario) -> Reread {
        let Some(path) = &self.path else { return Reread::Unchanged };
        // A name that is no file would be taken for a built-in scenario's.
        let found = [path.clone(), self.folder.join(path)].into_iter().find(|path| path.exists() && !path.is_dir());
        let loaded = found.map(|path| Scenario::load(&path, &old.changes).and_then(Prepared::new));
        let was_broken = std::mem::replace(&mut self.is_broken, !matches!(loaded, Some(Ok(_))));
        match loaded {
            None => Reread::Gone,
            Some(Ok(new)) if !was_broken && new.scenario.has_same_text(old) => Reread::Unchanged,
            Some(Ok(new)) => Reread::Changed(Box::new(new)),
            Some(Err(error)) => Reread::Failed(error),
        }
    }
}

/// Under its usual name, or else the first of `name-2`, `name-3` and so on that is free.
fn copy_of(scenario: &Scenario) -> Result<PathBuf, Refusal> {
    let (usual, text) = scenario.as_file();
    let [stem, ending] = [usual.file_stem(), usual.extension()].map(|part| part.unwrap_or_default().display());
    let (mut path, mut copies) = (usual.clone(), 1);
    while let Err(refusal) = files::write(&path, &text, false) {
        if !matches!(refusal, Refusal::Exists(_) | Refusal::NotAFile(_)) {
            return Err(refusal);
        }
        copies += 1;
        path = format!("{stem}-{copies}.{ending}").into();
    }
    Ok(path)
}
