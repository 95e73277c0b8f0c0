//! The saved form of a model. Its fields are a promise: a change needs a new version.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::Error;
use crate::error::require_saved;

const FORMAT: &str = "volkit-model";
const FORMAT_VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Version1 {
    pub(super) model: String,
    pub(super) horizon: usize,
    pub(super) feed: Feed,
    pub(super) parameters: Parameters,
    pub(super) summary: SummaryVersion1,
    pub(super) dates: Vec<Date>,
    pub(super) left_out: Vec<Date>,
    pub(super) returns: Vec<f64>,
    pub(super) whole_day_returns: Vec<f64>,
    pub(super) variances: Vec<f64>,
    pub(super) quarticities: Vec<f64>,
    pub(super) regressors: Vec<RegressorVersion1>,
}

/// Where a saved model's days came from, so that later ones can be read in the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Feed {
    /// The instrument, if the file named it.
    pub symbol: Option<String>,
    /// What the file held: `daily`, `intraday`, `returns` or `variances`.
    pub content: String,
    /// The heading of a column of variances.
    pub column: Option<String>,
    /// The setting that chose the measure.
    pub measure: Option<String>,
    /// The measure in words.
    pub measure_name: String,
    /// Whether the measure covers the night, if that is known.
    pub measure_covers_night: Option<bool>,
    /// Whether the market never closes.
    pub round_the_clock: bool,
    /// Whether the returns start at the open.
    pub returns_miss_night: bool,
    /// The factor that put ranges on the scale of returns, and the days behind it.
    pub rescaling: Option<(f64, usize)>,
    /// The trading hours of intraday prices.
    pub session: Option<String>,
    /// Whether their bars are stamped at their end, if they are bars.
    pub stamped_at_end: Option<bool>,
    /// Their last stamp within the session, in seconds since 1970.
    pub last_second: Option<i64>,
    /// The interval at which they were sampled.
    pub every: Option<volcore::Interval>,
    /// The number of returns in a full day.
    pub usual_returns: Option<f64>,
    /// The periods in a year.
    pub periods_per_year: Option<f64>,
    /// The date of the last row, which may have been left out.
    pub last_date: Option<Date>,
    /// Its close.
    pub last_price: Option<f64>,
    /// The close before it, if the last row is a part of a day that a later file may complete.
    pub previous_price: Option<f64>,
    /// Whether it was a short day, which counts only while it is the last.
    pub last_is_short: bool,
    /// Whether it lay in a halt.
    pub halted: bool,
    /// The number of days that the parameters were fitted to.
    pub fitted_days: usize,
    /// The last of them.
    pub fitted_to: Option<Date>,
    /// The days added since.
    pub days_since_fit: usize,
    /// How each regressor was joined to the days.
    pub joins: Vec<Join>,
}

/// How a regressor was joined to a model's days.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Join {
    /// `implied`, `market` or `events`.
    pub kind: String,
    /// The calendar days after its date from which a value counts, unless clocks decide.
    pub lag: Option<usize>,
    /// Whether it is a panel's common volatility.
    pub panel: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct SummaryVersion1 {
    /// Each parameter's value, standard error, low and high.
    pub(super) estimates: Vec<(String, [Option<f64>; 4])>,
    pub(super) log_likelihood: Option<f64>,
    pub(super) persistence: Option<f64>,
    pub(super) at_bound: Vec<String>,
    pub(super) converged: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct RegressorVersion1 {
    pub(super) name: String,
    pub(super) kind: KindVersion1,
    pub(super) values: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum KindVersion1 {
    Implied,
    Variances,
    Events,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Parameters {
    Ewma { decay: f64, omega: f64 },
    Garch(GarchParameters),
    Har(HarParameters),
    Multiscale(MultiscaleParameters),
    Blend { parts: Box<[Parameters; 2]>, largest: f64 },
    Informed(InformedParameters),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum GarchForm {
    Garch,
    Gjr,
    Egarch,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GarchParameters {
    pub(crate) form: GarchForm,
    pub(crate) mu: f64,
    pub(crate) omega: f64,
    pub(crate) alpha: f64,
    pub(crate) gamma: f64,
    pub(crate) beta: f64,
    pub(crate) dof: Option<f64>,
    pub(crate) sample_start: bool,
    pub(crate) scale: f64,
    /// That of μ, ω, α, γ (for GJR, α + γ), β and 1/dof, for returns divided by `scale`.
    pub(crate) covariance: Option<Box<[[f64; 6]; 6]>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct HarParameters {
    pub(crate) form: String,
    pub(crate) typical: f64,
    pub(crate) terms: Vec<String>,
    pub(crate) floors: Vec<Option<f64>>,
    pub(crate) steps: Vec<Vec<f64>>,
    pub(crate) least: f64,
    pub(crate) mean: f64,
}

/// All are for the logarithm of variance.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MultiscaleParameters {
    pub(crate) level: f64,
    /// The logarithm of the time scale, the variance of its own shock, and its response to returns.
    pub(crate) fast: [f64; 3],
    pub(crate) slow: [f64; 3],
    pub(crate) size: f64,
    pub(crate) noise: f64,
    /// The mean and deviation of scaled returns, and those of their sizes.
    pub(crate) shocks: Option<[[f64; 2]; 2]>,
    pub(crate) smearing: Vec<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct InformedParameters {
    pub(crate) base: Box<Parameters>,
    pub(crate) steps: Vec<Vec<f64>>,
    pub(crate) largest: f64,
}

/// A hash of what `value` says, which white space, the order of keys and the spelling of numbers
/// do not change. It shows damage, and is no defence against forgery.
fn checksum(value: &Value) -> u64 {
    let mix =
        |hash: u64, word: u64| (hash ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let text = |text: &str| text.bytes().map(u64::from).fold(1, mix);
    match value {
        Value::Null => 2,
        Value::Bool(flag) => 3 + u64::from(*flag),
        // Adding zero turns −0 into 0.
        Value::Number(number) => mix(5, (number.as_f64().unwrap_or(0.0) + 0.0).to_bits()),
        Value::String(words) => text(words),
        Value::Array(items) => items.iter().map(checksum).fold(6, mix),
        Value::Object(fields) => {
            let field = |(name, value): (&String, &Value)| mix(text(name), checksum(value));
            fields.iter().map(field).fold(7, u64::wrapping_add)
        }
    }
}

impl Version1 {
    /// JSON with one field a line.
    pub(super) fn to_json(&self) -> String {
        let body = serde_json::to_value(self).expect("every key is text");
        let mut text = format!(
            "{{\n  \"format\": \"{FORMAT}\",\n  \"format_version\": {FORMAT_VERSION},\n  \"checksum\": \"{:016x}\"",
            checksum(&body)
        );
        for (name, value) in body.as_object().into_iter().flatten() {
            text += &format!(",\n  \"{name}\": {value}");
        }
        text + "\n}\n"
    }

    pub(super) fn from_json(text: &str) -> Result<Self, Error> {
        let invalid = |cause: serde_json::Error| Error::InvalidModel(cause.to_string());
        let mut body: Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(invalid)?;
        let [format, version, sum] = ["format", "format_version", "checksum"].map(|name| {
            body.as_object_mut().and_then(|fields| fields.remove(name)).unwrap_or_default()
        });
        require_saved(format == FORMAT, &format!("its format is {format}, not {FORMAT:?}"))?;
        require_saved(
            version == FORMAT_VERSION,
            &format!(
                "its format_version is {version}, but this release reads only version {FORMAT_VERSION}"
            ),
        )?;
        let intact = sum == format!("{:016x}", checksum(&body));
        require_saved(intact, "it does not match its checksum, so it was edited or damaged")?;
        serde_json::from_value(body).map_err(invalid)
    }
}
