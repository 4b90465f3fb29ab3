//! Variants of a run: making, switching, comparing and saving them, and reloading the file.

use std::path::Path;

use super::inquiry::Inquiry;
use super::{Branch, Debugger, Done};
use crate::algorithm::Settings;
use crate::diagnose::Comparison;
use crate::files;
use crate::market::AgentId;
use crate::panes::answers::Sheet;
use crate::panes::{Tone, row};
use crate::scenario::{Overrides, Scenario, Source};

const RELOAD_FAILED: &str = "The changed file has an error";

impl Debugger {
    /// Shows `branch` at the step that the user is on.
    fn switch_to(&mut self, branch: Branch) -> Branch {
        let step = self.run().steps();
        self.marks.attach(branch.timeline.origin());
        self.inquiry = None;
        self.quiz.iter_mut().for_each(|quiz| quiz.withdraw());
        // Pages hold indices into the market that is going.
        self.view.close_pages();
        self.go_to(step);
        std::mem::replace(&mut self.branch, branch)
    }

    fn branch_off(&mut self, change: &str, mut scenario: Scenario, settings: Settings) -> Done {
        // Only the original follows the file.
        scenario.path = None;
        let label = if self.branch.label == "original" {
            change.to_owned()
        } else {
            format!("{}, {change}", self.branch.label)
        };
        let branch = Branch::new(scenario, settings).map_err(|error| error.cause())?;
        let parent = self.switch_to(Branch { label, ..branch });
        self.others.push_front(parent);
        self.say(
            "This is a new run. r switches between runs, :compare sets them side by side, and :save keeps this one.",
        );
        Ok(())
    }

    pub(super) fn what_if(&mut self, words: &[&str]) -> Done {
        let mut document = self.branch.scenario.document().map_err(|error| error.cause())?;
        document.title = Some(self.branch.scenario.title.clone());
        document.change(words)?;
        let scenario = Scenario::from_source(Source::new("variant", document.to_string()), Overrides::default())
            .map_err(|error| error.cause())?;
        let mut settings = self.run().settings().clone();
        let renumbered = |&(step, agent): &(u64, AgentId)| {
            Some((step, scenario.market.agents().find(self.run().market().agents().name(agent))?))
        };
        settings.forks = settings.forks.iter().filter_map(renumbered).collect();
        self.branch_off(&words.join(" "), scenario, settings)
    }

    pub(super) fn fork(&mut self, agent: AgentId) -> Done {
        let name = self.run().market().agents().name(agent).to_owned();
        let settings = self
            .run()
            .forked(agent)
            .ok_or_else(|| format!("{name} cannot go next: choose someone who is waiting for a turn"))?;
        self.branch_off(&format!("{name} next at step {}", self.run().steps()), self.branch.scenario.clone(), settings)
    }

    pub(super) fn next_run(&mut self) -> Done {
        let next = self.others.pop_front().ok_or("There is only one run. :whatif and :next make another.")?;
        let left = self.switch_to(next);
        self.others.push_back(left);
        self.say(format!("Now showing: {}.", self.branch.label));
        Ok(())
    }

    /// With the run that `r` would go to, which after a what-if is the one it came from.
    pub(super) fn compare(&mut self) -> Done {
        let both = [self.others.front().ok_or("there is only one run; :whatif and :next make another")?, &self.branch];
        let comparison = Comparison::new(both.map(|branch| branch.timeline.origin()));
        self.inquiry = Some(Inquiry::Comparison(Box::new(comparison), both.map(|branch| branch.label.clone())));
        Ok(())
    }

    pub(super) fn save(&mut self, path: &str, may_replace: bool) -> Done {
        let document = self.branch.scenario.document().map_err(|error| error.cause())?;
        write(path, &document.to_string(), may_replace)?;
        let is_forked = !self.run().settings().forks.is_empty();
        self.say(format!(
            "Saved {path}.{}",
            if is_forked { " A scenario does not record who went out of turn." } else { "" }
        ));
        Ok(())
    }

    pub(super) fn save_graph(&mut self, path: &str) -> Done {
        let graph = crate::panes::graph_of(self.scene()).ok_or("only a Roommates scenario has a graph")?;
        write(path, &graph.to_dot(), false)?;
        self.say(format!("Saved {path}."));
        Ok(())
    }

    /// Reads the file again. A broken file leaves every run as it was.
    pub fn reload(&mut self) {
        let Some(old) = [&self.branch].into_iter().chain(&self.others).find(|branch| branch.scenario.path.is_some())
        else {
            return;
        };
        let Some(path) = old.scenario.path.as_deref() else { return };
        let loaded = Scenario::load(path, old.scenario.overrides);
        let is_unchanged = loaded.as_ref().is_ok_and(|new| new.has_same_text(&old.scenario));
        match loaded.and_then(|scenario| Branch::new(scenario, old.timeline.run().settings().clone())) {
            Ok(_) if is_unchanged && self.sheet.title != RELOAD_FAILED => {}
            Ok(new) => {
                match self.others.iter_mut().find(|branch| branch.scenario.path.is_some()) {
                    Some(original) => *original = new,
                    None => drop(self.switch_to(new)),
                }
                self.sheet = Sheet::of_steps("", Vec::new());
                self.view.close_pages();
                self.say("The file changed, and has been reloaded.");
            }
            Err(error) => {
                self.show(Sheet::of_steps(RELOAD_FAILED, error.to_string().lines().map(|line| row![line]).collect()));
                self.message = Some(("The old run is kept. Esc goes back to it.".into(), Tone::Bad));
            }
        }
    }
}

fn write(path: &str, text: &str, may_replace: bool) -> Done {
    if path.is_empty() {
        return Err("name the file to write".into());
    }
    files::write(Path::new(path), text, may_replace)
}
