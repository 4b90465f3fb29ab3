//! How many people got their first choice, their second, and so on.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::table::section;
use crate::check::Audit;
use crate::market::{AgentId, Allocation};
use crate::text::{grouped, ordinal};
use crate::view::words::RankWords;

const LONGEST_BAR: usize = 40;
/// This rank and the worse ones share a row.
const LAST_ROW: u32 = 20;

/// It counts the doctors, or all the roommates. A tie is one rank.
pub fn write(out: &mut dyn Write, w: RankWords<'_>, allocation: &Allocation) -> io::Result<()> {
    let (market, mut counts) = (w.market, BTreeMap::<u32, usize>::new());
    let people = market.agents.people();
    for (rank, count) in (1..).zip(Audit::new(market, allocation).ranks().unwrap_or_default()) {
        *counts.entry(LAST_ROW.min(rank)).or_default() += count;
    }
    let Some(&worst) = counts.keys().last() else { return Ok(()) };
    let label = |rank| if rank == LAST_ROW { format!("{} or later", ordinal(rank)) } else { ordinal(rank) };
    let mut rows: Vec<(String, usize)> =
        (1..=worst).map(|rank| (label(rank), counts.get(&rank).copied().unwrap_or(0))).collect();
    let unmatched = people - counts.values().sum::<usize>();
    rows.extend((unmatched > 0).then(|| ("none".into(), unmatched)));
    let most = rows.iter().map(|row| row.1).fold(LONGEST_BAR, usize::max);
    let digits = rows.iter().map(|row| grouped(row.1 as u64).len()).max().unwrap_or(0);
    let row = |(label, count): (String, usize)| {
        vec![label, format!("{:>digits$}", grouped(count as u64)), "#".repeat((count * LONGEST_BAR).div_ceil(most))]
    };
    let title = format!("Which choice the {} got", market.agents.noun_of(AgentId::new(0)).many);
    section(out, &title, rows.into_iter().map(row))
}
