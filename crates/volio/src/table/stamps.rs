//! Which columns date the rows.

use jiff::civil::Date;

use super::Table;
use crate::cells::cell::Cell;
use crate::cells::date_format::DateFormat;
use crate::cells::headings::Role;
use crate::cells::spelling::Order;
use crate::error::{Error, quoted};
use crate::time::{DAY, MINUTE, Moment, SECOND, date_of, packed_time};

/// The column that dates the rows, and another for the time of day.
#[derive(Clone, Debug)]
pub(crate) struct StampColumns {
    pub(crate) date: usize,
    pub(crate) format: DateFormat,
    pub(crate) time: Option<usize>,
    /// Where `date` holds only the year: the month and the day, as far as there are any.
    pub(crate) month_day: Option<[Option<usize>; 2]>,
}

impl StampColumns {
    pub(crate) fn include(&self, column: usize) -> bool {
        self.date == column
            || self.time == Some(column)
            || self.month_day.is_some_and(|parts| parts.contains(&Some(column)))
    }
}

impl Table {
    fn holds_times(&self, column: usize) -> bool {
        self.share(column, &|cell| cell.is_time()) > 0.5
    }

    /// `None` if the rows have no dates.
    pub(crate) fn stamp_columns(&self) -> Result<Option<StampColumns>, Error> {
        self.stamp_columns.get_or_init(|| self.find_stamp_columns()).clone()
    }

    fn find_stamp_columns(&self) -> Result<Option<StampColumns>, Error> {
        // Without a day the rows are months or years, if that column tells most of them apart.
        let tells_apart = |column: usize| 2 * self.changes(column) > self.len();
        if let ([Some(date), month, day], None) =
            (["year", "month", "day"].map(|name| self.find(&[name])), &self.given_date_column)
            && (month.and(day).is_some() || (day.is_none() && tells_apart(month.unwrap_or(date))))
            && self.date_column().is_none()
        {
            return Ok(Some(StampColumns {
                date,
                format: DateFormat::Digits,
                time: self.time_column(date),
                month_day: Some([month, day]),
            }));
        }
        let (date, format) = match &self.given_date_column {
            Some(name) => {
                self.column(name).and_then(|column| Ok((column, self.date_format(column)?)))?
            }
            None => match self.date_column() {
                Some((column, Some(format))) => (column, format),
                Some((column, None)) => (column, self.date_format(column)?),
                None => return Ok(None),
            },
        };
        let has_time =
            |cell: Cell<'_>| format.parse(cell).is_some_and(|moment| moment.wall % DAY != 0);
        let time = if format.lacks_date() || self.share(date, &has_time) > 0.0 {
            None
        } else {
            self.time_column(date)
        };
        Ok(Some(StampColumns { date, format, time, month_day: None }))
    }

    /// The column that tells most rows apart; among equals a spelled date, and then the leftmost.
    /// Bare numbers come with their format.
    fn date_column(&self) -> Option<(usize, Option<DateFormat>)> {
        let columns = 0..self.names().len();
        let headed = |column: usize| matches!(self.role(column), Some(Role::Date | Role::Time));
        let mut candidates: Vec<_> =
            self.date_columns().into_iter().map(|column| (column, None)).collect();
        if candidates.iter().any(|&(column, _)| self.role(column) != Some(Role::Other)) {
            candidates.retain(|&(column, _)| self.role(column) != Some(Role::Other));
        }
        let spelled = !candidates.is_empty();
        let has_time_column = spelled && columns.clone().any(|column| self.holds_times(column));
        for column in
            columns.clone().filter(|_| self.given_date_format.is_none() && !has_time_column)
        {
            let unnamed =
                !spelled && column < 3 && self.role(column).is_none() && columns.len() > column + 1;
            if (headed(column) || unnamed) && self.share(column, &|cell| cell.is_number()) > 0.5 {
                let format = DateFormat::of_numbers(self.filled(column), headed(column));
                // Beside a date, a small number is a time of day; and a price can look like a serial.
                let doubtful = match format {
                    Some(DateFormat::Epoch(None)) => column == 2 && !headed(column),
                    Some(DateFormat::Serial) if !headed(column) => column > 0,
                    _ => !candidates.is_empty(),
                };
                candidates
                    .extend(format.filter(|_| !doubtful).map(|format| (column, Some(format))));
            }
        }
        if candidates.len() > 1 {
            candidates.sort_by_cached_key(|(column, format)| {
                (std::cmp::Reverse(self.changes(*column)), format.is_some())
            });
        }
        candidates.into_iter().next().or_else(|| {
            let given = self.given_date_format.as_ref();
            let fits = |&column: &usize| {
                given.is_some_and(|format| {
                    self.share(column, &|cell| format.parse(cell).is_some()) > 0.5
                })
            };
            let named = columns.clone().find(|&column| match self.role(column) {
                // Numbered steps under a heading such as "day" are no dates; unreadable text is an error.
                Some(Role::Date | Role::Time) => {
                    given.is_some()
                        || self.share(column, &|cell| !cell.is_number() || cell.spelled().len() > 5)
                            > 0.5
                }
                _ => false,
            });
            let column = named
                .or_else(|| columns.clone().find(fits))
                .or_else(|| columns.clone().find(|&column| self.holds_times(column)));
            column.or(given.map(|_| 0)).map(|column| (column, None))
        })
    }

    fn time_column(&self, date: usize) -> Option<usize> {
        let others = (date + 1..self.names().len()).chain(0..date);
        let repeats = 2 * self.changes(date) < self.len();
        let compact = |column: usize| {
            let headed = self.meanings[column]
                .as_ref()
                .is_some_and(|meaning| meaning.role == Role::Time && meaning.qualifier.is_empty());
            let falls = || {
                self.cells(column)
                    .zip(self.cells(column).skip(1))
                    .filter(|(above, cell)| above.integer() > cell.integer())
                    .count()
            };
            let beside = column == date + 1
                && self.role(column).is_none()
                && repeats
                && !self.has_header()
                && self.names().len() > column + 1;
            let digits = self.share(column, &|cell| {
                cell.integer().is_some_and(|digits| (0..1_000_000_000).contains(&digits))
            }) == 1.0;
            (headed && self.share(column, &|cell| cell.is_number()) > 0.5)
                || (beside && digits && falls() <= self.changes(date))
        };
        let spelled = others.clone().find(|&column| self.holds_times(column));
        spelled.or_else(|| {
            others
                .filter(|&column| compact(column))
                .min_by_key(|&column| self.role(column).is_none())
        })
    }

    /// The date and time of each row.
    pub(crate) fn stamps(&self, columns: &StampColumns) -> Result<Vec<Option<Moment>>, Error> {
        let from_parts = |row: usize, [month, day]: [Option<usize>; 2]| {
            let date = [Some(columns.date), month, day]
                .map(|column| column.map_or("1", |column| self.cell(row, column)))
                .join("-");
            let invalid = || {
                Error::InvalidValue(
                    self.problem(format!(
                        "{} is not a valid date from 1688 to 2251",
                        quoted(&date)
                    ))
                    .at(self.line(row)),
                )
            };
            DateFormat::Text(Order::Year).parse(Cell::Text(&date)).map(Some).ok_or_else(invalid)
        };
        let mut moments = match columns.month_day {
            Some(parts) => {
                (0..self.len()).map(|row| from_parts(row, parts)).collect::<Result<_, _>>()?
            }
            None => self.dated_moments(columns.date, &columns.format)?,
        };
        let Some(column) = columns.time else { return Ok(moments) };
        // Spreadsheets drop the zeros before 93000, so the largest value tells HHMM from HHMMSS.
        let number = |cell: Cell<'_>| cell.any_number().filter(|value| *value >= 0.0);
        let largest = self.filled(column).filter_map(number).fold(0.0, f64::max);
        let padded = self
            .spelled(column)
            .any(|cell| cell.len() == 6 && cell.starts_with("00") && !cell.contains(':'));
        let compact = |value: f64| {
            let (whole, fraction) = (value as i64, (value.fract() * 1e6).round() as i64 * 1000);
            match largest {
                ..1.0 => Some((value * 86_400.0).round() as i64 * SECOND),
                ..=24.0 if !padded => Some((value * 60.0).round() as i64 * MINUTE),
                ..=2400.0 if !padded => packed_time(whole * 100, 0).filter(|_| fraction == 0),
                ..=240_000.0 => packed_time(whole, fraction),
                _ => packed_time(whole / 1000, whole % 1000 * 1_000_000 + fraction / 1000),
            }
        };
        for (row, (moment, cell)) in moments.iter_mut().zip(self.cells(column)).enumerate() {
            let Some(moment) = moment
                .as_mut()
                .filter(|_| !cell.is_empty() || self.filled(column).next().is_some())
            else {
                continue;
            };
            let (time, offset) =
                cell.time_of_day().or_else(|| Some((compact(number(cell)?)?, None))).ok_or_else(
                    || Error::InvalidValue(self.cell_problem(row, column, "is not a time of day")),
                )?;
            *moment = Moment { wall: moment.wall + time, offset: offset.or(moment.offset) };
        }
        Ok(moments)
    }

    /// The date of each row, from the column that dates the file.
    ///
    /// # Errors
    /// As [`dates`](Self::dates), and [`Error::Missing`] if there is no such column or a row has no date.
    pub fn row_dates(&self) -> Result<Vec<Date>, Error> {
        let columns = self
            .stamp_columns()?
            .ok_or_else(|| Error::Missing(self.problem("no column holds dates")))?;
        let dated = |(row, moment): (usize, Option<Moment>)| {
            Ok(date_of(moment.ok_or_else(|| self.undated(row))?.wall))
        };
        self.stamps(&columns)?.into_iter().enumerate().map(dated).collect()
    }
}
