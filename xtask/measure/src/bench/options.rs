//! The inputs and volkit's side of the races on surfaces and on American options, and a long chain.

use anyhow::Result;
use volnum::stream;
use volprice::{
    Asymptotic, Chain, ChainSimulator, Contract, Market, MonteCarlo, Payoff, Quote, QuoteFilter,
    SurfaceFitter, TwoFactorModel,
};

use super::inputs::Input;
use super::kernels::Answer;
use super::usage::Stopwatch;

/// The spot, the rate and the dividend yield of the chain, which `xtask/peers/jobs.py` has too.
const MARKET: [f64; 3] = [3000.0, 0.025, 0.02];
/// The days to each expiry, as the S&P 500's options list them from three weeks on.
const DAYS: [u32; 30] = [
    21, 23, 25, 28, 30, 32, 35, 37, 39, 46, 53, 60, 70, 88, 101, 116, 130, 151, 162, 179, 242, 253,
    333, 344, 424, 515, 606, 697, 788, 879,
];
/// The strikes of each expiry that the peer is given.
const PEER_STRIKES: usize = 15;

fn contract(sign: f64, strike: f64, days: f64) -> Contract {
    Contract::new(if sign > 0.0 { Payoff::Call } else { Payoff::Put }, strike, days / 365.0)
}

/// A day's quotes under the two-factor model. Each has its sign, strike, days, bid and ask, and then its
/// volatility if the peer is to fit it, or else zero.
pub fn chain() -> Answer {
    let market = Market::new(MARKET[0]).with_rate(MARKET[1]).with_dividend(MARKET[2]);
    let model = TwoFactorModel::new(0.16).fast(10.0, 0.7, -0.4).slow(150.0, 0.7, -0.75);
    let simulator = ChainSimulator::new(Asymptotic::new(0.11), market)
        .expiries(&DAYS.map(|days| f64::from(days) / 365.0));
    let simulator = simulator.strike_step(10.0).quote_noise(0.0001).spread(0.0015).tick(0.05);
    let chain = simulator
        .under(&model, &MonteCarlo::default().paths(400_000))?
        .simulate(&mut stream(1, 0))?;
    let implied = QuoteFilter::default().apply(&chain)?;
    let mut rows = Vec::new();
    for quotes in implied
        .quotes()
        .chunk_by(|a, b| a.quote().contract().expiry() == b.quote().contract().expiry())
    {
        let used: Vec<_> =
            quotes.iter().filter(|quote| quote.status() == volprice::QuoteStatus::Ok).collect();
        let chosen: Vec<_> = (0..PEER_STRIKES)
            .map(|index| used[index * (used.len() - 1) / (PEER_STRIKES - 1)])
            .collect();
        for implied in quotes {
            let (quote, contract) = (implied.quote(), implied.quote().contract());
            let sign = if contract.payoff() == Payoff::Call { 1.0 } else { -1.0 };
            let volatility =
                implied.volatility().filter(|_| chosen.contains(&implied)).unwrap_or_default();
            rows.extend([
                sign,
                contract.strike(),
                (365.0 * contract.expiry()).round(),
                quote.bid(),
                quote.ask(),
                volatility,
            ]);
        }
    }
    Ok(rows)
}

/// One day's quotes as CSV, with expiries spread from three weeks to over two years.
pub fn chain_file(expiries: usize) -> Result<String> {
    let years = |index: usize| (21 + index * 800 / expiries) as f64 / 365.0;
    let simulator = ChainSimulator::new(Asymptotic::new(0.2), Market::new(100.0))
        .expiries(&(0..expiries).map(years).collect::<Vec<_>>());
    let chain = simulator.strike_step(2.5).quote_noise(0.002).simulate(&mut stream(1, 0))?;
    let today = jiff::civil::date(2020, 1, 6);
    let row = |quote: &Quote| {
        let (contract, bid, ask) = (quote.contract(), quote.bid(), quote.ask());
        let expiry = today + jiff::Span::new().days((365.0 * contract.expiry()).round() as i64);
        let (payoff, strike) = (contract.payoff().name(), contract.strike());
        format!("{today},{expiry},{payoff},{strike},{bid:.4},{ask:.4},100\n")
    };
    let rows: String = chain.quotes().iter().map(row).collect();
    Ok(format!("quote_date,expiration,type,strike,bid,ask,underlying_price\n{rows}"))
}

/// From the raw quotes to the surface. The answer is its volatility at the peer's quotes.
pub fn surface(input: &Input, watch: &mut Stopwatch) -> Answer {
    let rows: &[[f64; 6]] = input.values.as_chunks().0;
    let quotes = rows.iter().map(|&[sign, strike, days, bid, ask, _]| {
        Quote::new(contract(sign, strike, days), bid, ask)
    });
    let chain = Chain::new(quotes.collect()).with_spot(MARKET[0]);
    let surface = watch.time(|| {
        SurfaceFitter::default().fit(&QuoteFilter::default().smooth_rates(true).apply(&chain)?)
    })?;
    rows.iter()
        .filter(|row| row[5] > 0.0)
        .map(|row| Ok(surface.smile(row[2] / 365.0)?.volatility(row[1])?))
        .collect()
}

/// Calls and puts on a spot of 100, each with its sign, strike, days, rate, dividend yield and volatility.
pub fn american_options() -> Answer {
    let draws = super::inputs::normal(6 * 2000)?;
    let row = |draws: &[f64; 6]| {
        let between = |index: usize, low: f64, high: f64| {
            low + (high - low) * volnum::special::normal_cdf(draws[index])
        };
        let (days, volatility) = (between(2, 7.0, 730.0).round(), between(5, 0.1, 0.6));
        let strike = 100.0 * (between(1, -1.5, 1.5) * volatility * (days / 365.0).sqrt()).exp();
        [
            draws[0].signum(),
            strike,
            days,
            between(3, 0.005, 0.08),
            between(4, 0.0, 0.06),
            volatility,
        ]
    };
    Ok(draws.as_chunks().0.iter().flat_map(row).collect())
}

pub fn american(input: &Input, watch: &mut Stopwatch) -> Answer {
    let price = |&[sign, strike, days, rate, dividend, volatility]: &[f64; 6]| {
        let market = Market::new(100.0).with_rate(rate).with_dividend(dividend);
        Ok(volprice::american_price(&contract(sign, strike, days), &market, volatility)?)
    };
    watch.time(|| input.values.as_chunks().0.iter().map(price).collect::<Result<_>>())
}
