//! Looks for a list that gets an agent partners whom it truly prefers.

use super::job::Pulse;
use super::scan::Scan;
use crate::change::{Change, Settings};
use crate::machine::Ending;
use crate::market::{AgentId, Name, RankedMarket};
use crate::order::Sorting;
use crate::run::Run;
use crate::scenario::document::{Document, Rank};
use crate::text::{counted, listed};
use crate::view::kinds::RankWords;

/// A list costs one node of the budget, or one for each so many of the market's pairs and agents.
const SIZE_OF_A_NODE: u64 = 100;
/// A run that needs more work than this has no outcome to judge.
const MOST_WORK: u64 = 20_000_000;

pub struct Manipulation {
    pub agent: AgentId,
    /// With the true lists.
    pub market: RankedMarket,
    pub truthful: Run,
    /// The best lie found, with the run under it.
    pub lie: Option<(Vec<AgentId>, Run)>,
    pub tried: u64,
    pub extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    /// It has the best of its own list already, so nothing needed trying.
    AtTheTop,
    EveryList,
    /// The true list cut after each name, and with each name moved to the front.
    CutsAndMoves,
    CutShort,
}

/// Goes to the next list, in the order of a dictionary: `a`, `a b`, `b`, `b a`. False after the last.
fn advance(list: &mut Vec<usize>, names: usize) -> bool {
    let mut from = 0;
    loop {
        if let Some(next) = (from..names).find(|name| !list.contains(name)) {
            list.push(next);
            return true;
        }
        let Some(last) = list.pop() else { return false };
        from = last + 1;
    }
}

impl Manipulation {
    /// `document` is the scenario that `origin` runs.
    pub async fn of(mut document: Document, origin: &Run, agent: AgentId, pulse: &Pulse) -> Result<Self, String> {
        let (agents, settings) =
            (origin.market().agents(), Settings { forks: Vec::new(), ..origin.settings().clone() });
        let market =
            RankedMarket::of(origin.market()).ok_or("manipulate needs a market with nothing but prefers lists")?;
        if market.shares_a_list(agent) {
            return Err(format!(
                "{} has no list to submit alone; :whatif prefers tries a shared one",
                agents.name(agent)
            ));
        }
        let mut scan = Scan::new(origin, ());
        if !scan.pursue_within(u64::MAX, MOST_WORK, pulse).await || scan.run.ending() != Some(Ending::Finished) {
            return Err("the truthful run ends in no matching, so there is nothing to improve on".into());
        }
        let lists = market.lists.clone();
        let truth: Vec<AgentId> = lists.of(agent).iter().map(|listed| listed.agent).collect();
        // Best first. An empty seat comes after every listed name, and an unlisted partner after that.
        let (seats, empty) = (agents[agent].quota.min(agents.len()), truth.len() as u32 + 1);
        let ranks = |partners: &[AgentId]| {
            let ranks = partners.iter().map(|&other| lists.rank(agent, other).unwrap_or(u32::MAX));
            let mut ranks: Vec<u32> = ranks.chain(std::iter::repeat(empty)).take(seats).collect();
            ranks.order();
            ranks
        };
        let (honest, ideal) = (ranks(&scan.run.standing().partners(agent)), ranks(&truth));
        let mut found = Self { agent, market, truthful: scan.run, lie: None, tried: 0, extent: Extent::AtTheTop };
        if honest == ideal {
            return Ok(found);
        }

        let others: Vec<AgentId> =
            agents.side(agents[agent].role.of_partner()).map(AgentId::new).filter(|&other| other != agent).collect();
        let allowance = settings.budget / (origin.market().size() as u64).div_ceil(SIZE_OF_A_NODE);
        let cuts = (1..truth.len()).rev().map(|length| truth[..length].to_vec());
        let moves =
            (1..truth.len()).map(|place| [&truth[place..=place], &truth[..place], &truth[place + 1..]].concat());
        let count = (1..=others.len() as u64).fold(0u64, |lists, names| names.saturating_mul(lists.saturating_add(1)));
        let can_try_all = count.saturating_add(2 * truth.len() as u64) <= allowance;
        let mut places = Vec::new();
        let every = std::iter::from_fn(|| {
            (can_try_all && advance(&mut places, others.len()))
                .then(|| places.iter().map(|&place| others[place]).collect())
        });
        found.extent = if can_try_all { Extent::EveryList } else { Extent::CutsAndMoves };
        let mut best = honest.clone();
        // The simple lies come first, so that one of them is given if it does as well as any.
        let simple = cuts.chain(moves);
        for report in simple.clone().chain(every.filter(|report| simple.clone().all(|tried| tried != *report))) {
            let names = report.iter().map(|&other| Rank::One(Name::from(agents.name(other)))).collect();
            let entry = document
                .agents
                .iter_mut()
                .chain(&mut document.doctors)
                .chain(&mut document.hospitals)
                .nth(agent.index());
            entry.into_iter().zip([names]).for_each(|(entry, names)| entry.prefers = Some(names));
            let mut trial =
                document.market().and_then(|market| Run::new(&market, settings.clone())).map(|run| Scan::new(&run, ()));
            if let Some(scan) = trial.as_mut().filter(|_| found.tried < allowance) {
                scan.pursue_within(u64::MAX, MOST_WORK, pulse).await;
            }
            if found.tried == allowance || pulse.is_stopped() {
                found.extent = Extent::CutShort;
                break;
            }
            found.tried += 1;
            let Some(run) =
                trial.map(|scan| scan.run).filter(|run| run.ending().is_some_and(|ending| ending != Ending::StepLimit))
            else {
                found.extent = Extent::CutShort;
                continue;
            };
            let got = ranks(&run.standing().partners(agent));
            if run.ending() == Some(Ending::Finished)
                && got < best
                && got.iter().zip(&honest).all(|(got, honest)| got <= honest)
            {
                (best, found.lie) = (got, Some((report, run)));
            }
        }
        Ok(found)
    }

    /// Whether no list at all does better.
    pub fn is_exhaustive(&self) -> bool {
        matches!(self.extent, Extent::AtTheTop | Extent::EveryList)
    }

    /// The answer, and then how far the search went.
    pub fn sentences(&self) -> [String; 2] {
        let w = RankWords::new(&self.market);
        let (name, lists) = (w.name(self.agent), counted(self.tried, "list"));
        let got = |run: &Run| {
            let ranked = |other| w.ranked(self.agent, other);
            listed(run.standing().partners(self.agent).into_iter().map(ranked))
        };
        let answer = match &self.lie {
            Some((report, run)) => {
                let report = report.iter().map(|&other| w.name(other)).collect::<Vec<_>>().join(", ");
                format!(
                    "{name} gains by listing {report}: that gets {}, where the truth gets {}.",
                    got(run),
                    got(&self.truthful)
                )
            }
            None if self.is_exhaustive() => {
                format!("No list does better for {name} than the truth, which gets {}.", got(&self.truthful))
            }
            None => format!("No gain was found for {name}, who gets {} by the truth.", got(&self.truthful)),
        };
        let extent = match self.extent {
            Extent::AtTheTop => format!("Nothing on {name}'s list would be better, so no list was tried."),
            Extent::EveryList => "Every strict list was tried.".into(),
            Extent::CutsAndMoves => {
                format!("Only {lists} tried: each cut, and each move to the front. That proves nothing about the rest.")
            }
            Extent::CutShort => {
                format!(
                    "The search was cut short, by --budget or by lists that give no result, with {lists} tried. That proves nothing about the rest."
                )
            }
        };
        [answer, extent]
    }

    /// The what-if that tells the lie.
    pub fn change(&self) -> Option<Change> {
        let name = |&agent: &AgentId| self.truthful.market().agents().name(agent).to_owned();
        Some(Change::Prefers(name(&self.agent), self.lie.as_ref()?.0.iter().map(name).collect()))
    }
}
