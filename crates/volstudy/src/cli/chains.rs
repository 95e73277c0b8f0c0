//! The flags that say how to read option chains, and which quotes to use.

use jiff::civil::{Date, Time};
use volanalysis::calibrate::Calibrate;
use volanalysis::surface::FitSurface;
use volio::ChainReader;
use volprice::{QuoteFilter, SurfaceFitter};

use super::{ReadingArgs, finite};
use crate::{Error, Section};

const CHOOSING: &str = "Choosing quotes";

/// How to read and filter option chains, as flags or as Python's keyword arguments.
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[command(about = None, long_about = None)]
#[serde(default, deny_unknown_fields)]
pub struct ChainArgs {
    /// Price of the underlying [default: the file's, or else from the nearest forward]
    #[arg(long, value_parser = finite)]
    pub spot: Option<f64>,
    /// Continuous interest rate, as a fraction [default: from put-call parity; 0 for one price]
    #[arg(long, value_parser = finite)]
    pub rate: Option<f64>,
    /// Continuous dividend yield; with --rate it replaces parity [default: from parity; 0 for one price]
    #[arg(long, value_parser = finite)]
    pub dividend: Option<f64>,
    /// The options are American, so their early-exercise premiums are taken off
    #[arg(long)]
    american: bool,
    /// The options are European [default, but a surface and the models beyond first order work it out]
    #[arg(long, conflicts_with = "american")]
    european: bool,
    /// Shortest expiry [default: three weeks]
    #[arg(long, value_name = "YEARS", value_parser = finite, help_heading = CHOOSING)]
    min_expiry: Option<f64>,
    /// Widest spread, as a fraction of the mid [default: 0.5]
    #[arg(long, value_name = "FRACTION", value_parser = finite, help_heading = CHOOSING)]
    max_spread: Option<f64>,
    /// Farthest strike, in standard deviations from the forward [default: 2]
    #[arg(long, value_name = "N", value_parser = finite, help_heading = CHOOSING)]
    max_wing: Option<f64>,
    /// Farthest strike, as a fraction of the spot [default: no limit]
    #[arg(long, value_name = "FRACTION", value_parser = finite, help_heading = CHOOSING)]
    max_moneyness: Option<f64>,
    /// Uses calls on both sides of the money, and no puts
    #[arg(long, help_heading = CHOOSING)]
    calls_only: bool,
    /// How far from the spot parity takes its strikes [default: 0.05]
    #[arg(long, value_name = "FRACTION", value_parser = finite, help_heading = CHOOSING)]
    parity_band: Option<f64>,
    /// Fewest strikes for parity [default: 3]
    #[arg(long, value_name = "N", help_heading = CHOOSING)]
    parity_strikes: Option<usize>,
    #[command(flatten)]
    #[serde(flatten)]
    reading: ChainReading,
    #[command(flatten)]
    #[serde(flatten)]
    spelling: Spelling,
}

#[derive(Clone, Debug, Default, clap::Args, serde::Serialize, serde::Deserialize)]
#[command(about = None, long_about = None, next_help_heading = "Reading (worked out from the file unless given)")]
#[serde(default)]
struct ChainReading {
    /// The date of the quotes; in a file with several, the one to take
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<Date>,
    /// The time of the quotes, where the file has none [default: 16:00]
    #[arg(long, value_name = "HH:MM")]
    time: Option<Time>,
    /// The exchange's time zone, to which stamps with an offset are moved [default: New York for US options]
    #[arg(long, value_name = "ZONE")]
    tz: Option<String>,
    /// The expiry; in a file with several, the one to take
    #[arg(long, value_name = "YYYY-MM-DD")]
    expiry_date: Option<Date>,
    /// The underlying to take from a file that holds several
    #[arg(long, value_name = "NAME")]
    symbol: Option<String>,
    /// Leaves out the quotes before this date
    #[arg(long, value_name = "YYYY-MM-DD")]
    from: Option<String>,
    /// Leaves out the quotes after this date
    #[arg(long, value_name = "YYYY-MM-DD")]
    to: Option<String>,
}

/// How a table is spelled, as flags.
#[derive(Clone, Debug, Default, clap::Args, serde::Serialize, serde::Deserialize)]
#[command(about = None, long_about = None, next_help_heading = "Reading (worked out from the file unless given)")]
#[serde(default)]
pub struct Spelling {
    /// A pattern such as %d/%m/%Y
    #[arg(long, value_name = "FORMAT")]
    date_format: Option<String>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<String>,
    /// The character between cells, or tab
    #[arg(long, value_name = "CHAR")]
    separator: Option<String>,
    /// The text encoding, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The sheet of a workbook, or the file in a zip archive
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl ReadingArgs {
    /// The reading that some flags give. Those that price files have too go by the same names, and are
    /// parsed in one place.
    pub fn spelled(flags: &impl serde::Serialize) -> Result<Self, Error> {
        serde_json::from_value(super::given(flags).into())
            .map_err(|error| Error::InvalidSetting(error.to_string()))
    }
}

impl ChainArgs {
    /// The reader of the chain's table.
    pub fn table_reader(&self) -> Result<volio::Reader, Error> {
        let shared =
            ChainReading { date: None, time: None, expiry_date: None, ..self.reading.clone() };
        let flags: serde_json::Map<_, _> =
            super::given(&shared).into_iter().chain(super::given(&self.spelling)).collect();
        ReadingArgs::spelled(&flags)?.reader()
    }

    /// The reader with these settings.
    pub fn reader(&self) -> Result<ChainReader, Error> {
        if let Some(spot) = self.spot.filter(|spot| *spot <= 0.0) {
            return Err(Error::InvalidSetting(format!(
                "the spot is {spot}, but must be above zero"
            )));
        }
        if self.american && self.european {
            return Err(Error::InvalidSetting(
                "the options are either American or European".to_owned(),
            ));
        }
        let ChainReading { date, time, expiry_date, .. } = self.reading;
        Ok(ChainReader::new(self.table_reader()?)
            .date(date)
            .time(time)
            .expiry(expiry_date)
            .spot(self.spot))
    }

    /// `section`, with the flags that say how the chains were read among its settings.
    pub fn recorded_in(&self, section: Section) -> Section {
        let section = super::with_given(super::with_given(section, &self.reading), &self.spelling);
        self.spot.into_iter().fold(section, |section, spot| section.with_setting("spot", spot))
    }

    /// The filter with these settings.
    pub fn filter(&self) -> QuoteFilter {
        let filter =
            QuoteFilter::default().rate(self.rate).dividend(self.dividend).american(self.american);
        let filter =
            self.parity_band.into_iter().fold(self.limiting(filter), QuoteFilter::parity_band);
        self.parity_strikes.into_iter().fold(filter, QuoteFilter::parity_strikes)
    }

    /// `analysis` with these settings.
    pub fn calibrating(&self, analysis: Calibrate) -> Calibrate {
        analysis.filter(self.filter()).european(self.european).used_only(self.min_expiry.is_some())
    }

    /// `analysis` with these settings. A limit that was given holds for the guides too.
    pub fn fitting(&self, analysis: FitSurface) -> FitSurface {
        let guides = self.limiting(SurfaceFitter::widest_guides());
        analysis.filter(self.filter()).european(self.european).guides(guides)
    }

    /// `filter` with the limits that were given.
    fn limiting(&self, filter: QuoteFilter) -> QuoteFilter {
        let filter = filter.max_moneyness(self.max_moneyness).calls_only(self.calls_only);
        let filter = self.min_expiry.into_iter().fold(filter, QuoteFilter::min_expiry);
        let filter = self.max_spread.into_iter().fold(filter, QuoteFilter::max_spread);
        self.max_wing.into_iter().fold(filter, QuoteFilter::max_wing)
    }
}
