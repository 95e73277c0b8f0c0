//! The search of a whole series for flaws.

mod calendar;
mod hours;
mod moves;
mod scan;

use jiff::civil::Date;

pub(crate) use self::calendar::is_new_york_holiday;
use self::scan::Scan;
use crate::dataset::{Content, Dataset};
use crate::flaws::{Aspect, Findings, Flaw, FlawKind};
use crate::sample::evenly_spaced;

impl Dataset {
    /// Everything that looks wrong, kind by kind. It includes what is merely worth knowing, such as
    /// half days, which raises no warning.
    pub fn flaws(&self) -> Vec<Flaw> {
        let mut findings = self.provenance.findings.clone();
        findings.append(self.scanned().clone());
        findings.append(remarks(self));
        findings.flaws(&self.provenance.files, None)
    }

    /// One sentence for each assumption of the reading, and for each kind of flaw that touches what
    /// an analysis `uses`.
    pub fn warnings(&self, uses: &[Aspect]) -> Vec<String> {
        self.warnings_since(uses, Date::MIN)
    }

    /// The same, for an analysis of the rows from `date` on.
    pub fn warnings_since(&self, uses: &[Aspect], date: Date) -> Vec<String> {
        let flaws = [&self.provenance.findings, self.scanned()]
            .map(|findings| findings.flaws(&self.provenance.files, Some((uses, date))));
        let messages = flaws.iter().flatten().map(|flaw| flaw.message().to_owned());
        self.provenance
            .assumptions
            .iter()
            .cloned()
            .chain(kind_warning(self))
            .chain(session_warning(self).filter(|_| uses.contains(&Aspect::Clock)))
            .chain(messages)
            .collect()
    }

    fn scanned(&self) -> &Findings {
        self.scanned.get_or_init(|| scan(self))
    }
}

/// The flaws of the series as a whole that can change a result.
fn scan(dataset: &Dataset) -> Findings {
    let mut scan = Scan { dataset, findings: Findings::default() };
    scan.gaps();
    match dataset.content() {
        Content::Daily(series) => {
            scan.jumps(series.closes(), moves::DAILY, |_| true);
            scan.runs(FlawKind::StaleClose, series.closes());
            scan.range_spikes(series);
        }
        Content::Intraday(series) => {
            scan.clock_shifts(series);
            if let Ok(days) = dataset.trading_days() {
                let spans: Vec<_> = days.iter().flat_map(|day| day.rows()).collect();
                let in_session = |row: usize| {
                    spans
                        .get(spans.partition_point(|rows| rows.end <= row))
                        .is_some_and(|rows| rows.contains(&row))
                };
                scan.jumps(series.closes(), moves::INTRADAY, in_session);
                scan.short_days(&days);
                scan.frozen_days(&days);
            }
        }
        Content::Returns(column) => {
            scan.outliers(column.values(), 8.0);
            // Within a day, a run of zero returns is a quiet spell.
            if dataset.periods_per_year().get() < 400.0 {
                scan.runs(FlawKind::RepeatedValue, column.values());
            }
        }
        Content::Variances(column) => {
            scan.outliers(column.values(), 64.0);
            scan.runs(FlawKind::RepeatedValue, column.values());
        }
        _ => {}
    }
    scan.findings
}

/// What is worth knowing, but raises no warning.
fn remarks(dataset: &Dataset) -> Findings {
    let mut scan = Scan { dataset, findings: Findings::default() };
    scan.absent_days();
    if let Ok(days) = dataset.trading_days() {
        scan.sparse_rows(&days);
        scan.price_steps(&days);
    }
    scan.findings
}

/// A warning that the column as a whole may not be what it is taken for.
fn kind_warning(dataset: &Dataset) -> Option<String> {
    let mostly = |count: usize, test: &dyn Fn(usize) -> bool| {
        count >= 10
            && 4 * evenly_spaced(count, 1000).filter(|&row| test(row)).count()
                > evenly_spaced(count, 1000).count()
    };
    let wild = |prices: &[f64]| {
        mostly(prices.len() - 1, &|row| !(0.75..1.33).contains(&(prices[row + 1] / prices[row])))
    };
    let kind_warning = match dataset.content() {
        Content::Daily(series) if wild(series.closes()) => None,
        Content::Intraday(series) if wild(series.closes()) => None,
        Content::Returns(column)
            if mostly(column.values().len(), &|row| column.values()[row].abs() > 0.3) =>
        {
            Some(
                "many returns exceed 30%: if they are in per cent, every volatility is 100 times too high; add --unit percent",
            )
        }
        Content::Variances(column)
            if volnum::stats::median(column.values()) * dataset.periods_per_year().get() > 4.0 =>
        {
            Some(
                "most variances mean a volatility of over 200% a year: if they are of returns in per cent, add --unit percent; if they are annualised, divide them by the periods in a year",
            )
        }
        _ => return None,
    };
    let not_prices = "many rows move by over 25%, which prices seldom do: the column may hold variances (--kind variance) or mix instruments";
    Some(kind_warning.unwrap_or(not_prices).to_owned())
}

/// A warning that the inferred hours fit badly, or that bars such as 09:34, 09:39, ... are probably
/// stamped at their last minute.
fn session_warning(dataset: &Dataset) -> Option<String> {
    let series = dataset.intraday()?;
    let outside = 100 * dataset.trading_days().ok()?.rows_outside() / series.len();
    if dataset.session_is_inferred() && outside >= 5 {
        return Some(format!(
            "the inferred trading hours leave out {outside}% of the rows; give the hours with --session"
        ));
    }
    let minutes = series.bar_length()?.minutes();
    let at_last_minute =
        |row: usize| series.datetime(row).is_some_and(|stamp| stamp.minute() % 5 == 4);
    (minutes % 5.0 == 0.0 && evenly_spaced(series.len(), 100).all(at_last_minute)).then(|| {
        "the bars seem to be stamped at their last minute, so times of day are off; if so, add --stamp end --shift 1m".to_owned()
    })
}
