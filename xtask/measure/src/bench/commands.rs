//! Whole commands: on one core and on two, and on an input and on ten times as much.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use super::usage::Stopwatch;
use super::{judged, milliseconds, table};

const LEAST_SPEED_UP: f64 = 1.7;
const MOST_GROWTH: f64 = 13.0;

const MINUTES: &str = "simulate exp-ou --bars-per-day 390 --slow-days 60 --envelope --days";
const DAYS: &str = "simulate exp-ou --slow-days 60 --days";
const CHAINS: &str = "simulate chain --days";
const MONTE_CARLO: &str = "price --spot 100 --strike 110 --expiry 0.5 --vol 0.2 --fast-days 1.5 --fast-nu 0.26 --rho -0.6 --paths";

/// What a command is given, in the smaller of its two sizes.
#[derive(Clone, Copy)]
enum Size {
    /// A file that this simulation writes for so many days.
    File(&'static str, usize),
    /// A number that ends the command line.
    Count(usize),
    /// So many arguments between 0 and 1.
    Points(usize),
    /// One day's chain with so many expiries.
    Expiries(usize),
}

const ON_MINUTES: Size = Size::File(MINUTES, 100);
const ON_DAYS: Size = Size::File(DAYS, 5000);
const ON_CHAINS: Size = Size::File(CHAINS, 20);

/// Every command whose input has a size: its name in the table, its flags and that size.
const GROWTH: [(&str, &str, Size); 32] = [
    ("inspect", "", ON_MINUTES),
    ("describe", "", ON_DAYS),
    ("estimate", "", ON_DAYS),
    ("estimate --window 21", "", ON_DAYS),
    ("realized", "", ON_MINUTES),
    ("realized --method kernel", "", ON_MINUTES),
    ("signature", "", ON_MINUTES),
    ("jumps", "", ON_MINUTES),
    ("profile", "", ON_MINUTES),
    ("variogram", "", ON_MINUTES),
    ("spectrum", "", ON_MINUTES),
    ("timescale", "", ON_MINUTES),
    ("timescale --method variogram", "", ON_MINUTES),
    ("timescale --method spectrum", "", ON_MINUTES),
    ("scaling", "", ON_MINUTES),
    ("scaling --method mfdfa", "", ON_MINUTES),
    ("scaling --method roughness", "", ON_DAYS),
    ("distribution", "", ON_MINUTES),
    ("forecast", "", ON_DAYS),
    ("forecast --model garch", "", ON_DAYS),
    ("backtest", "", Size::File(DAYS, 500)),
    ("backtest", "", ON_DAYS),
    ("backtest --window 250", "", Size::File(DAYS, 3000)),
    ("report", "-o report.html", ON_MINUTES),
    ("implied", "", ON_CHAINS),
    ("calibrate", "", ON_CHAINS),
    ("calibrate", "", Size::Expiries(40)),
    ("surface", "", ON_CHAINS),
    ("stable quantile", "--alpha 1.6", Size::Points(1000)),
    ("simulate exp-ou", "--bars-per-day 390 --days", Size::Count(100)),
    ("simulate fractional", "--bars-per-day 390 --days", Size::Count(100)),
    ("price", "", Size::Count(1000)),
];

struct Volkit<'a> {
    program: &'a Path,
    folder: &'a Path,
}

impl Volkit<'_> {
    /// Runs a command line in the folder, and returns what it printed.
    fn run(&self, line: &str) -> Result<Vec<u8>> {
        let mut command = Command::new(self.program);
        let output = command.current_dir(self.folder).args(line.split_whitespace()).output()?;
        let message = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "volkit {line:.200} failed: {message}");
        Ok(output.stdout)
    }

    /// The name of a file that holds a simulation, which is made once.
    fn simulated(&self, simulation: &str, days: usize, seed: usize) -> Result<String> {
        let line = format!("{simulation} {days} --seed {seed}");
        let name = format!("{}.csv", line.replace(' ', ""));
        if !self.folder.join(&name).exists() {
            fs::write(self.folder.join(&name), self.run(&line)?)?;
        }
        Ok(name)
    }

    fn arguments(&self, size: Size, factor: usize) -> Result<String> {
        Ok(match size {
            Size::File(simulation, days) => self.simulated(simulation, factor * days, 0)?,
            Size::Expiries(count) => {
                let name = format!("expiries{factor}.csv");
                fs::write(self.folder.join(&name), super::options::chain_file(factor * count)?)?;
                name
            }
            Size::Count(count) => (factor * count).to_string(),
            Size::Points(count) => {
                let point = |index| (index as f64 + 0.5) / (factor * count) as f64;
                (0..factor * count).map(|index| format!("{:.6} ", point(index))).collect()
            }
        })
    }
}

/// Elapsed time on one thread over that on two. It fails unless both print the same bytes.
pub fn threads(program: &Path, folder: &Path) -> Result<String> {
    let volkit = Volkit { program, folder };
    let files = (0..24).map(|seed| volkit.simulated(MINUTES, 250, seed));
    let files = files.collect::<Result<Vec<_>>>()?;
    let jobs = [
        (
            "simulation: `simulate exp-ou`, 2,000 days of minutes",
            format!("{MINUTES} 2000 --format csv"),
        ),
        ("simulation: `price --paths 40000`", format!("{MONTE_CARLO} 40000 --format json")),
        (
            "simulation: `calibrate --model two-factor`, one day of 8 expiries",
            format!(
                "calibrate --model two-factor --format json {}",
                volkit.simulated(CHAINS, 1, 0)?
            ),
        ),
        (
            "resampling: `scaling --resamples 5000`",
            format!("scaling --resamples 5000 --format json {}", files[0]),
        ),
        (
            "many files: `realized` on 24 years of minutes",
            format!("realized --format json {}", files.join(" ")),
        ),
    ];
    let mut rows = Vec::new();
    for (title, line) in jobs {
        eprintln!("timing {title}");
        let (mut seconds, mut first) = ([f64::INFINITY; 2], None);
        for threads in [1, 2].repeat(5) {
            let start = Instant::now();
            let output = volkit.run(&format!("{line} --threads {threads}"))?;
            seconds[threads - 1] = seconds[threads - 1].min(start.elapsed().as_secs_f64());
            let same = *first.get_or_insert_with(|| output.clone()) == output;
            ensure!(same, "the output of {title} changed on {threads} threads");
        }
        let [one, two] = seconds;
        let speed_up = judged(one / two, one / two >= LEAST_SPEED_UP);
        rows.push(vec![title.to_owned(), milliseconds(one), milliseconds(two), speed_up]);
    }
    let ratio = format!("speed-up (target {LEAST_SPEED_UP}×)");
    Ok(table("Two cores", &["job", "one thread", "two threads", &ratio], &rows))
}

/// CPU time on ten times the input over that on the input.
pub fn growth(program: &Path, folder: &Path) -> Result<String> {
    let volkit = Volkit { program, folder };
    let mut rows = Vec::new();
    for (name, flags, size) in GROWTH {
        eprintln!("timing {name}");
        let command = if name == "price" { MONTE_CARLO } else { name };
        let inputs = [volkit.arguments(size, 1)?, volkit.arguments(size, 10)?];
        let mut watches = [Stopwatch::new(), Stopwatch::new()];
        for _ in 0..3 {
            for (watch, input) in watches.iter_mut().zip(&inputs) {
                watch.time(|| volkit.run(&format!("{command} {flags} {input} --threads 1")))?;
            }
        }
        let [small, large] = watches.map(|watch| watch.best);
        let input = match size {
            Size::File(MINUTES, days) => format!("{days} days of minutes"),
            Size::File(CHAINS, days) => format!("{days} option chains"),
            Size::File(_, days) => format!("{days} daily bars"),
            Size::Count(count) if name == "price" => format!("{count} paths"),
            Size::Count(days) => format!("{days} days of minutes"),
            Size::Points(count) => format!("{count} points"),
            Size::Expiries(count) => format!("{count} expiries"),
        };
        let growth = judged(large / small, large / small <= MOST_GROWTH);
        rows.push(vec![
            format!("`{name}`"),
            input,
            milliseconds(small),
            milliseconds(large),
            growth,
        ]);
    }
    let ratio = format!("ratio (at most {MOST_GROWTH}×)");
    Ok(table("Ten times the input", &["command", "input", "time", "on ten times", &ratio], &rows))
}
