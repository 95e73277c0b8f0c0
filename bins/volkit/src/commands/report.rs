use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::Value;
use volanalysis::portfolio::{Portfolio, Weights};
use volio::Reader;
use volstudy::cli::{Input, ReadingArgs};
use volstudy::report::{Comparison, Report, Reporter};
use volstudy::{Error, cli};

use crate::files::{self, FileArgs, Finished};

/// Writes everything about a price file, an option chain or a portfolio on one HTML page
///
/// Without -o the page goes to NAME-report.html, or to standard output if that is a pipe or a
/// file. Several files or symbols give a comparison table, with a page for each beside it. With
/// --format the report's numbers are given in place of the page.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  volkit report prices.csv\n  volkit report spx.csv dax.csv -o compare.html\n  volkit report stocks.csv --weights weights.csv"
)]
pub struct Args {
    /// Takes all the files' instruments together, as a portfolio in equal weights
    #[arg(long)]
    panel: bool,
    /// The same with the weights of a file of `symbol,weight` rows
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    /// Adds the test of which models reproduce a series' stylised facts, which takes some seconds
    #[arg(long, conflicts_with_all = ["panel", "weights"])]
    facts: bool,
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let FileArgs { files: inputs, output, .. } = &args.files;
    if output.format.is_some() || output.format() != crate::output::Format::Table {
        if args.is_panel() {
            let report = args.of_panel()?;
            let finished =
                Finished { source: Some(report.source().clone()), section: report.summary() };
            return output.finish("report", finished, &args.inputs());
        }
        return args.files.each("report", &|input, reading| {
            let report = input.report(&reading.reader()?, &args.reporter())?;
            Ok((report.source().clone(), report.summary()))
        });
    }
    if output.plot.is_some() {
        return Err(Error::InvalidSetting(
            "a report holds its own pictures: leave out --plot".to_owned(),
        ));
    }
    output.prepare(inputs)?;
    let stems = files::distinct(inputs.iter().map(|path| files::stem(&path.to_string_lossy())));
    let target = output.output.as_deref();
    if !args.is_panel() && (inputs.len() > 1 || args.files.has_several_symbols()) {
        args.several(&stems, target.unwrap_or(Path::new("volkit-report.html")))
    } else if target.is_none() && std::io::stdout().is_terminal() {
        args.one(Path::new(&format!("{}-report.html", stems[0].trim_start_matches('-'))))
    } else {
        args.one(target.unwrap_or(Path::new("-")))
    }
}

impl Args {
    fn is_panel(&self) -> bool {
        self.panel || self.weights.is_some()
    }

    fn reporter(&self) -> Reporter {
        Reporter::default().seed(self.files.output.run.seed).facts(self.facts)
    }

    /// Every file that is read.
    fn inputs(&self) -> Vec<PathBuf> {
        [&self.files.files, self.weights.as_slice()].concat()
    }

    /// The report on `input`, which is the file at `path`.
    fn report(
        &self,
        reporter: Reporter,
        path: &Path,
        input: &Input,
        reading: &ReadingArgs,
    ) -> Result<Report, Error> {
        input.report(
            &reading.reader()?,
            &reporter.command(self.command(&[path.to_owned()], reading)),
        )
    }

    fn of_panel(&self) -> Result<Report, Error> {
        let FileArgs { files: paths, reading, output, .. } = &self.files;
        files::check_standard_input(&self.inputs())?;
        output.prepare(&self.inputs())?;
        let _progress = cli::spinner("report");
        let mut portfolio = Portfolio::default();
        if let Some(path) = &self.weights {
            portfolio = portfolio.weights(Weights::from_table(&Reader::default().table(path)?)?);
        }
        let inputs: Vec<Input> = paths.iter().cloned().map(Input::Path).collect();
        let inputs: Vec<_> = inputs.iter().map(|input| (input, reading.clone())).collect();
        let assets = cli::read_assets(&inputs, reading.symbols(), true)?;
        let report =
            self.reporter().command(self.command(paths, reading)).run_assets(&assets, portfolio);
        // A page without its portfolio would hide a mistake in the weights.
        let failure =
            report.sections().next().and_then(|(_, section)| section.err()).map(Error::unsuitable);
        failure.map_or(Ok(report), |error| Err(error.in_file(assets.source().name())))
    }

    fn one(&self, target: &Path) -> Result<ExitCode, Error> {
        let FileArgs { files: inputs, reading, .. } = &self.files;
        let (reports, status) = match self.is_panel() {
            true => (vec![Ok(self.of_panel()?)], ExitCode::SUCCESS),
            false => files::for_each("report", inputs, |path| {
                Ok(vec![Ok(self.report(
                    self.reporter(),
                    path,
                    &Input::Path(path.to_owned()),
                    reading,
                )?)])
            })?,
        };
        for report in reports.into_iter().flatten() {
            if target == Path::new("-") {
                cli::print(&report.to_html())?;
            } else {
                volio::write_file(target, report.to_html().as_bytes(), &self.inputs())?;
                cli::print(&format!("wrote {}\n", target.display()))?;
            }
        }
        Ok(status)
    }

    fn several(&self, stems: &[String], target: &Path) -> Result<ExitCode, Error> {
        if target == Path::new("-") {
            return Err(Error::InvalidSetting(
                "several files or symbols need several pages: give -o a file's name".to_owned(),
            ));
        }
        let FileArgs { files: inputs, reading, .. } = &self.files;
        let start = target.file_stem().unwrap_or_default().display();
        let (rows, status) = files::for_each("report", inputs, |path| {
            let stem = &stems[inputs.iter().position(|input| input == path).unwrap_or_default()];
            // Each report shrinks to its row as soon as its page is written.
            let row = |input: &Input, reading: &ReadingArgs, page: String| {
                let reporter = self
                    .reporter()
                    .compared_in(target.file_name().unwrap_or_default().to_string_lossy());
                let report = self.report(reporter, path, input, reading)?;
                volio::write_file(
                    target.with_file_name(&page),
                    report.to_html().as_bytes(),
                    inputs,
                )?;
                Ok(Comparison::of(&report, &page))
            };
            let Some(by_symbol) = self.files.by_symbol(path)? else {
                let page = format!("{start}-{stem}.html");
                return Ok(vec![Ok(row(&Input::Path(path.to_owned()), reading, page)?)]);
            };
            let symbols = by_symbol.symbols();
            let names = files::distinct(symbols.iter().map(|symbol| files::safe_name(symbol)));
            by_symbol.each(reading, |input, reading| {
                let index = symbols.iter().position(|symbol| reading.symbols().contains(symbol));
                row(
                    input,
                    reading,
                    format!("{start}-{stem}-{}.html", names[index.unwrap_or_default()]),
                )
            })
        })?;
        if rows.iter().any(Result::is_ok) {
            let comparison: Comparison = rows
                .into_iter()
                .map(|row| row.unwrap_or_else(|error| Comparison::of_failure(&error)))
                .collect();
            volio::write_file(target, comparison.to_html().as_bytes(), inputs)?;
            cli::print(&format!("wrote {}\n", target.display()))?;
        }
        Ok(status)
    }

    /// The command that remakes the page of `paths`.
    fn command(&self, paths: &[PathBuf], reading: &ReadingArgs) -> String {
        let typed = |path: &PathBuf| {
            let name = path.to_string_lossy();
            if name.len() > 1 && name.starts_with('-') {
                format!("./{name}")
            } else {
                name.into_owned()
            }
        };
        let mut words = vec!["volkit".to_owned(), "report".to_owned()];
        words.extend(paths.iter().map(typed));
        words.extend(
            [(self.panel, "--panel"), (self.facts, "--facts")]
                .iter()
                .filter(|flag| flag.0)
                .map(|flag| flag.1.to_owned()),
        );
        words.extend(self.weights.iter().map(|path| format!("--weights={}", path.display())));
        words.extend(reading.symbols().iter().map(|symbol| format!("--symbol={symbol}")));
        for (key, value) in cli::given(&reading.for_symbol(None)) {
            let flag = format!("--{}", key.replace('_', "-"));
            match value {
                Value::Bool(true) => words.push(flag),
                Value::String(text) => words.push(format!("{flag}={text}")),
                number => words.push(format!("{flag}={number}")),
            }
        }
        words.push(format!("--seed={}", self.files.output.run.seed));
        words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ") + " -o report.html"
    }
}

fn shell_word(word: &str) -> String {
    if word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./=:,%+".contains(c)) {
        word.to_owned()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
