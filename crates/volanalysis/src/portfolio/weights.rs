//! A portfolio's weights, and where each was read.

use volcore::AssetPanel;
use volio::Table;

use crate::Error;
use crate::assets::listed;

/// The share of a portfolio's value in each symbol. In JSON it is an object.
#[derive(Clone, Debug)]
pub struct Weights {
    weights: Vec<(String, f64)>,
    /// The file and line of each, if they come from one.
    places: Vec<String>,
}

impl serde::Serialize for Weights {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        crate::result::as_object(&self.weights, serializer)
    }
}

impl Weights {
    /// Takes the weights as they are. The rest of the value is cash, and a negative one is short.
    pub fn new(weights: Vec<(String, f64)>) -> Self {
        Self { weights, places: Vec::new() }
    }

    /// Reads the columns `symbol` and `weight`, or the two columns of a table that has no header.
    /// A weight may be written as `25%`.
    ///
    /// # Errors
    /// If a column is lacking, a row has no symbol or no weight, or the weights add up to 100.
    pub fn from_table(table: &Table) -> Result<Self, Error> {
        let placed = |(symbol, weight, line)| {
            ((symbol, weight), format!("{}, line {line}", table.source().name()))
        };
        let (weights, places) = table.weights()?.into_iter().map(placed).unzip();
        Ok(Self { weights, places })
    }

    /// The portfolio of these `weights`, or of equal ones, under the `panel`'s own spelling of each symbol.
    pub(crate) fn portfolio(
        weights: Option<&Self>,
        panel: &AssetPanel,
    ) -> Result<volrisk::Portfolio, Error> {
        let Some(Self { weights, places }) = weights else {
            return Ok(volrisk::Portfolio::equal());
        };
        let known: Vec<&str> = panel.assets().iter().map(|asset| asset.symbol()).collect();
        let mut spelt: Vec<(String, f64)> = Vec::new();
        for (row, (symbol, weight)) in weights.iter().enumerate() {
            let placed = |error: Error| {
                places.get(row).into_iter().fold(error, |error, place| error.in_file(place))
            };
            let alike: Vec<&str> =
                known.iter().copied().filter(|name| name.eq_ignore_ascii_case(symbol)).collect();
            let name = match alike[..] {
                [only] => only,
                _ if alike.contains(&symbol.as_str()) => symbol,
                _ => {
                    let cause = volrisk::Error::UnknownSymbol(symbol.clone()).to_string();
                    return Err(placed(Error::unsuitable_with_help(
                        cause,
                        format!("the symbols are {}", listed(&known)),
                    )));
                }
            };
            if spelt.iter().any(|(earlier, _)| earlier == name) {
                return Err(placed(Error::unsuitable(format!(
                    "the symbol {symbol:?} is repeated, but takes one weight"
                ))));
            }
            spelt.push((name.to_owned(), *weight));
        }
        let portfolio = volrisk::Portfolio::new(spelt).map_err(Error::from);
        portfolio.map_err(|error| {
            places.first().into_iter().fold(error, |error, place| error.in_file(place))
        })
    }
}
