//! What the tests of reading share.

#![allow(dead_code, reason = "each test program uses its own part of this")]

pub mod random;
mod sweeps;

use std::io::Write;

use foothold::*;
#[allow(unused_imports, reason = "not every test program has property tests")]
pub use sweeps::seeded;

pub fn instance(text: &str) -> Instance {
    read("t", text.as_bytes()).unwrap_or_else(|error| panic!("{error} in {text:?}"))
}

/// A row for each customer.
pub fn distances(instance: &Instance) -> Vec<Vec<f64>> {
    let game = Game::new(instance, &Settings::default()).unwrap();
    let markets: Vec<Market> = instance.sites().map(|site| game.market(&[site], &[]).unwrap()).collect();
    instance
        .customers()
        .map(|k| {
            markets
                .iter()
                .map(|market| market.splits[k.index()].leader.map_or(f64::INFINITY, |store| store.distance))
                .collect()
        })
        .collect()
}

pub fn site_labels(instance: &Instance) -> Vec<String> {
    instance.site_labels(&instance.sites().collect::<Vec<_>>())
}

/// Files by name. One whose name is a part has that part.
pub fn import<B: AsRef<[u8]>>(files: &[(&str, B)]) -> Import {
    let file = |(name, bytes): &(&str, B)| {
        let mut input = Input::new(*name);
        input.part = name.parse().unwrap_or_default();
        File::new(input, bytes.as_ref())
    };
    Import::new(files.iter().map(file).collect())
}

pub fn one(bytes: impl AsRef<[u8]>) -> Import {
    import(&[("t", bytes)])
}

#[track_caller]
pub fn refusal(import: &Import) -> String {
    let error = import.read().map(|reading| reading.summary).unwrap_err();
    let is_about_size =
        ["past the limit", "than the limit"].iter().any(|words| error.message().contains(words));
    assert_eq!(error.kind() == ErrorKind::TooLarge, is_about_size, "{error}");
    error.to_string()
}

pub fn warnings(import: &Import) -> String {
    let notes = import.read().unwrap().notes;
    notes
        .into_iter()
        .filter(|note| note.may_change_answer)
        .map(|note| note.text)
        .collect::<Vec<_>>()
        .join("\n")
}

/// The instance, once the remedy of this title has been offered and applied.
#[track_caller]
pub fn remedied(mut import: Import, title: &str) -> Instance {
    let offered: Vec<Remedy> = match import.read() {
        Ok(reading) => reading.notes.into_iter().flat_map(|note| note.remedies).collect(),
        Err(error) => error.remedies().to_vec(),
    };
    let remedy = offered.iter().find(|remedy| remedy.title == title);
    import.apply(remedy.unwrap_or_else(|| panic!("{title} is not among {offered:?}"))).unwrap();
    import.read().unwrap().instance
}

pub fn positions(instance: &Instance) -> Vec<[f64; 2]> {
    instance
        .points()
        .iter()
        .map(|point| point.position.unwrap().map(|value| (value * 1e6).round() / 1e6))
        .collect()
}

pub fn zip(files: &[(impl AsRef<str>, impl AsRef<[u8]>)], method: zip::CompressionMethod) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(name.as_ref(), zip::write::SimpleFileOptions::default().compression_method(method))
            .unwrap();
        archive.write_all(bytes.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub fn ods(content: &[u8]) -> Vec<u8> {
    let parts = [
        ("mimetype", &b"application/vnd.oasis.opendocument.spreadsheet"[..]),
        ("META-INF/manifest.xml", b"<manifest/>"),
        ("content.xml", content),
    ];
    zip(&parts, zip::CompressionMethod::Stored)
}

/// The files of an archive, to be changed and zipped again.
pub fn unzip(bytes: &[u8]) -> Vec<(String, String)> {
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(bytes)).unwrap();
    let file = |index| {
        let entry = archive.by_index(index).ok()?;
        Some((entry.name().unwrap().into_owned(), std::io::read_to_string(entry).unwrap()))
    };
    (0..).map_while(file).collect()
}
