//! Runs two analyses on a price file, or on simulated prices, and prints what they find.

use volio::Reader;
use volsim::ExpOu;
use volstudy::analysis::{Analysis, Describe, Forecast, Simulation};

fn main() -> Result<(), volstudy::Error> {
    let data = match std::env::args_os().nth(1) {
        Some(path) => Reader::default().read(path)?,
        None => {
            let simulated = Simulation::new(1000).simulate(&ExpOu::default())?.to_csv();
            Reader::default().read_bytes("simulated.csv", simulated.as_bytes())?
        }
    };
    println!("{}", data.source().name());
    for section in [Describe::default().run(&data)?, Forecast::default().run(&data)?] {
        println!("{}: {}", section.title(), section.finding());
    }
    Ok(())
}
