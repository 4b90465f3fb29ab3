//! Notices when a machine comes back to a state that it has been in.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

/// Past this many states it starts afresh, which still finds any shorter cycle.
const MOST_STATES: usize = 1 << 20;

/// Two states with the same 128 bits are taken to be the same. The fingerprint of a set is the
/// exclusive or of its members', so it can be kept up to date as they come and go.
pub fn fingerprint(value: impl Hash) -> u128 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    let high = hasher.finish();
    hasher.write_u8(0);
    u128::from(high) << 64 | u128::from(hasher.finish())
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Repeats(FxHashMap<u128, u64>);

impl Repeats {
    /// Notes the state, and says how many moves ago it was last seen.
    pub fn see(&mut self, state: u128) -> Option<u64> {
        if self.0.len() == MOST_STATES {
            self.0.clear();
        }
        let now = self.0.len() as u64;
        self.0.insert(state, now).map(|then| now - then)
    }

    pub fn bytes(&self) -> usize {
        48 * self.0.len()
    }
}
