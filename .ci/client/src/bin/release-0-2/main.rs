//! A program written against volkit 0.2, which every later release must compile and run.

#[rustfmt::skip]
mod api;

use volanalysis::Compute;
use volanalysis::forecast::Forecast;
use volio::{ChainReader, Reader};
use volprice::{Contract, Fitted, Marker, Payoff, QuoteFilter, SurfaceFitter};
use volrisk::{AssetPanel, AssetSeries, Multiscale, Portfolio};

type Checked = Result<(), Box<dyn std::error::Error>>;

fn fixture(name: &str) -> String {
    format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn a_saved_model_keeps_its_last_date() -> Checked {
    let data = Reader::default().read(fixture("daily.csv"))?;
    let forecast = Forecast::default().no_intervals(true).compute(&data)?;
    let saved = volcast::SavedModel::from_json(&forecast.to_saved()?.to_json())?;
    assert_eq!(saved.last_date().as_ref(), data.daily()?.dates().last());
    Ok(())
}

fn the_parts_of_a_portfolios_risk_add_up() -> Checked {
    let asset = |symbol: &str| -> Result<_, volio::Error> {
        let data = Reader::default().symbol(symbol).read(fixture("panel.csv"))?;
        Ok(AssetSeries::from_prices(symbol, &data.daily()?))
    };
    let panel = AssetPanel::new(vec![asset("CALM")?, asset("WILD")?])?;
    let mut fitted = volrisk::Fitted::new(Box::new(Multiscale::default()), panel)?;
    let risk = Portfolio::equal().risk(&mut fitted, 1)?;
    let sum: f64 = risk.contributions().iter().map(|part| part.volatility()).sum();
    assert!((sum / risk.volatility() - 1.0).abs() < 1e-12);
    Ok(())
}

fn a_mark_gives_back_its_volatility() -> Checked {
    let chains = ChainReader::default().read(fixture("chain.csv"))?;
    let implied = QuoteFilter::default().apply(chains.snapshots()[0].chain())?;
    let fitted = Fitted::Surface(SurfaceFitter::default().fit(&implied)?);
    let (marker, put) = (Marker::on(&fitted), Contract::new(Payoff::Put, 97.0, 0.3));
    let mark = marker.mark(&[put]).remove(0)?;
    let found = volprice::implied_volatilities([(put, marker.market_at(0.3)?, mark.price)]).next();
    let (found, own) = found.transpose()?.zip(mark.volatility).ok_or("no volatility")?;
    assert!((found - own).abs() < 1e-9);
    Ok(())
}

fn main() -> Checked {
    a_saved_model_keeps_its_last_date()?;
    the_parts_of_a_portfolios_risk_add_up()?;
    a_mark_gives_back_its_volatility()
}
