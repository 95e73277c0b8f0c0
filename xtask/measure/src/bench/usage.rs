//! What a process has used: CPU time and memory.

use std::fs;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, Result};

#[expect(unsafe_code, reason = "the standard library has no CPU clock")]
fn resource_usage(whose: libc::c_int) -> libc::rusage {
    // SAFETY: `rusage` holds only integers, so zeros are valid, and the call writes only to it.
    unsafe {
        let mut usage = std::mem::zeroed();
        libc::getrusage(whose, &mut usage);
        usage
    }
}

/// User and system time of this process and of the children that it has waited for.
fn cpu_seconds() -> f64 {
    let usages = [libc::RUSAGE_SELF, libc::RUSAGE_CHILDREN].map(resource_usage);
    let times = usages.iter().flat_map(|usage| [usage.ru_utime, usage.ru_stime]);
    times.map(|time| time.tv_sec as f64 + 1e-6 * time.tv_usec as f64).sum()
}

/// The most resident memory that this process, or a child that it has waited for, has held.
pub fn peak_bytes() -> Result<f64> {
    // A process's own `ru_maxrss` starts from its parent's, and `VmHWM` does not.
    let status = fs::read_to_string("/proc/self/status")?;
    let own = field(&status, "VmHWM").context("the kernel reports no peak memory")?;
    let own: f64 = own.trim_end_matches(" kB").parse()?;
    Ok(1024.0 * own.max(resource_usage(libc::RUSAGE_CHILDREN).ru_maxrss as f64))
}

/// The value on the first line `name: value` of a file under /proc.
pub fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let mut pairs = text.lines().filter_map(|line| line.split_once(':'));
    pairs.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim())
}

/// Keeps the least CPU time of the jobs that it has timed.
pub struct Stopwatch {
    pub best: f64,
    /// Whether it keeps elapsed time instead.
    pub is_elapsed: bool,
}

impl Stopwatch {
    pub fn new() -> Self {
        Self { best: f64::INFINITY, is_elapsed: false }
    }

    pub fn time<T>(&mut self, job: impl FnOnce() -> T) -> T {
        let (start, cpu_start) = (Instant::now(), cpu_seconds());
        let result = black_box(job());
        let elapsed = start.elapsed().as_secs_f64();
        self.best =
            self.best.min(if self.is_elapsed { elapsed } else { cpu_seconds() - cpu_start });
        result
    }
}
