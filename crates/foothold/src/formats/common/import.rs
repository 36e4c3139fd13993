//! Files, and whatever the user has said about how to read them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::data_frame::DataFrame;
use super::format::Format;
use crate::error::{Error, Result, excerpt, printable};
use crate::formats::note::Note;
use crate::formats::table::{Columns, Condition};
use crate::formats::text::DecimalMark;
use crate::model::Travel;
use crate::names::named_enum;
use crate::remedy::{ReadOption, Remedy};

named_enum! {
    /// What a file adds to an instance.
    #[derive(Default)]
    Part, "part" {
        /// The customers, which are the candidates too unless their roles or other files say otherwise.
        #[default]
        Customers = "customers",
        /// Candidate sites.
        Sites = "sites",
        /// Stores already open.
        Stores = "stores",
        /// Distances between the places of the other files.
        Distances = "distances",
        /// The customers' weights, joined by id to a layer that has only their shapes.
        Demand = "demand",
/// Who went to which store, to fit a rule to. They are no part of the instance.
Visits = "visits",
/// An OpenStreetMap extract, along whose roads the distances are worked out, in minutes.
Roads = "roads",
    }
}

/// A file's name, and whatever the user has said about how to read it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    /// Names the instance, and the file in errors. Its extension only tells a shapefile's sisters apart.
    pub name: String,
    /// The format, if it is not to be found from the content.
    pub format: Option<Format>,
    /// Columns that aren't found by their headings.
    pub columns: Columns,
    /// The decimal mark, if it is not to be found from the cells.
    pub decimal: Option<DecimalMark>,
    /// The encoding of a file with no byte-order mark, such as `windows-1250`.
    pub encoding: Option<String>,
    /// A workbook's sheet, or a layer of a GeoPackage or an archive, by name or by number from 1.
    #[serde(default)]
    pub sheet: Option<String>,
    /// Its part in an [`Import`].
    #[serde(default)]
    pub part: Part,
    /// Only the rows that meet all of these are read. One about a column that the file lacks must be another file's too.
    #[serde(default)]
    pub conditions: Vec<Condition>,
    /// The EPSG code of its `x` and `y`, such as `27700`, if the file itself gives none.
    #[serde(default)]
    pub crs: Option<String>,
}

impl Input {
    /// A file about which nothing is known but its name.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

/// An input with its content.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct File {
    /// Its name, and how to read it.
    pub input: Input,
    /// Its content, which is not serialised.
    #[serde(skip)]
    pub bytes: Arc<[u8]>,
    /// A table in memory, which stands in for the bytes.
    #[serde(skip)]
    pub(in crate::formats) data_frame: Option<Arc<DataFrame>>,
}

impl File {
    /// The extensions of the files that belong with a shapefile's `.shp`. The first four are read.
    pub const SISTERS: &[&str] = &["dbf", "prj", "cpg", "shx", "sbn", "sbx", "qix", "qpj", "qmd", "shp.xml"];

    /// Puts the two together.
    pub fn new(input: Input, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { input, bytes: bytes.into(), data_frame: None }
    }

    /// A table in memory, to be read as if it were a file.
    pub fn of_data_frame(input: Input, frame: DataFrame) -> Self {
        Self { data_frame: Some(Arc::new(frame)), ..Self::new(input, []) }
    }

    /// Its bytes, or about as many as its table in memory has.
    pub(in crate::formats) fn size(&self) -> usize {
        let cells = self.data_frame.as_ref().map_or(0, |frame| frame.lengths().sum());
        self.bytes.len() + cells * size_of::<f64>()
    }

    /// Whether it is a workbook, an archive or a GeoPackage, and so may have sheets or layers.
    pub fn is_packed(&self) -> bool {
        [&b"PK\x03\x04"[..], b"\xD0\xCF\x11\xE0", b"SQLite"].iter().any(|first| self.bytes.starts_with(first))
    }

    /// Its extension, if it is a sister of a `.shp` or a journal of a GeoPackage.
    pub(in crate::formats) fn as_sister_of(&self, main: &Self) -> Option<&'static str> {
        let name = self.input.name.to_lowercase();
        let main = main.input.name.to_lowercase();
        if let Some(journal) = name.strip_prefix(&main).filter(|rest| rest.starts_with('-')) {
            return ["-wal", "-shm"].into_iter().find(|known| *known == journal);
        }
        let extension = name.strip_prefix(main.strip_suffix(".shp")?)?.strip_prefix('.')?;
        Self::SISTERS.iter().copied().find(|known| *known == extension)
    }
}

/// The files of one instance, and the choices that bear on them all.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Import {
    /// One holds the customers. A shapefile's sisters are files too, matched to it by name.
    pub files: Vec<File>,
    /// Pairs that the distances leave out are out of reach, and no error.
    pub sparse: bool,
    /// Distances above this are out of reach.
    pub cutoff: Option<f64>,
    /// The weight of a customer whose cell is empty.
    pub blank_weight: Option<f64>,
    /// The attractiveness of a site or store that has none.
    pub blank_attractiveness: Option<f64>,
    /// Keeps only this number of candidates, well spread and near demand.
    pub candidates: Option<usize>,
    /// The labels of sites that must be among the [`candidates`](Self::candidates) that are kept, such as required
    /// ones. A label that no site has is passed over. A saved experiment's own decisions need not be listed.
    pub named_sites: Vec<String>,
    /// The brands whose open stores are the leader's.
    pub leader_brands: Vec<String>,
    /// Leaves out the rows that a workbook hides or filters out.
    pub visible_rows: bool,
    /// The number that the distances have for a pair with no route, such as 0 or −1.
    pub no_route: Option<f64>,
    /// An open store is the leader's too if its name or its brand holds one of these, in any case or punctuation.
    pub leader_names: Vec<String>,
    /// Leaves out the rows that have no position.
    pub skip_unplaced: bool,
    /// Turns a known projection into degrees, even if all files have it.
    pub degrees: bool,
    /// How people use the roads, if a file has that part. By car, unless this says otherwise.
    pub travel: Option<Travel>,
}

impl Import {
    /// The most files, besides their sisters, that are guessed to belong together.
    pub const MAX_DROPPED: usize = 6;

    /// These files, with nothing said about them all.
    pub fn new(files: Vec<File>) -> Self {
        Self { files, ..Self::default() }
    }

    /// The indices of the files that have a part: all but shapefiles' sisters.
    pub fn main_files(&self) -> Vec<usize> {
        let is_sister = |file: &File| self.files.iter().any(|shp| file.as_sister_of(shp).is_some());
        (0..self.files.len()).filter(|&index| !is_sister(&self.files[index])).collect()
    }

    /// Whether some file has this part.
    pub fn has(&self, part: Part) -> bool {
        self.count(part) > 0
    }

    /// Takes a file away, with any sisters.
    pub fn remove(&mut self, file: usize) {
        if file < self.files.len() {
            let removed = self.files.remove(file);
            self.files.retain(|file| file.as_sister_of(&removed).is_none());
        }
    }

    /// Makes the change of a remedy that was offered for these files, and that needs no choice.
    ///
    /// # Errors
    /// If the remedy needs a choice, is for a file that isn't there, or has a value that can't be read.
    pub fn apply(&mut self, remedy: &Remedy) -> Result<()> {
        let value = remedy.value.as_str();
        let unusable =
            || Error::new(format!("the remedy \"{}\" can't be applied as it is", excerpt(&remedy.title)));
        let number = || value.parse::<f64>().map(Some).map_err(|_| unusable());
        if remedy.needs_choice {
            return Err(unusable());
        }
        let input = &mut self.files.get_mut(remedy.file).ok_or_else(unusable)?.input;
        match remedy.option {
            ReadOption::Columns => input.columns.extend(value.parse()?),
            ReadOption::Format => input.format = Some(value.parse()?),
            ReadOption::Sheet => input.sheet = Some(value.into()),
            ReadOption::Decimal => input.decimal = Some(value.parse()?),
            ReadOption::Encoding => input.encoding = Some(value.into()),
            ReadOption::Where => input.conditions.push(value.parse()?),
            ReadOption::Crs => input.crs = Some(value.into()),
            ReadOption::SkipUnplaced => self.skip_unplaced = true,
            ReadOption::Degrees => self.degrees = true,
            ReadOption::Travel => self.travel = Some(value.parse()?),
            ReadOption::VisibleRows => self.visible_rows = true,
            ReadOption::Sparse => self.sparse = true,
            ReadOption::Cutoff => self.cutoff = number()?,
            ReadOption::BlankWeight => self.blank_weight = number()?,
            ReadOption::BlankAttractiveness => self.blank_attractiveness = number()?,
            ReadOption::Candidates => self.candidates = number()?.map(|count| count as usize),
            ReadOption::NoRoute => self.no_route = number()?,
            ReadOption::LeaderName => self.leader_names.push(value.into()),
            ReadOption::LeaderBrand => self.leader_brands = vec![value.into()],
        }
        Ok(())
    }

    /// Says which file an error is in, and which its remedies are for.
    pub(in crate::formats) fn blame(&self, index: usize, mut error: Error) -> Error {
        self.aim(index, &mut error.remedies);
        error.in_file(&self.files[index].input.name)
    }

    /// The same for a note.
    pub(in crate::formats) fn address(&self, index: usize, mut note: Note) -> Note {
        self.aim(index, &mut note.remedies);
        match self.files[index].input.part {
            Part::Customers => note,
            _ => Note { text: format!("{}: {}", printable(&self.title(index)), note.text), ..note },
        }
    }

    /// What flags and notes call a file: its part, or its name if it shares that with another.
    pub(in crate::formats) fn title(&self, index: usize) -> String {
        let input = &self.files[index].input;
        if self.count(input.part) > 1 { input.name.clone() } else { input.part.to_string() }
    }

    pub(in crate::formats) fn count(&self, part: Part) -> usize {
        self.main_files().into_iter().filter(|&index| self.files[index].input.part == part).count()
    }

    fn aim(&self, index: usize, remedies: &mut Vec<Remedy>) {
        let part = self.files[index].input.part;
        let is_one_of_several = self.main_files().len() > 1;
        for remedy in remedies {
            remedy.file = index;
            let is_named = match remedy.option {
                ReadOption::Sheet | ReadOption::Format => part != Part::Customers,
                ReadOption::Columns | ReadOption::Where | ReadOption::Crs => is_one_of_several,
                _ => false,
            };
            remedy.prefix = if is_named { format!("{}:", self.title(index)) } else { String::new() };
        }
    }
}
