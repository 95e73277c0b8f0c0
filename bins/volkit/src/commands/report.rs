use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::Value;
use volstudy::cli::{Input, ReadingArgs};
use volstudy::report::{Comparison, Report, Reporter};
use volstudy::{Error, cli};

use crate::files::{self, FileArgs};

/// Writes everything about a price file or an option chain on one HTML page
///
/// Without -o the page goes to NAME-report.html, or to standard output if that is a pipe or a
/// file. Several files or symbols give a comparison table, with a page for each beside it. With
/// --format the report's numbers are given in place of the page.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  volkit report prices.csv\n  volkit report spx.csv dax.csv -o compare.html"
)]
pub struct Args {
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let FileArgs { files: inputs, output, .. } = &args.files;
    if output.format.is_some() || output.format() != crate::output::Format::Table {
        return args.files.each("report", &|input, reading| {
            let report =
                input.report(&reading.reader()?, &Reporter::default().seed(output.run.seed))?;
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
    if inputs.len() > 1 || args.files.has_several_symbols() {
        args.several(&stems, target.unwrap_or(Path::new("volkit-report.html")))
    } else if target.is_none() && std::io::stdout().is_terminal() {
        args.one(Path::new(&format!("{}-report.html", stems[0].trim_start_matches('-'))))
    } else {
        args.one(target.unwrap_or(Path::new("-")))
    }
}

impl Args {
    /// The report on `input`, which is the file at `path`.
    fn report(&self, path: &Path, input: &Input, reading: &ReadingArgs) -> Result<Report, Error> {
        let reporter = Reporter::default().seed(self.files.output.run.seed);
        input.report(&reading.reader()?, &reporter.command(self.command(path, reading)))
    }

    fn one(&self, target: &Path) -> Result<ExitCode, Error> {
        let FileArgs { files: inputs, reading, .. } = &self.files;
        let (reports, status) = files::for_each("report", inputs, |path| {
            Ok(vec![Ok(self.report(path, &Input::Path(path.to_owned()), reading)?)])
        })?;
        for report in reports.into_iter().flatten() {
            if target == Path::new("-") {
                cli::print(&report.to_html())?;
            } else {
                volio::write_file(target, report.to_html().as_bytes(), inputs)?;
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
                let report = self.report(path, input, reading)?;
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

    /// The command that remakes the page of `path`.
    fn command(&self, path: &Path, reading: &ReadingArgs) -> String {
        let name = path.to_string_lossy();
        let name = if name.len() > 1 && name.starts_with('-') {
            PathBuf::from(".").join(path)
        } else {
            path.to_owned()
        };
        let mut words =
            vec!["volkit".to_owned(), "report".to_owned(), name.to_string_lossy().into_owned()];
        for (key, value) in cli::given(reading) {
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
