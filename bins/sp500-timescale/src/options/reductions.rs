//! Section 3.1: the two-factor model under the pricing measure, and the two choices of risk premia
//! that reduce it to one factor. Figure 20 and table 8.

use volnum::Estimate;
use volplot::{Axis, Figure, Panel};
use volprice::{Contract, Market, MonteCarlo, Payoff, implied_volatility};
use volsim::{Factor, RiskNeutral};
use volstudy::study::{Context, Outcome};
use volstudy::{Cell, Error, Table, plots, words};

use crate::sample::DAYS;

const VOLATILITY: f64 = 0.15;
/// Each factor's rate of mean reversion per year, ν and ρ. The fast one's rate and ν are the paper's.
const FAST: [f64; 3] = [DAYS as f64 / 1.5, 0.26, -0.6];
const SLOW: [f64; 3] = [1.0, 0.3, -0.3];
const EXPIRIES: [(&str, f64); 2] = [("One month", 1.0 / 12.0), ("Three months", 0.25)];
const STRIKES: [f64; 7] = [91.0, 94.0, 97.0, 100.0, 103.0, 106.0, 109.0];
const PATHS: usize = 8000;

fn models() -> Result<[(&'static str, RiskNeutral); 4], Error> {
    let factor = |[alpha, nu, rho]: [f64; 3]| Factor::new(alpha, nu).rho(rho);
    let level = VOLATILITY.ln() - FAST[1] * FAST[1];
    let fast = factor(FAST).mean(level);
    let both = RiskNeutral::new(fast).slow(factor(SLOW));
    // The second reduction reverts to the slow factor's mean, so that one carries the level there.
    let level_in_slow = RiskNeutral::new(factor(FAST)).slow(factor(SLOW).mean(level));
    Ok([
        ("both factors", both),
        ("the fast factor alone", RiskNeutral::new(fast)),
        ("reduced to the fast scale", both.reduced_to_fast()?),
        ("reduced to the slow scale", level_in_slow.reduced_to_slow()?),
    ])
}

/// The implied volatility at each of the [`STRIKES`], from options out of the money.
fn smile(model: &RiskNeutral, expiry: f64, seed: u64) -> Result<Vec<Estimate>, Error> {
    let market = Market::new(100.0);
    let contracts = STRIKES.map(|strike| {
        Contract::new(if strike < 100.0 { Payoff::Put } else { Payoff::Call }, strike, expiry)
    });
    // The fast noise sets the step, even where the pull is slow.
    let simulation = MonteCarlo::default()
        .paths(PATHS)
        .seed(seed)
        .decay_per_step(0.1 * model.fastest_rate() / FAST[0]);
    let prices = simulation.prices(model, &contracts, &market)?;
    let implied = |(contract, price): (&Contract, Estimate)| {
        price.map(|price| implied_volatility(contract, &market, price).unwrap_or(f64::NAN))
    };
    Ok(contracts.iter().zip(prices).map(implied).collect())
}

pub fn add(context: &Context, outcome: &mut Outcome) -> Result<(), Error> {
    context.step("reducing two factors to one");
    let models = models()?;
    let mut table = Table::new(
        "Implied volatility under two factors, and under their reductions",
        ["expiry", "model", "at_91", "at_the_money", "at_109", "largest_gap_from_fast_alone"],
    );
    let mut figure = Figure::new("The smiles of section 3.1's two reductions").caption(format!(
        "The fast factor has 1/α = 1.5 days, ν = 0.26 and ρ = −0.6, and the slow one a year, 0.3 and −0.3. Both start at their means. Each smile takes {PATHS} Monte Carlo paths, and bands are 95% intervals."
    ));
    let mut gaps = [0.0_f64; 4];
    for (name, expiry) in EXPIRIES {
        let smiles =
            models.iter().map(|(_, model)| smile(model, expiry, context.seed("reductions")));
        let smiles = smiles.collect::<Result<Vec<_>, _>>()?;
        let mut panel = Panel::new(
            Axis::linear("strike (spot = 100)"),
            Axis::linear("implied volatility (% a year)"),
        )
        .title(name);
        for (((model, _), smile), largest) in models.iter().zip(&smiles).zip(&mut gaps) {
            let gap = smile
                .iter()
                .zip(&smiles[1])
                .map(|(a, b)| (a.value() - b.value()).abs())
                .fold(0.0, f64::max);
            *largest = largest.max(gap);
            let cells = [0, 3, 6]
                .map(|strike| Cell::percent(smile[strike]))
                .into_iter()
                .chain([Cell::percent(gap)]);
            table.push([name.into(), (*model).into()].into_iter().chain(cells));
            panel = panel.series(plots::band(*model, STRIKES, smile, 100.0));
        }
        figure = figure.panel(panel);
    }
    outcome.figure(20, &[], figure);
    outcome.table(8, &[], table);
    let [both, _, fast, slow] = gaps.map(|gap| volplot::significant(100.0 * gap, 2));
    outcome.note("The two reductions of section 3.1", format!(
        "The paper says that reducing to the fast scale is, to leading order, the same as ignoring the slow factor. The smiles of figure 20 then lie at most {fast} volatility points from those of the fast factor alone, against {both} for both factors without risk premia. \
         Reducing to the slow scale keeps the fast noise under a weak pull, which raises the long-run deviation of log volatility from 0.26 to about {}, and moves the smiles by up to {slow} points.",
        words::number((FAST[1] * (FAST[0] / SLOW[0]).sqrt() * 10.0).round() / 10.0),
    ));
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_fast_reduction_is_close_to_ignoring_the_slow_factor() {
        let [_, alone, fast, slow] =
            models().unwrap().map(|(_, model)| smile(&model, 1.0 / 12.0, 0).unwrap());
        let gap = |other: &[Estimate]| (other[0].value() - alone[0].value()).abs();
        assert!(gap(&fast) < 0.005 && gap(&slow) > 0.05, "{} and {}", gap(&fast), gap(&slow));
    }
}
