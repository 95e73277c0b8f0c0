//! One side of a race, in a process of its own so that its peak memory is its own.
//!
//! A worker does its job once for each line on standard input, and replies with its best CPU
//! seconds so far and its peak bytes. At the end of the input it writes its answer to a file.
//! `xtask/peers/worker.py` does the same for the peers.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::inputs::{Input, write_values};
use super::usage::{self, Stopwatch};
use super::workloads::WORKLOADS;

/// The variables by which the libraries on either side are told how many threads to use.
const THREAD_LIMITS: [&str; 6] = [
    "RAYON_NUM_THREADS",
    "POLARS_MAX_THREADS",
    "NUMBA_NUM_THREADS",
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
];

/// Serves volkit's side of the workload `name`, or a peer's side that is written in Rust.
pub fn serve(name: &str, folder: &Path) -> Result<()> {
    let workload = WORKLOADS.iter().find(|workload| workload.name == name);
    let workload = workload.with_context(|| format!("{name} has no race"))?;
    let input = Input::read(folder)?;
    let (mut watch, mut answer, mut side) = (Stopwatch::new(), Vec::new(), String::new());
    watch.is_elapsed = workload.threads > 1;
    for line in io::stdin().lines() {
        side = line?;
        let job = if side == "peer" { workload.rust_peer } else { Some(workload.ours) };
        drop(answer);
        answer = job.context("this peer is not written in Rust")?(&input, &mut watch)?;
        writeln!(io::stdout(), "{} {}", watch.best, usage::peak_bytes()?)?;
    }
    write_values(&folder.join(side), &answer)
}

/// A running worker, as the race sees it.
pub struct Worker {
    side: &'static str,
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Worker {
    /// Starts the worker of `side`, which is also the name of its answer's file.
    pub fn start(side: &'static str, command: &mut Command, threads: usize) -> Result<Self> {
        command.envs(THREAD_LIMITS.map(|name| (name, threads.to_string())));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let replies = BufReader::new(process.stdout.take().context("a worker has no output")?);
        Ok(Self { side, process, replies })
    }

    /// Has the job done once more. Returns the best seconds and the peak bytes so far.
    pub fn run(&mut self) -> Result<(f64, f64)> {
        let requests = self.process.stdin.as_mut().context("a worker has no input")?;
        requests.write_all(format!("{}\n", self.side).as_bytes())?;
        let mut reply = String::new();
        self.replies.read_line(&mut reply)?;
        let (seconds, bytes) =
            reply.trim().split_once(' ').with_context(|| format!("{} stopped", self.side))?;
        Ok((seconds.parse()?, bytes.parse()?))
    }

    /// Waits until the answer is written.
    pub fn finish(mut self) -> Result<()> {
        ensure!(self.process.wait()?.success(), "{} failed", self.side);
        Ok(())
    }
}
