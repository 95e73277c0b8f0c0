//! One line of the table of accuracy.

use volnum::{Estimate, stats};
use volplot::significant;

/// The model that made the data, in a few words.
#[derive(Clone, Copy)]
pub enum Data<'a> {
    /// The estimator's own assumptions hold, so its interval must cover.
    Own(&'a str),
    /// They do not, or the interval is a paper's and not ours to mend.
    Harder(&'a str),
}

pub struct Row {
    quantity: String,
    model: String,
    own: bool,
    /// The truth, the bias, the median error and the root mean square error.
    errors: [Option<f64>; 4],
    /// Whether each run's interval held the truth; `None` where the fit failed.
    covered: Vec<Option<bool>>,
    /// Whether volkit warns, in each run, that the interval is not to be trusted.
    warned: Vec<bool>,
    runs: usize,
    failed: usize,
}

impl Row {
    /// From each run's estimate, or `None` where the fit failed.
    pub fn new(
        quantity: &str,
        data: Data<'_>,
        truth: f64,
        runs: impl IntoIterator<Item = Option<Estimate>>,
    ) -> Self {
        Self::with_truths(
            quantity,
            data,
            runs.into_iter().map(|run| run.map(|estimate| (estimate, truth))),
        )
    }

    /// The same where each run has a truth of its own. The table shows their mean.
    pub fn with_truths(
        quantity: &str,
        data: Data<'_>,
        runs: impl IntoIterator<Item = Option<(Estimate, f64)>>,
    ) -> Self {
        let all: Vec<_> = runs.into_iter().collect();
        let of_each = |value: fn(&(Estimate, f64)) -> f64| {
            all.iter().flatten().map(value).collect::<Vec<_>>()
        };
        let errors = of_each(|(found, truth)| found.value() - truth);
        let rmse = (stats::dot(&errors, &errors) / errors.len() as f64).sqrt();
        Self {
            errors: [
                stats::mean(&of_each(|run| run.1)),
                stats::mean(&errors),
                stats::median(&errors),
                rmse,
            ]
            .map(Some),
            covered: all.iter().map(|run| run.map(|(found, truth)| found.covers(truth))).collect(),
            failed: all.len() - errors.len(),
            ..Self::blank(quantity, data, all.len())
        }
    }

    /// How often something happens, such as a false alarm, against how often it should.
    pub fn rate(
        quantity: &str,
        data: Data<'_>,
        target: f64,
        events: impl IntoIterator<Item = bool>,
    ) -> Self {
        let events: Vec<f64> = events.into_iter().map(f64::from).collect();
        Self {
            errors: [Some(target), Some(stats::mean(&events) - target), None, None],
            ..Self::blank(quantity, data, events.len())
        }
    }

    fn blank(quantity: &str, data: Data<'_>, runs: usize) -> Self {
        let (Data::Own(model) | Data::Harder(model)) = data;
        let (quantity, model, own) =
            (quantity.to_owned(), model.to_owned(), matches!(data, Data::Own(_)));
        Self {
            quantity,
            model,
            own,
            errors: [None; 4],
            covered: Vec::new(),
            warned: Vec::new(),
            runs,
            failed: 0,
        }
    }

    /// Adds whether each run gives the user a warning about this interval.
    pub fn warned(self, runs: impl IntoIterator<Item = bool>) -> Self {
        Self { warned: runs.into_iter().take(self.runs).collect(), ..self }
    }

    /// For a method whose command warns on every run.
    pub fn always_warned(self) -> Self {
        self.warned(std::iter::repeat(true))
    }

    /// The share of the fits that cover, or for which `excused` holds of the run's number.
    fn share(&self, excused: impl Fn(usize) -> bool) -> Option<f64> {
        let fits = self.covered.iter().enumerate();
        let good: Vec<f64> = fits
            .filter_map(|(run, covered)| Some(f64::from((*covered)? || excused(run))))
            .collect();
        (!good.is_empty()).then(|| stats::mean(&good))
    }

    fn coverage(&self) -> Option<f64> {
        self.share(|_| false)
    }

    pub fn fails(&self) -> bool {
        match self.own {
            true => self.coverage().is_some_and(|share| !(0.90..=0.98).contains(&share)),
            false => self
                .share(|run| self.warned.get(run) == Some(&true))
                .is_some_and(|share| share < 0.90),
        }
    }
}

pub fn markdown(rows: &[Row]) -> String {
    let head = "| quantity | model | data | truth | bias | median error | RMSE | coverage | warned | runs |\n|---|---|---|--:|--:|--:|--:|--:|--:|--:|\n";
    let line = |row: &Row| {
        let errors =
            row.errors.map(|error| error.map_or(String::new(), |x| significant(x, 3))).join(" | ");
        let coverage = row.coverage().map_or(String::new(), |share| match share {
            ..0.90 => format!("**{:.1}%, short**", 100.0 * share),
            _ => format!("{:.1}%", 100.0 * share),
        });
        let warnings = row.warned.iter().filter(|warned| **warned).count();
        let warned = match row.warned.len() {
            0 => String::new(),
            runs => format!("{:.0}%", 100.0 * warnings as f64 / runs as f64),
        };
        let failed =
            if row.failed > 0 { format!(", {} failed", row.failed) } else { String::new() };
        let kind = if row.own { "own" } else { "harder" };
        format!(
            "| {} | {kind} | {} | {errors} | {coverage} | {warned} | {}{failed} |\n",
            row.quantity, row.model, row.runs
        )
    };
    head.to_owned() + &rows.iter().map(line).collect::<String>()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_row_passes_only_if_its_misses_are_warned_of() {
        let runs = [Some(Estimate::new(1.0, 1.0)), Some(Estimate::new(5.0, 1.0))];
        let row = || Row::new("x", Data::Harder("toy"), 2.0, runs);
        assert!(row().fails() && row().warned([true, false]).fails());
        assert!(!row().warned([false, true]).fails());
    }

    #[test]
    fn a_row_counts_misses_and_failures() {
        let runs = [Some(Estimate::new(1.0, 1.0)), Some(Estimate::new(5.0, 1.0)), None];
        let row = Row::new("x", Data::Own("toy"), 2.0, runs);
        assert!(row.fails());
        assert!(markdown(&[row]).ends_with(
            "| x | own | toy | 2 | 1 | 1 | 2.24 | **50.0%, short** |  | 3, 1 failed |\n"
        ));
    }
}
