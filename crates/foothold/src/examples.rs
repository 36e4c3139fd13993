//! The built-in examples. Links name them, so their data must never change.

use crate::error::Result;
use crate::generator::{Generator, Shape};
use crate::map::RoadMap;
use crate::model::{Instance, Metric, Point, Rule, Settings};
use crate::river_town;

/// A built-in instance, with settings that show what it teaches.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Example {
    /// Its name in links.
    pub name: &'static str,
    /// Its name for people.
    pub title: &'static str,
    /// What it teaches, in a sentence.
    pub lesson: &'static str,
    /// Whose data it is, if not Foothold's own.
    pub credit: Option<&'static str>,
    /// Its rule, if that is a proportional one.
    pub(crate) rule: Option<Rule>,
    stores: (usize, usize),
    places: Origin,
}

#[derive(Debug, PartialEq)]
enum Origin {
    Generated(Generator),
    /// `name,x,y,weight,role` and perhaps `attractiveness`, under one header row, with no quoting.
    Planar(&'static str),
    Geographic(&'static str),
    RiverTown {
        is_by_road: bool,
    },
}

const GEONAMES: Option<&str> = Some("Towns and populations: GeoNames (geonames.org), CC BY 4.0");

const fn generated(shape: Shape, customers: usize, max_weight: u32, seed: u64) -> Origin {
    Origin::Generated(Generator { shape, customers, sites: 0, max_weight, seed })
}

static EXAMPLES: [Example; 11] = [
    Example {
        name: "towns",
        title: "A few towns",
        lesson: "The leader moves first, and the follower picks off whatever it leaves exposed.",
        credit: None,
        rule: None,
        stores: (3, 3),
        places: generated(Shape::Clusters, 90, 100, 11),
    },
    Example {
        name: "street",
        title: "Hotelling's street",
        lesson: "With one store each on a street, both firms end up in the middle.",
        credit: None,
        rule: None,
        stores: (1, 1),
        places: generated(Shape::Street, 21, 1, 1),
    },
    Example {
        name: "village",
        title: "A village to check by hand",
        lesson: "Five places and one store each: list the follower's best reply to every site.",
        credit: None,
        rule: None,
        stores: (1, 1),
        places: Origin::Planar(include_str!("../data/village.csv")),
    },
    Example {
        name: "median-trap",
        title: "The p-median's trap",
        lesson: "The sites that are best for customers can be a gift to the follower.",
        credit: None,
        rule: None,
        stores: (2, 1),
        places: Origin::Planar(include_str!("../data/median-trap.csv")),
    },
    Example {
        name: "benchmark",
        title: "100 random points",
        lesson: "The kind of instance in the literature: 75 million positions for each firm.",
        credit: None,
        rule: None,
        stores: (5, 5),
        places: generated(Shape::Uniform, 100, 200, 1),
    },
    Example {
        name: "incumbent",
        title: "An incumbent chain",
        lesson: "The leader has three stores already, and one chance to close the gaps between them.",
        credit: None,
        rule: None,
        stores: (2, 3),
        places: Origin::Planar(include_str!("../data/incumbent.csv")),
    },
    Example {
        name: "andalusia",
        title: "Andalusia",
        lesson: "Real towns: a few large cities decide where everyone opens.",
        credit: GEONAMES,
        rule: None,
        stores: (4, 3),
        places: Origin::Geographic(include_str!("../data/andalusia.csv")),
    },
    Example {
        name: "italy",
        title: "Italy",
        lesson: "A long country is almost a street: each store guards a stretch of it.",
        credit: GEONAMES,
        rule: None,
        stores: (5, 4),
        places: Origin::Geographic(include_str!("../data/italy.csv")),
    },
    Example {
        name: "chains",
        title: "Two chains in a city",
        lesson: "Every store pulls, by its size and distance. A new one takes from its own chain too.",
        credit: None,
        rule: Some(Rule::Huff { lambda: 2.0, offset: 1.0 }),
        stores: (2, 2),
        places: Origin::Planar(include_str!("../data/chains.csv")),
    },
    Example {
        name: "river",
        title: "A river with one bridge",
        lesson: "People drive, and don't fly: the far bank is near on the map, but not by road.",
        credit: None,
        rule: None,
        stores: (2, 2),
        places: Origin::RiverTown { is_by_road: true },
    },
    Example {
        name: "river-straight",
        title: "The river, ignored",
        lesson: "The same town in straight lines, as if people could drive across the water.",
        credit: None,
        rule: None,
        stores: (2, 2),
        places: Origin::RiverTown { is_by_road: false },
    },
];

impl Example {
    /// Every example.
    pub fn all() -> &'static [Self] {
        &EXAMPLES
    }

    /// The example that a link opens if it names no instance.
    pub fn first() -> &'static Self {
        &EXAMPLES[0]
    }

    /// The example with this name.
    ///
    /// # Errors
    /// If there is none. The error lists the names.
    pub fn find(name: &str) -> Result<&'static Self> {
        let names: Vec<&str> = EXAMPLES.iter().map(|example| example.name).collect();
        EXAMPLES
            .iter()
            .find(|example| example.name == name)
            .ok_or_else(|| crate::names::unknown("example", name, &names))
    }

    /// The default settings, with the example's p, r and rule.
    pub fn settings(&self) -> Settings {
        Settings { rule: self.rule.unwrap_or_default(), ..Settings::new(self.stores.0, self.stores.1) }
    }

    /// Its roads, if its distances are along some.
    pub fn roads(&self) -> Option<RoadMap> {
        (self.places == Origin::RiverTown { is_by_road: true }).then(river_town::road_map)
    }

    /// The version of links that brought it.
    pub(crate) fn version(&self) -> u32 {
        match self.places {
            Origin::RiverTown { .. } => 4,
            _ if self.rule.is_some() => 2,
            _ => 1,
        }
    }

    /// The example's places.
    pub fn instance(&self) -> Instance {
        // Not through the file reader, so that a page can show the examples without loading it.
        let point = |line: &str| {
            let [name, x, y, weight, role, ref size @ ..] = line.split(',').collect::<Vec<_>>()[..] else {
                return None;
            };
            let attractiveness = size.first().and_then(|size| size.parse().ok());
            let point = Point::new(x.parse().ok()?, y.parse().ok()?, weight.parse().unwrap_or(1.0));
            Some(Point { name: name.to_owned(), role: role.parse().ok()?, attractiveness, ..point })
        };
        let table = |text: &str| text.lines().skip(1).map(point).collect();
        let (points, metric) = match self.places {
            Origin::Generated(generator) => {
                (generator.generate().ok().map(|made| made.points().to_vec()), Metric::Euclidean)
            }
            Origin::RiverTown { is_by_road: true } => {
                return river_town::by_road(self.name).expect("the tests open every example");
            }
            Origin::RiverTown { is_by_road: false } => (Some(river_town::crossings()), Metric::Euclidean),
            Origin::Planar(text) => (table(text), Metric::Euclidean),
            Origin::Geographic(text) => (table(text), Metric::GreatCircle),
        };
        points
            .and_then(|points| Instance::new(self.name, points, metric).ok())
            .expect("the tests open every example")
    }
}
