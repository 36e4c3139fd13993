//! A market that has been read, and what can be asked of it.

use std::path::PathBuf;

use foothold::{
    Event, File, Fit, Game, Import, Input, Instance, Link, Note, Outcome, Part, ReadOption, Settings, Site,
    Source, export,
};
use pyo3::prelude::*;

use crate::refusal::{Warning, in_keywords, keyword_of, refusal, refused};
use crate::watch::Watch;

/// A file's path, or a frame's name and bytes.
#[derive(FromPyObject)]
enum Table {
    Written(String, Vec<u8>),
    Path(PathBuf),
}

/// Each keyword with its values as text.
type Keywords = Vec<(String, Vec<String>)>;

fn add_tables(import: &mut Import, tables: &[(String, Table)]) -> foothold::Result<()> {
    let mut paths = Vec::new();
    for (part, table) in tables {
        match table {
            Table::Path(path) => paths.push((path.as_path(), part.parse()?)),
            Table::Written(name, bytes) => {
                let mut input = Input::new(name);
                input.part = part.parse::<Part>()?;
                import.files.push(File::new(input, &bytes[..]));
            }
        }
    }
    import.open_paths(&paths)
}

fn choose(import: &mut Import, options: &Keywords) -> PyResult<()> {
    for (keyword, values) in options {
        let Some(&option) = ReadOption::ALL.iter().find(|&&option| keyword_of(option) == *keyword) else {
            let known: Vec<String> = ReadOption::ALL.iter().copied().map(keyword_of).collect();
            return Err(refusal(
                format!("unknown keyword {keyword:?}: choose from {}, or a column's field", known.join(", ")),
                &[],
            ));
        };
        values.iter().try_for_each(|value| import.choose(option, value)).map_err(refused)?;
    }
    Ok(())
}

fn to_json(json: serde_json::Result<String>) -> PyResult<String> {
    json.map_err(|error| refusal(error.to_string(), &[]))
}

#[pyclass(frozen)]
pub struct Market {
    instance: Instance,
    /// Those of a saved experiment, or else the defaults.
    settings: Settings,
    notes: Vec<Note>,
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
        let market = game.market(&outcome.leader_sites, &outcome.follower_sites)?;
        Ok(Solved { instance: self.instance.clone(), settings, outcome, market })
    }
}

#[pymethods]
impl Market {
    #[staticmethod]
    fn read(py: Python, tables: Vec<(String, Table)>, options: Keywords) -> PyResult<Self> {
        let mut import = Import::default();
        add_tables(&mut import, &tables).map_err(refused)?;
        choose(&mut import, &options)?;
        let reading = py.detach(|| import.read()).map_err(refused)?;
        Ok(Self {
            instance: reading.instance,
            settings: reading.settings.unwrap_or_default(),
            notes: reading.notes,
            summary: reading.summary,
        })
    }

    #[staticmethod]
    fn from_matrix(
        distances: Vec<Vec<f64>>,
        weights: Vec<f64>,
        ids: Vec<String>,
        cutoff: Option<f64>,
    ) -> PyResult<Self> {
        let build = || {
            let numbered = Instance::from_matrix("matrix", &weights, &distances)?;
            let points = numbered.points().iter().zip(ids).map(|(point, id)| point.clone().with_id(id));
            let named = numbered.with_points("matrix", points.collect())?;
            cutoff.map_or(Ok(named.clone()), |cutoff| named.with_cutoff(cutoff))
        };
        let instance = build().map_err(refused)?;
        Ok(Self { summary: instance.describe(), instance, settings: Settings::default(), notes: Vec::new() })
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

    fn rank(&self, py: Python, keywords: Keywords, progress: Option<Py<PyAny>>) -> PyResult<String> {
        let mut watch = Watch::new(progress);
        let ranking = py.detach(|| {
            let game = Game::new(&self.instance, &self.settings(keywords)?)?;
            game.rank(&mut |so_far| {
                watch.look(|| format!("{} of {} candidates", so_far.solved, so_far.sites.len()))
            })
            .checked()
        });
        watch.finish(py)?;
        to_json(serde_json::to_string(&ranking.map_err(refused)?))
    }

    /// The fit, and the warnings about the visits.
    fn fit(
        &self,
        py: Python,
        visits: Table,
        rule: &str,
        size_power: Option<f64>,
        options: Keywords,
    ) -> PyResult<(String, Vec<Warning>)> {
        let mut import = Import::default();
        add_tables(&mut import, &[("visits".to_owned(), visits)]).map_err(refused)?;
        choose(&mut import, &options)?;
        let rule = Fit::starting_rule(rule).map_err(refused)?;
        let (visits, notes) = py.detach(|| import.read_visits(&self.instance)).map_err(refused)?;
        let mut fit = py.detach(|| visits.fit(rule, size_power)).map_err(refused)?;
        fit.check_offset(&self.instance);
        let of_reading = notes.iter().filter(|note| note.may_change_answer).map(in_keywords);
        let of_fit = fit.notes.iter().map(|text| (text.clone(), Vec::new()));
        Ok((to_json(serde_json::to_string(&fit))?, of_reading.chain(of_fit).collect()))
    }
}

#[pyclass(frozen)]
pub struct Solved {
    instance: Instance,
    settings: Settings,
    outcome: Outcome,
    market: foothold::Market,
}

impl Solved {
    /// Each point's own id, and whether it is a store that was open already.
    fn ids(&self, points: impl Iterator<Item = usize>) -> Vec<(String, bool)> {
        points
            .map(|point| &self.instance.points()[point])
            .map(|point| (point.id.clone(), point.role.is_store()))
            .collect()
    }
}

#[pymethods]
impl Solved {
    fn outcome(&self) -> PyResult<String> {
        to_json(serde_json::to_string(&self.outcome))
    }

    fn customers(&self) -> (String, Vec<(String, bool)>) {
        let points = self.instance.customers().map(|customer| self.instance.customer_point(customer));
        (export::customers_geojson(&self.instance, &self.market), self.ids(points))
    }

    fn stores(&self) -> (String, Vec<(String, bool)>) {
        let points = self.market.leader.iter().chain(&self.market.follower).map(|&(point, _)| point);
        (export::sites_geojson(&self.instance, &self.market), self.ids(points))
    }

    fn map_svg(&self) -> String {
        export::map_svg(&self.instance, &self.market)
    }

    fn fragment(&self) -> PyResult<String> {
        Link::new(Source::Data(self.instance.clone()), self.settings.clone()).to_fragment().map_err(refused)
    }
}
