//! Corsi's heterogeneous autoregression and its kin.

use std::f64::consts::TAU;

use volnum::{regress, stats};

use crate::error::{require_days, require_horizon, require_setting, require_spread};
use crate::{Error, Fitted, History, Model, Summary, Target};

/// A day, a week and a month.
const SPANS: [usize; 3] = [1, 5, MONTH];
const MONTH: usize = 22;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Level,
    Quarticity,
    Log,
    Leverage,
}

/// A regression of a day's measure of variance on its means over the day, the week and the month
/// before (Corsi, 2009).
///
/// Each day ahead has its own least-squares regression. The [`Summary`] shows the first day's,
/// with Newey and West's errors. A regression in levels can forecast less variance than any day of
/// its sample had, or less than none; it then gives the sample's mean.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Har {
    form: Form,
}

impl Default for Har {
    /// HAR in levels.
    fn default() -> Self {
        Self { form: Form::Level }
    }
}

impl Har {
    /// HAR in the logarithms of the measure and of its means. The forecast is multiplied by the
    /// mean of the residuals' exponentials, so that it is a mean and not a median.
    pub fn log() -> Self {
        Self { form: Form::Log }
    }

    /// [`log`](Self::log), with the day's, week's and month's mean return where it is negative
    /// (Corsi and Renò, 2012). A fall counts for at most twice the worst in the fitted sample, since
    /// the forecast grows exponentially with it.
    pub fn leverage() -> Self {
        Self { form: Form::Leverage }
    }

    /// HARQ, which trusts the last day less when its quarticity says that it was badly measured
    /// (Bollerslev, Patton and Quaedvlieg, 2016).
    pub fn quarticity() -> Self {
        Self { form: Form::Quarticity }
    }

    fn in_logs(&self) -> bool {
        matches!(self.form, Form::Log | Form::Leverage)
    }

    fn terms(&self) -> Vec<&'static str> {
        let extra: &[&str] = match self.form {
            Form::Quarticity => &["quarticity"],
            Form::Leverage => &["fall_day", "fall_week", "fall_month"],
            Form::Level | Form::Log => &[],
        };
        [&["constant", "day", "week", "month"], extra].concat()
    }

    /// The regressors at the end of `history`. `typical_noise` centres the root of quarticity.
    fn regressors(&self, history: History<'_>, typical_noise: f64) -> Result<Vec<f64>, Error> {
        let days = history.days();
        require_days("HAR", MONTH, days)?;
        let means = |values: &[f64]| SPANS.map(|span| stats::mean(&values[days - span..]));
        let variances = means(history.need_variances("HAR")?);
        let mut row = vec![1.0];
        row.extend(if self.in_logs() { variances.map(f64::ln) } else { variances });
        match self.form {
            Form::Leverage => {
                row.extend(means(history.need_returns("HAR with leverage")?).map(|r| r.min(0.0)))
            }
            Form::Quarticity => {
                row.push(variances[0] * (quarticities(history)?[days - 1].sqrt() - typical_noise))
            }
            Form::Level | Form::Log => {}
        }
        Ok(row)
    }
}

fn quarticities<'a>(history: History<'a>) -> Result<&'a [f64], Error> {
    history
        .quarticities()
        .ok_or(Error::Missing { method: "HARQ", series: "quarticity, from intraday prices" })
}

impl Model for Har {
    fn name(&self) -> String {
        let name = match self.form {
            Form::Level => "har",
            Form::Quarticity => "harq",
            Form::Log => "log-har",
            Form::Leverage => "leverage-har",
        };
        name.to_owned()
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        require_horizon(horizon)?;
        let (variances, days) = (history.need_variances("HAR")?, history.days());
        require_days("HAR", 99 + horizon, days)?;
        let mean = stats::mean(variances);
        require_spread("HAR", &variances.iter().map(|v| v / mean).collect::<Vec<_>>())?;
        let typical_noise = match self.form {
            Form::Quarticity => {
                quarticities(history)?.iter().map(|q| q.sqrt()).sum::<f64>() / days as f64
            }
            _ => 0.0,
        };
        let row = |day: usize| self.regressors(history.slice(0..day), typical_noise);
        let rows = (MONTH..days).map(row).collect::<Result<Vec<_>, _>>()?;
        // In a market that only rose there may be no month's fall to learn from.
        let seen = |term: &usize| rows[..=rows.len() - horizon].iter().any(|row| row[*term] != 0.0);
        let terms: Vec<usize> = (0..self.terms().len()).filter(seen).collect();
        let columns: Vec<Vec<f64>> =
            terms.iter().map(|j| rows.iter().map(|row| row[*j]).collect()).collect();
        let outcomes: Vec<f64> =
            variances[MONTH..].iter().map(|v| if self.in_logs() { v.ln() } else { *v }).collect();

        let (mut steps, mut summary) = (Vec::new(), Summary::default());
        for step in 0..horizon {
            let columns: Vec<&[f64]> =
                columns.iter().map(|column| &column[..rows.len() - step]).collect();
            let fit = match step {
                0 => regress::least_squares_hac(&columns, &outcomes, 5)?,
                _ => regress::least_squares(&columns, &outcomes[step..])?,
            };
            let (mut coefficients, residuals) = (fit.coefficients().to_vec(), fit.residuals());
            let count = residuals.len() as f64;
            if step == 0 {
                let names = terms.iter().map(|term| self.terms()[*term].to_owned());
                summary.parameters = names.zip(fit.estimates()).collect();
                summary.persistence = Some(coefficients.iter().skip(1).take(3).sum());
                let spread = stats::dot(residuals, residuals) / count;
                summary.log_likelihood = Some(-0.5 * count * ((TAU * spread).ln() + 1.0));
            }
            if self.in_logs() {
                coefficients[0] += (residuals.iter().map(|r| r.exp()).sum::<f64>() / count).ln();
            }
            steps.push(coefficients);
        }
        let least = variances.iter().copied().fold(mean, f64::min);
        let floor =
            |(term, column): (&usize, &Vec<f64>)| match self.terms()[*term].starts_with("fall") {
                true => 2.0 * column.iter().copied().fold(0.0, f64::min),
                false => f64::MIN,
            };
        let floors = terms.iter().zip(&columns).map(floor).collect();
        Ok(Box::new(HarFit {
            model: *self,
            typical_noise,
            terms,
            floors,
            steps,
            least,
            mean,
            summary,
        }))
    }
}

struct HarFit {
    model: Har,
    typical_noise: f64,
    terms: Vec<usize>,
    /// The least that each term counts for.
    floors: Vec<f64>,
    /// The coefficients of `terms`, for each day ahead.
    steps: Vec<Vec<f64>>,
    least: f64,
    mean: f64,
    summary: Summary,
}

impl Fitted for HarFit {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        let fitted = (1..=self.steps.len()).contains(&horizon);
        require_setting(
            fitted,
            "horizon",
            horizon as f64,
            "from 1 to the horizon that was fitted",
        )?;
        let row = self.model.regressors(history, self.typical_noise)?;
        let row: Vec<f64> = self
            .terms
            .iter()
            .zip(&self.floors)
            .map(|(term, floor)| row[*term].max(*floor))
            .collect();
        let day = |coefficients: &Vec<f64>| match stats::dot(coefficients, &row) {
            log if self.model.in_logs() => log.exp(),
            level if level < self.least => self.mean,
            level => level,
        };
        Ok(self.steps[..horizon].iter().map(day).collect())
    }

    fn target(&self) -> Target {
        Target::Measure
    }

    fn summary(&self) -> Summary {
        self.summary.clone()
    }
}
