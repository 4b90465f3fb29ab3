//! The checker's panes, which judge the allocation whatever the algorithm knows.

use super::Spotlight;
use crate::check::{Block, Shortfall};
use crate::machine::{CoupleStanding, Standing};
use crate::market::PairId;
use crate::text::grouped;
use crate::view::pane::{Fit, Link, Pane, Row, Table, row};
use crate::view::tone::Tone;
use crate::view::words::{PairWords, RankWords, checks};

enum Entry {
    Short(Shortfall),
    Blocks(PairId),
    Improvable(Block),
}

pub fn blocking<'a>(couples: CoupleStanding<'a>, spotlight: &Spotlight) -> Pane<'a> {
    let audit = couples.audit();
    let (market, w) = (audit.market, PairWords::new(audit.market));
    let blocking = audit.all_blocking();
    let chief = spotlight.subject.agents.first().copied();
    let mut others: Vec<Entry> = audit.shortfalls().map(Entry::Short).collect();
    let is_lost = couples.should_be_stable && !(blocking.len() == 0 && others.is_empty());
    others.extend(audit.improvable().map(Entry::Improvable));

    let joint: Vec<_> = audit.joint_blocks().collect();
    let (len, noun) =
        (blocking.len() + joint.len(), if market.households.is_empty() { "Blocking pairs" } else { "Blocks" });
    let title = format!("{noun} ({}){}", grouped(len as u64), if is_lost { ": unstable" } else { "" });
    if len == 0 && others.is_empty() {
        return Pane::table(title, Table::prose(vec![row!["No pair blocks."].marked('✓', Tone::Good)]));
    }
    let follow = chief.and_then(|chief| market.pairs_of(chief).iter().find_map(|&pair| blocking.rank_of(pair)));
    if let Some(ranks) = RankWords::of(market) {
        let row = move |index: usize| {
            if let Some(&block) = index.checked_sub(blocking.len()).and_then(|index| joint.get(index)) {
                let row = row![format!("{}.", ranks.joint_block(&audit, block))];
                return row.marked('!', Tone::Plain).linked(Link::Agent(block.0.members[0]));
            }
            blocking.get(index).map_or_else(Row::blank, |pair| {
                let tell = if couples.promise.is_some() { RankWords::envy } else { RankWords::block };
                row![format!("{}.", tell(ranks, audit.allocation, pair))]
                    .marked('!', Tone::Plain)
                    .linked(Link::Pair(pair))
            })
        };
        return Pane::table(title, Table::lazy(&[("", Fit::Prose)], len, row).following(follow));
    }
    let gainful = move |block: &Block, note: &str| {
        let play = w.play(block.pair, &block.outcome.play);
        let [first, second] = block.gains.0.map(|gain| w.signed(gain));
        row![w.pair(block.pair), first, second, format!("{note}{play}")].linked(Link::Pair(block.pair))
    };
    let columns = [("pair", Fit::Name), ("gains", Fit::Number), ("", Fit::Number), ("by playing", Fit::Prose)];
    let table = Table::lazy(&columns, blocking.len() + others.len(), move |index| {
        let pair = blocking.get(index).map(Entry::Blocks);
        match pair.as_ref().unwrap_or_else(|| &others[index - blocking.len()]) {
            Entry::Blocks(pair) => {
                let row = audit.block(*pair).map_or_else(Row::blank, |block| gainful(&block, ""));
                if is_lost { row.marked('!', Tone::Bad) } else { row }
            }
            Entry::Short(shortfall) => {
                row![w.shortfall(*shortfall)].marked('!', Tone::Bad).linked(Link::Pair(shortfall.pair))
            }
            Entry::Improvable(block) => gainful(block, "improvable: ").marked('~', Tone::Faint),
        }
    });
    Pane::table(title, table.following(follow))
}

pub fn checker(standing: Standing<'_>) -> Pane<'_> {
    let rows = checks(standing).into_iter().map(|check| {
        let row = row![check.topic, check.detail].linked(check.pair.map(Link::Pair));
        if check.passes { row.marked('✓', Tone::Plain) } else { row.marked('✗', Tone::Bad) }
    });
    Pane::table("Checker", Table::of(&[("", Fit::Name), ("", Fit::Prose)], rows.collect()))
}

/// In place of the checker's findings, once it has verified that nothing is stable.
pub fn proof<'a>(lines: Vec<String>) -> Pane<'a> {
    let rows = lines.into_iter().map(|line| row![line].marked('✓', Tone::Plain));
    Pane::table("The proof, checked", Table::prose(rows.collect()))
}
