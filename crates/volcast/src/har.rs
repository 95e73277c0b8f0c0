//! Corsi's heterogeneous autoregression and its kin.

use std::f64::consts::TAU;

use volnum::{regress, stats};

use crate::error::{require_days, require_horizon, require_setting, require_spread};
use crate::model::MEMORY;
use crate::robust::{LeastQlike, scaled_returns, smearing};
use crate::{Error, Fitted, History, Model, Summary, Target};

/// A day, a week and a month.
const SPANS: [usize; 3] = [1, 5, MONTH];
const MONTH: usize = 22;
/// The mean size of a standard normal shock.
const MEAN_SIZE: f64 = 0.8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Level,
    Quarticity,
    Log,
    Leverage,
    Scaled,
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
    /// the forecast grows exponentially with it. In a crash it can still be absurdly high, which
    /// [`scaled`](Self::scaled) cannot.
    pub fn leverage() -> Self {
        Self { form: Form::Leverage }
    }

    /// [`log`](Self::log), with returns that are scaled by volatility and cut at ±4. However far
    /// a price falls, it multiplies the forecast by a bounded factor.
    ///
    /// Three terms follow falls: means, with half-lives of 1, 4 and 20 days, of the return over the
    /// last year's volatility, where they are negative. Three follow the size of the return over the
    /// last days' volatility: the latest, and its means with half-lives of 4 and 20 days. The
    /// coefficients minimise QLIKE rather than the squared error of the logarithm.
    pub fn scaled() -> Self {
        Self { form: Form::Scaled }
    }

    /// HARQ, which trusts the last day less when its quarticity says that it was badly measured
    /// (Bollerslev, Patton and Quaedvlieg, 2016).
    pub fn quarticity() -> Self {
        Self { form: Form::Quarticity }
    }

    fn in_logs(&self) -> bool {
        matches!(self.form, Form::Log | Form::Leverage | Form::Scaled)
    }

    fn terms(&self) -> Vec<&'static str> {
        let extra: &[&str] = match self.form {
            Form::Quarticity => &["quarticity"],
            Form::Leverage => &["fall_day", "fall_week", "fall_month"],
            Form::Scaled => {
                &["fall_day", "fall_week", "fall_month", "size_day", "size_week", "size_month"]
            }
            Form::Level | Form::Log => &[],
        };
        [&["constant", "day", "week", "month"], extra].concat()
    }

    /// The regressors that need only the last month of `history`. `typical` is the fitted
    /// sample's mean root of quarticity, or its deviation of scaled returns.
    fn regressors(&self, history: History<'_>, typical: f64) -> Result<Vec<f64>, Error> {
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
                row.push(variances[0] * (quarticities(history)?[days - 1].sqrt() - typical))
            }
            Form::Level | Form::Log | Form::Scaled => {}
        }
        Ok(row)
    }

    /// The regressors after each day of `history` from the day `first` on, counted from 1.
    fn rows(
        &self,
        history: History<'_>,
        first: usize,
        typical: f64,
    ) -> Result<Vec<Vec<f64>>, Error> {
        let row = |days: usize| self.regressors(history.slice(0..days), typical);
        let mut rows = (first..=history.days()).map(row).collect::<Result<Vec<_>, _>>()?;
        if self.form == Form::Scaled {
            let terms = scaled_terms(history, typical)?;
            rows.iter_mut().zip(&terms[first - 1..]).for_each(|(row, terms)| row.extend(terms));
        }
        Ok(rows)
    }
}

/// The six terms that [`Har::scaled`] adds, after each day.
fn scaled_terms(history: History<'_>, typical: f64) -> Result<Vec<[f64; 6]>, Error> {
    const METHOD: &str = "HAR with scaled returns";
    const YEAR: usize = 250;
    const REACH: f64 = 4.0;
    let (returns, variances) = (history.need_returns(METHOD)?, history.need_variances(METHOD)?);
    let kept = [1.0_f64, 4.0, 20.0, 0.0, 4.0, 20.0].map(|half_life| (-half_life.recip()).exp2());
    let mut means = [0.0, 0.0, 0.0, MEAN_SIZE, MEAN_SIZE, MEAN_SIZE];
    let terms = |(day, surprise): (usize, f64)| {
        let year = stats::mean(&variances[(day + 1).saturating_sub(YEAR)..=day]);
        let news = [returns[day] / year.sqrt(), surprise.abs()]
            .map(|x| (x / typical).clamp(-REACH, REACH));
        means = std::array::from_fn(|i| kept[i] * means[i] + (1.0 - kept[i]) * news[i / 3]);
        std::array::from_fn(|i| if i < 3 { f64::min(means[i], 0.0) } else { means[i] })
    };
    Ok(scaled_returns(history).into_iter().flatten().enumerate().map(terms).collect())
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
            Form::Scaled => "scaled-har",
        };
        name.to_owned()
    }

    fn fit(&self, history: History<'_>, horizon: usize) -> Result<Box<dyn Fitted>, Error> {
        require_horizon(horizon)?;
        let (variances, days) = (history.need_variances("HAR")?, history.days());
        require_days("HAR", 99 + horizon, days)?;
        let mean = stats::mean(variances);
        require_spread("HAR", &variances.iter().map(|v| v / mean).collect::<Vec<_>>())?;
        let typical = match self.form {
            Form::Quarticity => {
                quarticities(history)?.iter().map(|q| q.sqrt()).sum::<f64>() / days as f64
            }
            // The measure may miss the night, or be in another unit than the returns.
            Form::Scaled => {
                let sizes = scaled_returns(history).into_iter().flatten().map(f64::abs);
                (sizes.sum::<f64>() / days as f64 / MEAN_SIZE).max(f64::MIN_POSITIVE)
            }
            _ => 0.0,
        };
        let rows = self.rows(history.slice(0..days - 1), MONTH, typical)?;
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
            let outcomes = &outcomes[step..];
            let plain = regress::least_squares(&columns, outcomes)?;
            let (mut coefficients, residuals) = (plain.coefficients().to_vec(), plain.residuals());
            let mut working = None;
            if self.form == Form::Scaled {
                let fit = LeastQlike::fit(&plain, &columns, outcomes);
                summary.converged &= fit.converged;
                (coefficients, working) = (fit.coefficients, Some(fit.working));
            } else if self.in_logs() {
                coefficients[0] += smearing(residuals.iter().copied()).ln();
            }
            if step == 0 {
                let fit = regress::least_squares_hac(
                    &columns,
                    working.as_deref().unwrap_or(outcomes),
                    5,
                )?;
                let names = terms.iter().map(|term| self.terms()[*term].to_owned());
                summary.parameters = names.zip(fit.estimates()).collect();
                summary.persistence = Some(coefficients.iter().skip(1).take(3).sum());
                let count = residuals.len() as f64;
                let spread = stats::dot(residuals, residuals) / count;
                summary.log_likelihood = Some(-0.5 * count * ((TAU * spread).ln() + 1.0));
            }
            steps.push(coefficients);
        }
        let least = variances.iter().copied().fold(mean, f64::min);
        let raw_fall =
            |term: usize| self.form == Form::Leverage && self.terms()[term].starts_with("fall");
        let floor = |(term, column): (&usize, &Vec<f64>)| match raw_fall(*term) {
            true => 2.0 * column.iter().copied().fold(0.0, f64::min),
            false => f64::MIN,
        };
        let floors = terms.iter().zip(&columns).map(floor).collect();
        Ok(Box::new(HarFit { model: *self, typical, terms, floors, steps, least, mean, summary }))
    }
}

struct HarFit {
    model: Har,
    typical: f64,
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
        let recent = history.before(history.days(), MEMORY);
        let row = &self.model.rows(recent, recent.days(), self.typical)?[0];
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
