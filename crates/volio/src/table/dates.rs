//! The dates of a whole column.

use jiff::civil::Date;

use super::Table;
use crate::cells::cell::Cell;
use crate::cells::date_format::{DateFormat, date_in_name};
use crate::cells::spelling::{DateParts, Order};
use crate::error::{Error, quoted};
use crate::grid::ColumnStore;
use crate::source::file_name;
use crate::time::{DAY, Moment, date_of, midnight, within_range};

/// How one order reads a column.
struct Candidate {
    order: Order,
    failures: usize,
    /// The distinct dates, as they follow each other.
    days: Vec<i64>,
}

impl Candidate {
    fn runs_one_way(&self) -> bool {
        self.days.is_sorted() || self.days.iter().rev().is_sorted()
    }

    fn steps_by_years(&self) -> bool {
        self.days.len() > 1
            && self.days.windows(2).all(|pair| pair[0].abs_diff(pair[1]) >= 360 * DAY as u64)
    }
}

impl Table {
    /// A column as dates, as they are spelled, without any time of day. An empty cell gives `None`.
    ///
    /// # Errors
    /// [`Error::Ambiguous`] if day and month cannot be told apart, and [`Error::InvalidValue`] at
    /// the first cell that is no date.
    pub fn dates(&self, column: usize) -> Result<Vec<Option<Date>>, Error> {
        let moments = self.dated_moments(column, &self.date_format(column)?)?;
        Ok(moments.into_iter().map(|moment| Some(date_of(moment?.wall))).collect())
    }

    pub(crate) fn date_columns(&self) -> Vec<usize> {
        (0..self.names().len())
            .filter(|&column| self.share(column, &|cell| cell.is_date()) > 0.5)
            .collect()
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

    /// Settles how a column spells its dates, from all of its cells.
    pub(crate) fn date_format(&self, column: usize) -> Result<DateFormat, Error> {
        let found = if self.share(column, &|cell| cell.is_date()) > 0.5 {
            None
        } else if self.share(column, &|cell| cell.is_time()) > 0.5 {
            return Ok(DateFormat::TimeOnly);
        } else {
            DateFormat::of_numbers(self.filled(column), true)
        };
        match (&self.given_date_format, found) {
            (Some(format), _) => Ok(format.clone()),
            (None, Some(format)) => Ok(format),
            (None, None) => self.text_order(column, true).map(DateFormat::Text),
        }
    }

    /// Reads the stamps in `format`, as if the user had given it.
    pub(crate) fn assume_date_format(&mut self, format: DateFormat) {
        self.given_date_format = Some(format);
        self.stamp_columns.take();
    }

    /// How a column spells those of its cells that are dates, where the rows come in no order.
    pub(crate) fn unordered_date_format(&self, column: usize) -> Result<DateFormat, Error> {
        let found = || self.text_order(column, false).map(DateFormat::Text);
        self.given_date_format.clone().map_or_else(found, Ok)
    }

    fn candidate(&self, column: usize, order: Order) -> Candidate {
        let mut candidate = Candidate { order, failures: 0, days: Vec::new() };
        let day_of = |cell: Cell<'_>| match cell {
            Cell::Stamp(moment) => Some(midnight(date_of(moment.wall))),
            _ => Some(DateParts::of(cell.text())?.date(order, 0).and_then(midnight)),
        };
        for day in self.filled(column).filter_map(day_of) {
            match day {
                Some(day) if candidate.days.last() == Some(&day) => {}
                Some(day) => candidate.days.push(day),
                None => candidate.failures += 1,
            }
        }
        candidate
    }

    fn text_order(&self, column: usize, is_series: bool) -> Result<Order, Error> {
        let spelled = || self.spelled(column).filter_map(|cell| Some((cell, DateParts::of(cell)?)));
        let Some((example, spelling)) =
            spelled().find(|(_, spelling)| spelling.own_order().is_none())
        else {
            return Ok(spelled()
                .next()
                .and_then(|(_, spelling)| spelling.own_order())
                .unwrap_or(Order::Year));
        };
        let mut candidates = Vec::from(
            [Order::Day, Order::Month, Order::Year].map(|order| self.candidate(column, order)),
        );
        let fewest = candidates.iter().map(|candidate| candidate.failures).min().unwrap_or(0);
        candidates.retain(|candidate| candidate.failures == fewest);
        let mut prefer = |good: &dyn Fn(&Candidate) -> bool| {
            if candidates.iter().any(good) {
                candidates.retain(good);
            }
        };
        prefer(&|candidate| is_series && candidate.runs_one_way());
        prefer(&|candidate| is_series && !candidate.steps_by_years());
        // Nobody writes the month first with dots; and one file spells all its dates alike.
        let dotted = example.get(..3).is_some_and(|start| start.contains('.'));
        prefer(&|candidate| !(dotted && candidate.order == Order::Month));
        let others = self.date_columns();
        prefer(&|candidate| {
            others.iter().all(|&other| {
                other == column || self.candidate(other, candidate.order).failures == 0
            })
        });
        prefer(&|candidate| candidate.order != Order::Year);
        // In a series, a date that no order can read is the error to report.
        let agree = candidates.iter().all(|candidate| candidate.days == candidates[0].days);
        if agree || (is_series && fewest > 0) {
            return Ok(candidates[0].order);
        }
        let mark = example.chars().find(|c| !c.is_ascii_digit()).unwrap_or('/');
        let year = if spelling.has_short_year() { 'y' } else { 'Y' };
        let outcome = if !is_series {
            "nothing tells which"
        } else if candidates[0].runs_one_way() {
            "both give a valid order"
        } else {
            "neither gives an order"
        };
        let cause = format!(
            "dates such as {} can be read day first or month first, and {outcome}",
            quoted(example).trim_matches('"')
        );
        let help = format!(
            "add --date-format %d{mark}%m{mark}%{year} or --date-format %m{mark}%d{mark}%{year}"
        );
        Err(Error::Ambiguous(self.problem(cause).help(help)))
    }

    /// Reads a column in `format`. An empty cell gives `None`.
    pub(crate) fn moments(
        &self,
        column: usize,
        format: &DateFormat,
    ) -> Result<Vec<Option<Moment>>, Error> {
        if let (Some(ColumnStore::Stamps(stamps)), DateFormat::Text(_)) =
            (self.grid.typed(column), format)
            && stamps.iter().flatten().all(|moment| within_range(moment.wall.into()).is_some())
        {
            return Ok(self.data_rows(stamps));
        }
        let mut moments = Vec::with_capacity(self.len());
        for (row, cell) in self.cells(column).enumerate() {
            let moment = format.parse(cell);
            if moment.is_none() && !cell.is_missing() {
                let fault = format!("is not a valid date ({})", format.describe());
                let help = "dates run from 1688 to 2251; correct it, or give the spelling with --date-format, such as \"%d.%m.%Y %H:%M\"";
                return Err(Error::InvalidValue(self.cell_problem(row, column, &fault).help(help)));
            }
            moments.push(moment);
        }
        if let DateFormat::Text(order) = format {
            self.correct_centuries(column, *order, &mut moments);
        }
        Ok(moments)
    }

    /// Two-digit years that run through 1950 would leap by a century there. Moves the earlier ones back.
    fn correct_centuries(&self, column: usize, order: Order, moments: &mut [Option<Moment>]) {
        let leap = |pair: &[Option<Moment>]| {
            Some((pair[1]?.wall / DAY - pair[0]?.wall / DAY) / (95 * 365))
        };
        let Some((row, direction)) = moments
            .windows(2)
            .map(leap)
            .enumerate()
            .find_map(|(row, leap)| Some((row, leap.filter(|&leap| leap != 0)?)))
        else {
            return;
        };
        for row in if direction < 0 { 0..row + 1 } else { row + 1..moments.len() } {
            if let Some(spelling) = DateParts::of(self.get(row, column).text()) {
                moments[row] = spelling.moment(order, -1);
            }
        }
    }
}
