//! What was guessed, dropped or ignored.

use crate::text;

#[derive(Clone, Default)]
pub struct Notes(pub Vec<String>);

impl Notes {
    pub fn add(&mut self, label: &str, note: impl AsRef<str>) {
        self.0.push(text::message(&format!("{label}: {}", note.as_ref()), 1000));
    }

    /// One note for many cases of one thing, if there are any.
    pub fn add_all(&mut self, label: &str, what: &str, cases: &[String]) {
        if !cases.is_empty() {
            self.add(label, format!("{what} ({}): {}", cases.len(), text::listed(cases)));
        }
    }
}
