//! Changes that leave a table a table. Most changes of single bytes get a file refused at once.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::LazyLock;

/// The dictionary's words that need no unescaping.
static WORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let lines = include_str!("../words.dict").lines().filter(|line| !line.contains('\\'));
    lines.filter_map(|line| line.strip_prefix('"')?.strip_suffix('"')).collect()
});

/// Half the time, replaces a cell by a word, another cell or a power of ten, or puts digits in it.
/// Otherwise leaves the change to libFuzzer. Gives the new size.
pub fn mutate_cell(data: &mut [u8], size: usize, limit: usize, seed: u32) -> usize {
    let mut hasher = DefaultHasher::new();
    let mut below = |count: usize| {
        seed.hash(&mut hasher);
        hasher.finish() as usize % count
    };
    if size == 0 || below(2) == 0 {
        return libfuzzer_sys::fuzzer_mutate(data, size, limit);
    }
    let ends_cell = |byte: &u8| b",;\t\r\n\" }".contains(byte);
    let cell_at = |at: usize| {
        let start = data[..at].iter().rposition(ends_cell).map_or(0, |before| before + 1);
        let start = start + usize::from(start < at && data[start] == b':');
        start..at + data[at..size].iter().take_while(|byte| !ends_cell(byte)).count()
    };
    let mut cell = cell_at(below(size));
    let text = match below(4) {
        0 => data[cell_at(below(size))].to_vec(),
        1 => format!("1e{}", below(633) as i32 - 324).into_bytes(),
        2 => WORDS[below(WORDS.len())].into(),
        _ => {
            let digits = format!("{:02}", below(60)).into_bytes();
            cell.start += below(cell.len().max(1));
            cell.end = cell.end.min(cell.start + 2);
            digits
        }
    };
    let new_size = size - cell.len() + text.len();
    if new_size > limit {
        return libfuzzer_sys::fuzzer_mutate(data, size, limit);
    }
    data.copy_within(cell.end..size, cell.start + text.len());
    data[cell.start..][..text.len()].copy_from_slice(&text);
    new_size
}
