//! The public ways to read files.

use std::path::Path;

use super::preview::{self, Preview};
use super::reading::{Reading, read_as_told};
use super::{arrange, flags, paths, trial, visits};
use crate::error::Result;
use crate::fit::Visits;
use crate::formats::common::import::{File, Import, Input, Part};
use crate::formats::note::Note;
use crate::model::Instance;
use crate::remedy::ReadOption;

/// Reads a file of any format, finding everything from its content. `name` names the instance, and the file in errors.
///
/// # Errors
/// As [`Import::read`].
pub fn read(name: &str, bytes: &[u8]) -> Result<Instance> {
    Ok(Input::new(name).read(bytes, None)?.instance)
}

impl Input {
    /// Reads this file's bytes. With `sites`, a second table holds the candidates, and this one the customers.
    ///
    /// # Errors
    /// As [`Import::read`].
    pub fn read(&self, bytes: &[u8], sites: Option<(&Input, &[u8])>) -> Result<Reading> {
        let file = |(input, bytes): (&Self, &[u8]), part| File::new(Self { part, ..input.clone() }, bytes);
        let mut files = vec![file((self, bytes), Part::Customers)];
        files.extend(sites.map(|sites| file(sites, Part::Sites)));
        Import::new(files).read()
    }

    /// The top of the file's table, if it is a table whose columns can be chosen. It needn't be readable as it is.
    pub fn preview(&self, bytes: &[u8]) -> Option<Preview> {
        Import::new(vec![File::new(self.clone(), bytes)]).preview(0)
    }
}

impl Import {
    /// Reads every file, and joins them.
    ///
    /// # Errors
    /// If a file is damaged, too large or ambiguous, or if the files don't fit together. The error's
    /// [remedies](crate::Error::remedies) are other ways to read them.
    pub fn read(&self) -> Result<Reading> {
        self.read_with_progress(&mut |_| {})
    }

    /// The same, telling `progress` how much of the work on the roads is done, from 0 to 1.
    ///
    /// # Errors
    /// As [`Self::read`].
    pub fn read_with_progress(&self, progress: &mut dyn FnMut(f64)) -> Result<Reading> {
        read_as_told(self, progress).map_err(|error| trial::with_working_remedies(self, error))
    }

    /// Reads a file of visits to the places of an instance that has been read already. Returns its notes too.
    ///
    /// # Errors
    /// If there are other files or options than those of the visits, and as [`Self::read`].
    pub fn read_visits(&self, instance: &Instance) -> Result<(Visits, Vec<Note>)> {
        visits::read_only_visits(self, instance)
    }

    /// [`Input::preview`] of one of the files, as it would be read among the others.
    pub fn preview(&self, file: usize) -> Option<Preview> {
        preview::preview(self, file)
    }

    /// Sets an option from its value as the command line takes it. One about a single file may start with that file's part
    /// or name, as in `stores:Sheet2`. The files must have been added.
    ///
    /// # Errors
    /// If the value can't be read, or is aimed at a file that isn't there.
    pub fn choose(&mut self, option: ReadOption, value: &str) -> Result<()> {
        flags::choose(self, option, value)
    }

    /// Adds the files at some paths, each with its part, and with those that are read with it.
    ///
    /// # Errors
    /// If one of them can't be read from the disk.
    pub fn open_paths(&mut self, paths: &[(&Path, Part)]) -> Result<()> {
        self.files.extend(paths::open_all(paths)?);
        Ok(())
    }

    /// These files, each in its likeliest part.
    pub fn arranged(files: Vec<File>) -> Self {
        arrange::arranged(files)
    }

    /// The import with more files, if they plainly add to it. Otherwise they are an import of their own.
    pub fn followed_by(&self, files: Vec<File>) -> Self {
        arrange::followed_by(self, files)
    }

    /// The import with more files that are known to belong to it.
    pub fn with_added(self, files: Vec<File>) -> Self {
        arrange::with_added(self, files)
    }
}
