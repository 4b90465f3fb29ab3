//! A quick way to list the pairs that block, for panes and reports. No verdict depends on it.

use super::pair_set::{self, PairSet};
use super::{Audit, Block};
use crate::game::Side;
use crate::market::PairId;

impl Audit<'_> {
    pub fn blocking(&self) -> impl Iterator<Item = PairId> {
        self.blocking_bits().enumerate().flat_map(|(word, bits)| pair_set::members(word, bits))
    }

    /// The same pairs, each with the play by which it blocks.
    pub fn blocks_in_full(&self) -> impl Iterator<Item = Block> {
        self.blocking().filter_map(|pair| self.block(pair))
    }

    /// The same pairs, for counting and for finding by rank.
    pub fn all_blocking(&self) -> PairSet {
        PairSet::new(self.blocking_bits().collect())
    }

    /// A bit for each pair. Every frame runs this over the whole market, so the first sifting,
    /// which settles nearly all pairs, has no branch to mispredict.
    fn blocking_bits(&self) -> impl Iterator<Item = u64> {
        let thresholds: Vec<f64> = self.bars().iter().map(|&bar| self.threshold(bar)).collect();
        self.market.ceilings().chunks(pair_set::WORD).enumerate().map(move |(word, ceilings)| {
            let (mut tempting, mut exact) = (0, 0);
            for (place, ceiling) in ceilings.iter().enumerate() {
                let is_tempting = |side: Side| ceiling.of(side) > thresholds[ceiling.agents[side]];
                tempting |= u64::from(is_tempting(Side::First) & is_tempting(Side::Second)) << place;
                exact |= u64::from(ceiling.is_exact) << place;
            }
            // A couple with a fixed game already has its ceiling, and so is never tempted.
            let doubtful =
                pair_set::members(word, if self.market.bond().is_none() { tempting & !exact } else { tempting });
            doubtful.filter(|&pair| !self.blocks(pair)).fold(tempting, |bits, pair| bits & !pair_set::bit(pair))
        })
    }
}
