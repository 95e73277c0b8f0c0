//! The saved form of a surface. Its fields, and the constants in [`super::law`] that give them their
//! meaning, are a promise: a change needs a new version.

use serde::{Deserialize, Serialize};
use volnum::stats;

use super::{Law, Surface};
use crate::Error;
use crate::saved::{self, DayVersion1};

const FORMAT_VERSION: u64 = 1;
/// What rounding may leave of a law's sums, and of the order of two laws.
const ROUNDING: f64 = 1e-9;

#[derive(Serialize, Deserialize)]
struct Version1 {
    format: String,
    format_version: u64,
    day: DayVersion1,
    laws: Vec<LawVersion1>,
}

#[derive(Serialize, Deserialize)]
struct LawVersion1 {
    expiry: f64,
    std_dev: f64,
    log_atoms: Vec<f64>,
    weights: Vec<f64>,
}

impl LawVersion1 {
    fn checked(self) -> Option<Law> {
        let Self { expiry, std_dev, log_atoms, weights } = self;
        let has_shape = log_atoms.len() == weights.len()
            && weights.len() <= 1000
            && weights.iter().all(|weight| *weight >= 0.0);
        let law = (has_shape && expiry > 0.0 && (1e-7..=5.0).contains(&std_dev))
            .then(|| Law::new(expiry, std_dev, log_atoms, weights))?;
        let sums = [law.weights.iter().sum(), stats::dot(&law.weights, &law.atoms)];
        sums.iter().all(|sum| (sum - 1.0).abs() < ROUNDING).then_some(law)
    }
}

fn are_in_order(earlier: &Law, later: &Law) -> bool {
    let is_under =
        |strike: &f64| earlier.bare_value(*strike) <= later.bare_value(*strike) + ROUNDING;
    earlier.expiry < later.expiry
        && earlier.std_dev <= later.std_dev
        && later.atoms.iter().all(is_under)
}

impl Surface {
    pub(crate) const FORMAT: &str = "volkit-surface";

    /// The surface as JSON with a `format_version`. It loads back bit for bit.
    pub fn to_json(&self) -> String {
        let save = |law: &Law| LawVersion1 {
            expiry: law.expiry,
            std_dev: law.std_dev,
            log_atoms: law.logs.clone(),
            weights: law.weights.clone(),
        };
        let saved = Version1 {
            format: Self::FORMAT.to_owned(),
            format_version: FORMAT_VERSION,
            day: (&self.day).into(),
            laws: self.laws.iter().map(save).collect(),
        };
        format!("{}\n", serde_json::json!(saved))
    }

    /// Reads what [`Surface::to_json`] wrote, in this version or an earlier one.
    ///
    /// # Errors
    /// [`Error::InvalidSurface`] if the text is no surface, is of a later version, or holds numbers that
    /// would allow arbitrage.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        let saved: Version1 =
            saved::read(text, Self::FORMAT, FORMAT_VERSION).map_err(Error::InvalidSurface)?;
        let invalid = |cause: &str| Error::InvalidSurface(cause.to_owned());
        let laws: Option<Vec<Law>> = saved.laws.into_iter().map(LawVersion1::checked).collect();
        let laws = laws
            .filter(|laws| !laws.is_empty())
            .ok_or_else(|| invalid("it needs laws whose weights sum to 1, and give the mean 1"))?;
        if !laws.is_sorted_by(are_in_order) {
            return Err(invalid(
                "its laws must widen with the expiry, or they allow calendar arbitrage",
            ));
        }
        Ok(Self { day: saved.day.checked().map_err(Error::InvalidSurface)?, laws })
    }
}
