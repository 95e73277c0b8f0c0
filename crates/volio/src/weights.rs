//! A table of symbols and their weights in a portfolio.

use crate::cells::headings::states_percent;
use crate::error::{Error, quoted};
use crate::table::{Table, is_total};

const SYMBOLS: [&str; 7] = ["symbol", "ticker", "asset", "instrument", "stock", "code", "name"];
const WEIGHTS: [&str; 5] = ["weight", "weights", "allocation", "weight percent", "weight pct"];

impl Table {
    /// Each row's symbol, weight and line. A weight may be written as `25%`, or its heading may say per
    /// cent. A last row that gives the others' total is left out, and no other row is.
    ///
    /// # Errors
    /// If a column is lacking, a row has no symbol or no weight, or the weights add up to 100 with no unit.
    #[doc(hidden)]
    pub fn weights(&self) -> Result<Vec<(String, f64, usize)>, Error> {
        let (table, [symbols, weights]) = (self.with_every_row(), self.weight_columns()?);
        let unit = if states_percent(&table.names()[weights]) { 100.0 } else { 1.0 };
        let mut rows = Vec::new();
        for (row, weight) in table.numbers(weights)?.into_iter().enumerate() {
            let (symbol, line) = (table.cell(row, symbols), table.line(row));
            let Some(weight) = weight.filter(|_| !symbol.is_empty()) else {
                let problem = table.problem("the row needs both a symbol and a weight");
                return Err(Error::Missing(problem.at(line)));
            };
            let has_own_unit = table.cell(row, weights).contains('%');
            rows.push((symbol.to_owned(), if has_own_unit { weight } else { weight / unit }, line));
        }
        let sum = |rows: &[(String, f64, usize)]| rows.iter().map(|row| row.1).sum::<f64>();
        if let [others @ .., (name, total, _)] = &rows[..]
            && is_total(name)
            && (sum(others) - total).abs() <= 0.01 * total.abs() + 1e-9
        {
            rows.pop();
        }
        if (sum(&rows) - 100.0).abs() < 1.0 {
            let problem =
                table.problem("the weights add up to 100, but a weight is a fraction of the whole");
            return Err(Error::Ambiguous(
                problem.help("if they are in per cent, head their column \"weight (%)\""),
            ));
        }
        Ok(rows)
    }

    /// Those of the symbols and of the weights. Of two columns, one heading or none is enough.
    fn weight_columns(&self) -> Result<[usize; 2], Error> {
        let [symbols, weights] = match (
            [self.find(&SYMBOLS), self.find(&WEIGHTS)],
            self.names().len(),
        ) {
            ([Some(symbols), Some(weights)], _) => [symbols, weights],
            ([Some(symbols), None], 2) => [symbols, 1 - symbols],
            ([None, Some(weights)], 2) => [1 - weights, weights],
            ([None, None], 2) if !self.has_header() => [0, 1],
            _ => {
                let problem = self.problem("a file of weights needs a header of symbol and weight, and a row for each asset");
                return Err(Error::Missing(problem));
            }
        };
        let heading = &self.simple_names[weights];
        if ["quantity", "qty", "shares", "units"].iter().any(|word| heading.contains(word)) {
            let cause = format!(
                "the column {} seems to count units, but a weight is a share of the portfolio's value",
                quoted(&self.names()[weights])
            );
            let help = "give each position's value over the whole, headed weight";
            return Err(Error::Ambiguous(self.problem(cause).help(help)));
        }
        Ok([symbols, weights])
    }
}

#[cfg(test)]
mod tests {
    use crate::settings::Reader;

    fn read(text: &str) -> Result<Vec<(String, f64)>, String> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("weights.csv");
        std::fs::write(&file, text).unwrap();
        let rows = Reader::default().table(file).and_then(|table| table.weights());
        Ok(rows.map_err(|error| error.to_string())?.into_iter().map(|row| (row.0, row.1)).collect())
    }

    #[test]
    fn weights_are_read_as_people_write_them() {
        for text in [
            "symbol,weight\nA,1.5\nTOTAL,-0.25\n",
            "A,1.5\nTOTAL,-0.25",
            "Ticker;Weight (%)\r\nA;150,0\r\nTOTAL;-25,0\r\nSum;125,0\r\n",
            "My fund\n\nweight,sector,symbol\n150%,x,A\n# hedge\n-25%,y,TOTAL\n,,\n",
            ",weight\nA,1.5\nTOTAL,(0.25)\n",
        ] {
            assert_eq!(read(text), Ok(vec![("A".into(), 1.5), ("TOTAL".into(), -0.25)]), "{text}");
        }
    }

    #[test]
    fn no_row_is_dropped_and_no_unit_is_guessed() {
        for (text, cause) in [
            ("symbol,weight\nA,abc\nB,1\n", "line 2"),
            ("symbol,weight\nA,1\nB,abc\n", "line 3"),
            ("symbol,weight\nA,1\nB,\n", "line 3"),
            ("symbol,weight\nA,1\n,1\n", "line 3"),
            ("A,abc\nB,1\n", "needs a header"),
            ("A,B\n0.5,0.5\n", "needs a header"),
            ("symbol,weight\nA,70\nB,30\n", "add up to 100"),
            ("symbol,shares\nA,7\n", "count units"),
        ] {
            assert!(
                read(text).is_err_and(|error| error.contains(cause)),
                "{text}: {:?}",
                read(text)
            );
        }
    }
}
