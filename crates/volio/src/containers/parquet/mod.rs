//! Parquet files. The names count as line 1, and the rows follow as they would in a CSV file.

mod columns;

use std::collections::{HashMap, HashSet};

use base64::Engine;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use parquet::basic::{ConvertedType, LogicalType, Repetition, TimeUnit};
use parquet::data_type::Decimal;
use parquet::file::metadata::{ColumnChunkMetaData, FileMetaData};
use parquet::file::reader::{ChunkReader, FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::{Type, TypePtr};
use polars_arrow_format::ipc::planus::ReadAsRoot;
use polars_arrow_format::ipc::{MessageHeaderRef, MessageRef, TypeRef};

use super::period::Period;
use crate::cells::cell::Cell;
use crate::error::{Error, Problem, quoted};
use crate::grid::{Grid, RowStore};
use crate::limits;
use crate::source::cut_off;
use crate::time::{DAY, Moment};

type Damage = Box<dyn std::error::Error>;

/// The flat columns of a file, and a constant one for each key of `partitions` that it lacks. Lists
/// and other nested columns are left out.
pub(crate) fn grid(
    name: &str,
    bytes: Vec<u8>,
    partitions: Vec<(String, String)>,
) -> Result<Grid, Error> {
    if !bytes.ends_with(b"PAR1") {
        return Err(Error::Malformed(cut_off(name, "the Parquet footer is missing")));
    }
    let damaged = |cause: &str| {
        Error::Malformed(Problem::new(name, format!("the Parquet file cannot be read: {cause}")))
    };
    let limit = limits::held(bytes.len() as u64);
    let read = || {
        let file = ParquetFile::open(bytes::Bytes::from(bytes))?;
        let cells = file.rows().saturating_mul(file.columns.len().max(1) as u64);
        if cells.max(file.unpacked_bytes()) > limit {
            return Ok(None);
        }
        file.cells(partitions, usize::MAX, limit)
    };
    // The library panics on some damaged pages.
    match std::panic::catch_unwind(read) {
        Ok(Ok(rows)) => rows.map(Grid::Rows).ok_or_else(|| limits::too_large(name)),
        Ok(Err(error)) => Err(damaged(&error.to_string())),
        Err(_) => Err(damaged("a page is damaged")),
    }
}

/// A file whose footer has been read.
pub(crate) struct ParquetFile {
    file: Box<dyn FileReader>,
    /// The flat columns.
    columns: Vec<TypePtr>,
    clocks: Vec<Clock>,
}

impl ParquetFile {
    pub(crate) fn open(bytes: impl ChunkReader + 'static) -> Result<Self, Damage> {
        let file = SerializedFileReader::new(bytes)?;
        let metadata = file.metadata().file_metadata();
        let mut columns = metadata.schema().get_fields().to_vec();
        columns.retain(|column| {
            let about = column.get_basic_info();
            column.is_primitive()
                && about.repetition() != Repetition::REPEATED
                && about.converted_type() != ConvertedType::INTERVAL
        });
        let mut chunks = file.metadata().row_groups().iter().flat_map(|group| group.columns());
        let start = |chunk: &ColumnChunkMetaData| {
            chunk.dictionary_page_offset().unwrap_or(chunk.data_page_offset())
        };
        if chunks.any(|chunk| start(chunk) < 0 || chunk.compressed_size() < 0) {
            return Err("its footer gives a column a negative position or size".into());
        }
        let notes = arrow_notes(metadata).map_err(|_| "its Arrow schema is damaged")?;
        let clocks = columns.iter().map(|column| Clock::of(column, notes.get(column.name())));
        let clocks = clocks.collect::<Result<_, _>>()?;
        Ok(Self { file: Box::new(file), columns, clocks })
    }

    pub(crate) fn rows(&self) -> u64 {
        self.file.metadata().file_metadata().num_rows() as u64
    }

    pub(crate) fn unpacked_bytes(&self) -> u64 {
        let groups = self.file.metadata().row_groups().iter();
        groups.fold(0, |sum, group| sum.saturating_add(group.total_byte_size() as u64))
    }

    /// The names and the first rows. `None` if they take over `limit` bytes, or the file is over a limit.
    pub(crate) fn cells(
        &self,
        mut partitions: Vec<(String, String)>,
        most_rows: usize,
        limit: u64,
    ) -> Result<Option<RowStore>, Damage> {
        if self.columns.len() > limits::COLUMNS || self.unpacked_bytes() > limits::UNPACKED_BYTES {
            return Ok(None);
        }
        let names = self.columns.iter().map(|column| column.name());
        let mut taken: HashSet<String> = names.clone().map(str::to_lowercase).collect();
        partitions.retain(|(key, _)| taken.insert(key.to_lowercase()));
        let mut rows =
            RowStore::of_texts(names.chain(partitions.iter().map(|(key, _)| key.as_str())));
        rows.end_row(1);
        let schema = self.file.metadata().file_metadata().schema();
        let projection =
            Type::group_type_builder(schema.name()).with_fields(self.columns.clone()).build()?;
        for (row, line) in self.file.get_row_iter(Some(projection))?.take(most_rows).zip(2..) {
            for ((_, field), clock) in row?.get_column_iter().zip(&self.clocks) {
                match field {
                    Field::Bytes(bytes) => match std::str::from_utf8(bytes.data()) {
                        Ok(text) => rows.push_text(text),
                        // Escapes keep different values apart.
                        Err(_) => rows.push_text(&bytes.data().escape_ascii().to_string()),
                    },
                    _ => rows.push(typed(field, clock)),
                }
            }
            partitions.iter().for_each(|(_, value)| rows.push_text(value));
            rows.end_row(line);
            if rows.bytes() > limit {
                return Ok(None);
            }
        }
        Ok(Some(rows))
    }
}

/// What only the Arrow schema says of a column.
enum Note {
    /// Parquet keeps instants in UTC, and without their zone a day that starts at local midnight
    /// could get the date before.
    Zone(TimeZone),
    /// The integers count pandas periods of this frequency.
    Periods(String),
}

fn arrow_notes(metadata: &FileMetaData) -> Result<HashMap<String, Note>, Damage> {
    let mut notes = HashMap::new();
    let mut entries = metadata.key_value_metadata().into_iter().flatten();
    let entry = entries.find(|entry| entry.key == "ARROW:schema");
    let Some(encoded) = entry.and_then(|entry| entry.value.as_ref()) else { return Ok(notes) };
    // An Arrow message is an optional marker, a length of four bytes, and a flatbuffer.
    let message = base64::engine::general_purpose::STANDARD.decode(encoded)?;
    let buffer = message.strip_prefix(&[0xff; 4]).unwrap_or(&message).get(4..).unwrap_or_default();
    if let Some(MessageHeaderRef::Schema(schema)) = MessageRef::read_as_root(buffer)?.header()? {
        for field in schema.fields()?.into_iter().flatten() {
            let field = field?;
            if let Ok(Some(TypeRef::Timestamp(stamps))) = field.type_()
                && let Some((name, zone)) = field.name()?.zip(stamps.timezone()?)
                && let Ok(zone) = volcore::time_zone(zone)
            {
                notes.insert(name.to_owned(), Note::Zone(zone));
            }
            let mut extension = HashMap::new();
            for entry in field.custom_metadata()?.into_iter().flatten() {
                let entry = entry?;
                extension.extend(entry.key()?.zip(entry.value()?));
            }
            if extension.get("ARROW:extension:name") == Some(&"pandas.period")
                && let Some(name) = field.name()?
            {
                let about = extension.get("ARROW:extension:metadata").unwrap_or(&"");
                let about: serde_json::Value = serde_json::from_str(about)?;
                let frequency = about["freq"].as_str().unwrap_or_default();
                notes.insert(name.to_owned(), Note::Periods(frequency.to_owned()));
            }
        }
    }
    Ok(notes)
}

/// What a column's counts of time mean, where its fields do not say.
struct Clock {
    /// The zone of a column of instants. Without one, stamps are on a wall clock.
    zone: Option<TimeZone>,
    /// Whether its 64-bit integers are stamps or times of day, and the nanoseconds in their unit.
    stamp_unit: Option<i64>,
    time_unit: Option<i64>,
    period: Option<Period>,
}

impl Clock {
    fn of(column: &Type, note: Option<&Note>) -> Result<Self, Damage> {
        let nanoseconds = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1_000,
            TimeUnit::NANOS => 1,
        };
        let mut clock = Self { zone: None, stamp_unit: None, time_unit: None, period: None };
        match note {
            Some(Note::Zone(zone)) => clock.zone = Some(zone.clone()),
            Some(Note::Periods(frequency)) => {
                clock.period = Some(Period::of(frequency).ok_or_else(|| {
                    let (name, frequency) = (quoted(column.name()), quoted(frequency));
                    format!("column {name} holds periods of the unknown frequency {frequency}")
                })?);
            }
            None => {}
        }
        Ok(match column.get_basic_info().logical_type_ref() {
            Some(LogicalType::Timestamp(kind)) => Self {
                zone: kind.is_adjusted_to_u_t_c.then(|| clock.zone.unwrap_or(TimeZone::UTC)),
                stamp_unit: Some(nanoseconds(&kind.unit)),
                ..clock
            },
            Some(LogicalType::Time(kind)) => {
                Self { time_unit: Some(nanoseconds(&kind.unit)), ..clock }
            }
            _ => clock,
        })
    }

    fn stamp(&self, count: i64, unit: i64) -> Cell<'static> {
        let nanoseconds = i128::from(count) * i128::from(unit);
        let offset =
            |zone: &TimeZone| Some(zone.to_offset(Timestamp::from_nanosecond(nanoseconds).ok()?));
        Cell::Stamp(Moment::at(nanoseconds, self.zone.as_ref().and_then(offset)))
    }
}

fn typed<'a>(field: &'a Field, clock: &Clock) -> Cell<'a> {
    let time = |count: i64, unit: i64| {
        let time = count.checked_mul(unit).filter(|time| (0..=DAY).contains(time));
        time.map_or(Cell::Text("out of range"), Cell::Time)
    };
    match *field {
        Field::Str(ref text) => Cell::Text(text),
        Field::Bool(value) => Cell::Flag(value),
        Field::Double(value) => Cell::float(value),
        Field::Float(value) => Cell::float(widened(value)),
        Field::Float16(value) => Cell::float(widened(value.into())),
        Field::Decimal(ref value) => match decimal(value) {
            whole if value.scale() == 0 && whole.abs() < 1e15 => Cell::Integer(whole as i64),
            number => Cell::float(number),
        },
        Field::Byte(value) => Cell::Integer(value.into()),
        Field::Short(value) => Cell::Integer(value.into()),
        Field::Int(value) => Cell::Integer(value.into()),
        Field::UByte(value) => Cell::Integer(value.into()),
        Field::UShort(value) => Cell::Integer(value.into()),
        Field::UInt(value) => Cell::Integer(value.into()),
        Field::ULong(value) => value.try_into().map_or(Cell::Float(value as f64), Cell::Integer),
        Field::Long(count) => match (clock.stamp_unit, clock.time_unit) {
            (Some(unit), _) => clock.stamp(count, unit),
            (_, Some(unit)) => time(count, unit),
            _ => clock.period.map_or(Cell::Integer(count), |it| Cell::Stamp(it.start(count))),
        },
        Field::Date(days) => clock.stamp(days.into(), DAY),
        Field::TimestampMillis(count) => clock.stamp(count, 1_000_000),
        Field::TimestampMicros(count) => clock.stamp(count, 1_000),
        Field::TimeMillis(count) => time(count.into(), 1_000_000),
        Field::TimeMicros(count) => time(count, 1_000),
        _ => Cell::EMPTY,
    }
}

/// The shortest decimal that a single-precision number stands for: 100.1, and not 100.0999985.
fn widened(value: f32) -> f64 {
    let scales = std::iter::successors(Some(1.0), |scale| Some(scale * 10.0)).take(23);
    let mut rounded = scales.map(|scale| (f64::from(value) * scale).round_ties_even() / scale);
    rounded.find(|&decimal| decimal as f32 == value).unwrap_or(value.into())
}

/// Without its trailing zeros a price and its power of ten are exact, so their quotient is the
/// nearest number. Digits beyond 128 bits are rounded on the way.
fn decimal(value: &Decimal) -> f64 {
    let sign = -i8::from(value.data().first().is_some_and(|&byte| byte >= 0x80));
    let (mut bytes, mut scale) = (value.data().iter(), value.scale());
    let append = |digits: i128, &byte: &u8| Some(digits.checked_mul(256)? + i128::from(byte));
    let digits = match bytes.try_fold(sign.into(), append) {
        Some(mut digits) => {
            while scale > 0 && digits % 10 == 0 {
                (digits, scale) = (digits / 10, scale - 1);
            }
            digits as f64
        }
        None => value.data().iter().fold(sign.into(), |sum, &byte| sum * 256.0 + f64::from(byte)),
    };
    digits / 10_f64.powi(scale)
}
