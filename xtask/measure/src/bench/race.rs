//! Runs volkit and a peer in turn on the same input, and compares their answers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::inputs::{VALUES, read_values, write_values};
use super::worker::Worker;
use super::workloads::Workload;
use super::{judged, milliseconds, rounded, table};
use crate::workspace;

/// After the warm-up, a race has at least this many rounds, and more until it has lasted so long.
const ROUNDS: usize = 3;
const DURATION: Duration = Duration::from_secs(3);

/// The table of the races, and the table of the kernels' limits.
pub fn tables(workloads: &[&Workload], folder: &Path) -> Result<[String; 2]> {
    let (mut races, mut limits) = (Vec::new(), Vec::new());
    for workload in workloads {
        let Workload { name, title, peer, target, memory_target, .. } = **workload;
        eprintln!("timing {name}");
        let Outcome { seconds: [ours, theirs], bytes, difference } =
            race(workload, folder).with_context(|| format!("{name} against {peer}"))?;
        let lean = bytes[1] >= memory_target * bytes[0];
        races.push(vec![
            format!("`{name}`"),
            title.to_owned(),
            peer.to_owned(),
            milliseconds(ours),
            milliseconds(theirs),
            judged(theirs / ours, theirs / ours >= target),
            format!("{target}×"),
            format!("{:.0}{}", bytes[0] / 1e6, if lean { "" } else { " **missed**" }),
            format!("{:.0}", bytes[1] / 1e6),
            if difference == 0.0 { "0".to_owned() } else { format!("{difference:.0e}") },
        ]);
        if let Some(limit) = workload.limit {
            let least = limit.seconds(folder)?;
            let distance = format!("{}×", rounded(ours / least));
            limits.push(vec![format!("`{name}`"), limit.describe(), milliseconds(least), distance]);
        }
    }
    let columns = "name,workload,peer,volkit,peer's time,ratio,target,volkit MB,peer MB,difference";
    Ok([
        table("Against the peers", &columns.split(',').collect::<Vec<_>>(), &races),
        table("Distance from the limit", &["name", "limit", "its time", "volkit over it"], &limits),
    ])
}

fn peers_file(name: &str) -> PathBuf {
    workspace::root().join("xtask/peers").join(name)
}

/// A script of `xtask/peers`, run in a virtual environment that holds the pinned peers.
pub fn python(script: &str) -> Result<Command> {
    let environment = workspace::binaries()?.with_file_name("peers");
    let (python, installed) = (environment.join("bin/python"), environment.join("installed.txt"));
    let pins = peers_file("requirements.txt");
    if fs::read(&installed).ok() != Some(fs::read(&pins)?) {
        eprintln!("installing the peers into {}", environment.display());
        workspace::run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        let install = ["-m", "pip", "install", "--quiet", "--requirement"];
        workspace::run(Command::new(&python).args(install).arg(&pins))?;
        fs::copy(pins, installed)?;
    }
    let mut command = Command::new(python);
    command.arg("-B").arg(peers_file(script));
    Ok(command)
}

/// Ours first, then the peer's.
struct Outcome {
    seconds: [f64; 2],
    bytes: [f64; 2],
    difference: f64,
}

fn race(workload: &Workload, folder: &Path) -> Result<Outcome> {
    let input = (workload.input)(folder)?;
    write_values(&folder.join(VALUES), &input)?;
    let mut in_rust = Command::new(std::env::current_exe()?);
    in_rust.args(["bench", workload.name, "--serve"]).arg(folder);
    let mut in_python = python("worker.py")?;
    in_python.arg(workload.name).arg(folder).arg(workload.stride.to_string());
    let mut ours = Worker::start("volkit", &mut in_rust, workload.threads)?;
    let peer = if workload.rust_peer.is_some() { &mut in_rust } else { &mut in_python };
    let mut peer = Worker::start("peer", peer, workload.threads)?;

    // Memory is read after the warm-up, before an allocator has had the chance to hoard any.
    let bytes = [peer.run()?.1, ours.run()?.1];
    let (start, mut rounds, mut seconds) = (Instant::now(), 0, [0.0; 2]);
    while rounds < ROUNDS || start.elapsed() < DURATION {
        seconds = [ours.run()?.0, peer.run()?.0 * workload.stride as f64];
        rounds += 1;
    }
    ours.finish()?;
    peer.finish()?;

    let ours: Vec<f64> =
        read_values(&folder.join("volkit"))?.into_iter().step_by(workload.stride).collect();
    let theirs = read_values(&folder.join("peer"))?;
    let difference = largest_difference(&ours, &theirs, workload.tolerance)?;
    (workload.check)(&input, &ours, &theirs)?;
    Ok(Outcome { seconds, bytes: [bytes[1], bytes[0]], difference })
}

/// The largest relative difference, or an error if one is beyond `tolerance` or not a number.
fn largest_difference(ours: &[f64], theirs: &[f64], tolerance: f64) -> Result<f64> {
    let counts = (ours.len(), theirs.len());
    ensure!(counts.0 == counts.1 && counts.0 > 0, "the answers hold {counts:?} numbers");
    ours.iter().zip(theirs).enumerate().try_fold(0.0, |largest: f64, (index, (our, their))| {
        let difference = if our == their { 0.0 } else { (our / their - 1.0).abs() };
        ensure!(difference <= tolerance, "number {index} is {our}, but the peer has {their}");
        Ok(largest.max(difference))
    })
}

#[cfg(test)]
mod tests {
    use super::largest_difference;

    #[test]
    fn answers_that_differ_or_are_missing_do_not_agree() {
        assert_eq!(largest_difference(&[0.0, 5.0], &[0.0, 4.0], 0.3).unwrap(), 0.25);
        for theirs in [&[1.0, 2.1][..], &[1.0, f64::NAN], &[1.0]] {
            assert!(largest_difference(&[1.0, 2.0], theirs, 0.01).is_err());
        }
        assert!(largest_difference(&[], &[], 0.01).is_err());
    }
}
