//! A set of pairs as bits, since early in a large run nearly every pair blocks.

use crate::market::PairId;

/// The pairs in one word.
pub const WORD: usize = u64::BITS as usize;

pub struct PairSet {
    words: Vec<u64>,
    /// How many members come before each word, and then how many there are.
    ranks: Vec<usize>,
}

/// The pair's bit in its word.
pub fn bit(pair: PairId) -> u64 {
    1 << (pair.index() % WORD)
}

/// The pairs whose bits are set in the word of this number.
pub fn members(word: usize, bits: u64) -> impl Iterator<Item = PairId> {
    let rests = std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(move |rest| PairId::new(word * WORD + rest.trailing_zeros() as usize))
}

impl PairSet {
    pub(super) fn new(words: Vec<u64>) -> Self {
        let mut ranks = vec![0];
        words.iter().for_each(|word| ranks.push(ranks[ranks.len() - 1] + word.count_ones() as usize));
        Self { words, ranks }
    }

    pub fn len(&self) -> usize {
        self.ranks[self.words.len()]
    }

    /// The member that has `rank` members before it.
    pub fn get(&self, rank: usize) -> Option<PairId> {
        let word = self.ranks.partition_point(|&before| before <= rank) - 1;
        members(word, *self.words.get(word)?).nth(rank - self.ranks[word])
    }

    pub fn rank_of(&self, pair: PairId) -> Option<usize> {
        let word = pair.index() / WORD;
        let earlier = (self.words[word] & (bit(pair) - 1)).count_ones() as usize;
        (self.words[word] & bit(pair) != 0).then(|| self.ranks[word] + earlier)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_reads_as_the_sorted_list_of_its_members() {
        let set = PairSet::new(vec![0, 0b101 | 1 << 63, 0, 0, 1, 0]);
        let list = [64, 66, 127, 256].map(PairId::new);
        assert_eq!(set.len(), list.len());
        (0..6).for_each(|rank| assert_eq!(set.get(rank), list.get(rank).copied()));
        PairId::first(6 * WORD).for_each(|pair| assert_eq!(set.rank_of(pair), list.binary_search(&pair).ok()));
    }
}
