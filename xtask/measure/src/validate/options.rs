//! Calibration to option chains, and Monte Carlo prices.

use anyhow::Result;
use volnum::{Estimate, derive_seed, replicate};
use volprice::{
    Asymptotic, Calibration, Calibrator, ChainSimulator, Contract, Market, MonteCarlo, Payoff,
    QuoteFilter,
};
use volsim::{Factor, RiskNeutral};

use super::row::{Data, Row};

type Parameter = (&'static str, fn(&Calibration) -> Option<Estimate>, fn(&Asymptotic) -> f64);

/// The fast factor's parameters, then the slow factor's.
const PARAMETERS: [Parameter; 4] = [
    ("sigma_star", |fit| Some(fit.sigma_star()), Asymptotic::volatility),
    ("v3", |fit| Some(fit.v3()), Asymptotic::v3),
    ("v0", Calibration::v0, Asymptotic::v0),
    ("v1", Calibration::v1, Asymptotic::v1),
];

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let market = Market::new(100.0).with_rate(0.04).with_dividend(0.01);
    let fast = Asymptotic::new(0.2).with_fast(0.0002, 0.0001);
    let both = fast.with_slow(0.004, -0.001);
    // Weekly, then monthly, then quarterly, as an index lists them.
    let expiries = [4, 5, 6, 7, 8, 9, 13, 17, 22, 26, 39, 52].map(|weeks| f64::from(weeks) / 52.0);
    let quotes = |truth| {
        ChainSimulator::new(truth, market)
            .expiries(&expiries)
            .quote_noise(0.002)
            .expiry_noise(0.002)
    };
    let cases = [
        (
            false,
            fast,
            quotes(fast),
            Data::Own("12 expiries, errors of 0.2 points by strike and by expiry"),
        ),
        (true, both, quotes(both), Data::Own("the same, with a slow factor")),
        (
            true,
            both,
            quotes(both).spread(0.005).tick(0.05),
            Data::Harder("the same, with spreads and ticks of 0.05"),
        ),
        (
            false,
            fast,
            quotes(fast).expiries(&expiries[6..9]),
            Data::Own("3 expiries, with the same errors"),
        ),
        (
            false,
            fast,
            quotes(fast).expiries(&expiries[6..7]),
            Data::Harder("1 expiry, with the same errors"),
        ),
        (
            false,
            both,
            quotes(both),
            Data::Harder("12 expiries, with a slow factor that the fit lacks"),
        ),
    ];
    let mut rows = Vec::new();
    for (multiscale, truth, quotes, data) in cases {
        let (Data::Own(name) | Data::Harder(name)) = data;
        let fits = replicate(derive_seed(seed, name), runs, |_, rng| {
            let chain = QuoteFilter::default().apply(&quotes.simulate(rng).ok()?).ok()?;
            let calibrator = Calibrator::default().multiscale(multiscale);
            let fit = calibrator.fit(&chain).ok()?;
            let warned = !fit.errors_by_expiry()
                || (!multiscale && calibrator.finds_slow_factor(&chain, &fit));
            Some((fit, warned))
        });
        let (label, count) =
            if multiscale { ("two-scale calibration", 4) } else { ("fast calibration", 2) };
        for (name, found, exact) in &PARAMETERS[..count] {
            let estimates = fits.iter().map(|fit| found(&fit.as_ref()?.0));
            rows.push(
                Row::new(&format!("{label} `{name}`"), data, exact(&truth), estimates)
                    .warned(fits.iter().map(|fit| fit.as_ref().is_some_and(|fit| fit.1))),
            );
        }
    }
    rows.push(monte_carlo(derive_seed(seed, "Monte Carlo"), runs));
    Ok(rows)
}

fn monte_carlo(seed: u64, runs: usize) -> Row {
    /// The model's Fourier solution, from `fixtures/reference/expou-monte-carlo.csv`.
    const EXACT: f64 = 2.755_546;
    let dynamics =
        RiskNeutral::new(Factor::new(50.0, 0.26).mean(0.2_f64.ln() - 0.26 * 0.26).rho(-0.6));
    let (call, market) =
        (Contract::new(Payoff::Call, 110.0, 0.5), Market::new(100.0).with_rate(0.05));
    let prices = (0..runs).map(|run| {
        MonteCarlo::default()
            .paths(2000)
            .seed(seed.wrapping_add(run as u64))
            .price(&dynamics, &call, &market)
            .ok()
    });
    Row::new(
        "Monte Carlo call price",
        Data::Own("exponential OU, α = 50, 2000 paths"),
        EXACT,
        prices,
    )
}
