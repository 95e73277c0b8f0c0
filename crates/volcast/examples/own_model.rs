//! Tests a model of one's own, the variance of the last month, against GARCH on simulated returns.

use volcast::{Backtest, Error, Fitted, Garch, GarchProcess, History, Model, Target};

struct LastMonth;

impl Model for LastMonth {
    fn name(&self) -> String {
        "last month".to_owned()
    }

    fn fit(&self, _: History<'_>, _: usize) -> Result<Box<dyn Fitted>, Error> {
        Ok(Box::new(LastMonth))
    }
}

impl Fitted for LastMonth {
    fn forecast(&self, history: History<'_>, horizon: usize) -> Result<Vec<f64>, Error> {
        let month = history.slice(history.days().saturating_sub(22)..history.days());
        let returns =
            month.returns().ok_or(Error::Missing { method: "last month", series: "returns" })?;
        Ok(vec![volnum::stats::variance(returns); horizon])
    }

    fn target(&self) -> Target {
        Target::Returns
    }
}

fn main() -> Result<(), Error> {
    let returns = GarchProcess::new(0.02, 0.08, 0.9).simulate(4000, &mut volcast::stream(1, 0))?;
    let record = Backtest::default()
        .run(History::from_returns(&returns)?, &[&LastMonth, &Garch::default()])?;
    for model in record.models() {
        let score = &model.scores()[0];
        println!(
            "{:10} QLIKE {:.3}, p = {:.3} of being best",
            model.name(),
            score.qlike(),
            score.mcs_p_value()
        );
    }
    Ok(())
}
