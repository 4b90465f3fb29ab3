//! One run on the workbench: the original, or a what-if.

use super::Prepared;
use crate::change::{Change, Reach, Settings};
use crate::diagnose::{Lesson, Remedy, Scan};
use crate::market::{AgentId, Agents, Bond, Name, Proposers};
use crate::run::Run;
use crate::run::timeline::Timeline;
use crate::scenario::Scenario;

/// One way in which a run differs from the one that it came from.
#[derive(Clone, PartialEq)]
pub enum Departure {
    WhatIf(Change),
    Turn(Turn),
    /// Cut down to the agents behind a finding of this kind.
    Shrunk(&'static str),
}

/// After this step, an agent goes next. It is named, since a what-if may renumber the agents.
#[derive(Clone, PartialEq)]
pub struct Turn {
    pub step: u64,
    pub agent: Name,
    /// Where blocking pairs take turns, the other of the pair.
    pub partner: Option<Name>,
}

impl Turn {
    fn forks(&self, agents: &Agents) -> impl Iterator<Item = (u64, AgentId)> {
        [&self.agent].into_iter().chain(&self.partner).filter_map(|name| Some((self.step, agents.find(name)?)))
    }
}

/// How a run came from the original, oldest first.
#[derive(Clone, Default)]
pub struct Lineage(Vec<Departure>);

impl Lineage {
    pub fn departures(&self) -> &[Departure] {
        &self.0
    }

    /// A turn belongs to one algorithm's steps, and to those that came before it. So the turns that
    /// this departure makes meaningless are dropped.
    pub fn then(mut self, next: Departure) -> Self {
        match &next {
            Departure::WhatIf(change) if change.reach() == Reach::Run => self.drop_turns_from(0),
            Departure::Turn(turn) => self.drop_turns_from(turn.step),
            Departure::WhatIf(_) | Departure::Shrunk(_) => {}
        }
        self.0.push(next);
        self
    }

    /// Drops the last departure if it is a change like this one, and says whether it was.
    pub fn undo_one_like(&mut self, change: &Change) -> bool {
        self.0.pop_if(|last| matches!(last, Departure::WhatIf(earlier) if earlier.is_like(change))).is_some()
    }

    pub fn drop_turns_from(&mut self, step: u64) {
        let mut latest = self.0.split_off(self.shrunk_length());
        latest.retain(|departure| !matches!(departure, Departure::Turn(turn) if turn.step >= step));
        self.0.append(&mut latest);
    }

    /// How many departures led to the market as it was last shrunk.
    fn shrunk_length(&self) -> usize {
        self.0.iter().rposition(|departure| matches!(departure, Departure::Shrunk(_))).map_or(0, |place| place + 1)
    }

    pub fn is_shrunk(&self) -> bool {
        self.shrunk_length() > 0
    }

    /// Those that are in force.
    pub fn turns(&self) -> impl DoubleEndedIterator<Item = &Turn> {
        let latest = self.0[self.shrunk_length()..].iter();
        latest.filter_map(|departure| if let Departure::Turn(turn) = departure { Some(turn) } else { None })
    }

    /// Those that change the market, and so would be lost with the run.
    pub fn of_the_market(&self) -> Vec<&Departure> {
        let changes_it = |departure: &&Departure| match departure {
            Departure::WhatIf(change) => change.reach() > Reach::Run,
            Departure::Turn(_) => false,
            Departure::Shrunk(_) => true,
        };
        self.0.iter().filter(changes_it).collect()
    }
}

pub struct Branch {
    /// Its run has the turns of the lineage.
    pub prepared: Prepared,
    pub lineage: Lineage,
    pub timeline: Timeline,
    /// Follows the cursor, to find the step of each of the scenario's notes.
    pub lesson: Scan<Lesson>,
    /// The first remedy of its latest diagnosis.
    pub(super) remedy: Option<Remedy>,
    /// Whether it has changes that no file holds.
    pub(super) is_unsaved: bool,
    /// Whether it still has the market from before the file was edited.
    pub is_stale: bool,
    /// Whether a look ahead for the run's length has been tried.
    pub(super) is_scouted: bool,
    /// The step that it was last opened at by a change of a parameter, which may be past its end.
    pub(super) opened_at: Option<u64>,
    /// The [`manner`] of the original, if this is a what-if.
    pub(super) original: Option<Settings>,
}

/// How a run was started, with the algorithm as it turned out.
pub fn manner(run: &Run) -> Settings {
    let algorithm = run.algorithm().map(|algorithm| algorithm.name.into());
    Settings { algorithm, forks: Vec::new(), ..run.settings().clone() }
}

impl Branch {
    pub(super) fn original(prepared: Prepared) -> Self {
        Self {
            lineage: Lineage::default(),
            timeline: Timeline::new(prepared.origin.clone()),
            lesson: Scan::new(&prepared.origin, prepared.lesson.clone()),
            prepared,
            remedy: None,
            is_unsaved: false,
            is_stale: false,
            is_scouted: false,
            opened_at: None,
            original: None,
        }
    }

    /// A run that comes from this one.
    pub(super) fn variant(&self, mut prepared: Prepared, lineage: Lineage) -> Self {
        let forks = lineage.turns().flat_map(|turn| turn.forks(prepared.scenario.market.agents())).collect();
        let settings = Settings { forks, ..prepared.scenario.settings.clone() };
        if settings != *prepared.origin.settings() {
            prepared.origin = Run::new(&prepared.scenario.market, settings).unwrap_or(prepared.origin);
        }
        Self {
            is_unsaved: lineage.of_the_market().len() > self.lineage.of_the_market().len(),
            is_stale: self.is_stale,
            original: self.original.clone().or_else(|| Some(manner(self.run()))),
            lineage,
            ..Self::original(prepared)
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.prepared.scenario
    }

    /// The state at the cursor.
    pub fn run(&self) -> &Run {
        self.timeline.run()
    }

    pub fn is_original(&self) -> bool {
        self.original.is_none()
    }

    pub(super) fn can_follow_the_file(&self) -> bool {
        !self.is_stale && !self.lineage.is_shrunk()
    }

    /// What sets it apart from the original, such as `quota north 2, women propose`.
    pub fn label(&self) -> String {
        let (Some(then), now) = (&self.original, manner(self.run())) else { return "original".into() };
        let changes = self.lineage.of_the_market().into_iter().map(|departure| match departure {
            Departure::WhatIf(change) => change.to_string(),
            _ => "shrunk".into(),
        });
        let choices = [
            now.algorithm.clone().filter(|_| now.algorithm != then.algorithm),
            (now.proposers != then.proposers).then(|| self.proposing(now.proposers)),
            (now.seed != then.seed).then(|| now.seed.map_or("no lottery".into(), |seed| format!("seed {seed}"))),
            (now.max_steps != then.max_steps).then(|| Change::MaxSteps(now.max_steps).to_string()),
            (now.budget != then.budget).then(|| Change::Budget(now.budget).to_string()),
        ];
        let turns = self.lineage.turns().filter(|turn| turn.forks(self.run().market().agents()).next().is_some());
        let turns = turns.map(|turn| match turn.partner {
            Some(_) => "by hand".into(),
            None => format!("{} next at step {}", turn.agent, turn.step),
        });
        let mut turns: Vec<String> = turns.collect();
        turns.dedup();
        let stale = self.is_stale.then(|| "before the edit".into());
        let parts: Vec<String> = changes.chain(choices.into_iter().flatten()).chain(turns).chain(stale).collect();
        if parts.is_empty() { "as the original".into() } else { parts.join(", ") }
    }

    /// `women propose`.
    pub fn proposing(&self, side: Proposers) -> String {
        let market = &self.scenario().market;
        match (side, market.bond()) {
            (Proposers::Hospitals, Some(Bond::Supervisors)) => "supervisors propose".into(),
            _ => format!("{} propose", market.agents().noun(side.role()).many),
        }
    }
}
