//! A Parquet file, of which only the chosen columns are unpacked, each on a core of its own.

use std::fs::File;
use std::io;

use rayon::prelude::*;

use super::{Duty, duties};
use crate::cells::date_format::DateFormat;
use crate::containers::parquet::ParquetFile;
use crate::containers::partition;
use crate::grid::Grid;
use crate::layout::Layout;
use crate::limits;
use crate::prices::rows::{Rows, metadata};
use crate::prices::schema::Schema;
use crate::settings::Reader;
use crate::source::{Input, Source};
use crate::table::Table;

/// The rows that settle the layout.
const HEAD_ROWS: usize = 1000;
/// With fewer rows than this, the general reader is quick enough.
const LEAST_ROWS: usize = 10_000;

pub(super) fn read(input: &Input<'_>, reader: &Reader) -> Option<(Rows, Source)> {
    let digest = || {
        let drain = |bytes: &mut (dyn io::Read + Send), _| Ok(io::copy(bytes, &mut io::sink()));
        let (copied, source) = input.stream(true, drain).ok()?;
        copied.ok().map(|_| source)
    };
    // The library panics on some damaged pages.
    let rows = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| columns(input, reader)));
    let rows = rows.ok()??;
    Some((rows, if reader.skip_checksum { Source::new(&input.name, None) } else { digest()? }))
}

fn columns(input: &Input<'_>, reader: &Reader) -> Option<Rows> {
    let path = input.path()?;
    // Each column has its own handle, since a handle has only one position.
    let open = || ParquetFile::open(File::open(path).ok()?).ok();
    let file = open()?;
    let count = usize::try_from(file.rows()).ok()?;
    let fits = file.unpacked_bytes().max(8 * count as u64) <= limits::unpacked(input.size);
    if !(fits && (LEAST_ROWS..=limits::ROWS).contains(&count)) {
        return None;
    }
    let partitions = partition::partitions(path).collect();
    let cells = file.cells(partitions, HEAD_ROWS, limits::held(input.size)).ok()??;
    let (source, layout) = (Source::new(&input.name, None), Layout::packed_in(Some("Parquet")));
    let head = Table::new(source, layout, Grid::Rows(cells), None, reader).ok()?;
    let schema = Schema::of(&head, reader).ok()?;
    let stamps = match &schema.stamps {
        Some(stamps) if stamps.time.is_some() => return None,
        Some(stamps) => match stamps.format {
            DateFormat::Text(_) | DateFormat::Epoch(None) => Some(stamps),
            _ => return None,
        },
        None => None,
    };
    if head.len() != HEAD_ROWS || head.line(0) != 2 {
        return None;
    }
    let read_stamps = || match stamps {
        Some(stamps) => open()?.stamps(stamps.date, &stamps.format),
        None => Some((Vec::new(), Vec::new())),
    };
    let perform = |(column, duty): &(usize, Duty)| match duty {
        Duty::Price(slot) => Some(Some((*slot, open()?.numbers(*column)?))),
        Duty::Constant(symbol) => open()?.is_constant(*column, symbol).then_some(None),
        Duty::Empty => None,
    };
    let duties = duties(&head, &schema, reader)?;
    let (times, read) =
        rayon::join(read_stamps, || duties.par_iter().map(perform).collect::<Option<Vec<_>>>());
    let mut prices: [Vec<f64>; 5] = Default::default();
    for (slot, values) in read?.into_iter().flatten() {
        // Without a stamp, only the general reader can tell an empty row from a missing value.
        let is_whole = stamps.is_some() || !values.iter().any(|value| value.is_nan());
        prices[slot] = is_whole.then_some(values)?;
    }
    let mut lines = volnum::large_buffer(count);
    lines.extend(2..count as u32 + 2);
    Rows::of_columns(metadata(&head, &schema, reader), lines, times?, prices, [].into_iter())
}
