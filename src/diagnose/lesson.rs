//! A scenario's notes, each tied to the first step that meets its condition, and a lesson's new terms,
//! each tied to the first step that uses it.

use super::{Condition, Observer};
use crate::algorithms::{AnyEvent, glossary};
use crate::run::Run;
use crate::run::timeline::Probe;
use crate::scenario::{LoadError, Scenario};

#[derive(Clone, Debug)]
pub struct Lesson {
    /// Each note's condition and text, and its step once that is reached.
    notes: Vec<(Condition, String, Option<u64>)>,
    terms: Vec<Term>,
}

/// More would crowd out the sentence, so the rest wait for their next use.
const TERMS_AT_ONCE: usize = 2;

#[derive(Clone, Debug)]
struct Term {
    /// As a sentence spells it.
    word: &'static str,
    entry: (&'static str, &'static str),
    step: Option<u64>,
}

impl Term {
    /// The entry that begins with this word. Where two do, the running machine's is meant.
    fn named(word: &'static str, run: &Run) -> Option<Self> {
        let parts = [&run.stage().facts().terms].into_iter().chain(glossary());
        let entry = *parts
            .flat_map(|part| part.terms)
            .find(|entry| entry.0.split([',', '(']).any(|name| name.trim() == word))?;
        Some(Self { word, entry, step: None })
    }

    fn is_in(&self, text: &str) -> bool {
        let (text, word) = (text.to_lowercase(), self.word.to_lowercase());
        text.match_indices(&word).any(|(at, _)| !text[..at].ends_with(char::is_alphabetic))
    }
}

impl Lesson {
    /// Fails if a note's condition cannot be read.
    pub fn of(scenario: &Scenario, origin: &Run) -> Result<Self, LoadError> {
        let (mut notes, mut faults) = (Vec::new(), Vec::new());
        for (index, note) in scenario.notes.iter().enumerate() {
            match Condition::parse(&note.on, &scenario.market, origin.phase()) {
                Ok(mut condition) => {
                    condition.prime(origin);
                    notes.push((condition, crate::text::paragraph(&note.say), None));
                }
                Err(cause) => faults.push((index, cause)),
            }
        }
        let words = scenario.lesson.map_or(&[][..], |lesson| lesson.terms);
        let mut lesson = Self { notes, terms: words.iter().filter_map(|word| Term::named(word, origin)).collect() };
        lesson.define(&scenario.about, 0);
        if faults.is_empty() { Ok(lesson) } else { Err(scenario.faults_in_notes(faults)) }
    }

    fn define(&mut self, text: &str, step: u64) {
        let used = self.terms.iter_mut().filter(|term| term.step.is_none() && term.is_in(text));
        used.take(TERMS_AT_ONCE).for_each(|term| term.step = Some(step));
    }

    /// Each with its label.
    pub fn at(&self, step: u64) -> Vec<(&str, &str)> {
        let terms = self.terms.iter().filter(|term| term.step == Some(step)).map(|term| term.entry);
        terms
            .chain(self.notes.iter().filter(|note| note.2 == Some(step)).map(|note| ("Note", note.1.as_str())))
            .collect()
    }
}

impl Observer for Lesson {
    fn see(&mut self, run: &Run, event: &AnyEvent) {
        for (condition, _, step) in self.notes.iter_mut().filter(|note| note.2.is_none()) {
            *step = condition.is_hit(run, event).then_some(run.steps());
        }
        if self.terms.iter().any(|term| term.step.is_none()) {
            self.define(&event.sentence(), run.steps());
        }
    }

    fn cost(&self, run: &Run) -> u64 {
        self.notes.iter().filter(|note| note.2.is_none()).map(|note| 1 + note.0.cost(run)).sum()
    }

    fn has_enough(&self) -> bool {
        self.notes.iter().all(|note| note.2.is_some()) && self.terms.iter().all(|term| term.step.is_some())
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::Scan;
    use crate::scenario::builtin;
    use crate::testing;
    use crate::workbench::Prepared;

    #[test]
    fn each_lesson_defines_its_new_terms_and_no_term_is_new_twice() {
        let (mut seen, mut missed) = (Vec::new(), Vec::new());
        for builtin in builtin::ALL {
            let Prepared { origin, lesson, .. } = Prepared::new(testing::builtin(builtin.name)).unwrap();
            let terms = Scan::new(&origin, lesson).finished(1000).observer.terms;
            for &word in builtin.terms {
                let entry = terms.iter().find(|term| term.word == word && term.step.is_some()).map(|term| term.entry);
                missed.extend((entry.is_none() || seen.contains(&entry)).then_some((builtin.name, word)));
                seen.push(entry);
            }
        }
        assert_eq!(missed, []);
    }
}
