//! The kinds of flaw, what each touches, and how it is told.

/// A part of the data that an analysis may rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aspect {
    /// Closing prices, and the returns between them.
    Closes,
    /// Opening prices.
    Opens,
    /// Highs and lows.
    Ranges,
    /// The time of day of intraday prices.
    Clock,
}

/// What is wrong with some rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FlawKind {
    /// A row has no price, and is left out.
    NoPrice,
    /// A line among or below the data is no row of it.
    IgnoredLine,
    /// A row comes before the one above it, and is sorted into place.
    OutOfOrder,
    /// A row repeats another exactly, and counts once.
    Duplicate,
    /// A row shares its stamp with a different one, and is left out as asked.
    ConflictingDuplicate,
    /// A minus sign marks the midpoint of bid and ask.
    Midpoint,
    /// An open is zero or missing.
    MissingOpen,
    /// An open repeats the previous close, in a stretch where many do.
    StaleOpen,
    /// An open equals its own close, in a stretch where many do.
    OpenIsClose,
    /// A day's open lies outside the low and the high.
    OpenOutsideRange,
    /// A day's high and low equal its close.
    CloseOnly,
    /// A high or low is zero or missing.
    MissingRange,
    /// A high lies below its low.
    HighBelowLow,
    /// A close, or an intraday open, lies outside the low and the high.
    OutsideRange,
    /// A high or low lies far beyond the open and the close.
    RangeSpike,
    /// A price leaps, and at once comes back.
    Spike,
    /// The price changes by the ratio of a common split.
    Split,
    /// The price changes by a factor of 100, 1,000 or 10,000.
    UnitChange,
    /// The price more than triples, or loses over two thirds, from one row to the next.
    Leap,
    /// A daily close is the same five times running.
    StaleClose,
    /// Far more time passes before a row than is usual.
    Gap,
    /// A day on which the New York Stock Exchange traded has no row, in a file that keeps its holidays.
    MissingDay,
    /// A holiday of the New York Stock Exchange has rows, in a file that mostly keeps them.
    HolidayRow,
    /// A weekday has no row, on a calendar that is not known.
    AbsentWeekday,
    /// A day's stamps are an hour earlier than on other days.
    ClockEarly,
    /// A day's stamps are an hour later than on other days.
    ClockLate,
    /// A day's prices start over 15 minutes after the session does.
    LateStart,
    /// A day's prices end over 15 minutes before the session does.
    EarlyClose,
    /// There is no price for over 30 minutes within the session.
    Pause,
    /// A bar is missing between two others in the session.
    MissingBar,
    /// A row lies outside the session.
    OutsideSession,
    /// A price equals the one before it.
    ZeroReturn,
    /// A tick shares its stamp with the one before it.
    SharedStamp,
    /// The smallest step of prices changes tenfold, as when the feed changes.
    PriceStepChange,
    /// The price never changes within a day's session.
    FrozenDay,
    /// A return or a variance is the same five times running.
    RepeatedValue,
    /// A return or a variance is far larger than any other near it.
    WildValue,
    /// A value is a code such as −99.99, which stands for a missing one, and is left out.
    MissingCode,
    /// All of a bar's prices are zero, as on a day of suspension, and it is left out.
    Suspended,
    /// The price never moves on this day of the week, so its rows were filled in, and are left out.
    FilledDay,
    /// From this row on, the rows are further apart or closer together than in most of the file.
    SpacingChange,
    /// Most of a day's last bars are missing, as when after-hours trades follow an early close.
    ThinClose,
}

impl FlawKind {
    /// Whether it can change a result that rests on `aspect`.
    pub fn touches(self, aspect: Aspect) -> bool {
        self.facts().0.contains(&aspect)
    }

    /// Whether it is counted in days, so that neighbouring dates form one stretch.
    pub(super) fn is_by_day(self) -> bool {
        self.facts().1.ends_with("day")
    }

    /// A sentence, without its places.
    pub(super) fn describe(self, count: usize) -> String {
        let (_, noun, rest) = self.facts();
        format!("{count} {noun}{} {rest}", if count == 1 { "" } else { "s" })
    }

    /// What it touches, what is counted, and words that fit one or many.
    fn facts(self) -> (&'static [Aspect], &'static str, &'static str) {
        use Aspect::{Clock, Closes, Opens, Ranges};
        const ALL: &[Aspect] = &[Closes, Opens, Ranges];
        match self {
            Self::NoPrice => (ALL, "row", "without a value, left out"),
            Self::IgnoredLine => {
                (ALL, "line", "among or below the data that cannot be read as data, ignored")
            }
            Self::OutOfOrder => (ALL, "row", "out of order, sorted into place"),
            Self::Duplicate => (ALL, "repeated row", "identical to another, counted once"),
            Self::ConflictingDuplicate => {
                (ALL, "row", "with the stamp of another but other prices, left out")
            }
            Self::Midpoint => {
                (&[Closes], "price", "with a minus sign, read as the midpoint of bid and ask")
            }
            Self::MissingOpen => (&[Opens], "open", "of zero or without a value, not used"),
            Self::StaleOpen => (
                &[Opens],
                "stale open",
                "equal to the previous close, which hides the overnight move",
            ),
            Self::OpenIsClose => {
                (&[Opens], "open", "equal to the same day's close, probably copied from it")
            }
            Self::OpenOutsideRange => (&[Opens], "open", "outside the low and the high, not used"),
            Self::CloseOnly => (
                &[Opens, Ranges],
                "row",
                "with a close only (high equals low), so no range is used",
            ),
            Self::MissingRange => {
                (&[Ranges], "row", "with a zero or missing high or low, so no range is used")
            }
            Self::HighBelowLow => {
                (&[Ranges], "row", "with the high below the low, so no range is used")
            }
            Self::OutsideRange => (
                &[Ranges],
                "row",
                "whose low and high do not enclose its other prices, so no range is used",
            ),
            Self::RangeSpike => {
                (&[Ranges], "row", "with a high or low far beyond the open and close, kept")
            }
            Self::Spike => (ALL, "spike", "where the price leaps and at once comes back, kept"),
            Self::Split => (
                &[Closes],
                "likely split",
                "where the price changes by a round ratio, kept as a return",
            ),
            Self::UnitChange => {
                (&[Closes], "likely change", "of unit, by a power of ten, kept as a return")
            }
            Self::Leap => (&[Closes], "leap", "of the price by a factor above 3, kept as a return"),
            Self::StaleClose => (&[Closes], "close", "in a run of five or more equal ones, kept"),
            Self::Gap => (
                &[Closes],
                "gap",
                "far longer than the usual time between rows, spanned by one return",
            ),
            Self::FrozenDay => (
                ALL,
                "day",
                "on which the price never changes, as in a halt or a frozen feed, kept",
            ),
            Self::RepeatedValue => (
                ALL,
                "value",
                "in a run of five or more equal ones, as in a halt or a frozen feed, kept",
            ),
            Self::WildValue => (ALL, "value", "far larger than any other near it, kept"),
            Self::MissingCode => (ALL, "row", "with a missing-value code such as -99.99, left out"),
            Self::Suspended => {
                (ALL, "row", "whose prices are all zero, as on a day of suspension, left out")
            }
            Self::FilledDay => (
                ALL,
                "row",
                "filled in for a day of the week on which the price never moves, left out",
            ),
            Self::SpacingChange => (
                ALL,
                "spell",
                "with another spacing of rows than the rest, as when weekly and daily prices are joined, although each row counts alike; --from and --to choose one part",
            ),
            Self::ThinClose => (
                &[Clock],
                "day",
                "with most of the last bars missing, as when after-hours trades follow an early close, kept",
            ),
            Self::MissingDay => (&[], "missing day", "on which the New York Stock Exchange traded"),
            Self::HolidayRow => (&[], "holiday", "of the New York Stock Exchange with rows"),
            Self::AbsentWeekday => (&[], "weekday", "without a row: holidays, or missing data"),
            Self::ClockEarly => (
                &[Clock],
                "day",
                "stamped an hour early, as when two zones change their clocks on different dates",
            ),
            Self::ClockLate => (
                &[Clock],
                "day",
                "stamped an hour late, as when two zones change their clocks on different dates",
            ),
            Self::LateStart => {
                (&[Clock], "day", "with no price in the session's first 15 minutes or more")
            }
            Self::EarlyClose => (&[], "day", "with an early close"),
            Self::Pause => (
                &[Clock],
                "pause",
                "of over 30 minutes within the session, where returns count as zero",
            ),
            Self::MissingBar => (&[], "bar", "missing within the session"),
            Self::OutsideSession => (&[], "row", "outside the session, not used"),
            Self::ZeroReturn => (&[], "price", "equal to the one before"),
            Self::SharedStamp => (&[], "tick", "with the same stamp as the one before"),
            Self::PriceStepChange => {
                (&[], "change", "in the smallest step of prices, as when the feed changes")
            }
        }
    }
}
