//! A drawing of a matching of ranked agents. Partners stand side by side, so no lines cross.

use crate::machine::EventRole;
use crate::market::{AgentId, Allocation, Groups, PairMarket};
use crate::view::kinds::RankWords;
use crate::view::panes::Spotlight;
use crate::view::{Cell, Fit, Link, Pane, Stroke, Table, Tone, row};

/// A line that the step has to show beside the couples.
#[derive(Clone, Copy)]
pub struct PassingLine {
    pub from: AgentId,
    pub to: AgentId,
    /// Whether the offer has just been turned away, and is not still waiting for its answer.
    pub is_broken: bool,
}

/// Small, since every frame makes one for each agent.
#[derive(Clone, Copy)]
struct Line {
    left: Option<AgentId>,
    right: Option<AgentId>,
    tie: Tie,
    /// A second or later line of one hospital joins the first.
    is_first: bool,
    is_last: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Tie {
    None,
    Couple,
    Passing,
}

/// Each hospital with its doctors, or each couple of roommates. The single fill the gaps on the left.
fn lines(market: &PairMarket, allocation: &Allocation, passing: Option<[AgentId; 2]>) -> Vec<Line> {
    let agents = &market.agents;
    let teams = Groups::of(agents.len(), allocation.seated().map(|([first, second], _)| (second, first)));
    let is_single = |&agent: &AgentId| {
        allocation.second_of(agent).is_none()
            && teams[agent].is_empty()
            && passing.is_none_or(|[doctor, _]| doctor != agent)
    };
    let (mut singles, mut lines) = (agents.doctors().filter(is_single), Vec::with_capacity(agents.len()));
    let alone = |left, right| Line { left, right, tie: Tie::None, is_first: true, is_last: true };
    for host in agents.ids().skip(market.first_host()) {
        let visitor = passing.filter(|&[_, hospital]| hospital == host).map(|[doctor, _]| (doctor, Tie::Passing));
        let count = teams[host].len() + usize::from(visitor.is_some());
        let ties = teams[host].iter().map(|&member| (member, Tie::Couple)).chain(visitor).enumerate();
        lines.extend(ties.map(|(index, (left, tie))| Line {
            left: Some(left),
            right: Some(host),
            tie,
            is_first: index == 0,
            is_last: index + 1 == count,
        }));
        lines.extend((count == 0 && market.is_two_sided).then(|| alone(singles.next(), Some(host))));
    }
    lines.extend(singles.map(|agent| alone(Some(agent), None)));
    lines
}

pub fn matching<'a>(
    w: RankWords<'a>,
    allocation: &'a Allocation,
    spotlight: &Spotlight,
    passing: Option<PassingLine>,
) -> Pane<'a> {
    let ends = passing.map(|PassingLine { from, to, .. }| [from.min(to), from.max(to)]);
    let lines = lines(w.market, allocation, ends);
    let formed = spotlight.subject.pairs.first().filter(|_| spotlight.role.contains(EventRole::CHANGES_PARTNERS));
    let (formed, chief) =
        (formed.map(|&pair| w.market[pair].agents.map(Some)), spotlight.subject.agents.first().copied());
    let is_in_play = move |line: &Line| match formed {
        Some(formed) => line.tie == Tie::Couple && [line.left, line.right] == formed,
        None => line.tie == Tie::Passing,
    };
    let follow = lines
        .iter()
        .position(is_in_play)
        .or_else(|| lines.iter().position(|line| chief.is_some() && [line.left, line.right].contains(&chief)));
    let columns = [("", Fit::Name), ("", Fit::Number), ("", Fit::Stroke), ("", Fit::Number), ("", Fit::Name)];
    let table = Table::lazy(&columns, lines.len(), move |index| {
        let line = lines[index];
        let both = line.left.zip(line.right).filter(|_| line.tie != Tie::None);
        let rank = |owner, other| {
            let rank = if line.tie == Tie::Couple { w.got(allocation, owner, other) } else { w.rank(owner, other) };
            Cell::Spans(vec![(rank, Tone::Faint)])
        };
        let [left_rank, right_rank] =
            both.map_or(["".into(), "".into()], |(left, right)| [rank(left, right), rank(right, left)]);
        let name = |agent: Option<AgentId>| agent.map_or("", |agent| w.market.agents.name(agent));
        let link = both.and_then(|(left, right)| w.market.pair_between(left, right)).map(Link::Pair);
        row![
            name(line.left),
            left_rank,
            Cell::Stroke(stroke(line, passing)),
            right_rank,
            name(line.right.filter(|_| line.is_first))
        ]
        .changed_if(is_in_play(&line))
        .linked(link.or(line.left.or(line.right).map(Link::Agent)))
    });
    // The longer side, an offer, and a caption.
    let longer = w.market.agents.people().max(w.market.agents.len() - w.market.agents.people());
    Pane::table("Matching", table.following(follow)).keeping(longer.min(10) + 2)
}

fn stroke(line: Line, passing: Option<PassingLine>) -> Stroke {
    let end = |agent: Option<AgentId>| if agent.is_some() { '○' } else { ' ' };
    match (line.tie, passing) {
        (Tie::Couple, _) => {
            let right = if line.is_first {
                '●'
            } else if line.is_last {
                '┛'
            } else {
                '┫'
            };
            Stroke { ends: ['●', right], line: '━', middle: '━', tone: Tone::Good }
        }
        (Tie::Passing, Some(PassingLine { from, to, is_broken })) => {
            let (middle, tone) =
                if is_broken { ('✗', Tone::Bad) } else { (if from < to { '▶' } else { '◀' }, Tone::Changed) };
            Stroke { ends: ['○', if line.is_first { '○' } else { '╯' }], line: '┄', middle, tone }
        }
        _ => Stroke { ends: [end(line.left), end(line.right)], line: ' ', middle: ' ', tone: Tone::Plain },
    }
}
