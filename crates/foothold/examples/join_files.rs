//! Joins a table of towns with one of stores, follows a refusal's remedy, and prints a link's fragment.

use foothold::{File, Import, Input, Link, Part, Settings, Source};

const TOWNS: &str = "name,lon,lat,population\nAsh,14.1,58.1,500\nElm,14.5,58.3,300\nOak,14.9,58.2,400";
const STORES: &str = "name,lon,lat,status\nNorth,14.4,58.3,open\nEast,14.8,58.2,closed";

fn main() -> foothold::Result<()> {
    let mut stores = Input::new("stores.csv");
    stores.part = Part::Stores;
    let mut import = Import::new(vec![
        File::new(Input::new("towns.csv"), TOWNS.as_bytes()),
        File::new(stores, STORES.as_bytes()),
    ]);

    if let Err(error) = import.read() {
        println!("{:?}: {}", error.kind(), error.message());
        import.apply(&error.remedies()[0])?;
    }
    let reading = import.read()?;
    println!("{}", reading.summary);
    println!("#{}", Link::new(Source::Data(reading.instance), Settings::new(1, 1)).to_fragment()?);
    Ok(())
}
