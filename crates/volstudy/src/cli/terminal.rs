//! Writing to a terminal or a pipe.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use comfy_table::CellAlignment;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{Error, Section, Table};

/// Writes to standard output. A closed pipe ends the run quietly.
pub fn print(text: &str) -> Result<(), Error> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        written => written.map_err(|error| Error::output(Path::new("standard output"), error)),
    }
}

/// A file's text must not steer the terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}

fn complain(kind: &str, text: &str) {
    // There is nowhere left to report a failure to write to standard error.
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(text));
}

/// Writes a warning to standard error.
pub fn warn(text: &str) {
    complain("warning", text);
}

/// Writes `error` and its help to standard error, and gives the exit status: 2 for wrong usage,
/// otherwise 1.
pub fn report(error: &Error) -> ExitCode {
    complain("error", &error.to_string());
    if let Some(help) = error.help() {
        complain("help", help);
    }
    ExitCode::from(if error.is_usage() { 2 } else { 1 })
}

fn styled(bar: ProgressBar, template: &str, name: &str) -> ProgressBar {
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner());
    let bar =
        bar.with_style(style).with_prefix(name.to_owned()).with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(120));
    }
    bar
}

/// A spinner on standard error, if that is a terminal. It clears itself when dropped.
pub fn spinner(name: &str) -> ProgressBar {
    styled(ProgressBar::new_spinner(), "{spinner} {prefix} ({elapsed}) {wide_msg}", name)
}

/// [`spinner`] with a bar of `steps` steps.
pub fn progress_bar(name: &str, steps: usize) -> ProgressBar {
    styled(
        ProgressBar::new(steps as u64),
        "{spinner} {prefix} ({elapsed}) {bar:30} {pos}/{len}",
        name,
    )
}

/// `table` in aligned columns.
pub fn table_text(table: &Table) -> String {
    let mut text = comfy_table::Table::new();
    text.load_style(comfy_table::presets::NOTHING);
    text.set_header(table.headings().iter().map(|heading| printable(heading)));
    for row in table.rows() {
        text.add_row(row.iter().map(|cell| printable(&cell.to_string())));
    }
    for (index, column) in text.column_iter_mut().enumerate() {
        column.set_padding((2, 0));
        if table.is_numeric(index) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    text.trim_fmt() + "\n"
}

/// A section's finding, tables and notes.
pub fn section_text(section: &Section) -> String {
    let mut text = printable(section.finding()) + "\n";
    for table in section.tables().iter().filter(|table| table.is_printed()) {
        text += &format!("\n{}\n{}", printable(table.title()), table_text(table));
    }
    if !section.notes().is_empty() {
        text.push('\n');
    }
    section.notes().iter().fold(text, |text, note| text + &printable(note) + "\n")
}
