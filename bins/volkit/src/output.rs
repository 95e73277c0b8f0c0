//! Results as tables, CSV, JSON, LaTeX and pictures.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use serde_json::{Map, Value};
use volio::Source;
use volstudy::cli::{self, RunArgs};
use volstudy::{Error, Section, Table};

use crate::files::{self, Finished, Results, Several};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
    Latex,
}

/// The flags of every command that gives a result.
#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Output")]
pub struct OutputArgs {
    /// Tables for people, CSV or JSON for programs, or LaTeX tables for a paper [default: by the ending of -o, else table]
    #[arg(long)]
    pub format: Option<Format>,
    /// Writes the result to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Draws the result to a .svg, .png or .pdf file; several inputs add their names to it
    #[arg(long, value_name = "FILE", value_parser = picture_path)]
    pub plot: Option<PathBuf>,
    #[command(flatten)]
    pub run: RunArgs,
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn picture_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    if matches!(&*ending(&path), "svg" | "png" | "pdf") {
        Ok(path)
    } else {
        Err("the name must end in .svg, .png or .pdf")
    }
}

impl OutputArgs {
    pub fn format(&self) -> Format {
        self.format.unwrap_or_else(|| match self.output.as_deref().map(ending).as_deref() {
            Some("csv") => Format::Csv,
            Some("json" | "jsonl") => Format::Json,
            Some("tex") => Format::Latex,
            _ => Format::Table,
        })
    }

    /// Starts the threads, and refuses outputs that would overwrite one of `inputs`, or each other.
    pub fn prepare(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        self.run.start_threads()?;
        if self.output.is_some() && self.output == self.plot {
            return Err(Error::InvalidSetting("-o and --plot name the same file".to_owned()));
        }
        Ok([&self.output, &self.plot]
            .into_iter()
            .flatten()
            .try_for_each(|path| volio::check_output(path, inputs))?)
    }

    /// Refuses a `--save` that would overwrite one of `inputs`, or another output.
    pub fn check_save(&self, path: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
        let is_it =
            |other: &PathBuf| std::path::absolute(other).ok() == std::path::absolute(path).ok();
        if path.as_os_str() == "-" || self.output.iter().chain(&self.plot).any(is_it) {
            return Err(Error::InvalidSetting(
                "--save needs a file's name that no other output has".to_owned(),
            ));
        }
        Ok(volio::check_output(path, inputs)?)
    }

    /// Runs `job` on each file, and writes the results.
    pub fn each(
        &self,
        command: &str,
        inputs: &[PathBuf],
        job: &(impl Fn(&Path) -> Result<(Source, Section), Error> + Sync),
    ) -> Result<ExitCode, Error> {
        self.each_of(command, inputs, false, &|path| Ok(vec![Ok(job(path)?)]))
    }

    /// [`each`](Self::each), where a file may give a result for each of its `symbols`.
    pub fn each_of(
        &self,
        command: &str,
        inputs: &[PathBuf],
        symbols: bool,
        job: &(dyn Fn(&Path) -> Results<(Source, Section)> + Sync),
    ) -> Result<ExitCode, Error> {
        self.prepare(inputs)?;
        let (results, status) = files::for_each(command, inputs, job)?;
        let finished = results
            .into_iter()
            .flatten()
            .map(|(source, section)| Finished { source: Some(source), section });
        let several = Several { files: inputs.len() > 1, symbols };
        self.write(command, &finished.collect::<Vec<_>>(), several, inputs)?;
        Ok(status)
    }

    /// Writes the result of a command that analyses no file. `inputs` are any that it read.
    pub fn one(
        &self,
        command: &str,
        section: Section,
        inputs: &[PathBuf],
    ) -> Result<ExitCode, Error> {
        self.prepare(inputs)?;
        self.finish(command, Finished { source: None, section }, inputs)
    }

    /// Writes a run's only result.
    pub fn finish(
        &self,
        command: &str,
        result: Finished,
        inputs: &[PathBuf],
    ) -> Result<ExitCode, Error> {
        self.write(command, &[result], Several::default(), inputs)?;
        Ok(ExitCode::SUCCESS)
    }

    /// Sends `text` to `-o` or to standard output.
    pub fn send(&self, text: &str, inputs: &[PathBuf]) -> Result<(), Error> {
        match &self.output {
            Some(path) if path.as_os_str() != "-" => {
                Ok(volio::write_file(path, text.as_bytes(), inputs)?)
            }
            _ => cli::print(text),
        }
    }

    fn write(
        &self,
        command: &str,
        results: &[Finished],
        several: Several,
        inputs: &[PathBuf],
    ) -> Result<(), Error> {
        if results.is_empty() {
            return Ok(());
        }
        let by_symbol = several.symbols.then(|| stacked(results, several));
        match &by_symbol {
            Some(all) => all.warnings().iter().for_each(|text| cli::warn(text)),
            None => results.iter().for_each(|result| warn(result, several)),
        }
        if let Some(path) = &self.plot {
            plot(path, results, several, inputs)?;
        }
        let main_table =
            |section: &Section| section.tables().first().map(Table::to_csv).unwrap_or_default();
        let text = match (self.format(), by_symbol) {
            (Format::Json, _) => results.iter().map(|result| json_line(command, result)).collect(),
            (Format::Csv, Some(all)) => main_table(&all),
            (Format::Csv, None) if several.files => main_table(&stacked(results, several)),
            (Format::Csv, None) => main_table(&results[0].section),
            (Format::Latex, Some(all)) => latex(&all),
            (Format::Latex, None) if several.files => latex(&stacked(results, several)),
            (Format::Latex, None) => latex(&results[0].section),
            (Format::Table, Some(all)) => cli::section_text(&all),
            (Format::Table, None) => results
                .iter()
                .map(|result| for_people(result, several))
                .collect::<Vec<_>>()
                .join("\n"),
        };
        self.send(&text, inputs)
    }
}

fn warn(result: &Finished, several: Several) {
    let prefix: String = several.labels(result).iter().flat_map(|label| [label, ": "]).collect();
    result.section.warnings().iter().for_each(|text| cli::warn(&format!("{prefix}{text}")));
}

fn for_people(result: &Finished, several: Several) -> String {
    let heading =
        several.labels(result).first().map(|file| format!("== {}\n", file.escape_debug()));
    heading.unwrap_or_default() + &cli::section_text(&result.section)
}

fn latex(section: &Section) -> String {
    let printed = section.tables().iter().filter(|table| table.is_printed());
    printed.map(Table::to_latex).collect::<Vec<_>>().join("\n")
}

fn json_line(command: &str, Finished { source, section }: &Finished) -> String {
    #[derive(serde::Serialize)]
    struct Line<'a> {
        command: &'a str,
        version: &'a str,
        input: &'a Option<Source>,
        settings: &'a Map<String, Value>,
        warnings: &'a [String],
        finding: &'a str,
        result: &'a Value,
    }
    let line = Line {
        command,
        version: env!("CARGO_PKG_VERSION"),
        input: source,
        settings: section.settings(),
        warnings: section.warnings(),
        finding: section.finding(),
        result: section.result(),
    };
    serde_json::to_string(&line).expect("every key is text") + "\n"
}

fn stacked(results: &[Finished], several: Several) -> Section {
    let parts: Vec<_> =
        results.iter().map(|result| (several.labels(result), &result.section)).collect();
    cli::stacked(&several.keys(), &parts)
}

fn plot(
    path: &Path,
    results: &[Finished],
    several: Several,
    inputs: &[PathBuf],
) -> Result<(), Error> {
    for (result, stem) in
        results.iter().zip(files::distinct(results.iter().map(|result| several.stem(result))))
    {
        let Some(picture) = result.section.picture() else {
            cli::warn("this result has no picture, so --plot wrote nothing");
            continue;
        };
        let own_name =
            format!("{}-{stem}.{}", path.file_stem().unwrap_or_default().display(), ending(path));
        let target = if several.any() { path.with_file_name(own_name) } else { path.to_owned() };
        write_picture(&target, &picture, inputs)?;
    }
    Ok(())
}

/// Draws `picture` as PNG, PDF or SVG, by the ending of `path`.
pub fn write_picture(
    path: &Path,
    picture: &volplot::Figure,
    inputs: &[PathBuf],
) -> Result<(), Error> {
    let bytes = match &*ending(path) {
        "png" => picture.to_png()?,
        "pdf" => picture.to_pdf()?,
        _ => picture.to_svg().into_bytes(),
    };
    Ok(volio::write_file(path, &bytes, inputs)?)
}
