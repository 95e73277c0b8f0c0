//! The races of whole commands: the files that they read, and volkit's side.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use jiff::SignedDuration;
use jiff::civil::date;

use super::inputs::{self, Input};
use super::kernels::Answer;
use super::race;
use super::usage::Stopwatch;
use crate::workspace;

/// The same bars as polars reads fastest, and as people have them.
pub const PLAIN: &str = "prices.csv";
pub const QUOTED: &str = "quoted.csv";
pub const DAY_FIRST: &str = "day-first.csv";
pub const COMMAS: &str = "commas.csv";
pub const PARQUET: &str = "prices.parquet";
const SERIES: &str = "series.txt";

/// Writes two million one-minute bars of a market that never closes, as the plain file and as `name`.
pub fn minute_bars(folder: &Path, name: &str) -> Answer {
    if name != PLAIN {
        minute_bars(folder, PLAIN)?;
    }
    if folder.join(name).exists() {
        return Ok(Vec::new());
    }
    let stamps = match name {
        PARQUET => {
            let mut convert = race::python("to_parquet.py")?;
            workspace::run(convert.arg(folder.join(PLAIN)).arg(folder.join(PARQUET)))?;
            return Ok(Vec::new());
        }
        QUOTED => "\"%F %T\"",
        DAY_FIRST => "%d/%m/%Y %H:%M",
        _ => "%FT%T",
    };
    let mut file = BufWriter::new(File::create(folder.join(name))?);
    let mut write = |row: String| match name {
        COMMAS => writeln!(file, "{}", row.replace(',', ";").replace('.', ",")),
        _ => writeln!(file, "{row}"),
    };
    write("timestamp,open,high,low,close,volume".to_owned())?;
    let (mut time, mut open) = (date(2020, 1, 1).at(0, 0, 0, 0), 100.0);
    for [shock, above, below] in inputs::normal(6_000_000)?.as_chunks::<3>().0 {
        let close: f64 = open * (2e-4 * shock).exp();
        let high = open.max(close) * (1.0 + 1e-4 * above.abs());
        let low = open.min(close) * (1.0 - 1e-4 * below.abs());
        let (stamp, volume) = (time.strftime(stamps), 1.0 + 500.0 * (above.abs() + below.abs()));
        write(format!("{stamp},{open:.4},{high:.4},{low:.4},{close:.4},{volume:.0}"))?;
        (time, open) = (time + SignedDuration::from_mins(1), close);
    }
    file.flush()?;
    Ok(Vec::new())
}

/// The input of DFA's race, whose series is also written with every digit, a value to a line.
pub fn raw_series(folder: &Path) -> Answer {
    let values = inputs::scales_and_series()?;
    let lines = inputs::split_scales(&values).1.iter().map(|value| format!("{value}\n"));
    fs::write(folder.join(SERIES), lines.collect::<String>())?;
    Ok(values)
}

/// Times a command from its start to its exit, and then gives what it prints in `format`.
fn whole(watch: &mut Stopwatch, file: &Path, arguments: &[&str], format: &str) -> Result<String> {
    let mut command = Command::new(workspace::binaries()?.join("volkit"));
    command.args(arguments).arg(file);
    ensure!(watch.time(|| command.output())?.status.success(), "volkit {} failed", arguments[0]);
    Ok(String::from_utf8(command.args(["--format", format]).output()?.stdout)?)
}

pub fn realized(name: &str, input: &Input, watch: &mut Stopwatch) -> Answer {
    let table = whole(watch, &input.folder.join(name), &["realized"], "csv")?;
    let variance =
        |row: &str| Ok(row.split(',').nth(1).context("a day has no variance")?.parse()?);
    table.lines().skip(1).map(variance).collect()
}

/// On the peer's scales and, like the peer, without resamples.
pub fn scaling(input: &Input, watch: &mut Stopwatch) -> Answer {
    let scales = inputs::split_scales(&input.values).0.iter().map(f64::to_string);
    let scales = scales.collect::<Vec<_>>().join(",");
    let arguments = ["scaling", "--raw", "--resamples", "0", "--scales", &scales];
    let json = whole(watch, &input.folder.join(SERIES), &arguments, "json")?;
    let mut json: serde_json::Value = serde_json::from_str(&json)?;
    Ok(serde_json::from_value(json["result"]["fluctuations"].take())?)
}
