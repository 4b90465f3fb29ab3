//! The runs that the debugger holds: the original and its what-ifs, and their files.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use super::Reply;
use super::branch::{Branch, Change, Manner};
use crate::algorithms::Algorithm;
use crate::diagnose::{Prepared, Remedy, Tweak};
use crate::files;
use crate::machine::Settings;
use crate::market::{AgentId, PairId, Proposers};
use crate::run::{Run, Scene};
use crate::scenario::builtin::Builtin;
use crate::scenario::document::Document;
use crate::scenario::{LoadError, Overrides, RunChoices, Scenario, Source};

const NEW_RUN: &str = "This is a new run: r switches runs, :compare compares, and :save keeps it.";

pub struct Runs {
    /// The one on the screen.
    pub shown: Branch,
    /// In the order that `r` reaches them.
    others: VecDeque<Branch>,
    /// Whether the file had an error when it was last read again.
    is_file_broken: bool,
    /// The folder that it was started in. If that is made anew, a relative path still means the old one.
    folder: PathBuf,
}

pub enum Reload {
    Unchanged,
    Gone,
    /// With the labels of any what-ifs that no longer apply.
    Done(Vec<String>),
    /// Every run is left as it was.
    Failed(LoadError),
}

impl Runs {
    pub fn new(prepared: Prepared) -> Self {
        let folder = std::env::current_dir().unwrap_or_default();
        Self { shown: Branch::original(prepared), others: VecDeque::new(), is_file_broken: false, folder }
    }

    pub fn run(&self) -> &Run {
        self.shown.timeline.run()
    }

    pub fn origin(&self) -> &Run {
        self.shown.timeline.origin()
    }

    /// The scenario's title, and which run this is if there are several.
    pub fn title(&self) -> String {
        let (title, label) = (&self.shown.scenario.title, self.shown.label());
        // The header goes on to name the algorithm, which may say as much as the label.
        if self.others.is_empty() || self.run().stage().header().name.ends_with(&label) {
            title.clone()
        } else {
            format!("[{label}] {title}")
        }
    }

    /// Shows a new run, and gives it to be labelled.
    fn branch_off(&mut self, prepared: Prepared) -> &mut Branch {
        let variant = self.shown.variant(prepared);
        self.others.push_front(std::mem::replace(&mut self.shown, variant));
        &mut self.shown
    }

    /// Runs the same market by another algorithm, side or lottery. A run already held is shown again.
    fn rerun(&mut self, choices: RunChoices) -> Reply {
        let scenario = self.shown.scenario.run_otherwise(choices);
        let prepared = prepare(scenario, Settings { forks: Vec::new(), ..self.run().settings().clone() })?;
        let is_same = |branch: &Branch| {
            branch.scenario.market == prepared.scenario.market
                && branch.forks.is_empty()
                && Manner::of(branch.timeline.run()) == Manner::of(&prepared.origin)
        };
        if is_same(&self.shown) {
            return Err("That is the run on the screen.".into());
        }
        match self.others.iter().position(is_same).and_then(|place| self.others.remove(place)) {
            Some(held) => self.others.push_front(std::mem::replace(&mut self.shown, held)),
            None => self.branch_off(prepared).forks.clear(),
        }
        Ok(format!("Now showing: {}. :compare shows who gains, and r goes back.", self.shown.label()))
    }

    /// `Ok(None)` if the words are about something other than the algorithm, the proposers or the seed.
    pub fn choose(&mut self, words: &[&str]) -> Result<Option<String>, String> {
        let (market, mut choices) = (self.run().market(), self.shown.scenario.choices.clone());
        match *words {
            ["algorithm", name] => {
                choices.algorithm = Some(name.into());
                choices.proposers = choices
                    .proposers
                    .filter(|_| Algorithm::named(name).is_some_and(|algorithm| algorithm.lets_hospitals_propose));
            }
            ["proposers", ref noun @ ..] if !noun.is_empty() => {
                return self.let_propose(Proposers::named(&noun.join(" "), market.agents())?).map(Some);
            }
            ["seed", "none"] => choices.seed = None,
            ["seed", _] if !self.run().algorithm().is_some_and(|algorithm| algorithm.draws_lottery) => {
                return Err("this algorithm draws no lottery".into());
            }
            ["seed", seed] => {
                choices.seed = Some(seed.parse().map_err(|_| format!("\"{seed}\" is not a whole number from 0"))?)
            }
            _ => return Ok(None),
        }
        self.rerun(choices).map(Some)
    }

    /// If this algorithm cannot let that side propose, it is run by one that can.
    pub fn let_propose(&mut self, side: Proposers) -> Reply {
        let (market, current) = (self.run().market(), self.run().algorithm());
        let can = |algorithm: &&Algorithm| algorithm.lets_hospitals_propose;
        let algorithm =
            current.filter(can).or_else(|| Algorithm::all().filter(can).find(|algorithm| algorithm.fits(market)));
        let algorithm = algorithm.ok_or("No algorithm for this market has a choice of who proposes.")?;
        self.rerun(RunChoices {
            algorithm: Some(algorithm.name.into()),
            proposers: Some(side),
            seed: self.run().settings().seed,
        })
    }

    pub fn what_if(&mut self, words: &[&str]) -> Reply {
        let change = Change::Words(words.iter().map(|&word| word.into()).collect());
        let scenario = changed(&self.shown.scenario, std::slice::from_ref(&change))?;
        self.vary(carried_over(scenario, self.run())?, [change]);
        Ok(NEW_RUN.into())
    }

    fn vary(&mut self, prepared: Prepared, changes: impl IntoIterator<Item = Change>) {
        let has_no_forks = prepared.origin.settings().forks.is_empty();
        let branch = self.branch_off(prepared);
        let before = branch.changes.len();
        branch.changes.extend(changes);
        branch.is_unsaved = branch.changes.len() > before;
        branch.forks.retain(|_| !has_no_forks);
    }

    pub fn cure(&mut self, remedy: &Remedy) -> Reply {
        let of_market = remedy.tweaks.iter().filter(|tweak| tweak.is_of_market());
        let changes: Vec<Change> = of_market.map(|tweak| Change::Words(tweak.words().into())).collect();
        let scenario = changed(&self.shown.scenario, &changes)?;
        let (mut choices, mut settings) =
            (scenario.choices.clone(), Settings { forks: Vec::new(), ..self.run().settings().clone() });
        for &tweak in &remedy.tweaks {
            tweak.apply(&mut settings);
            match tweak {
                Tweak::Algorithm(name) => choices.algorithm = Some(name.into()),
                Tweak::Seed(seed) => choices.seed = Some(seed),
                Tweak::Proposers(side) => choices.proposers = Some(side),
                Tweak::Renegotiation(_) | Tweak::Epsilon(_) | Tweak::MaxSteps(_) => {}
            }
        }
        self.vary(prepare(scenario.run_otherwise(choices), settings)?, changes);
        Ok(format!("{} r goes back.", remedy.sentence()))
    }

    pub fn show_shrunk(&mut self, document: Document, kind: &str) -> Reply {
        let (before, after) = (self.run().market().agents().len(), document.everyone().count());
        let scenario = loaded(document, &self.shown.scenario.title)?;
        self.vary(
            prepare(scenario, Settings { forks: Vec::new(), ..self.run().settings().clone() })?,
            [Change::Shrunk],
        );
        Ok(format!("{after} of {before} agents are enough for {kind}. :save keeps this, and r goes back."))
    }

    /// How to keep a what-if whose market would be lost on leaving.
    pub fn unsaved(&self) -> Option<String> {
        let hidden = self.others.iter().find(|branch| branch.is_unsaved);
        match self.shown.is_unsaved {
            true => Some(format!(":save FILE keeps it ({})", self.shown.label())),
            false => hidden.map(|branch| format!("r finds it, to :save ({})", branch.label())),
        }
    }

    pub fn fork(&mut self, agent: AgentId) -> Reply {
        let name = self.run().market().agents().name(agent);
        let settings = self
            .run()
            .forked(agent)
            .ok_or_else(|| format!("{name} cannot go next: choose someone who is waiting for a turn"))?;
        let label = format!("{name} next at step {}", self.run().steps());
        self.branch_off(prepare(self.shown.scenario.clone(), settings)?).forks.push(label);
        Ok(NEW_RUN.into())
    }

    /// Gives this pair the next turn, and returns the step after which it has it. One run holds all such
    /// choices, and a new one replaces those that came after it.
    pub fn by_hand(&mut self, pair: PairId) -> Result<u64, String> {
        const BY_HAND: &str = "by hand";
        // The last step only says that the run has ended.
        let (run, mut settings) = (self.run(), self.run().settings().clone());
        let step = run.steps().saturating_sub(run.ending().is_some().into());
        settings.forks.retain(|fork| fork.0 < step);
        settings.forks.extend(run.market().pairs()[pair].agents.map(|agent| (step, agent)));
        let prepared = prepare(self.shown.scenario.clone(), settings)?;
        if self.shown.forks.last().is_some_and(|label| label == BY_HAND) {
            self.shown = self.shown.variant(prepared);
        } else {
            self.branch_off(prepared).forks.push(BY_HAND.into());
        }
        Ok(step)
    }

    pub fn show_next(&mut self) -> Reply {
        let next = self.others.pop_front().ok_or("There is only one run. :whatif and :next make another.")?;
        self.others.push_back(std::mem::replace(&mut self.shown, next));
        Ok(format!("Now showing: {}.", self.shown.label()))
    }

    /// The run that `r` would go to, which after a what-if is the one it came from, and then this one.
    pub fn both(&self) -> Result<[&Branch; 2], String> {
        Ok([self.others.front().ok_or("there is only one run")?, &self.shown])
    }

    pub fn save(&mut self, path: &str, may_replace: bool) -> Reply {
        let document = self.shown.scenario.document().map_err(|error| error.cause())?;
        let saved = write(path, &document.to_string(), may_replace)?;
        self.mark_saved();
        let is_forked = !self.run().settings().forks.is_empty();
        Ok(if is_forked { format!("{saved} A scenario does not record who went out of turn.") } else { saved })
    }

    /// The file holds the changes of every what-if on the way to this one, too.
    fn mark_saved(&mut self) {
        self.shown.is_unsaved = false;
        for branch in self.others.iter_mut().filter(|branch| self.shown.changes.starts_with(&branch.changes)) {
            branch.is_unsaved = false;
        }
    }

    pub fn save_graph(&self, path: &str) -> Reply {
        let graph = Scene::new(&self.shown.scenario, &self.shown.timeline).graph();
        write(path, &graph.ok_or("only a Roommates scenario has a graph, or the auction")?.1.to_dot(), false)
    }

    fn original(&self) -> &Branch {
        self.others.iter().find(|branch| branch.is_original()).unwrap_or(&self.shown)
    }

    /// The lesson whose own run has been brought to its end.
    pub fn finished_lesson(&self) -> Option<&'static Builtin> {
        self.shown.scenario.lesson.filter(|_| self.shown.is_original() && self.run().ending().is_some())
    }

    pub fn next_lesson(&self) -> Option<&'static Builtin> {
        self.original().scenario.lesson?.next()
    }

    /// The file that the original run was read from.
    pub fn path(&self) -> Option<&Path> {
        self.original().scenario.path.as_deref()
    }

    /// Gives the original's file, and shows a run that follows it. If there is no file, a copy is
    /// first made in the current folder.
    pub fn file_to_edit(&mut self) -> Result<PathBuf, String> {
        let original = match self.others.iter_mut().find(|branch| branch.is_original()) {
            Some(original) if self.shown.can_follow_the_file() => original,
            Some(original) => {
                std::mem::swap(original, &mut self.shown);
                &mut self.shown
            }
            None => &mut self.shown,
        };
        if original.scenario.is_in_a_workbook() {
            return Err("edit a workbook in its own program; it is read again when you save it".into());
        }
        original.scenario.own_file().map_err(|refusal| refusal.to_string())
    }

    pub fn reload(&mut self) -> Reload {
        let (Some(path), old) = (self.path(), self.original()) else { return Reload::Unchanged };
        // A name that is no file would be taken for a built-in scenario's.
        let Some(path) =
            [path.to_owned(), self.folder.join(path)].into_iter().find(|path| path.exists() && !path.is_dir())
        else {
            self.is_file_broken = true;
            return Reload::Gone;
        };
        let loaded = Scenario::load(&path, old.scenario.overrides.clone())
            .and_then(|scenario| Prepared::new(scenario, old.timeline.run().settings().clone()));
        if !self.is_file_broken && loaded.as_ref().is_ok_and(|new| new.scenario.has_same_text(&old.scenario)) {
            return Reload::Unchanged;
        }
        let old_choices = old.scenario.choices.clone();
        self.is_file_broken = loaded.is_err();
        match loaded {
            Ok(new) => {
                let (original, mut left) = (Branch::original(new), Vec::new());
                for branch in self.others.iter_mut().chain([&mut self.shown]).filter(|branch| !branch.is_original()) {
                    let again = changed(&original.scenario, &branch.changes).and_then(|scenario| {
                        let own = Some(&branch.scenario.choices).filter(|&choices| *choices != old_choices);
                        carried_over(
                            scenario.run_otherwise(own.unwrap_or(&scenario.choices).clone()),
                            branch.timeline.run(),
                        )
                    });
                    match again {
                        Ok(prepared) => {
                            let (changes, forks) = (branch.changes.clone(), branch.forks.clone());
                            let is_unsaved = branch.is_unsaved;
                            *branch = original.variant(prepared);
                            (branch.changes, branch.forks, branch.is_unsaved) = (changes, forks, is_unsaved);
                        }
                        Err(_) => {
                            left.extend((!branch.is_stale).then(|| branch.label()));
                            branch.is_stale = true;
                        }
                    }
                }
                *self.others.iter_mut().find(|branch| branch.is_original()).unwrap_or(&mut self.shown) = original;
                Reload::Done(left)
            }
            Err(error) => Reload::Failed(error),
        }
    }
}

fn write(path: &str, text: &str, may_replace: bool) -> Reply {
    if path.is_empty() {
        return Err("name the file to write".into());
    }
    files::write(Path::new(path), text, may_replace).map_err(|refusal| refusal.to_string())?;
    Ok(format!("Saved {path}."))
}

fn prepare(scenario: Scenario, settings: Settings) -> Result<Prepared, String> {
    Prepared::new(scenario, settings).map_err(|error| error.cause())
}

fn loaded(document: Document, title: &str) -> Result<Scenario, String> {
    let text = Document { title: Some(title.into()), ..document }.to_string();
    Scenario::from_source(Source::new("variant", text), Overrides::default()).map_err(|error| error.cause())
}

fn changed(scenario: &Scenario, changes: &[Change]) -> Result<Scenario, String> {
    if changes.is_empty() {
        return Ok(scenario.clone());
    }
    let mut document = scenario.document().map_err(|error| error.cause())?;
    for change in changes {
        let Change::Words(words) = change else { return Err("a market is shrunk for one run".into()) };
        document.change(&words.iter().map(String::as_str).collect::<Vec<_>>())?;
    }
    let is_honest = |change: &&Change| !matches!(change, Change::Words(words) if words.first().is_some_and(|word| word == "prefers"));
    let honest: Vec<Change> = changes.iter().filter(is_honest).cloned().collect();
    let truth = scenario.truth.as_deref().or((honest.len() < changes.len()).then_some(scenario));
    let truth = truth.and_then(|truth| changed(truth, &honest).ok()).map(Into::into);
    let mut varied = loaded(document, &scenario.title)?;
    (varied.is_varied, varied.truth) = (true, truth);
    Ok(varied)
}

/// With the limits of `run`, and the same agents going out of turn.
fn carried_over(scenario: Scenario, run: &Run) -> Result<Prepared, String> {
    let renumbered = |&(step, agent): &(u64, AgentId)| {
        Some((step, scenario.market.agents().find(run.market().agents().name(agent))?))
    };
    let forks = run.settings().forks.iter().filter_map(renumbered).collect();
    prepare(scenario, Settings { forks, ..run.settings().clone() })
}
