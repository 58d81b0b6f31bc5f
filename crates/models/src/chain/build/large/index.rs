//! The keys of a large model's states, and a hash table from those to their numbers.

use std::ops::Range;
use std::slice::ChunksExact;

use relitab_base::number;

/// The initial size of the table. A model that is explored here has thousands of states.
const FIRST_SLOTS: usize = 1 << 12;
/// The slots of so many keys are read ahead while the table grows.
const PREFETCHED: u32 = 256;

/// The keys of some states, which follow one another in memory.
#[derive(Debug, Clone)]
pub struct KeyList {
    words: Vec<u64>,
    /// The words of one key.
    width: usize,
}

impl KeyList {
    /// An empty list, for keys of so many words.
    pub fn new(width: usize) -> Self {
        Self { words: Vec::new(), width }
    }

    /// The number of keys.
    pub fn count(&self) -> usize {
        self.words.len() / self.width
    }

    /// The key at a position.
    #[inline]
    pub fn get(&self, position: usize) -> &[u64] {
        &self.words[position * self.width..][..self.width]
    }

    /// The words of the keys at some positions.
    pub fn words_of(&self, positions: Range<usize>) -> &[u64] {
        &self.words[positions.start * self.width..positions.end * self.width]
    }

    /// The words of all keys.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Each key in turn.
    pub fn iter(&self) -> ChunksExact<'_, u64> {
        self.words.chunks_exact(self.width)
    }

    /// Appends a key, and gives it for further changes.
    #[inline]
    pub fn push(&mut self, key: &[u64]) -> &mut [u64] {
        let first = self.words.len();
        // A copy of the slice would be a call, which takes longer than these few words.
        key.iter().for_each(|word| self.words.push(*word));
        &mut self.words[first..]
    }

    /// Removes all keys.
    pub fn clear(&mut self) {
        self.words.clear();
    }

    /// Removes the last key.
    #[inline]
    pub fn pop(&mut self) {
        self.words.truncate(self.words.len() - self.width);
    }
}

/// Whether two keys are the same. Comparing the slices would be a call.
#[inline(always)]
pub(super) fn is_same(first: &[u64], second: &[u64]) -> bool {
    first.iter().zip(second).all(|(first, second)| first == second)
}

/// Numbers keys in the order in which they first come, with open addressing.
///
/// It takes four bytes a slot and keeps neighbouring keys together, which a general hash map does not.
pub(super) struct StateIndex {
    pub keys: KeyList,
    count: u32,
    /// The number of a key plus 1, or 0 in an empty slot.
    slots: Vec<u32>,
}

impl StateIndex {
    /// Keys that differ only in so many of their lowest bits share a cache line.
    const NEIGHBOUR_BITS: u32 = 3;

    /// An empty table, for keys of so many words.
    pub fn new(width: usize) -> Self {
        Self { keys: KeyList::new(width), count: 0, slots: vec![0; FIRST_SLOTS] }
    }

    /// The slot at which the search for a key begins, by multiplicative hashing.
    #[inline(always)]
    fn home(&self, key: &[u64]) -> usize {
        let scatter = |bits: u64| bits.wrapping_mul(number::GOLDEN_MULTIPLIER);
        let first = scatter(key[0] >> Self::NEIGHBOUR_BITS);
        let hash = key[1..].iter().fold(first, |hash, word| scatter(hash.rotate_left(u32::BITS) ^ word));
        let line = hash >> (u64::BITS - self.slots.len().ilog2());
        (line + key[0] % (1 << Self::NEIGHBOUR_BITS)) as usize & (self.slots.len() - 1)
    }

    /// Reads the slots of some keys into the cache. These reads overlap, whereas those of the searches would each wait
    /// for the branch before.
    #[inline]
    pub fn prefetch(&self, keys: &[u64]) {
        std::hint::black_box(keys.chunks_exact(self.keys.width).fold(0, |bits, key| bits | self.slots[self.home(key)]));
    }

    /// The slot that holds a key, or the empty one that would, by linear probing.
    #[inline(always)]
    fn slot(&self, key: &[u64]) -> usize {
        let mut slot = self.home(key);
        while self.slots[slot] != 0 && !is_same(self.keys.get(self.slots[slot] as usize - 1), key) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// The number of a key. A new key gets the next one.
    #[inline]
    pub fn number(&mut self, key: &[u64]) -> u32 {
        let slot = self.slot(key);
        if self.slots[slot] != 0 {
            return self.slots[slot] - 1;
        }
        self.keys.push(key);
        self.count += 1;
        self.slots[slot] = self.count;
        // At most a third full, so that a search is short.
        if 3 * self.count as usize > self.slots.len() {
            self.grow();
        }
        self.count - 1
    }

    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        for number in 0..self.count {
            if number % PREFETCHED == 0 {
                self.prefetch(self.keys.words_of(number as usize..self.count.min(number + PREFETCHED) as usize));
            }
            let slot = self.slot(self.keys.get(number as usize));
            self.slots[slot] = number + 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_their_numbers_as_the_index_grows() {
        let mut index = StateIndex::new(2);
        for _ in 0..2 {
            for number in 0..20_000 {
                assert_eq!(index.number(&[u64::from(number % 7), u64::from(number / 7) * 4099]), number);
            }
        }
    }
}
