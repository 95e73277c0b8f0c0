//! The least that a kernel could cost on this machine: moving its data, or its transforms alone.
//! A kernel that is bound by other arithmetic has no such limit.

use std::fs::File;
use std::hint::black_box;
use std::io::Read;
use std::path::Path;

use anyhow::Result;
use volnum::{fft::RealFft, stats};

use super::files::PLAIN;
use super::usage::Stopwatch;

#[derive(Clone, Copy)]
pub enum Limit {
    /// Reading so many values some times over.
    Memory { values: usize, reads: usize },
    /// Real transforms of values that are already in place.
    Transforms { length: usize, count: usize },
    /// Reading the cached file of prices.
    File,
}

impl Limit {
    pub fn describe(self) -> String {
        match self {
            Self::Memory { reads, .. } => format!("reading the series {reads} times"),
            Self::Transforms { count: 1, .. } => "one FFT of the series".to_owned(),
            Self::Transforms { .. } => "one FFT a segment".to_owned(),
            Self::File => "reading the file".to_owned(),
        }
    }

    pub fn seconds(self, folder: &Path) -> Result<f64> {
        match self {
            Self::Memory { values, reads } => {
                let data = vec![1.0; values];
                best(|| {
                    black_box((0..reads).map(|_| stats::mean(black_box(&data))).sum::<f64>());
                    Ok(())
                })
            }
            Self::Transforms { length, count } => {
                let (mut fft, data) = (RealFft::new(length), vec![1.0; length]);
                best(|| {
                    (0..count).for_each(|_| _ = black_box(fft.forward(data.iter().copied())));
                    Ok(())
                })
            }
            Self::File => best(|| {
                let (mut file, mut buffer) = (File::open(folder.join(PLAIN))?, vec![0; 1 << 18]);
                while file.read(&mut buffer)? > 0 {}
                Ok(())
            }),
        }
    }
}

fn best(mut job: impl FnMut() -> Result<()>) -> Result<f64> {
    let mut watch = Stopwatch::new();
    (0..5).try_for_each(|_| watch.time(&mut job))?;
    Ok(watch.best)
}
