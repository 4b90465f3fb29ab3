//! The runs on the workbench: the original and its what-ifs, one of which is shown.

use std::collections::VecDeque;

use super::Prepared;
use super::branch::{Branch, Departure, Lineage, Turn, manner};
use crate::change::{Change, Reach};
use crate::diagnose::Remedy;
use crate::scenario::LoadError;
use crate::scenario::document::Document;

pub struct Runs {
    pub shown: Branch,
    /// In the order that [`Self::show_next`] reaches them.
    others: VecDeque<Branch>,
}

impl Runs {
    pub(super) fn new(prepared: Prepared) -> Self {
        Self { shown: Branch::original(prepared), others: VecDeque::new() }
    }

    /// The scenario's title, and which run this is if there are several.
    pub fn title(&self) -> String {
        let (title, label) = (&self.shown.scenario().title, self.shown.label());
        // The header goes on to name the algorithm, which may say as much as the label.
        if self.others.is_empty() || self.shown.run().stage().header().name.ends_with(&label) {
            title.clone()
        } else {
            format!("[{label}] {title}")
        }
    }

    pub fn original(&self) -> &Branch {
        self.others.iter().find(|branch| branch.is_original()).unwrap_or(&self.shown)
    }

    /// The run that would be shown next, which after a what-if is the one it came from, and then this one.
    pub(super) fn both(&self) -> Option<[&Branch; 2]> {
        Some([self.others.front()?, &self.shown])
    }

    fn show(&mut self, branch: Branch) {
        self.others.push_front(std::mem::replace(&mut self.shown, branch));
    }

    fn branch_off(&mut self, prepared: Prepared, departure: Departure) {
        self.show(self.shown.variant(prepared, self.shown.lineage.clone().then(departure)));
    }

    /// Shows the run with this change. False if that is the run already shown.
    pub(super) fn what_if(&mut self, change: &Change) -> Result<bool, LoadError> {
        let latest = self.shown.scenario().changes.iter().rfind(|earlier| earlier.is_like(change));
        if change.reach() > Reach::Run && latest == Some(change) {
            return Ok(false);
        }
        let prepared = self.shown.prepared.what_if(change)?;
        let is_the_same = |branch: &Branch| {
            branch.scenario().market == prepared.scenario.market
                && branch.lineage.turns().next().is_none()
                && manner(branch.run()) == manner(&prepared.origin)
        };
        if is_the_same(&self.shown) {
            return Ok(false);
        }
        match self.others.iter().position(is_the_same).and_then(|place| self.others.remove(place)) {
            Some(held) => self.show(held),
            None => self.branch_off(prepared, Departure::WhatIf(change.clone())),
        }
        Ok(true)
    }

    /// Gives a parameter a value, in place of the run shown if that was made by setting the same one. So one
    /// that is moved notch by notch makes one run. False if that leads back to the run that it began from.
    pub(super) fn adjust(&mut self, name: &str, value: f64) -> Result<bool, LoadError> {
        let (change, mut lineage) = (Change::Set(name.into(), value), self.shown.lineage.clone());
        let prepared = self.shown.prepared.what_if(&change)?;
        if !lineage.undo_one_like(&change) {
            self.branch_off(prepared, Departure::WhatIf(change));
            return Ok(true);
        }
        let is_the_first = |branch: &Branch| {
            branch.lineage.departures() == lineage.departures()
                && branch.run().market().givens().parameter(name) == Some(value)
        };
        let first = self.others.iter().position(is_the_first).and_then(|place| self.others.remove(place));
        let is_new = first.is_none();
        self.shown = first.unwrap_or_else(|| Branch {
            is_unsaved: true,
            ..self.shown.variant(prepared, lineage.then(Departure::WhatIf(change)))
        });
        Ok(is_new)
    }

    /// Nobody goes out of turn, since the remedy was not tried so.
    pub(super) fn cure(&mut self, remedy: &Remedy) -> Result<(), LoadError> {
        let prepared = Prepared::new(self.shown.scenario().with(&remedy.changes)?)?;
        let what_ifs = remedy.changes.iter().cloned().map(Departure::WhatIf);
        let mut lineage = what_ifs.fold(self.shown.lineage.clone(), Lineage::then);
        lineage.drop_turns_from(0);
        self.show(self.shown.variant(prepared, lineage));
        Ok(())
    }

    pub(super) fn show_shrunk(&mut self, document: Document, kind: &'static str) -> Result<(), LoadError> {
        self.branch_off(Prepared::new(self.shown.scenario().replaced_by(document)?)?, Departure::Shrunk(kind));
        Ok(())
    }

    /// Pairs that are chosen one after another all go in one run.
    pub(super) fn fork(&mut self, turn: Turn) {
        let is_by_hand = |turn: &Turn| turn.partner.is_some();
        let goes_on = is_by_hand(&turn) && self.shown.lineage.turns().next_back().is_some_and(is_by_hand);
        let lineage = self.shown.lineage.clone().then(Departure::Turn(turn));
        let variant = self.shown.variant(self.shown.prepared.clone(), lineage);
        if goes_on {
            self.shown = Branch { is_unsaved: self.shown.is_unsaved, ..variant };
        } else {
            self.show(variant);
        }
    }

    /// False if there is no other.
    pub(super) fn show_next(&mut self) -> bool {
        let Some(next) = self.others.pop_front() else { return false };
        self.others.push_back(std::mem::replace(&mut self.shown, next));
        true
    }

    /// Shows the original, unless the run shown would follow an edit of the file.
    pub(super) fn show_one_that_follows_the_file(&mut self) {
        let original = self.others.iter_mut().find(|branch| branch.is_original());
        if let Some(original) = original.filter(|_| !self.shown.can_follow_the_file()) {
            std::mem::swap(original, &mut self.shown);
        }
    }

    /// A what-if whose market would be lost on leaving, and whether it is the one shown.
    pub fn unsaved(&self) -> Option<(&Branch, bool)> {
        let hidden = self.others.iter().map(|branch| (branch, false));
        [(&self.shown, true)].into_iter().chain(hidden).find(|(branch, _)| branch.is_unsaved)
    }

    pub fn mark_all_saved(&mut self) {
        self.others.iter_mut().chain([&mut self.shown]).for_each(|branch| branch.is_unsaved = false);
    }

    /// Hears that a file holds the run shown. It then holds every what-if on the way to it, too.
    pub fn mark_saved(&mut self) {
        self.shown.is_unsaved = false;
        let saved = self.shown.lineage.of_the_market();
        for branch in &mut self.others {
            branch.is_unsaved &= !saved.starts_with(&branch.lineage.of_the_market());
        }
    }

    /// Takes a new original, and makes each what-if again from it. Gives the labels of those that no
    /// longer apply, which keep their old market.
    pub(super) fn reload(&mut self, prepared: Prepared) -> Vec<String> {
        let (original, mut left) = (Branch::original(prepared), Vec::new());
        for branch in self.others.iter_mut().chain([&mut self.shown]).filter(|branch| !branch.is_original()) {
            match replayed(&original.prepared, &branch.lineage) {
                Some(again) => {
                    *branch =
                        Branch { is_unsaved: branch.is_unsaved, ..original.variant(again, branch.lineage.clone()) }
                }
                None => {
                    left.extend((!branch.is_stale).then(|| branch.label()));
                    branch.is_stale = true;
                }
            }
        }
        *self.others.iter_mut().find(|branch| branch.is_original()).unwrap_or(&mut self.shown) = original;
        left
    }
}

fn replayed(original: &Prepared, lineage: &Lineage) -> Option<Prepared> {
    lineage.departures().iter().try_fold(original.clone(), |prepared, departure| match departure {
        Departure::WhatIf(change) => prepared.what_if(change).ok(),
        Departure::Turn(_) => Some(prepared),
        // A market is shrunk for one run.
        Departure::Shrunk(_) => None,
    })
}
