use volcore::Interval;
use voldist::{Family, Parameterization};

use crate::Of;
use crate::settings::*;

settings! {
    /// Fits and compares probability laws, and measures the tail
    #[command(after_help = "Examples:\n  volkit distribution prices.csv --plot laws.png\n  volkit distribution prices.csv --of returns --law stable,student-t")]
    pub struct Distribution as "distribution" {
        /// normal, log-normal, stable, log-stable, student-t or inverse-gamma [default: all that apply]
        #[arg(long, value_name = "LAW,…", value_delimiter = ',', value_parser = choice::<Family>)]
        #[serde(deserialize_with = "one_or_many")]
        law: Vec<Family> => by_hand,
        /// returns, abs-returns, volatility or log-volatility [default: volatility]
        #[arg(long, value_name = "SERIES", value_parser = choice::<Of>)]
        of: Option<Of>,
        /// The spacing of the series, on intraday prices [default: 30m for volatility, 5m for returns]
        #[arg(long, value_name = "TIME")]
        every: Option<Interval>,
        /// Holds the stable laws' skewness at this value; 0 fits symmetric ones
        #[arg(long, allow_negative_numbers = true, value_parser = finite)]
        beta: Option<f64>,
        /// s0 or s1: the form of a stable law's location
        #[arg(long, value_name = "FORM", value_parser = choice::<Parameterization>)]
        parameterization: Parameterization = Parameterization::default(),
        /// Gives the classical errors, which are too small for a time series
        #[arg(long)]
        independent: bool,
        /// How many of the largest values Hill's exponent uses [default: the square root of the count]
        #[arg(long, value_name = "N")]
        tail_size: Option<usize>,
    }
}

impl Distribution {
    /// Sets the laws to fit (default: all that can hold the values).
    pub fn law(mut self, laws: impl IntoIterator<Item = Family>) -> Self {
        self.law = laws.into_iter().collect();
        self
    }
}
