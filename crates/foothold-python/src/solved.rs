//! A result, and the forms in which Python shows it.

use foothold::{Game, Instance, Link, Outcome, Settings, Source, export};
use pyo3::prelude::*;

use crate::refusal::{refused, to_json};

/// A table of results as GeoJSON, with each row's own id and whether it is a store that was open already.
pub type Rows = (String, Vec<(String, bool)>);

pub fn ids(instance: &Instance, points: impl Iterator<Item = usize>) -> Vec<(String, bool)> {
    points
        .map(|point| &instance.points()[point])
        .map(|point| (point.id.clone(), point.role.is_store()))
        .collect()
}

#[pyclass(frozen)]
pub struct Solved {
    instance: Instance,
    settings: Settings,
    outcome: Outcome,
    market: foothold::Market,
}

impl Solved {
    pub fn new(game: &Game, outcome: Outcome) -> foothold::Result<Self> {
        let market = game.market(&outcome.leader_sites, &outcome.follower_sites)?;
        Ok(Self { instance: game.instance().clone(), settings: game.settings().clone(), outcome, market })
    }
}

#[pymethods]
impl Solved {
    fn outcome(&self) -> PyResult<String> {
        to_json(serde_json::to_string(&self.outcome))
    }

    fn customers(&self) -> Rows {
        let points = self.instance.customers().map(|customer| self.instance.customer_point(customer));
        (export::customers_geojson(&self.instance, &self.market), ids(&self.instance, points))
    }

    fn stores(&self) -> Rows {
        let points = self.market.leader.iter().chain(&self.market.follower).map(|&(point, _)| point);
        (export::sites_geojson(&self.instance, &self.market), ids(&self.instance, points))
    }

    fn map_svg(&self) -> String {
        export::map_svg(&self.instance, &self.market)
    }

    /// The reply to given sites opens in Play, with those sites placed.
    fn fragment(&self, is_reply: bool) -> PyResult<String> {
        let mut link = Link::new(Source::Data(self.instance.clone()), self.settings.clone());
        if is_reply {
            let numbers: Vec<String> =
                self.outcome.leader_sites.iter().map(|site| (site.index() + 1).to_string()).collect();
            link.extras
                .extend([("view".to_owned(), "play".to_owned()), ("sites".to_owned(), numbers.join(","))]);
        }
        link.to_fragment().map_err(refused)
    }
}
