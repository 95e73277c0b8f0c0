//! Prints how each price file was read, and its flaws: `cargo run --example read_prices FILE...`

use volio::Reader;

fn main() {
    for path in std::env::args().skip(1) {
        match Reader::default().read(&path) {
            Ok(dataset) => {
                println!("{path}: {} rows, {} skipped", dataset.rows(), dataset.skipped());
                println!("  {:?}, {:?}", dataset.first_and_last(), dataset.first_and_last_close());
                dataset.layout().iter().for_each(|(name, value)| println!("  {name}: {value}"));
                dataset.session().into_iter().for_each(|session| println!("  session: {session}"));
                dataset.flaws().iter().for_each(|flaw| println!("  - {}", flaw.message()));
            }
            Err(error) => eprintln!("error: {error}\nhelp: {}", error.help().unwrap_or("none")),
        }
    }
}
