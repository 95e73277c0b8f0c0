//! Which columns date the rows.

use super::Table;
use super::dates::DateFormat;
use super::moment::{DAY, MINUTE, Moment, Order, SECOND, Spelling, midnight, time_of_day};
use super::names::Role;
use super::number::is_number;
use crate::error::{Error, quoted};
use crate::source::file_name;

/// The column that dates the rows, and another for the time of day.
#[derive(Clone, Debug)]
pub(crate) struct StampColumns {
    pub(crate) date: usize,
    pub(crate) format: DateFormat,
    pub(crate) time: Option<usize>,
    /// Where `date` holds only the year: the month and the day.
    pub(crate) month_day: Option<(usize, usize)>,
}

impl Table {
    pub(crate) fn role(&self, column: usize) -> Option<Role> {
        self.meanings.get(column)?.as_ref().map(|meaning| meaning.role)
    }

    pub(super) fn text_date_columns(&self) -> Vec<usize> {
        (0..self.names().len())
            .filter(|&column| self.share(column, |cell| Spelling::of(cell).is_some()) > 0.5)
            .collect()
    }

    fn holds_times(&self, column: usize) -> bool {
        self.share(column, |cell| time_of_day(cell, false).is_some()) > 0.5
    }

    /// How often a cell differs from the one above it.
    pub(crate) fn changes(&self, column: usize) -> usize {
        self.cells(column)
            .zip(self.cells(column).skip(1))
            .filter(|(above, cell)| above != cell)
            .count()
    }

    /// `None` if the rows have no dates.
    pub(crate) fn stamp_columns(&self) -> Result<Option<StampColumns>, Error> {
        if let ([Some(date), Some(month), Some(day)], None) =
            (["year", "month", "day"].map(|name| self.find(&[name])), &self.given_date_column)
            && self.date_column().is_none()
        {
            return Ok(Some(StampColumns {
                date,
                format: DateFormat::Digits,
                time: self.time_column(date),
                month_day: Some((month, day)),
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
        let has_time = |cell: &str| format.parse(cell).is_some_and(|moment| moment.wall % DAY != 0);
        let time = if format.lacks_date() || self.share(date, has_time) > 0.0 {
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
            self.text_date_columns().into_iter().map(|column| (column, None)).collect();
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
            if (headed(column) || unnamed) && self.share(column, is_number) > 0.5 {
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
                    self.share(column, |cell| format.parse(cell).is_some()) > 0.5
                })
            };
            let named = columns.clone().find(|&column| match self.role(column) {
                // Numbered steps under a heading such as "day" are no dates; unreadable text is an error.
                Some(Role::Date | Role::Time) => {
                    given.is_some()
                        || self.share(column, |cell| !is_number(cell) || cell.len() > 5) > 0.5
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
                    .filter(|(above, cell)| (above.len(), above) > (cell.len(), cell))
                    .count()
            };
            let beside = column == date + 1
                && self.role(column).is_none()
                && repeats
                && !self.has_header()
                && self.names().len() > column + 1;
            let digits = self.share(column, |cell| {
                cell.len() <= 9 && cell.bytes().all(|byte| byte.is_ascii_digit())
            }) == 1.0;
            (headed && self.share(column, is_number) > 0.5)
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
        let from_parts = |row: usize, (month, day): (usize, usize)| {
            let date = [columns.date, month, day].map(|column| self.cell(row, column)).join("-");
            let invalid = || {
                Error::InvalidValue(
                    self.problem(format!(
                        "{} is not a valid date from 1688 to 2251",
                        quoted(&date)
                    ))
                    .at(self.line(row)),
                )
            };
            DateFormat::Text(Order::Year).parse(&date).map(Some).ok_or_else(invalid)
        };
        let mut moments = match columns.month_day {
            Some(parts) => {
                (0..self.len()).map(|row| from_parts(row, parts)).collect::<Result<_, _>>()?
            }
            None => self.dated_moments(columns.date, &columns.format)?,
        };
        let Some(column) = columns.time else { return Ok(moments) };
        // Spreadsheets drop the zeros before 93000, so the largest value tells HHMM from HHMMSS.
        let number = |cell: &str| super::dates::any_number(cell).filter(|value| *value >= 0.0);
        let largest = self.filled(column).filter_map(number).fold(0.0, f64::max);
        let padded = self
            .filled(column)
            .any(|cell| cell.len() == 6 && cell.starts_with("00") && !cell.contains(':'));
        let compact = |value: f64| {
            let digits = match largest {
                ..1.0 => return Some(((value * 86_400.0).round() as i64 * SECOND, None)),
                ..=24.0 if !padded => return Some(((value * 60.0).round() as i64 * MINUTE, None)),
                ..=2400.0 if !padded => format!("{value:04}"),
                ..=240_000.0 => format!("{value:013.6}"),
                _ => format!("{value:09}"),
            };
            time_of_day(&digits, true)
        };
        for (row, (moment, cell)) in moments.iter_mut().zip(self.cells(column)).enumerate() {
            let Some(moment) = moment
                .as_mut()
                .filter(|_| !cell.is_empty() || self.filled(column).next().is_some())
            else {
                continue;
            };
            let (time, offset) =
                time_of_day(cell, false).or_else(|| compact(number(cell)?)).ok_or_else(|| {
                    let cause =
                        format!("{} in {} is not a time of day", quoted(cell), self.label(column));
                    Error::InvalidValue(self.problem(cause).at(self.line(row)))
                })?;
            *moment = Moment { wall: moment.wall + time, offset: offset.or(moment.offset) };
        }
        Ok(moments)
    }

    /// Reads a column, and takes the date from the file's name if the cells have none.
    pub(super) fn dated_moments(
        &self,
        column: usize,
        format: &DateFormat,
    ) -> Result<Vec<Option<Moment>>, Error> {
        let mut moments = self.moments(column, format)?;
        if format.lacks_date() {
            let day = date_in_name(file_name(&self.source.name)).ok_or_else(|| {
                let problem = self.problem(format!(
                    "{} holds times of day, but nothing gives the date",
                    self.label(column)
                ));
                Error::Missing(
                    problem.help("put the date in the file's name, as in trades_20240131.csv"),
                )
            })?;
            moments.iter_mut().flatten().for_each(|moment| moment.wall += day);
        }
        Ok(moments)
    }
}

/// The midnight of the first `20240131` or `2024-01-31` in a name.
pub(crate) fn date_in_name(name: &str) -> Option<i64> {
    let starts = (0..name.len()).filter(|&at| at == 0 || !name.as_bytes()[at - 1].is_ascii_digit());
    starts.into_iter().find_map(|at| {
        let read = |length: usize, pattern: &str| {
            jiff::civil::Date::strptime(pattern, name.get(at..at + length)?).ok()
        };
        let date =
            read(10, "%Y-%m-%d").or_else(|| read(10, "%Y_%m_%d")).or_else(|| read(8, "%Y%m%d"))?;
        midnight(date).filter(|_| (1900..2200).contains(&date.year()))
    })
}
