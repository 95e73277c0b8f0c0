use std::path::PathBuf;
use std::process::ExitCode;

use volanalysis::Error;
use volanalysis::implied::Implied;
use volanalysis::price::payoff;
use volprice::{Contract, Market, Payoff};
use volstudy::cli::{ChainArgs, finite};

use crate::output::{Format, OutputArgs};

/// The most quotes that are printed for people.
const PRINTED_QUOTES: usize = 20_000;

/// Finds the implied volatility of one price, or of every quote in an option chain
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:
  volkit implied --type call --spot 100 --strike 100 --expiry 1 --rate 0.05 --price 10.45
  volkit implied chain.csv -o volatilities.csv --plot smiles.png"
)]
pub struct Args {
    /// Option chains. A folder's files are joined; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "price", conflicts_with_all = ["price", "payoff", "strike", "expiry"])]
    files: Vec<PathBuf>,
    /// Price of one option, in place of a file
    #[arg(long, value_parser = finite, requires_all = ["spot", "strike", "expiry"])]
    price: Option<f64>,
    /// call or put
    #[arg(long = "type", value_name = "TYPE", value_parser = payoff, default_value = "call")]
    payoff: Payoff,
    /// Its strike price
    #[arg(long, value_parser = finite)]
    strike: Option<f64>,
    /// Its years to expiry
    #[arg(long, value_name = "YEARS", value_parser = finite)]
    expiry: Option<f64>,
    #[command(flatten)]
    chain: ChainArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let ChainArgs { spot, rate, dividend, .. } = args.chain;
    if let (Some(price), Some(strike), Some(expiry), Some(spot)) =
        (args.price, args.strike, args.expiry, spot)
    {
        let market =
            Market::new(spot).with_rate(rate.unwrap_or(0.0)).with_dividend(dividend.unwrap_or(0.0));
        return args.output.one(
            "implied",
            Implied::of_price(&Contract::new(args.payoff, strike, expiry), &market, price)?,
            &[],
        );
    }
    let (reader, format) = (args.chain.reader()?, args.output.format());
    let analysis =
        Implied::default().filter(args.chain.filter()).quotes_in_result(format == Format::Json);
    args.output.each("implied", &args.files, &|path| {
        let chains = reader.read(path)?;
        let quotes: usize =
            chains.snapshots().iter().map(|snapshot| snapshot.chain().quotes().len()).sum();
        let too_long = matches!(format, Format::Table | Format::Latex) && quotes > PRINTED_QUOTES;
        let section = analysis.quotes_in_table(format != Format::Json && !too_long).run(&chains)?;
        Ok((
            chains.source().clone(),
            args.chain.recorded_in(section).with_warnings(
                too_long
                    .then_some("there are too many quotes to print; --format csv lists them all"),
            ),
        ))
    })
}
