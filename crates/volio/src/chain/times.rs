//! When the rows of a table were quoted and when they settle, on one clock.

use jiff::civil::{Date, Weekday};
use jiff::tz::{Offset, TimeZone};

use super::columns::{Columns, Expiry, date_column, missing, settles_at_open};
use super::contract;
use super::settings::ChainReader;
use super::symbol::{Symbol, Venue};
use super::title::Title;
use crate::cells::date_format::{DateFormat, date_in_name};
use crate::error::Error;
use crate::screening::is_new_york_holiday;
use crate::source::file_name;
use crate::table::Table;
use crate::time::{DAY, MINUTE, Moment, SECOND, date_of, midnight, wall_of};

/// The opening and closing bells of US index options, from midnight.
const OPEN: i64 = (9 * 60 + 30) * MINUTE;
pub(super) const CLOSE: i64 = 16 * 60 * MINUTE;
/// When options on coins expire, in UTC.
const COIN_EXPIRY: i64 = 8 * 60 * MINUTE;
/// The last year in which US monthly options were dated on the Saturday after their last day.
const LAST_SATURDAYS: i16 = 2015;

/// When a contract settles. Instants are wall-clock nanoseconds since 1970.
#[derive(Clone, Copy, Debug)]
pub(super) enum Settlement {
    At(i64),
    /// After this many years; NaN if the file does not say.
    After(f64),
}

impl Settlement {
    /// Equal for the contracts of one expiry.
    pub fn key(self) -> u64 {
        match self {
            Self::At(wall) => wall as u64,
            Self::After(years) => years.to_bits(),
        }
    }
}

/// A stamp and a settlement for each row.
pub(super) struct Times {
    /// At midnight if the file gives only the date.
    pub stamps: Vec<Option<i64>>,
    pub settlements: Vec<Settlement>,
    pub expiry: Expiry,
    pub venue: Venue,
    pub warnings: Vec<String>,
}

impl Times {
    pub fn of(
        table: &Table,
        columns: &Columns,
        symbols: &[Option<Symbol>],
        title: &Title,
        reader: &ChainReader,
    ) -> Result<Self, Error> {
        let (mut warnings, venue) = (Vec::new(), venue(table, columns, symbols));
        let quoted = quoted(table, title, reader, &mut warnings)?;
        // Without the date of the quotes, only a time to expiry is of use.
        let expiry = match (&quoted, columns.expiry, columns.time_left) {
            (None, _, Some((column, per_year))) => Expiry::Time(column, per_year),
            (_, expiry, _) => expiry,
        };
        if let Expiry::Time(column, per_year) = expiry {
            let times = table.values(column, None)?;
            let stamps = quoted.map_or(vec![None; table.len()], |stamps| {
                stamps.iter().map(|stamp| Some(stamp.wall)).collect()
            });
            let settlements =
                times.into_iter().map(|time| Settlement::After(time / per_year)).collect();
            return Ok(Self { stamps, settlements, expiry, venue, warnings });
        }
        let mut expiries = expiries(table, columns, symbols, title, reader)?;
        let quoted = quoted.ok_or_else(|| undated(table))?;
        warnings.extend(move_saturdays(&mut expiries, venue));

        let clock = clock(&quoted, &expiries, venue, reader);
        if clock.is_none() && quoted.iter().any(|stamp| stamp.offset.is_some()) {
            warnings.push("the quotes state a UTC offset, but the exchange's time zone is not known, so the options are taken to expire on the quotes' own clock; name the zone with --tz".to_owned());
        }
        let on_clock = |moment: Moment| match (&clock, moment.offset) {
            (Some(zone), Some(offset)) => wall_of(zone, moment.wall - i64::from(offset) * SECOND),
            _ => moment.wall,
        };
        let at_open = at_open(table, columns, symbols)?;
        let settlement = |(expiry, at_open): (Option<Moment>, bool)| match expiry {
            Some(moment) if moment.wall % DAY != 0 || moment.offset.is_some() => {
                Settlement::At(on_clock(moment))
            }
            Some(Moment { wall, .. }) if venue == Venue::Coins => {
                Settlement::At(on_clock(Moment { wall: wall + COIN_EXPIRY, offset: Some(0) }))
            }
            Some(Moment { wall, .. }) => Settlement::At(wall + if at_open { OPEN } else { CLOSE }),
            None => Settlement::After(f64::NAN),
        };
        Ok(Self {
            settlements: expiries.into_iter().zip(at_open).map(settlement).collect(),
            stamps: quoted.into_iter().map(|stamp| Some(on_clock(stamp))).collect(),
            expiry,
            venue,
            warnings,
        })
    }
}

impl Table {
    /// The date on which each row of an option chain was quoted: from its column, or else from the
    /// lines above the header or the file's name. Expiries and last trades do not count.
    ///
    /// # Errors
    /// As [`dates`](Self::dates), and [`Error::Missing`] if nothing gives the date.
    pub fn quote_dates(&self) -> Result<Vec<Date>, Error> {
        let stamps = quoted(self, &Title::of(self), &ChainReader::default(), &mut Vec::new())?;
        Ok(stamps.ok_or_else(|| undated(self))?.iter().map(|stamp| date_of(stamp.wall)).collect())
    }
}

fn undated(table: &Table) -> Error {
    missing(table, "the date of the quotes", "quote_date, or add --date YYYY-MM-DD")
}

fn local(wall: i64) -> Moment {
    Moment { wall, offset: None }
}

/// A column of stamps. Unix time is in UTC, and a column of midnights holds dates in any zone.
fn moments(table: &Table, column: usize) -> Result<Vec<Option<Moment>>, Error> {
    let format = table.date_format(column)?;
    let mut moments = table.moments(column, &format)?;
    if moments.iter().flatten().all(|moment| moment.wall % DAY == 0) {
        moments.iter_mut().flatten().for_each(|moment| moment.offset = None);
    } else if matches!(format, DateFormat::Epoch(_)) {
        moments.iter_mut().flatten().for_each(|moment| moment.offset = Some(0));
    }
    Ok(moments)
}

fn quoted(
    table: &Table,
    title: &Title,
    reader: &ChainReader,
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<Moment>>, Error> {
    if let Some(column) = date_column(table) {
        let stamps = moments(table, column)?.into_iter().enumerate();
        return stamps
            .map(|(row, stamp)| stamp.ok_or_else(|| table.undated(row)))
            .collect::<Result<_, _>>()
            .map(Some);
    }
    let day_of = |stamp: &Moment| stamp.wall - stamp.wall.rem_euclid(DAY);
    let found = [title.quoted.as_ref().map(day_of), date_in_name(file_name(table.source().name()))];
    // A later date is that of an expiry, or of the download.
    let day = reader.date.and_then(midnight).or(found.into_iter().flatten().min());
    if let ([Some(titled), Some(named)], None) = (found, reader.date)
        && titled != named
    {
        let (file, titled, named) = (table.source().name(), date_of(titled), date_of(named));
        warnings.push(format!("{file}: the title says {titled} and the file's name {named}, and the earlier dates the quotes; --date overrules it"));
    }
    let timed = title.quoted.filter(|stamp| Some(day_of(stamp)) == day && reader.time.is_none());
    Ok(timed.or(day.map(local)).map(|stamp| vec![stamp; table.len()]))
}

fn expiries(
    table: &Table,
    columns: &Columns,
    symbols: &[Option<Symbol>],
    title: &Title,
    reader: &ChainReader,
) -> Result<Vec<Option<Moment>>, Error> {
    if let Expiry::Date(column) = columns.expiry {
        return moments(table, column);
    } else if columns.symbol.is_some() {
        return Ok(symbols.iter().map(|symbol| midnight((*symbol)?.expiry).map(local)).collect());
    }
    let given = reader.expiry.map(|date| midnight(date).map(local)).or(title.expiry.map(Some));
    let absent = || missing(table, "the expiry", "expiration, or add --expiry-date YYYY-MM-DD");
    Ok(vec![given.ok_or_else(absent)?; table.len()])
}

fn venue(table: &Table, columns: &Columns, symbols: &[Option<Symbol>]) -> Venue {
    let named = symbols.iter().flatten().next();
    let written = columns.root.or(columns.underlying).map(|column| table.cell(0, column));
    let is_cboe_index = |root: &str| contract::settles_at_open(contract::underlying(root));
    match named.map(|symbol| symbol.venue) {
        Some(venue) if venue != Venue::Unknown => venue,
        _ if columns.is_optionmetrics
            || written.or(named.map(|symbol| symbol.root)).is_some_and(is_cboe_index) =>
        {
            Venue::UnitedStates
        }
        _ => Venue::Unknown,
    }
}

/// The zone on whose clock the options expire. Where both ends are instants, any one clock will do.
fn clock(
    quoted: &[Moment],
    expiries: &[Option<Moment>],
    venue: Venue,
    reader: &ChainReader,
) -> Option<TimeZone> {
    reader.reader.tz.clone().or_else(|| match venue {
        Venue::UnitedStates => TimeZone::get("America/New_York").ok(),
        Venue::Coins => Some(TimeZone::UTC),
        Venue::Unknown => {
            expiries.iter().flatten().next()?.offset?;
            Some(Offset::from_seconds(quoted.first()?.offset?).ok()?.to_time_zone())
        }
    })
}

/// Moves each expiry that is dated on the Saturday after a month's third Friday to that Friday, or
/// to the Thursday before Good Friday, and says so. A market that has other expiries at weekends means what it says.
fn move_saturdays(expiries: &mut [Option<Moment>], venue: Venue) -> Option<String> {
    let weekday = |moment: &Moment| date_of(moment.wall).weekday();
    let at_weekends: Vec<&mut Moment> = expiries
        .iter_mut()
        .flatten()
        .filter(|moment| matches!(weekday(moment), Weekday::Saturday | Weekday::Sunday))
        .collect();
    let first = date_of(at_weekends.first()?.wall);
    let is_monthly = |moment: &Moment| {
        weekday(moment) == Weekday::Saturday && (16..=22).contains(&date_of(moment.wall).day())
    };
    let is_old = venue == Venue::Unknown && first.year() <= LAST_SATURDAYS;
    if !(is_old || venue == Venue::UnitedStates)
        || !at_weekends.iter().all(|moment| is_monthly(moment))
    {
        return None;
    }
    for moment in at_weekends {
        moment.wall -= if is_new_york_holiday(date_of(moment.wall - DAY)) { 2 * DAY } else { DAY };
    }
    Some("monthly expiries that are dated on a Saturday are moved to the trading day before, when they settle".to_owned())
}

/// Whether each row settles at the open: by its flag, or else by its root.
fn at_open(
    table: &Table,
    columns: &Columns,
    symbols: &[Option<Symbol>],
) -> Result<Vec<bool>, Error> {
    // A ticker column tells the two series apart only if it holds both.
    let has_second_series = |column: &usize| {
        table
            .texts(*column)
            .any(|cell| contract::underlying(cell) != cell.trim_start_matches(['^', '$']))
    };
    let roots = columns
        .root
        .or(columns.underlying.filter(has_second_series).filter(|_| columns.symbol.is_none()));
    let of_row = |row: usize| {
        let Some(column) =
            columns.settles_at_open.filter(|column| !table.get(row, *column).is_missing())
        else {
            let root = roots
                .map(|column| table.cell(row, column))
                .or(symbols[row].map(|symbol| symbol.root));
            return Ok(root.is_some_and(contract::settles_at_open));
        };
        settles_at_open(table.get(row, column)).ok_or_else(|| {
            let problem = table.cell_problem(row, column, "does not say when the contract settles");
            Error::InvalidValue(
                problem.help("write 1 or AM for the open, and 0 or PM for the close"),
            )
        })
    };
    (0..table.len()).map(of_row).collect()
}
