//! Which lessons have been finished. They are kept in a file of names, which is only ever added to.
//! If it cannot be read or written, the marks are all that is lost.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::PathBuf;

use crate::scenario::builtin::{self, Builtin};

/// Far more than the names of all the lessons.
const MOST_BYTES: u64 = 1 << 20;

#[derive(Default)]
pub struct Progress {
    finished: BTreeSet<&'static str>,
    /// Where to record more.
    file: Option<PathBuf>,
}

/// `None` if something other than a plain file is there, since opening a pipe would hang.
fn file() -> Option<PathBuf> {
    let named = ["XDG_STATE_HOME", "LOCALAPPDATA"]
        .into_iter()
        .filter_map(std::env::var_os)
        .map(PathBuf::from)
        .find(|path| path.is_absolute());
    let path = named.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("matchstep/finished");
    (path.is_file() || !path.exists()).then_some(path)
}

impl Progress {
    /// A screenshot shows the marks, but earns none.
    pub fn load(may_record: bool) -> Self {
        let (file, mut bytes) = (file(), Vec::new());
        _ = file.as_ref().map(|path| File::open(path)?.take(MOST_BYTES).read_to_end(&mut bytes));
        let finished =
            String::from_utf8_lossy(&bytes).lines().filter_map(builtin::find).map(|lesson| lesson.name).collect();
        Self { finished, file: file.filter(|_| may_record) }
    }

    pub fn has(&self, lesson: &Builtin) -> bool {
        self.finished.contains(lesson.name)
    }

    pub fn record(&mut self, lesson: &Builtin) {
        let append = |path: &PathBuf| -> io::Result<()> {
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
            // The line end comes first, in case the file was cut in mid-line.
            File::options().create(true).append(true).open(path)?.write_all(format!("\n{}", lesson.name).as_bytes())
        };
        if self.finished.insert(lesson.name) {
            _ = self.file.as_ref().map(append);
        }
    }
}
