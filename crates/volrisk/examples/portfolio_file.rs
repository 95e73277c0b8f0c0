//! From a long file of simulated prices to the risk that `volkit portfolio` gives, with volio and volrisk.

use std::error::Error;
use std::path::Path;

use volrisk::{AssetPanel, AssetSeries, Fitted, Multiscale, Portfolio, Side};

fn main() -> Result<(), Box<dyn Error>> {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/panel.csv");
    let weights = [("CALM", 0.6), ("WILD", 0.1), ("LATE", 0.3)];
    let mut assets = Vec::new();
    for (symbol, _) in weights {
        let prices = volio::Reader::default().symbol(symbol).read(&file)?.daily()?;
        assets.push(AssetSeries::from_prices(symbol, &prices));
    }
    let mut fitted = Fitted::new(Box::new(Multiscale::default()), AssetPanel::new(assets)?)?;
    let portfolio = Portfolio::new(weights.map(|(symbol, weight)| (symbol.into(), weight)).into())?;
    let risk = portfolio.risk(&mut fitted, 1)?;
    for part in risk.contributions() {
        let share = part.volatility() / risk.volatility();
        println!("{}: weight {}, share of the risk {share:.2}", part.symbol(), part.weight());
    }
    let losses = risk.losses(1, Side::Long, 0.01)?.as_share();
    println!("one-day 99% value at risk: {:.4}", losses.value_at_risk());
    Ok(())
}
