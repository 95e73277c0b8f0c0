//! Parquet files. The names count as line 1, and the rows follow as they would in a CSV file.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use base64::Engine;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use parquet::basic::{ConvertedType, LogicalType, Repetition, TimeUnit};
use parquet::errors::ParquetError;
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;

use crate::error::{Error, Problem};
use crate::limits;
use crate::source::cut_off;
use crate::table::grid::Grid;

/// The flat columns of a file, as text. Lists and other nested columns are left out.
pub(crate) fn grid(name: &str, bytes: Vec<u8>) -> Result<Grid, Error> {
    if !bytes.ends_with(b"PAR1") {
        return Err(Error::Malformed(cut_off(name, "the Parquet footer is missing")));
    }
    let damaged = |cause: &str| {
        Error::Malformed(Problem::new(name, format!("the Parquet file cannot be read: {cause}")))
    };
    match guarded(|| read(bytes)) {
        Ok(Ok(grid)) => grid.ok_or_else(|| limits::too_large(name)),
        Ok(Err(error)) => Err(damaged(&error.to_string())),
        Err(_) => Err(damaged("a page is damaged")),
    }
}

/// The library panics on some damaged pages. This makes that an error, and keeps it from being printed.
/// Every other panic still reaches the program's own hook.
fn guarded<T>(job: impl FnOnce() -> T) -> std::thread::Result<T> {
    thread_local!(static GUARDED: Cell<bool> = const { Cell::new(false) });
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(move |about| {
            if !GUARDED.get() {
                hook(about)
            }
        }));
    });
    GUARDED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(job));
    GUARDED.set(false);
    outcome
}

/// `None` if the file is over a limit.
fn read(bytes: Vec<u8>) -> Result<Option<Grid>, ParquetError> {
    let limit = limits::held(bytes.len() as u64);
    let file = SerializedFileReader::new(bytes::Bytes::from(bytes))?;
    let metadata = file.metadata().file_metadata();
    let mut columns = metadata.schema().get_fields().to_vec();
    columns.retain(|column| {
        let about = column.get_basic_info();
        column.is_primitive()
            && about.repetition() != Repetition::REPEATED
            && about.converted_type() != ConvertedType::INTERVAL
    });
    let cells = (metadata.num_rows() as u64).saturating_mul(columns.len().max(1) as u64);
    let unpacked = file
        .metadata()
        .row_groups()
        .iter()
        .fold(0, |sum: u64, group| sum.saturating_add(group.total_byte_size() as u64));
    if cells.max(unpacked) > limit || columns.len() > limits::COLUMNS {
        return Ok(None);
    }
    let zone = zone_of(metadata);
    let mut grid = Grid::default();
    columns.iter().for_each(|column| grid.push_cell(column.name()));
    grid.end_row(1);
    let projection =
        Type::group_type_builder(metadata.schema().name()).with_fields(columns.clone()).build()?;
    for (row, line) in file.get_row_iter(Some(projection))?.zip(2..) {
        for ((_, field), column) in row?.get_column_iter().zip(&columns) {
            grid.push_cell(&text(field, column.get_basic_info().logical_type_ref(), &zone));
        }
        grid.end_row(line);
        if grid.bytes() > limit {
            return Ok(None);
        }
    }
    Ok(Some(grid))
}

/// Parquet keeps instants in UTC. pandas and polars leave the zone's name in their Arrow schema, and
/// without it a day that starts at local midnight could get the date before.
fn zone_of(metadata: &FileMetaData) -> TimeZone {
    let schema = metadata
        .key_value_metadata()
        .into_iter()
        .flatten()
        .find(|entry| entry.key == "ARROW:schema");
    let schema = schema
        .and_then(|entry| {
            base64::engine::general_purpose::STANDARD.decode(entry.value.as_ref()?).ok()
        })
        .unwrap_or_default();
    let words = schema
        .split(|byte| !byte.is_ascii_graphic())
        .filter_map(|word| std::str::from_utf8(word).ok());
    words
        .filter(|word| word.contains(['/', ':']))
        .find_map(|word| volcore::time_zone(word).ok())
        .unwrap_or(TimeZone::UTC)
}

fn text(field: &Field, logical: Option<&LogicalType>, zone: &TimeZone) -> String {
    let instant =
        |count: i64, unit: i128| Timestamp::from_nanosecond(i128::from(count) * unit).ok();
    let stamp = |count: i64, unit: i128| match (instant(count, unit), logical) {
        (None, _) => "out of range".to_owned(),
        (Some(instant), Some(LogicalType::Timestamp(kind))) if kind.is_adjusted_to_u_t_c => {
            instant.display_with_offset(zone.to_offset(instant)).to_string()
        }
        (Some(instant), _) => instant.strftime("%F %T%.f").to_string(),
    };
    let time = |count: i64, unit: i128| {
        instant(count, unit)
            .map(|instant| instant.strftime("%T%.f").to_string())
            .unwrap_or_default()
    };
    let nanoseconds = |unit: &TimeUnit| match unit {
        TimeUnit::MILLIS => 1_000_000,
        TimeUnit::MICROS => 1_000,
        TimeUnit::NANOS => 1,
    };
    match (field, logical) {
        (Field::Null | Field::Bytes(_), _) => String::new(),
        (Field::Str(text), _) => text.clone(),
        (Field::Double(number), _) => format!("{number:?}"),
        (Field::Float(number), _) => format!("{number:?}"),
        (Field::Date(days), _) => stamp(i64::from(*days), 86_400_000_000_000),
        (Field::Long(count), Some(LogicalType::Timestamp(kind))) => {
            stamp(*count, nanoseconds(&kind.unit))
        }
        (Field::TimestampMillis(count), _) => stamp(*count, 1_000_000),
        (Field::TimestampMicros(count), _) => stamp(*count, 1_000),
        (Field::Long(count), Some(LogicalType::Time(kind))) => {
            time(*count, nanoseconds(&kind.unit))
        }
        (Field::TimeMillis(count), _) => time(i64::from(*count), 1_000_000),
        (Field::TimeMicros(count), _) => time(*count, 1_000),
        _ => field.to_string(),
    }
}
