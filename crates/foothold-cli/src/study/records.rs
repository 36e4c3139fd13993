//! The study's CSV file. Its columns are released: later versions may only add more at the end.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use foothold::export::csv_line;
use foothold::{Instance, Method, Outcome, Settings, Status};
use serde::Deserialize;

const HEADER: &str = "instance,fingerprint,p,r,rule,method,options,status,total_demand,follower_demand,lower_bound,upper_bound,ER,IT,ITO,T,TO,leader\n";
/// The columns that say which run a row is.
const KEY: std::ops::Range<usize> = 1..7;
/// The settings that have columns of their own.
const IN_COLUMNS: [&str; 4] = ["p", "r", "rule", "method"];

pub struct Run {
    pub group: String,
    pub instance: Instance,
    pub settings: Settings,
    pub key: Vec<String>,
}

impl Run {
    pub fn new(group: &str, instance: &Instance, settings: Settings) -> Self {
        // FNV-1a: a file that was edited since must not resume from its old rows.
        let fingerprint = instance.to_bytes().iter().fold(0xcbf2_9ce4_8422_2325, |hash: u64, &byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
        });
        let count = |count: Option<usize>| count.unwrap_or(0).to_string();
        let key = vec![
            format!("f{fingerprint:016x}"),
            count(settings.p),
            count(settings.r),
            settings.rule.to_string(),
            settings.method.to_string(),
            options(&settings),
        ];
        Self { group: group.to_owned(), instance: instance.clone(), settings, key }
    }
}

/// The settings that have no column and bear on the method. Files that were released fix the order of the first ones.
fn options(settings: &Settings) -> String {
    let method = settings.method;
    let released = [
        ("seed", true),
        ("time-limit", true),
        ("exclusive", true),
        ("swap", true),
        ("engine", method.has_programs()),
        ("max-iterations", method.has_programs()),
        ("kernel-size", matches!(method, Method::Ks | Method::Rks)),
        ("bucket-size", method == Method::Ks),
        ("buckets", method == Method::Ks),
        ("drop-after", method == Method::Ks),
        ("bucket-order", method == Method::Ks),
    ];
    let mut later = settings.keys_that_differ(&Settings::default());
    later.retain(|key| !IN_COLUMNS.contains(key) && released.iter().all(|(known, _)| known != key));
    let relevant = released.into_iter().filter_map(|(key, is_relevant)| is_relevant.then_some(key));
    let options = relevant.chain(later).filter_map(|key| Some(format!("{key}={}", settings.get(key)?)));
    options.collect::<Vec<_>>().join(" ")
}

/// What the tables need of a row.
#[derive(Deserialize)]
pub struct Record {
    pub status: Status,
    pub total_demand: f64,
    pub follower_demand: f64,
    #[serde(rename = "ER")]
    pub gap_percent: f64,
    #[serde(rename = "IT")]
    pub iterations: f64,
    #[serde(rename = "ITO")]
    pub iterations_to_best: f64,
    #[serde(rename = "T")]
    pub seconds: f64,
    #[serde(rename = "TO")]
    pub seconds_to_best: f64,
}

pub struct Records {
    file: File,
    rows: HashMap<Vec<String>, Record>,
}

impl Records {
    pub fn open(path: &Path) -> Result<Self> {
        let open = || {
            let mut file = File::options().read(true).append(true).create(true).open(path)?;
            file.try_lock().ok().context("another study is writing to it")?;
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            if bytes.is_empty() {
                file.write_all(HEADER.as_bytes())?;
                bytes.extend(HEADER.bytes());
            }
            let body = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes);
            ensure!(
                body.starts_with(HEADER.trim_end().as_bytes()),
                "it is not a study's file, and is left as it is; choose another with --output"
            );
            // A run that was killed may have left half a row.
            let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(bytes.len(), |end| end + 1);
            let mut records = Self { file, rows: HashMap::new() };
            records.take_in(&bytes[..whole])?;
            records.file.set_len(whole as u64)?;
            Ok(records)
        };
        open().with_context(|| format!("can't use {}", path.display()))
    }

    fn take_in(&mut self, table: &[u8]) -> Result<()> {
        let mut reader = csv::Reader::from_reader(table);
        let headings = reader.headers()?.clone();
        for row in reader.records() {
            let row = row?;
            self.rows.insert(
                KEY.map(|column| row[column].to_owned()).collect(),
                row.deserialize(Some(&headings))?,
            );
        }
        Ok(())
    }

    pub fn find(&self, run: &Run) -> Option<&Record> {
        self.rows.get(&run.key)
    }

    pub fn add(&mut self, run: &Run, outcome: &Outcome) -> Result<()> {
        let Outcome {
            total_demand,
            follower_demand,
            lower_bound,
            upper_bound,
            gap_percent,
            seconds,
            seconds_to_best,
            ..
        } = *outcome;
        let iterations = outcome.iterations as f64;
        let iterations_to_best = outcome.iterations_to_best as f64;
        let numbers = [
            total_demand,
            follower_demand,
            lower_bound,
            upper_bound,
            gap_percent,
            iterations,
            iterations_to_best,
            seconds,
            seconds_to_best,
        ];
        let cells = [foothold::printable(run.instance.name())]
            .into_iter()
            .chain(run.key.clone())
            .chain([outcome.status.to_string()]);
        let line = csv_line(
            cells
                .chain(numbers.map(|number| number.to_string()))
                .chain([foothold::printable(&outcome.leader.join(" | "))]),
        );
        self.file.write_all(line.as_bytes()).context("can't add a row to the study's file")?;
        self.take_in([HEADER, &line].concat().as_bytes())
    }
}
