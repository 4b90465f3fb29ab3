//! How many people got their first choice, their second, and so on.

use std::collections::BTreeMap;

use crate::market::PairMarket;
use crate::text::{grouped, ordinal};
use crate::view::kinds::Section;

const LONGEST_BAR: usize = 40;
/// This rank and the worse ones share a row.
const LAST_ROW: u32 = 20;

/// It counts the doctors, or all the roommates. A tie is one rank.
pub fn histogram(market: &PairMarket, ranks: Vec<usize>) -> Option<Section> {
    let (people, mut counts) = (market.agents.people(), BTreeMap::<u32, usize>::new());
    for (rank, count) in (1..).zip(ranks) {
        *counts.entry(LAST_ROW.min(rank)).or_default() += count;
    }
    let worst = *counts.keys().last()?;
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
    let title = format!("Which choice the {} got", market.agents.noun_of_people().many);
    Some(Section::new(title, rows.into_iter().map(row)))
}
