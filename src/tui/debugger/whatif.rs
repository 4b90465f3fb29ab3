//! Variants of a run: making, switching and comparing them.

use super::inquiry::Inquiry;
use super::{Branch, Debugger, Done};
use crate::diagnose::{Comparison, Prepared};
use crate::machine::Settings;
use crate::market::AgentId;
use crate::scenario::{Overrides, Scenario, Source};

impl Debugger {
    /// Shows `branch` at the step that the user is on.
    pub(super) fn switch_to(&mut self, branch: Branch) -> Branch {
        let step = self.run().steps();
        self.marks.attach(branch.timeline.origin());
        self.inquiry = None;
        self.quiz.iter_mut().for_each(|quiz| quiz.withdraw());
        // Pages hold indices into the market that is going.
        self.view.close_pages();
        self.go_to(step);
        std::mem::replace(&mut self.branch, branch)
    }

    fn branch_off(&mut self, change: String, scenario: Scenario, settings: Settings) -> Done {
        let prepared = Prepared::new(scenario, settings).map_err(|error| error.cause())?;
        let parent = self.switch_to(self.branch.variant(change, prepared));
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
        self.branch_off(words.join(" "), scenario, settings)
    }

    pub(super) fn fork(&mut self, agent: AgentId) -> Done {
        let name = self.run().market().agents().name(agent).to_owned();
        let settings = self
            .run()
            .forked(agent)
            .ok_or_else(|| format!("{name} cannot go next: choose someone who is waiting for a turn"))?;
        self.branch_off(format!("{name} next at step {}", self.run().steps()), self.branch.scenario.clone(), settings)
    }

    pub(super) fn next_run(&mut self) -> Done {
        let next = self.others.pop_front().ok_or("There is only one run. :whatif and :next make another.")?;
        let left = self.switch_to(next);
        self.others.push_back(left);
        self.say(format!("Now showing: {}.", self.branch.label()));
        Ok(())
    }

    /// With the run that `r` would go to, which after a what-if is the one it came from.
    pub(super) fn compare(&mut self) -> Done {
        let both = [self.others.front().ok_or("there is only one run; :whatif and :next make another")?, &self.branch];
        let comparison = Comparison::new(both.map(|branch| branch.timeline.origin()));
        self.inquiry = Some(Inquiry::Comparison(Box::new(comparison), both.map(Branch::label)));
        Ok(())
    }
}
