use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::Value;
use volio::Reader;
use volstudy::report::{Comparison, Report, Reporter};
use volstudy::{Error, cli};

use crate::files::{self, FileArgs};

/// Writes everything about a price file or an option chain on one HTML page
///
/// Without -o the page goes to NAME-report.html, or to standard output if that is a pipe or a
/// file. Several files give a comparison table, with a page for each beside it. With --format the
/// report's numbers are given in place of the page.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  volkit report prices.csv\n  volkit report spx.csv dax.csv -o compare.html"
)]
pub struct Args {
    #[command(flatten)]
    files: FileArgs,
}

pub fn run(args: &Args) -> Result<ExitCode, Error> {
    let FileArgs { files: inputs, output, reading } = &args.files;
    let reader = reading.reader()?;
    if output.format.is_some() || output.format() != crate::output::Format::Table {
        return args.files.each("report", &|path| {
            let report = args.report(&reader, path)?;
            Ok((report.source().clone(), report.summary()))
        });
    }
    if output.plot.is_some() {
        return Err(Error::InvalidSetting(
            "a report holds its own pictures: leave out --plot".to_owned(),
        ));
    }
    output.prepare(inputs)?;
    let names: Vec<_> = inputs.iter().map(|path| path.to_string_lossy()).collect();
    let stems = files::distinct_stems(names.iter().map(|name| &**name));
    match (inputs.as_slice(), &output.output) {
        ([_], None) if std::io::stdout().is_terminal() => args
            .one(&reader, Path::new(&format!("{}-report.html", stems[0].trim_start_matches('-')))),
        ([_], target) => args.one(&reader, target.as_deref().unwrap_or(Path::new("-"))),
        (_, target) => args.several(
            &reader,
            &stems,
            target.as_deref().unwrap_or(Path::new("volkit-report.html")),
        ),
    }
}

impl Args {
    fn report(&self, reader: &Reader, path: &Path) -> Result<Report, Error> {
        let reporter =
            Reporter::default().seed(self.files.output.run.seed).command(self.command(path));
        cli::Input::Path(path.to_owned()).report(reader, &reporter)
    }

    fn one(&self, reader: &Reader, target: &Path) -> Result<ExitCode, Error> {
        let inputs = &self.files.files;
        let (reports, status) =
            files::for_each("report", inputs, |path| self.report(reader, path))?;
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

    fn several(&self, reader: &Reader, stems: &[String], target: &Path) -> Result<ExitCode, Error> {
        if target == Path::new("-") {
            return Err(Error::InvalidSetting(
                "several files need several pages: give -o a file's name".to_owned(),
            ));
        }
        let inputs = &self.files.files;
        let page_of = |path: &Path| {
            let index = inputs.iter().position(|input| input == path).unwrap_or_default();
            format!("{}-{}.html", target.file_stem().unwrap_or_default().display(), stems[index])
        };
        // Each report shrinks to its row as soon as its page is written.
        let (rows, status) = files::for_each("report", inputs, |path| {
            let (report, page) = (self.report(reader, path)?, page_of(path));
            volio::write_file(target.with_file_name(&page), report.to_html().as_bytes(), inputs)?;
            Ok(Comparison::of(&report, &page))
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
    fn command(&self, path: &Path) -> String {
        let name = path.to_string_lossy();
        let name = if name.len() > 1 && name.starts_with('-') {
            PathBuf::from(".").join(path)
        } else {
            path.to_owned()
        };
        let mut words =
            vec!["volkit".to_owned(), "report".to_owned(), name.to_string_lossy().into_owned()];
        for (key, value) in cli::given(&self.files.reading) {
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
