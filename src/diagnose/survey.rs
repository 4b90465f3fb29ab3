//! One market under every algorithm and side that can run it.

use super::job::Pulse;
use super::scan::Scan;
use crate::algorithms::Algorithm;
use crate::change::Settings;
use crate::market::{AgentId, Proposers};
use crate::run::{Run, Status};
use crate::text::grouped;
use crate::view::words::Words;

/// A run that needs more work than this is left unfinished, so that one crawl cannot hold up the rest.
const MOST_WORK: u64 = 20_000_000;
/// The summary gives the counts of this many ranks.
const RANKS_SHOWN: usize = 8;

fn letter(end: usize) -> String {
    ('A'..='Z').nth(end).map_or_else(|| end.to_string(), String::from)
}

pub struct Survey {
    pub runs: Vec<Run>,
}

impl Survey {
    /// With the limits and the seed of `origin`. If it is told to stop, it has the runs so far.
    pub async fn of(origin: &Run, pulse: &Pulse) -> Self {
        let sides = |algorithm: &'static Algorithm| {
            let count = 1 + usize::from(algorithm.lets_hospitals_propose);
            [Proposers::Doctors, Proposers::Hospitals].into_iter().take(count).map(|side| (algorithm.name, side))
        };
        let mut runs = Vec::new();
        for (name, proposers) in
            Algorithm::all().filter(|algorithm| (algorithm.is_offered)(origin.market())).flat_map(sides)
        {
            let settings =
                Settings { algorithm: Some(name.into()), proposers, forks: Vec::new(), ..origin.settings().clone() };
            let Some(mut scan) = Run::new(origin.market(), settings).map(|run| Scan::new(&run, ())) else { continue };
            if !scan.pursue_within(u64::MAX, MOST_WORK, pulse).await {
                break;
            }
            runs.push(scan.run);
        }
        Self { runs }
    }

    pub fn status(run: &Run) -> Status {
        run.status().unwrap_or(Status::StepLimit)
    }

    /// For each end of a market of rankings that is not efficient, a trade that shows it.
    pub fn trades(&self) -> Vec<String> {
        let trade = |(end, group): (usize, &Vec<usize>)| {
            Some(format!("At {}, {}.", letter(end), self.runs[group[0]].view().trade()?))
        };
        self.outcomes().iter().enumerate().filter_map(trade).collect()
    }

    /// Headings, and then a row for each run. Those that end alike stand together, under one letter.
    pub fn summary(&self) -> Vec<Vec<String>> {
        let groups = self.outcomes();
        let row = |(number, run): (usize, &Run)| {
            let (agents, standing, view) = (run.market().agents(), run.standing(), run.view());
            let algorithm = run.algorithm().map_or("", |algorithm| algorithm.name);
            let side = run
                .algorithm()
                .filter(|algorithm| algorithm.lets_hospitals_propose)
                .map(|_| &agents.noun(run.settings().proposers.role()).many);
            let result = match (view.ranks(), view.has_payoffs()) {
                (Some(ranks), _) => {
                    let (first, later) = ranks.split_at(ranks.len().min(RANKS_SHOWN));
                    let later = (!later.is_empty()).then(|| format!("+{}", later.iter().sum::<usize>()));
                    let single = Some(agents.people() - ranks.iter().sum::<usize>())
                        .filter(|&count| count > 0)
                        .map(|count| format!("({count} single)"));
                    first.iter().map(usize::to_string).chain(later).chain(single).collect::<Vec<_>>().join(" ")
                }
                (None, false) => String::new(),
                (None, true) => Words::new(standing.market()).num(standing.payoffs()[..agents.people()].iter().sum()),
            };
            let efficient = view.is_efficient().map_or("", |is_efficient| if is_efficient { "yes" } else { "no" });
            let name = side.map_or(algorithm.into(), |side| format!("{algorithm}, {side}"));
            vec![
                letter(groups.iter().position(|group| group.contains(&number)).unwrap_or(0)),
                name,
                Self::status(run).key().into(),
                efficient.into(),
                grouped(run.steps()),
                result,
            ]
        };
        let result =
            self.runs.first().map_or(String::new(), |run| match (run.view().ranks(), run.view().has_payoffs()) {
                (Some(_), _) => "got 1st, 2nd, …".into(),
                (None, false) => String::new(),
                (None, true) => format!("to {}", run.market().agents().noun_of_people().many),
            });
        let headings = ["end", "algorithm", "status", "efficient", "steps", &result].map(String::from).to_vec();
        [headings]
            .into_iter()
            .chain(groups.concat().into_iter().map(|number| row((number, &self.runs[number]))))
            .collect()
    }

    /// An agent's name, and then what each run gives it.
    fn partners(&self, agent: AgentId) -> Vec<String> {
        let cell = |run: &Run| {
            let (w, partners) = (Words::new(run.market().kind()), run.standing().partners(agent));
            if partners.is_empty() {
                return "-".into();
            }
            let names = w.names(partners);
            run.view().share(agent).map_or(names.clone(), |share| format!("{names} {share}"))
        };
        let name = self.runs.first().map(|run| run.market().agents().name(agent).to_owned());
        name.into_iter().chain(self.runs.iter().map(cell)).collect()
    }

    /// The runs by their numbers, with those that end alike in one group.
    fn outcomes(&self) -> Vec<Vec<usize>> {
        let end = |run: &Run| {
            let standing = run.standing();
            (
                standing.payoffs(),
                Vec::from_iter(run.market().agents().doctors().map(|person| standing.partners(person))),
            )
        };
        let (ends, mut groups) = (Vec::from_iter(self.runs.iter().map(end)), Vec::<Vec<usize>>::new());
        for number in 0..ends.len() {
            match groups.iter_mut().find(|group| ends[group[0]] == ends[number]) {
                Some(group) => group.push(number),
                None => groups.push(vec![number]),
            }
        }
        groups
    }

    /// Headings, and then a row for each of the first `most` agents, with a column for each outcome.
    pub fn grid(&self, most: usize) -> Vec<Vec<String>> {
        let groups = self.outcomes();

        let row = |agent| {
            let cells = self.partners(agent);
            [0].into_iter().chain(groups.iter().map(|group| group[0] + 1)).map(|column| cells[column].clone()).collect()
        };
        let agents = self.runs.iter().take(1).flat_map(|run| run.market().agents().ids()).take(most);
        [["end".into()].into_iter().chain((0..groups.len()).map(letter)).collect()]
            .into_iter()
            .chain(agents.map(row))
            .collect()
    }
}
