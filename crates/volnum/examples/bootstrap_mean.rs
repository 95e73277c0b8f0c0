//! A 95% interval for the mean of a correlated series.

fn main() -> Result<(), volnum::Error> {
    let series: Vec<f64> = (0..500).map(|t| (f64::from(t) / 7.0).sin()).collect();
    let mean = volnum::Bootstrap::default().estimate(&series, |x| Some(volnum::stats::mean(x)))?;
    println!("mean {mean}");
    Ok(())
}
