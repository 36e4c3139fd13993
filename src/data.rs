//! The instance on the page, with what is worked out once for it, and the edits that make a new one.

use std::cell::OnceCell;
use std::hash::{DefaultHasher, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use foothold::sort_by_value;
use foothold::{Customer, Instance, Link, Map, Point, RoadMap, Settings, Source};

/// The distances between this many places still fit beside the map.
const MOST_POINTS_IF_TINY: usize = 7;

pub struct Contents {
    pub instance: Instance,
    pub map: Map,
    /// Shared by an instance and its edits, during which the camera stays put.
    pub lineage: Rc<()>,
    /// For each point, its number among the customers, if it is one.
    pub customer_at: Vec<Option<usize>>,
    /// The roads that its travel times came from, if they are at hand.
    pub roads: OnceCell<RoadMap>,
    source: OnceCell<Source>,
    bytes: OnceCell<Vec<u8>>,
    heaviest_first: OnceCell<Vec<Customer>>,
}

/// Compared by identity, which is instant at any size.
#[derive(Clone)]
pub struct Data(Rc<Contents>);

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Deref for Data {
    type Target = Contents;

    fn deref(&self) -> &Contents {
        &self.0
    }
}

pub enum Edit {
    Add(Point),
    Replace(usize, Point),
    Delete(usize),
}

impl Data {
    fn with_map(instance: Instance, map: Map, lineage: Rc<()>) -> Self {
        let mut customer_at = vec![None; instance.points().len()];
        for customer in instance.customers() {
            customer_at[instance.customer_point(customer)] = Some(customer.index());
        }
        Self(Rc::new(Contents {
            instance,
            map,
            lineage,
            customer_at,
            roads: OnceCell::new(),
            source: OnceCell::new(),
            bytes: OnceCell::new(),
            heaviest_first: OnceCell::new(),
        }))
    }

    pub fn new(instance: Instance) -> Self {
        let map = Map::new(&instance);
        Self::with_map(instance, map, Rc::default())
    }

    pub fn from_source(source: Source) -> foothold::Result<Self> {
        let roads = if let Source::Example(example) = &source { example.roads() } else { None };
        let data = Self::new(source.instance()?).with_roads(roads);
        data.source.get_or_init(|| source);
        Ok(data)
    }

    pub fn from_bytes(bytes: Vec<u8>) -> foothold::Result<Self> {
        let data = Self::new(Instance::from_bytes(&bytes)?);
        data.bytes.get_or_init(|| bytes);
        Ok(data)
    }

    pub fn with_roads(self, roads: Option<RoadMap>) -> Self {
        if let Some(roads) = roads {
            self.roads.get_or_init(|| roads);
        }
        self
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get_or_init(|| self.instance.to_bytes())
    }

    /// The customers in the order in which they are drawn.
    pub fn heaviest_first(&self) -> &[Customer] {
        self.heaviest_first.get_or_init(|| {
            let weight = |customer| self.instance.points()[self.instance.customer_point(customer)].weight;
            let mut customers: Vec<_> = self.instance.customers().collect();
            sort_by_value(&mut customers, |customer| -weight(customer));
            customers
        })
    }

    /// How a link names this instance: by its data if that fits, and otherwise by a key in the browser's storage.
    pub fn source(&self) -> &Source {
        self.source.get_or_init(|| {
            let inline = Source::Data(self.instance.clone());
            if Link::new(inline.clone(), Settings::default()).to_fragment().is_ok() {
                return inline;
            }
            let mut hasher = DefaultHasher::new();
            hasher.write(self.bytes());
            Source::Stored(format!("{:016x}", hasher.finish()))
        })
    }

    /// Given distances would be wrong for a point that moved, or for a new one.
    pub fn can_move_points(&self) -> bool {
        !self.instance.metric().is_given()
    }

    pub fn edited(&self, edit: Edit) -> foothold::Result<Self> {
        let mut points = self.instance.points().to_vec();
        match edit {
            Edit::Add(point) => points.push(point),
            Edit::Replace(index, point) if index < points.len() => points[index] = point,
            Edit::Delete(index) if index < points.len() => drop(points.remove(index)),
            _ => {}
        }
        let name = format!("{} (edited)", self.instance.name().trim_end_matches(" (edited)"));
        let instance = self.instance.with_points(name, points)?;
        let map = self.map.redrawn(&instance);
        Ok(Self::with_map(instance, map, self.lineage.clone()))
    }

    /// A point's name, or else its label.
    pub fn name_of(&self, point: usize) -> String {
        let name = &self.instance.points()[point].name;
        let label = self.instance.label(point);
        match label {
            _ if !name.is_empty() && !label.starts_with(name) => name.clone(),
            _ if label.bytes().all(|byte| byte.is_ascii_digit())
                && self.instance.points()[point].role.is_site() =>
            {
                format!("Site {label}")
            }
            _ if label.bytes().all(|byte| byte.is_ascii_digit()) => format!("Customer {label}"),
            _ => label.to_owned(),
        }
    }

    /// The unit of distances, with a space before it. It is empty if the unit isn't known.
    pub fn unit(&self) -> &'static str {
        if self.instance.travel().is_some() {
            " min"
        } else if self.instance.metric().is_geographic() {
            " km"
        } else {
            ""
        }
    }

    /// Whether there are few enough places to name each on the map, and to list all their distances.
    pub fn is_tiny(&self) -> bool {
        (2..=MOST_POINTS_IF_TINY).contains(&self.instance.points().len())
    }

    /// The map's larger side, in units of distance.
    pub fn extent(&self) -> f64 {
        let [low, high] = self.map.bounds();
        (high[0] - low[0]).max(high[1] - low[1])
    }
}
