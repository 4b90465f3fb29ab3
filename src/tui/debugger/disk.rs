//! Saving a run's scenario or graph, and reading the file again when it changes.

use std::path::Path;

use super::{Branch, Debugger, Done};
use crate::diagnose::Prepared;
use crate::diagnose::sheets::Sheet;
use crate::files;
use crate::scenario::Scenario;
use crate::view::{Tone, row};

impl Debugger {
    pub(super) fn save(&mut self, path: &str, may_replace: bool) -> Done {
        let document = self.branch.scenario.document().map_err(|error| error.cause())?;
        write(path, &document.to_string(), may_replace)?;
        let is_forked = !self.run().settings().forks.is_empty();
        let caveat = if is_forked { " A scenario does not record who went out of turn." } else { "" };
        self.say(format!("Saved {path}.{caveat}"));
        Ok(())
    }

    pub(super) fn save_graph(&mut self, path: &str) -> Done {
        let graph = self.scene().graph().map(|(_, graph)| graph).ok_or("only a Roommates scenario has a graph")?;
        write(path, &graph.to_dot(), false)?;
        self.say(format!("Saved {path}."));
        Ok(())
    }

    fn original(&self) -> &Branch {
        self.others.iter().find(|branch| branch.is_original()).unwrap_or(&self.branch)
    }

    /// The file that the original run was read from. No other run follows it.
    pub fn path(&self) -> Option<&Path> {
        self.original().scenario.path.as_deref()
    }

    /// Reads the file again. A broken file leaves every run as it was.
    pub fn reload(&mut self) {
        let (Some(path), old) = (self.path(), self.original()) else { return };
        let loaded = Scenario::load(path, old.scenario.overrides)
            .and_then(|scenario| Prepared::new(scenario, old.timeline.run().settings().clone()));
        if !self.is_file_broken && loaded.as_ref().is_ok_and(|new| new.scenario.has_same_text(&old.scenario)) {
            return;
        }
        self.is_file_broken = loaded.is_err();
        match loaded.map(Branch::original) {
            Ok(new) => {
                match self.others.iter_mut().find(|branch| branch.is_original()) {
                    Some(original) => *original = new,
                    None => drop(self.switch_to(new)),
                }
                self.view.close_pages();
                self.say("The file changed, and has been reloaded.");
            }
            Err(error) => {
                let lines = error.to_string().lines().map(|line| row![line]).collect();
                self.show(Sheet::of_steps("The changed file has an error", lines));
                self.message = Some(("The old run is kept. Esc goes back to it.".into(), Tone::Bad));
            }
        }
    }
}

fn write(path: &str, text: &str, may_replace: bool) -> Done {
    if path.is_empty() {
        return Err("name the file to write".into());
    }
    files::write(Path::new(path), text, may_replace).map_err(|refusal| refusal.to_string())
}
