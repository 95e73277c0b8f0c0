//! Reference values, recovery of known truths, and the backtest's guarantees.

#[macro_use]
#[path = "../../../../fixtures/recorded/record.rs"]
mod record;

mod backtest;
mod informed;
mod intervals;
mod measures;
mod recorded;
mod reference;
mod saved;

use volsim::{ExpOu, Grid, Model};

/// Daily returns and realized variances from two factors, the fast one tied to the price.
fn market(days: usize, index: u64) -> (Vec<f64>, Vec<f64>) {
    let model = ExpOu::default().volatility(0.2).fast(4.0, 0.3).slow(80.0, 0.3).rho(-0.7);
    let path = model.simulate(Grid::days(days, 39), &mut volnum::stream(5, index)).unwrap();
    let day = |returns: &[f64]| (returns.iter().sum::<f64>(), volnum::stats::dot(returns, returns));
    path.log_returns().chunks(39).map(day).unzip()
}

fn every_model() -> Vec<Box<dyn volcast::Model>> {
    use volcast::{Blend, Ewma, Garch, Har, Multiscale};
    vec![
        Box::new(Ewma::default()),
        Box::new(Garch::default()),
        Box::new(Garch::gjr().student()),
        Box::new(Garch::egarch().student()),
        Box::new(Har::default()),
        Box::new(Har::log()),
        Box::new(Har::leverage()),
        Box::new(Har::scaled()),
        Box::new(Har::quarticity()),
        Box::new(Multiscale::default()),
        Box::new(Blend::default()),
    ]
}

/// Returns, variances, and quarticities to match.
struct Columns([Vec<f64>; 3]);

impl Columns {
    fn new(returns: Vec<f64>, variances: Vec<f64>) -> Self {
        let quarticities = variances.iter().map(|v| v * v).collect();
        Self([returns, variances, quarticities])
    }

    fn history(&self) -> volcast::History<'_> {
        let history = volcast::History::from_variances(&self.0[1]).unwrap();
        history.with_returns(&self.0[0]).unwrap().with_quarticities(&self.0[2]).unwrap()
    }
}
