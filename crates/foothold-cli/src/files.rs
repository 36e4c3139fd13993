//! The flags about reading, and the files that they name.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use foothold::{
    DecimalMark, Experiment, File, Import, Input, Instance, Link, Note, Part, ReadOption, Reading, Remedy,
    Rule, Travel, export,
};

use crate::output::{note, write};
use crate::progress;

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadOptions {
    /// A table of the candidate sites; FILE then holds only the customers
    #[arg(long, value_name = "FILE")]
    sites: Option<PathBuf>,
    /// A table of the stores already open. They are the follower's, but for --leader-brand. May be repeated,
    /// with a file for each chain: one with no brand column has its name for a brand
    #[arg(long, value_name = "FILE")]
    stores: Vec<PathBuf>,
    /// A brand whose open stores are the leader's; may be repeated
    #[arg(long, value_name = "TEXT")]
    leader_brand: Vec<String>,
    /// Open stores with this in their brand, or in their name if they have no brand, are the leader's too; may be repeated
    #[arg(long, value_name = "TEXT")]
    leader_name: Vec<String>,
    /// A table of the customers' weights, joined by id to a layer that has only their shapes
    #[arg(long, value_name = "FILE")]
    demand: Option<PathBuf>,
    /// The number that the distances have for a pair with no route, such as 0 or -1
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    no_route: Option<f64>,
    /// A distance list, a matrix or a router's table, joined to the other files by id or name
    #[arg(long, value_name = "FILE")]
    distances: Option<PathBuf>,
    /// An OpenStreetMap extract, .osm.pbf or .osm. Distances are then minutes by the quickest way
    #[arg(long, value_name = "FILE", conflicts_with = "distances")]
    roads: Option<PathBuf>,
    /// How people use the roads: drive or walk [default: drive]
    #[arg(long, value_name = "HOW")]
    travel: Option<Travel>,
    /// Save every pair in reach, as a list that --distances reads
    #[arg(long, value_name = "FILE")]
    save_distances: Option<PathBuf>,
    /// Pairs that the distances leave out are out of reach
    #[arg(long)]
    sparse: bool,
    /// Distances above this are out of reach
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    cutoff: Option<f64>,
    /// Keep only N candidates, well spread and near demand. Every customer stays
    #[arg(long, value_name = "N")]
    candidates: Option<usize>,
    /// The weight of a customer whose cell is empty
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    blank_weight: Option<f64>,
    /// The attractiveness of a site or store that has none [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    blank_attractiveness: Option<f64>,
    /// Columns that aren't found by themselves, by heading or number: x, y, lon, lat, weight, id, name, role,
    /// attractiveness, brand, alpha, beta, open_to, status, customer, site, distance, visits. For one file only, start with its part, as in stores:id=REF
    #[arg(long, value_name = "FIELD=NAME,…")]
    columns: Vec<String>,
    /// points, distance-list, matrix, transposed-matrix, geojson, shapefile, geopackage, kml, osrm, benchmark, counted, tsplib, or-library, ufl-library
    /// or foothold [default: found from the content]. For another file than FILE, start with its part
    #[arg(long)]
    format: Vec<String>,
    /// The first workbook's sheet or GeoPackage's layer, by name or number [default: the first visible table]. For another, start with its part
    #[arg(long, value_name = "NAME")]
    sheet: Vec<String>,
    /// Keep only the rows whose cell is one of these, or with != none of them; may be repeated. For one file only, start with its part
    #[arg(long = "where", value_name = "COLUMN=A|B")]
    conditions: Vec<String>,
    /// Leave out the rows that have no position
    #[arg(long)]
    skip_unplaced: bool,
    /// The EPSG code of a table's x and y. For one file only, start with its part
    #[arg(long, value_name = "CODE")]
    crs: Vec<String>,
    /// Turn a known projection into degrees, even if all files have it
    #[arg(long)]
    degrees: bool,
    /// Leave out the rows that a workbook hides or filters out
    #[arg(long)]
    visible_rows: bool,
    /// The decimal mark: point or comma [default: found from the cells]
    #[arg(long, value_name = "MARK")]
    decimal: Option<DecimalMark>,
    /// The text's encoding, such as windows-1250 [default: found from the bytes]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl ReadOptions {
    /// Some notes are warnings only under some rules. With no `rule`, a saved experiment's counts.
    /// `--candidates` keeps the `named_sites`.
    pub fn read(&self, file: &Path, rule: Option<Rule>, named_sites: Vec<String>) -> Result<Reading> {
        let mut import = self.import(file, None)?;
        import.named_sites = named_sites;
        Ok(tell(self.read_and_save(&import)?, rule))
    }

    /// Here `file` may be a link too.
    pub fn read_with_visits(&self, file: &Path, visits: &Path, rule: Rule) -> Result<Reading> {
        Ok(tell(self.read_and_save(&self.import(file, Some(visits))?)?, Some(rule)))
    }

    fn read_and_save(&self, import: &Import) -> Result<Reading> {
        const STEPS: u64 = 1_000;
        let mut bar = None;
        let reading = import.read_with_progress(&mut |part| {
            let bar = bar.get_or_insert_with(|| progress::bar(STEPS, "{elapsed:>4} {bar:24} travel times"));
            bar.set_position((part * STEPS as f64) as u64);
        });
        if let Some(bar) = bar {
            bar.finish_and_clear();
        }
        let reading = reading?;
        self.save_distances(&reading.instance)?;
        Ok(reading)
    }

    pub fn save_distances(&self, instance: &Instance) -> Result<()> {
        self.save_distances
            .as_deref()
            .map_or(Ok(()), |path| write(Some(path), &export::distances_csv(instance)))
    }

    /// Whether any of these flags is given.
    pub fn is_given(&self) -> bool {
        let has_path =
            [&self.sites, &self.roads, &self.distances, &self.demand].iter().any(|path| path.is_some());
        let lists = [&self.conditions, &self.crs, &self.columns, &self.format, &self.sheet];
        let has_list = !self.stores.is_empty() || lists.iter().any(|list| !list.is_empty());
        has_path
            || has_list
            || self.decimal.is_some()
            || self.encoding.is_some()
            || self.choices() != Import::default()
    }

    fn choices(&self) -> Import {
        let mut import = Import::default();
        import.sparse = self.sparse;
        import.skip_unplaced = self.skip_unplaced;
        import.degrees = self.degrees;
        import.travel = self.travel;
        import.cutoff = self.cutoff;
        import.candidates = self.candidates;
        import.visible_rows = self.visible_rows;
        import.blank_weight = self.blank_weight;
        import.blank_attractiveness = self.blank_attractiveness;
        import.no_route = self.no_route;
        import.leader_names.clone_from(&self.leader_name);
        import.leader_brands.clone_from(&self.leader_brand);
        import
    }

    fn import(&self, file: &Path, visits: Option<&Path>) -> Result<Import> {
        let mut import = self.choices();
        let mut paths = Vec::new();
        let link = as_link(file)?;
        if link.is_none() {
            paths.push((file, Part::Customers));
        }
        paths.extend(self.sites.as_deref().map(|path| (path, Part::Sites)));
        paths.extend(self.stores.iter().map(|path| (path.as_path(), Part::Stores)));
        paths.extend(self.distances.as_deref().map(|path| (path, Part::Distances)));
        paths.extend(self.demand.as_deref().map(|path| (path, Part::Demand)));
        paths.extend(self.roads.as_deref().map(|path| (path, Part::Roads)));
        paths.extend(visits.map(|path| (path, Part::Visits)));
        import.open_paths(&paths)?;
        for file in &mut import.files {
            file.input.decimal = self.decimal;
            file.input.encoding.clone_from(&self.encoding);
        }
        if let Some(link) = link {
            let saved = Experiment::new(link.source.instance()?, link.settings).to_json()?;
            import.files.insert(0, File::new(Input::new("link"), saved.into_bytes()));
        }
        let lists = [
            (ReadOption::Columns, &self.columns),
            (ReadOption::Where, &self.conditions),
            (ReadOption::Crs, &self.crs),
            (ReadOption::Format, &self.format),
            (ReadOption::Sheet, &self.sheet),
        ];
        for (option, values) in lists {
            values.iter().try_for_each(|value| import.choose(option, value))?;
        }
        Ok(import)
    }
}

/// Prints the account of a reading.
fn tell(reading: Reading, rule: Option<Rule>) -> Reading {
    let rule = rule.or(reading.settings.as_ref().map(|settings| settings.rule)).unwrap_or_default();
    let words = |note: &Note, [before, after]: [&str; 2]| match Remedy::in_words(&note.remedies).as_str() {
        "" => note.text.clone(),
        remedies => format!("{}{before}{remedies}{after}", note.text),
    };
    let (warnings, account): (Vec<_>, Vec<_>) = reading
        .notes
        .iter()
        .filter(|note| !note.may_change_pulls || rule.is_proportional())
        .partition(|note| note.warns_under(rule));
    let account: String = account.into_iter().map(|note| format!("; {}", words(note, [" (", ")"]))).collect();
    note(&format!("{}: {}{account}", reading.files[0].name, reading.heading));
    for file in reading.files.iter().filter(|file| !file.unused().is_empty()) {
        note(&format!("{}: unused columns: {}", file.name, file.unused()));
    }
    for warning in warnings {
        note(&format!("warning: {}", words(warning, ["; ", ""])));
    }
    reading
}

/// The link that stands for a file, if one does.
pub fn as_link(file: &Path) -> Result<Option<Link>> {
    let text = file.to_string_lossy();
    if file.exists() || !(text.contains('#') && text.contains('=') || text.contains("://")) {
        return Ok(None);
    }
    ensure!(
        text.contains('#'),
        "only a link to Foothold's page can stand for a file; download other data first"
    );
    Ok(Some(text.parse()?))
}
