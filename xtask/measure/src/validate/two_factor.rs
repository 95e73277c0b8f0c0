//! The models beyond first order, on simulated chains.

use anyhow::Result;
use volnum::{derive_seed, replicate};
use volprice::{
    Asymptotic, Calendar, ChainSimulator, Contract, Market, MonteCarlo, Payoff, QuoteFilter,
    SecondOrder, TwoFactorFit, TwoFactorFitter, TwoFactorModel,
};

use super::row::{Data, Row};

/// The true parameters, in the order of their names. Neither set is where the search starts.
const TRUTHS: [(Data, [f64; 6]); 2] = [
    (
        Data::Own(
            "12 and 200 days; 12 expiries from 4 weeks, errors of 0.05 points by strike and by expiry",
        ),
        [12.0, 0.7, -0.5, 200.0, 0.55, -0.65],
    ),
    (
        Data::Harder("3 and 90 days, so a fast scale far under the shortest expiry"),
        [3.0, 0.6, -0.55, 90.0, 0.7, -0.6],
    ),
];

pub fn rows(seed: u64, runs: usize) -> Result<Vec<Row>> {
    let market = Market::new(100.0).with_rate(0.04).with_dividend(0.01);
    let expiries = [4, 5, 6, 7, 8, 9, 13, 17, 22, 26, 39, 52].map(|weeks| f64::from(weeks) / 52.0);
    let quotes = |truth: Asymptotic, noise: f64| {
        ChainSimulator::new(truth, market)
            .expiries(&expiries)
            .quote_noise(noise)
            .expiry_noise(noise)
    };
    let filter = QuoteFilter::default().smooth_rates(true);
    let mut rows = Vec::new();

    // A first-order surface is a second-order one whose curvature is zero.
    let truth = Asymptotic::new(0.2).with_fast(0.0002, 0.0001).with_slow(0.004, -0.001);
    let (simulator, data) = (
        quotes(truth, 0.002),
        Data::Own("12 expiries, errors of 0.2 points by strike and by expiry"),
    );
    let fits = replicate(derive_seed(seed, "second order"), runs, |_, rng| {
        SecondOrder::fit(&filter.apply(&simulator.simulate(rng).ok()?).ok()?, &Calendar::default())
            .ok()
    });
    for (index, exact) in [
        (1, 2.0 * truth.skew(0.0, 1.0) - truth.skew(0.0, 2.0)),
        (4, -0.0001 / 0.2_f64.powi(3)),
        (5, -0.001 / 0.2_f64.powi(2)),
    ] {
        let estimates = fits.iter().map(|fit| Some(fit.as_ref()?.coefficients()[index]));
        rows.push(Row::new(
            &format!("second-order calibration `{}`", SecondOrder::NAMES[index]),
            data,
            exact,
            estimates,
        ));
    }

    for (data, truth) in TRUTHS {
        let (Data::Own(name) | Data::Harder(name)) = data;
        let model = TwoFactorModel::new(0.18)
            .fast(truth[0], truth[1], truth[2])
            .slow(truth[3], truth[4], truth[5]);
        let exact = MonteCarlo::default().paths(3_000_000).seed(derive_seed(seed, "truth"));
        let simulator = quotes(Asymptotic::new(0.15), 0.0005).under(&model, &exact)?;
        // A fit takes a second or more.
        let fits = replicate(derive_seed(seed, name), runs / 2, |run, rng| {
            TwoFactorFitter::default()
                .seed(seed.wrapping_add(run as u64))
                .fit(&filter.apply(&simulator.simulate(rng).ok()?).ok()?)
                .ok()
        });
        for (index, parameter) in TwoFactorFit::NAMES.iter().enumerate() {
            let estimates = fits.iter().map(|fit| fit.as_ref()?.estimates()[index]);
            let row = Row::new(
                &format!("two-factor calibration `{parameter}`"),
                data,
                truth[index],
                estimates,
            );
            rows.push(row.warned(fits.iter().map(|fit| {
                fit.as_ref()
                    .is_some_and(|fit| fit.at_bound() || fit.is_too_fast() || !fit.converged())
            })));
        }
    }

    let (flat, barrier) = (TwoFactorModel::new(0.2), volprice::Barrier::DownOut(90.0));
    let option = Contract::new(Payoff::Call, 100.0, 0.5).with_barrier(barrier);
    let prices = (0..runs).map(|run| {
        MonteCarlo::default()
            .paths(8192)
            .seed(seed.wrapping_add(run as u64))
            .two_factor_price(&flat, &option, &market)
            .ok()
    });
    let exact = Asymptotic::new(0.2).price(&option, &market)?.price();
    rows.push(Row::new(
        "two-factor price of a down-and-out call",
        Data::Own("factors of no size, 8192 paths"),
        exact,
        prices,
    ));
    Ok(rows)
}
