//! A market that has been read, and what can be asked of it.

use foothold::{Event, Field, FileAccount, Fit, Game, Instance, Note, Outcome, Settings, Site, export};
use pyo3::prelude::*;

use crate::refusal::{Warning, in_keywords, refused, to_json};
use crate::solved::{Rows, Solved, ids};
use crate::tables::{Keywords, Table, import_of, numbers_in};
use crate::watch::Watch;

#[pyclass(frozen)]
pub struct Market {
    instance: Instance,
    /// Those of a saved experiment, or else the defaults.
    settings: Settings,
    notes: Vec<Note>,
    files: Vec<FileAccount>,
    #[pyo3(get)]
    summary: String,
}

impl Market {
    fn sites(&self, ids: &[String]) -> foothold::Result<Vec<Site>> {
        ids.iter().map(|id| self.instance.find_site(id)).collect()
    }

    fn settings(&self, keywords: Keywords) -> foothold::Result<Settings> {
        let mut settings = self.settings.clone();
        let mut changes = Vec::new();
        for (keyword, values) in keywords {
            match keyword.as_str() {
                "require" => settings.require = self.instance.site_labels(&self.sites(&values)?),
                "forbid" => settings.forbid = self.instance.site_labels(&self.sites(&values)?),
                _ => changes.push((keyword.replace('_', "-"), values.join(","))),
            }
        }
        settings.change(changes.iter().map(|(key, text)| (key.as_str(), text.clone())))?;
        Ok(settings)
    }

    fn run(
        &self,
        settings: Settings,
        leader: Option<&[String]>,
        watch: &mut Watch,
    ) -> foothold::Result<Solved> {
        let mut observer = |_: &Event, so_far: &Outcome| {
            watch.look(|| {
                format!(
                    "{:.1} s: the follower wins {:.2} to {:.2}",
                    so_far.seconds, so_far.lower_bound, so_far.upper_bound
                )
            })
        };
        let (game, outcome) = match leader {
            Some(ids) => {
                let sites = settings.given_and_required(self.sites(ids)?, &self.instance)?;
                let game = Game::for_reply_to(&self.instance, &settings, &sites)?;
                let outcome = game.evaluate(&sites, &mut observer)?;
                (game, outcome)
            }
            None => {
                let game = Game::new(&self.instance, &settings)?;
                let outcome = game.solve(&mut observer).checked()?;
                (game, outcome)
            }
        };
        Solved::new(&game, outcome)
    }
}

#[pymethods]
impl Market {
    #[staticmethod]
    fn read(py: Python, tables: Vec<(String, Table)>, options: Keywords) -> PyResult<Self> {
        let import = import_of(tables, &options)?;
        let reading = py.detach(|| import.read()).map_err(refused)?;
        Ok(Self {
            instance: reading.instance,
            settings: reading.settings.unwrap_or_default(),
            notes: reading.notes,
            files: reading.files,
            summary: reading.summary,
        })
    }

    #[staticmethod]
    fn from_matrix(
        distances: &[u8],
        weights: &[u8],
        ids: Vec<String>,
        cutoff: Option<f64>,
    ) -> PyResult<Self> {
        let distances = numbers_in(distances);
        let weights = numbers_in(weights);
        let sites = distances.len().checked_div(weights.len()).unwrap_or(0);
        let rows: Vec<&[f64]> = (0..weights.len()).map(|row| &distances[row * sites..][..sites]).collect();
        let numbered = Instance::from_matrix("matrix", &weights, &rows).map_err(refused)?;
        let points = numbered.points().iter().zip(ids).map(|(point, id)| point.clone().with_id(id));
        let mut instance = numbered.with_points("matrix", points.collect()).map_err(refused)?;
        if let Some(cutoff) = cutoff {
            instance = instance.with_cutoff(cutoff).map_err(refused)?;
        }
        Ok(Self {
            summary: instance.describe(),
            instance,
            settings: Settings::default(),
            notes: Vec::new(),
            files: Vec::new(),
        })
    }

    /// The heading under which the ids of a file or a frame were found.
    fn id_heading(&self, name: &str) -> Option<&str> {
        let file = self.files.iter().find(|file| file.name == name)?;
        let column = file.columns.iter().find(|column| column.field == Some(Field::Id))?;
        Some(&column.heading)
    }

    /// The warnings that hold under every rule, or else those that only the rule of these settings brings.
    fn warnings(&self, keywords: Option<Keywords>) -> PyResult<Vec<Warning>> {
        let settings = keywords.map(|keywords| self.settings(keywords)).transpose().map_err(refused)?;
        let is_due = |note: &&Note| {
            settings.as_ref().map_or(note.may_change_answer, |settings| {
                note.warns_under(settings.rule) && !note.may_change_answer
            })
        };
        let cautions = settings.as_ref().and_then(|settings| settings.warning(&self.instance));
        Ok(self
            .notes
            .iter()
            .filter(is_due)
            .map(in_keywords)
            .chain(cautions.map(|text| (text, Vec::new())))
            .collect())
    }

    fn solve(
        &self,
        py: Python,
        keywords: Keywords,
        leader: Option<Vec<String>>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Solved> {
        let mut watch = Watch::new(progress);
        let solved = py.detach(|| self.run(self.settings(keywords)?, leader.as_deref(), &mut watch));
        watch.finish(py)?;
        solved.map_err(refused)
    }

    fn rank(&self, py: Python, keywords: Keywords, progress: Option<Py<PyAny>>) -> PyResult<(String, Rows)> {
        let mut watch = Watch::new(progress);
        let ranking = py.detach(|| {
            let game = Game::new(&self.instance, &self.settings(keywords)?)?;
            game.rank(&mut |so_far| {
                watch.look(|| format!("{} of {} candidates", so_far.solved, so_far.sites.len()))
            })
            .checked()
        });
        watch.finish(py)?;
        let ranking = ranking.map_err(refused)?;
        let points = ranking.sites.iter().map(|worth| self.instance.site_point(worth.site));
        let rows = (export::ranking_geojson(&self.instance, &ranking), ids(&self.instance, points));
        Ok((to_json(serde_json::to_string(&ranking))?, rows))
    }

    /// The fit, and the warnings about the visits.
    fn fit(
        &self,
        py: Python,
        tables: Vec<(String, Table)>,
        rule: &str,
        size_power: Option<f64>,
        options: Keywords,
    ) -> PyResult<(String, Vec<Warning>)> {
        let import = import_of(tables, &options)?;
        let rule = Fit::starting_rule(rule).map_err(refused)?;
        let (visits, notes) = py.detach(|| import.read_visits(&self.instance)).map_err(refused)?;
        let mut fit = py.detach(|| visits.fit(rule, size_power)).map_err(refused)?;
        fit.check_offset(&self.instance);
        let of_reading = notes.iter().filter(|note| note.may_change_answer).map(in_keywords);
        let of_fit = fit.notes.iter().map(|text| (text.clone(), Vec::new()));
        Ok((to_json(serde_json::to_string(&fit))?, of_reading.chain(of_fit).collect()))
    }
}
