//! Whole columns of the commonest types, without a cell for each value. `None` stands for any other
//! type and for damage, which reading the file by rows then deals with.

use parquet::basic::{ConvertedType, Type as PhysicalType};
use parquet::data_type::{ByteArrayType, DataType, DoubleType, FloatType, Int64Type};
use parquet::record::Field;

use super::{ParquetFile, typed, widened};
use crate::cells::date_format::DateFormat;
use crate::time::within_range;

/// The values that are decoded at a time.
const BATCH: usize = 8192;

impl ParquetFile {
    /// A column of finite numbers, with NaN for a missing one.
    pub(crate) fn numbers(&self, column: usize) -> Option<Vec<f64>> {
        let mut numbers = volnum::large_buffer(self.rows() as usize);
        let mut add = |values: &[f64], levels: &[i16]| {
            if levels.len() > values.len() {
                let mut values = values.iter().copied();
                let value = |level: &i16| (*level > 0).then(|| values.next()).flatten();
                numbers.extend(levels.iter().map(value).map(|value| value.unwrap_or(f64::NAN)));
            } else {
                numbers.extend_from_slice(values);
            }
            values.iter().fold(true, |finite, value| finite & !value.is_infinite()).then_some(())
        };
        match self.columns.get(column)?.get_physical_type() {
            PhysicalType::FLOAT => self.batches::<FloatType>(column, |values, levels| {
                add(&values.iter().map(|value| widened(*value)).collect::<Vec<_>>(), levels)
            })?,
            _ => self.batches::<DoubleType>(column, add)?,
        }
        Some(numbers)
    }

    /// A column of stamps without a gap: their wall-clock times, and their offsets if they have any.
    pub(crate) fn stamps(
        &self,
        column: usize,
        format: &DateFormat,
    ) -> Option<(Vec<i64>, Vec<i32>)> {
        let (clock, about) = (self.clocks.get(column)?, self.columns[column].get_basic_info());
        let is_count =
            matches!(about.converted_type(), ConvertedType::NONE | ConvertedType::INT_64);
        (is_count || clock.stamp_unit.is_some()).then_some(())?;
        let (mut times, mut offsets) = (volnum::large_buffer(self.rows() as usize), Vec::new());
        self.batches::<Int64Type>(column, |counts, levels| {
            (levels.len() <= counts.len()).then_some(())?;
            if let (Some(unit), None) = (clock.stamp_unit, &clock.zone) {
                let size = counts.iter().fold(0, |size, count| count.unsigned_abs().max(size));
                within_range(i128::from(size) * i128::from(unit))?;
                times.extend(counts.iter().map(|count| count * unit));
                return Some(());
            }
            for count in counts {
                let moment = format.parse(typed(&Field::Long(*count), clock))?;
                times.push(moment.wall);
                offsets.extend(moment.offset);
            }
            Some(())
        })?;
        Some((times, offsets))
    }

    /// Whether every row holds `text`. A column that stands for a folder's name does.
    pub(crate) fn is_constant(&self, column: usize, text: &str) -> bool {
        let all_equal = || {
            self.batches::<ByteArrayType>(column, |values, levels| {
                let equal = values.iter().all(|value| value.data() == text.as_bytes());
                (equal && levels.len() <= values.len()).then_some(())
            })
        };
        column >= self.columns.len() || all_equal().is_some()
    }

    /// Hands over the values that are present and, if the column may have gaps, each row's definition
    /// level, which is 0 for a gap.
    fn batches<T: DataType>(
        &self,
        column: usize,
        mut take: impl FnMut(&[T::T], &[i16]) -> Option<()>,
    ) -> Option<()> {
        let leaves = self.file.metadata().file_metadata().schema_descr().columns();
        let wanted = &**self.columns.get(column)?;
        let leaf = leaves.iter().position(|leaf| std::ptr::eq(leaf.self_type(), wanted))?;
        let (mut values, mut levels, mut rows) = (Vec::new(), Vec::new(), 0);
        for group in 0..self.file.num_row_groups() {
            let group = self.file.get_row_group(group).ok()?;
            let mut reader = T::get_column_reader(group.get_column_reader(leaf).ok()?)?;
            let end = rows + u64::try_from(group.metadata().num_rows()).ok()?;
            while rows < end {
                values.clear();
                levels.clear();
                let read = reader.read_records(BATCH, Some(&mut levels), None, &mut values).ok()?;
                rows += read.0 as u64;
                (read.0 > 0 && rows <= end.min(self.rows())).then_some(())?;
                take(&values, &levels)?;
            }
        }
        (rows == self.rows()).then_some(())
    }
}
