//! The places of a market and the distances between them, checked once.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::details::{Details, Travel};
use super::labels::labels;
use super::limits::{check_counts, check_non_negative};
use super::metric::Metric;
use super::point::{Point, Role};
use crate::error::{Result, counted, excerpt, refuse};
use crate::names::canonical;

/// A candidate site: its number among the instance's sites, from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Site(pub(crate) u16);

impl Site {
    /// The site's number, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn all(count: usize) -> impl ExactSizeIterator<Item = Self> + Clone {
        (0..count as u16).map(Self)
    }
}

/// A customer: its number among the instance's customers, from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Customer(u32);

impl Customer {
    /// The customer's number, from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Customers, candidate sites, stores already open, and their distances. Cheap to clone.
#[derive(Debug, Clone)]
pub struct Instance(Arc<Contents>);

#[derive(Debug, Clone, PartialEq)]
struct Contents {
    name: String,
    points: Vec<Point>,
    metric: Metric,
    details: Details,
    /// Indices into `points`.
    customers: Vec<usize>,
    sites: Vec<usize>,
    destinations: Vec<usize>,
    labels: Vec<String>,
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0 == other.0
    }
}

impl Instance {
    /// Checks the points and the size. An instance may still be empty; [`Game::new`](crate::Game::new) needs demand and sites.
    ///
    /// # Errors
    /// If a number is out of range, an id is repeated, given distances don't fit the points, or a limit on size is passed.
    pub fn new(name: impl Into<String>, points: Vec<Point>, metric: Metric) -> Result<Self> {
        let having = |test: fn(Role) -> bool| -> Vec<usize> {
            (0..points.len()).filter(|&index| test(points[index].role)).collect()
        };
        let customers = having(Role::is_customer);
        let sites = having(Role::is_site);
        let destinations = having(Role::is_destination);
        check_counts(customers.len(), sites.len(), destinations.len() - sites.len())?;
        for (index, point) in points.iter().enumerate() {
            point.check(&metric).map_err(|error| error.at("point", index + 1))?;
        }
        metric.check(customers.len(), destinations.len())?;
        if let Some([_, repeat]) = Self::repeated_id(&points) {
            refuse!("point {}: the id \"{}\" is repeated", repeat + 1, excerpt(&points[repeat].id));
        }
        let labels = labels(&points);
        let name = name.into();
        let details = Details::default();
        Ok(Self(Arc::new(Contents { name, points, metric, details, customers, sites, destinations, labels })))
    }

    /// A market with no map. `distances` has a row for each weight, and in it a number for each candidate site. One that is
    /// infinite or NaN is out of reach. The customers and the sites are known by their numbers, from 1.
    ///
    /// # Errors
    /// If the shapes don't fit, and as [`Self::new`].
    pub fn from_matrix(
        name: impl Into<String>,
        weights: &[f64],
        distances: &[impl AsRef<[f64]>],
    ) -> Result<Self> {
        let sites = distances.first().map_or(0, |row| row.as_ref().len());
        if weights.len() != distances.len() || distances.iter().any(|row| row.as_ref().len() != sites) {
            refuse!(
                "{} weights need as many rows of distances, all of one length, and there are {} rows",
                weights.len(),
                distances.len()
            );
        }
        let customers =
            weights.iter().map(|&weight| Point { weight, role: Role::Customer, ..Point::default() });
        let points =
            customers.chain(std::iter::repeat_n(Point::default().with_role(Role::Site), sites)).collect();
        let cells = distances
            .iter()
            .flat_map(AsRef::as_ref)
            .map(|&distance| if distance.is_nan() { f64::INFINITY } else { distance });
        Self::new(name, points, Metric::Matrix(cells.collect()))
    }

    /// The same market, with every distance above the cutoff out of reach.
    ///
    /// # Errors
    /// If the cutoff is negative or not finite.
    pub fn with_cutoff(&self, cutoff: f64) -> Result<Self> {
        check_non_negative("the cutoff", cutoff)?;
        if !self.metric().is_given() {
            return self.clone().with_details(Details { cutoff: Some(cutoff), ..self.details().clone() });
        }
        let metric = self.metric().keeping(|distance| distance <= cutoff);
        Self::new(self.name(), self.points().to_vec(), metric)?.with_details(self.details().clone())
    }

    /// Other points, with the same metric, coordinate system and cutoff.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub fn with_points(&self, name: impl Into<String>, points: Vec<Point>) -> Result<Self> {
        Self::new(name, points, self.metric().clone())?.with_details(self.details().clone())
    }

    pub(crate) fn with_details(mut self, details: Details) -> Result<Self> {
        details.check(self.points())?;
        Arc::make_mut(&mut self.0).details = details;
        Ok(self)
    }

    pub(crate) fn details(&self) -> &Details {
        &self.0.details
    }

    /// Whether positions are longitudes and latitudes. They may be so beside given distances too.
    pub fn is_geographic(&self) -> bool {
        self.metric().is_geographic() || self.details().in_degrees
    }

    /// How people travel, if the distances are minutes along roads.
    pub fn travel(&self) -> Option<Travel> {
        self.details().travel
    }

    /// Whom to credit for the roads, if the distances come from real ones.
    pub fn credit(&self) -> Option<&'static str> {
        (self.travel().is_some() && self.is_geographic()).then_some("Roads © OpenStreetMap contributors")
    }

    /// How many candidate sites there were, if only some of them were kept.
    pub fn thinned_from(&self) -> Option<usize> {
        self.details().thinned_from
    }

    /// Whether a firm, given by its role, has a store open already.
    pub fn has_stores(&self, firm: Role) -> bool {
        self.stores_of(firm).next().is_some()
    }

    /// The points of the stores that a firm, given by its role, has open already.
    pub(crate) fn stores_of(&self, firm: Role) -> impl Iterator<Item = usize> {
        self.destinations().iter().copied().filter(move |&point| self.points()[point].role == firm)
    }

    /// The first two customers, or two sites, that share an id.
    pub(crate) fn repeated_id(points: &[Point]) -> Option<[usize; 2]> {
        [Role::is_customer, Role::is_site].into_iter().find_map(|in_group| {
            let mut group = points.iter().enumerate().filter(|(_, p)| in_group(p.role) && !p.id.is_empty());
            let mut seen = std::collections::HashMap::with_capacity(group.clone().count());
            group.find_map(|(index, point)| Some([seen.insert(&point.id, index)?, index]))
        })
    }

    /// The file's or example's name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Every place, in the order given.
    pub fn points(&self) -> &[Point] {
        &self.0.points
    }

    /// The source of the distances.
    pub fn metric(&self) -> &Metric {
        &self.0.metric
    }

    /// The customers, in order.
    pub fn customers(&self) -> impl ExactSizeIterator<Item = Customer> + Clone + use<> {
        (0..self.0.customers.len() as u32).map(Customer)
    }

    /// The candidate sites, in order.
    pub fn sites(&self) -> impl ExactSizeIterator<Item = Site> + Clone + use<> {
        Site::all(self.0.sites.len())
    }

    /// Where one of this instance's customers stands in [`Self::points`].
    pub fn customer_point(&self, customer: Customer) -> usize {
        self.0.customers[customer.index()]
    }

    /// Where one of this instance's sites stands in [`Self::points`].
    pub fn site_point(&self, site: Site) -> usize {
        self.0.sites[site.index()]
    }

    /// What results call a point: its id, else its name, else its number among the sites (or the
    /// customers) from 1. No two sites have the same label.
    pub fn label(&self, point: usize) -> &str {
        &self.0.labels[point]
    }

    /// What a map calls a point: its name, unless its label is that name already or it has none.
    pub fn place_name(&self, point: usize) -> &str {
        let name = &self.points()[point].name;
        let label = self.label(point);
        if label.starts_with(name.as_str()) { label } else { name }
    }

    /// The labels of some of this instance's sites.
    pub fn site_labels(&self, sites: &[Site]) -> Vec<String> {
        sites.iter().map(|&site| self.label(self.site_point(site)).to_owned()).collect()
    }

    /// The site with this label, in any Unicode form.
    ///
    /// # Errors
    /// If no candidate has the label.
    pub fn find_site(&self, label: &str) -> Result<Site> {
        let is_it = |&site: &Site| canonical(self.label(self.site_point(site))) == canonical(label);
        self.site_labelled(label).or_else(|error| self.sites().find(is_it).ok_or(error))
    }

    /// The site with exactly this label, as settings name it. It needs no Unicode tables, which keeps the page small.
    ///
    /// # Errors
    /// If no candidate has the label.
    pub fn site_labelled(&self, label: &str) -> Result<Site> {
        let Some(site) = self.sites().find(|&site| self.label(self.site_point(site)) == label) else {
            let first: Vec<Site> = self.sites().take(3).collect();
            let known = excerpt(&self.site_labels(&first).join(", "));
            refuse!("no candidate site has the id \"{}\" (the ids start {known})", excerpt(label))
        };
        Ok(site)
    }

    /// Some sites as a caller gave them, sorted. Refuses a repeated one, and one of another instance.
    pub(crate) fn checked_sites(&self, sites: &[Site]) -> Result<Vec<Site>> {
        let count = self.sites().len();
        let mut sites = sites.to_vec();
        sites.sort_unstable();
        if let Some(last) = sites.last().filter(|last| last.index() >= count) {
            refuse!("there is no site number {}: the instance has {count}", last.index() + 1);
        }
        if let Some(pair) = sites.windows(2).find(|pair| pair[0] == pair[1]) {
            refuse!("the site \"{}\" is given twice", excerpt(&self.site_labels(pair)[0]));
        }
        Ok(sites)
    }

    /// The sum of the customers' weights.
    pub fn total_demand(&self) -> f64 {
        self.customer_points().fold(0.0, |total, point| total + point.weight)
    }

    /// The size and the kind of distances, in a few words.
    pub fn describe(&self) -> String {
        let mut parts =
            vec![counted(self.0.customers.len(), "customer"), counted(self.0.sites.len(), "candidate site")];
        let stores = self.0.destinations.len() - self.0.sites.len();
        parts.extend((stores > 0).then(|| counted(stores, "store") + " already open"));
        parts.push(match self.travel() {
            Some(Travel::Drive) => "minutes by car".into(),
            Some(Travel::Walk) => "minutes on foot".into(),
            None => self.0.metric.describe().to_owned(),
        });
        parts.join(", ")
    }

    pub(crate) fn customer_points(&self) -> impl Iterator<Item = &Point> {
        self.0.customers.iter().map(|&index| &self.0.points[index])
    }

    /// A point's position, as [`Metric::between`] takes it.
    pub(crate) fn place(&self, point: usize) -> [f64; 3] {
        self.metric().prepare(self.points()[point].position.unwrap_or_default())
    }

    /// The sites and open stores, as indices into the points.
    pub(crate) fn destinations(&self) -> &[usize] {
        &self.0.destinations
    }
}
