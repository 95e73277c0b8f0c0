//! Puts blocks together in their order, whatever the order in which they are finished.

use std::collections::BTreeMap;
use std::sync::Mutex;

use super::stamps::Stamps;
use crate::limits;

/// With so many blocks waiting, a core stops parsing until it can help to join them.
const MOST_WAITING: usize = 64;

/// The columns of some lines.
#[derive(Default)]
pub(super) struct Block {
    /// The line of each row, counted from the block's first.
    pub(super) lines: Vec<u32>,
    /// The number of lines, blank ones included.
    pub(super) length: u32,
    pub(super) stamps: Stamps,
    pub(super) prices: [Vec<f64>; 5],
}

impl Block {
    fn append(&mut self, mut block: Self, expected_rows: usize) {
        fn append<T: Copy>(column: &mut Vec<T>, more: &[T], expected: usize) {
            if column.is_empty() && !more.is_empty() {
                *column = volnum::large_buffer(expected);
            }
            column.extend_from_slice(more);
        }
        let days = block.stamps.new_days.into_iter();
        self.stamps.new_days.extend(days.map(|(row, cell)| (self.lines.len() + row, cell)));
        block.lines.iter_mut().for_each(|line| *line += self.length);
        append(&mut self.lines, &block.lines, expected_rows);
        append(&mut self.stamps.times, &block.stamps.times, expected_rows);
        append(&mut self.stamps.offsets, &block.stamps.offsets, expected_rows);
        for (column, more) in self.prices.iter_mut().zip(&block.prices) {
            append(column, more, expected_rows);
        }
        self.length += block.length;
    }
}

/// Its methods give `None` once the file has passed a limit.
pub(super) struct Joiner {
    /// The blocks that have been joined, and their number.
    joined: Mutex<(Block, usize)>,
    waiting: Mutex<BTreeMap<usize, Block>>,
    expected_rows: usize,
}

impl Joiner {
    /// `titles` is the number of lines above the first block.
    pub(super) fn new(titles: u32, expected_rows: usize) -> Self {
        let joined = Mutex::new((Block { length: titles, ..Block::default() }, 0));
        Self { joined, waiting: Mutex::default(), expected_rows }
    }

    /// Joining waits for the system to clear fresh memory. So while one core joins, the others leave
    /// their blocks to it and parse on.
    pub(super) fn add(&self, index: usize, block: Block) -> Option<()> {
        let mut waiting = self.waiting.lock().ok()?;
        waiting.insert(index, block);
        let must_wait = waiting.len() > MOST_WAITING;
        drop(waiting);
        let joined = if must_wait { self.joined.lock().ok() } else { self.joined.try_lock().ok() };
        joined.map_or(Some(()), |mut joined| self.join_waiting(&mut joined))
    }

    /// All the blocks as one, after the last has been added.
    pub(super) fn finish(self) -> Option<Block> {
        let mut joined = self.joined.lock().ok()?;
        self.join_waiting(&mut joined)?;
        Some(std::mem::take(&mut joined.0))
    }

    fn join_waiting(&self, (all, count): &mut (Block, usize)) -> Option<()> {
        let take = |index: usize| self.waiting.lock().ok()?.remove(&index);
        while let Some(block) = take(*count) {
            all.append(block, self.expected_rows);
            *count += 1;
        }
        // Dates in no order would each be kept as text.
        (all.lines.len() <= limits::ROWS && all.stamps.new_days.len() <= 1_000_000).then_some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_that_come_late_or_while_another_core_joins_keep_their_places() {
        let block = |index: usize| {
            let mut block = Block { lines: vec![1, 3], length: 3, ..Block::default() };
            block.prices[0] = vec![index as f64; 2];
            block
        };
        let joiner = Joiner::new(10, 0);
        joiner.add(1, block(1)).unwrap();
        joiner.add(0, block(0)).unwrap();
        let busy = joiner.joined.lock().unwrap();
        joiner.add(3, block(3)).unwrap();
        joiner.add(2, block(2)).unwrap();
        assert_eq!(busy.1, 2);
        drop(busy);
        let all = joiner.finish().unwrap();
        assert_eq!(all.lines, [11, 13, 14, 16, 17, 19, 20, 22]);
        assert_eq!(all.prices[0], [0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 3.0, 3.0]);
    }
}
