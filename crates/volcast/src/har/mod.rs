//! Corsi's heterogeneous autoregression and its kin.

mod forecast;
mod terms;

use std::f64::consts::TAU;
use std::sync::Arc;

pub(crate) use forecast::restore;
use forecast::{HarFit, Regressions};
use terms::{MEAN_SIZE, MONTH, Terms};
use volnum::{regress, stats};

use crate::error::{require_days, require_horizon, require_spread};
use crate::robust::{LeastQlike, scaled_returns, smearing};
use crate::{Error, Fitted, History, Model, Summary};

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

    /// Refuses a history that lacks a series that this form reads.
    fn check(&self, history: History<'_>) -> Result<(), Error> {
        history.need_variances("HAR")?;
        match self.form {
            Form::Leverage => history.need_returns("HAR with leverage").map(drop),
            Form::Scaled => history.need_returns("HAR with scaled returns").map(drop),
            Form::Quarticity => quarticities(history).map(drop),
            Form::Level | Form::Log => Ok(()),
        }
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
        self.check(history)?;
        let (mut state, mut rows) = (Terms::new(*self, typical), Vec::with_capacity(days));
        for (seen, day) in (1..days).zip(history.each_day()) {
            state.observe(day);
            rows.extend((seen >= MONTH).then(|| state.row()));
        }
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
        let regressions = Regressions { model: *self, typical, terms, floors, steps, least, mean };
        Ok(Box::new(HarFit { regressions: Arc::new(regressions), summary }))
    }
}
