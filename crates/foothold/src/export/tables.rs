//! Customers and stores as CSV and GeoJSON. The market must be of the instance given with it.

use serde_json::{Value, json};

use crate::analysis::{Ranking, SiteWorth};
use crate::model::{Destinations, Distances, Instance, Market, Role, Store};

/// Rows about points, before they take either form.
struct PointTable<'a> {
    instance: &'a Instance,
    headings: &'static [&'static str],
    rows: Vec<(usize, Vec<Value>)>,
}

/// One line of CSV. Text that a spreadsheet would take for a formula gets an apostrophe before it.
pub fn csv_line<T: AsRef<str>>(cells: impl IntoIterator<Item = T>) -> String {
    let defuse = |cell: T| {
        let cell = cell.as_ref();
        let is_formula =
            cell.trim_start().starts_with(['=', '+', '-', '@']) || cell.starts_with(['\t', '\r']);
        if is_formula && !cell.parse().is_ok_and(f64::is_finite) {
            format!("'{cell}")
        } else {
            cell.to_owned()
        }
    };
    let cells: Vec<String> = cells.into_iter().map(defuse).collect();
    // Spreadsheets in many countries split at semicolons, and would start a new cell there.
    let splits_elsewhere = cells.iter().any(|cell| cell.contains([';', '\t']));
    let style = if splits_elsewhere { csv::QuoteStyle::NonNumeric } else { csv::QuoteStyle::Necessary };
    let mut writer =
        csv::WriterBuilder::new().quote_style(style).buffer_capacity(256).from_writer(Vec::new());
    writer.write_record(&cells).expect("writing to memory can't fail");
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

impl PointTable<'_> {
    fn to_csv(&self) -> String {
        let axes: &[&str] = if self.instance.points().iter().all(|point| point.position.is_none()) {
            &[]
        } else if self.instance.is_geographic() {
            &["lon", "lat"]
        } else {
            &["x", "y"]
        };
        let text = |value: &Value| match value {
            Value::String(text) => text.clone(),
            other => other.as_f64().map(|number| number.to_string()).unwrap_or_default(),
        };
        let line = |(point, values): &(usize, Vec<Value>)| {
            let place = &self.instance.points()[*point];
            let position =
                (0..axes.len()).map(|axis| place.position.map_or(String::new(), |at| at[axis].to_string()));
            csv_line(
                [self.instance.label(*point).to_owned(), place.name.clone()]
                    .into_iter()
                    .chain(position)
                    .chain(values.iter().map(text)),
            )
        };
        csv_line(["id", "name"].iter().chain(axes).chain(self.headings))
            + &self.rows.iter().map(line).collect::<String>()
    }

    fn to_geojson(&self) -> String {
        let feature = |(point, values): &(usize, Vec<Value>)| {
            let place = &self.instance.points()[*point];
            let mut properties = json!({"id": self.instance.label(*point), "name": place.name});
            for (&heading, value) in self.headings.iter().zip(values) {
                properties[heading] = value.clone();
            }
            let geometry = place.position.map(|position| json!({"type": "Point", "coordinates": position}));
            json!({"type": "Feature", "geometry": geometry, "properties": properties}).to_string()
        };
        // GeoJSON means degrees unless it says otherwise, and GDAL believes only a system that it can parse.
        let planar = (!self.instance.is_geographic()).then_some(r#"LOCAL_CS["planar",UNIT["unknown",1]]"#);
        let system = self.instance.details().system.as_deref().or(planar);
        let system = system.map_or(String::new(), |name| {
            format!(r#""crs":{},"#, json!({"type": "name", "properties": {"name": name}}))
        });
        let features: Vec<String> = self.rows.iter().map(feature).collect();
        format!("{{\"type\":\"FeatureCollection\",{system}\"features\":[\n{}\n]}}\n", features.join(",\n"))
    }
}

fn customers<'a>(instance: &'a Instance, market: &Market) -> PointTable<'a> {
    let rows = instance.customers().zip(&market.splits).map(|(customer, split)| {
        let point = instance.customer_point(customer);
        let weight = instance.points()[point].weight;
        let store = |store: Option<Store>| {
            [json!(store.map(|store| instance.label(store.point))), json!(store.map(|store| store.distance))]
        };
        let shares = [
            weight,
            split.follower_fraction,
            weight * (1.0 - split.follower_fraction),
            weight * split.follower_fraction,
        ];
        (
            point,
            shares
                .into_iter()
                .map(Value::from)
                .chain(store(split.leader))
                .chain(store(split.follower))
                .chain(market.outside_demand.map(|_| json!(weight * split.outside_fraction)))
                .collect(),
        )
    });
    let headings = &[
        "weight",
        "follower_fraction",
        "leader_demand",
        "follower_demand",
        "leader_site",
        "leader_distance",
        "follower_site",
        "follower_distance",
        "outside_demand",
    ];
    PointTable {
        instance,
        headings: &headings[..headings.len() - usize::from(market.outside_demand.is_none())],
        rows: rows.collect(),
    }
}

fn sites<'a>(instance: &'a Instance, market: &Market) -> PointTable<'a> {
    let firms = [("leader", &market.leader), ("follower", &market.follower)];
    let rows = firms.into_iter().flat_map(|(firm, stores)| {
        let stages = [&market.today, &market.before_reply].into_iter().flatten();
        let stages: Vec<_> = stages.map(|stage| stage.by_point(firm == "leader")).collect();
        stores.iter().map(move |&(point, demand)| {
            let opened = if instance.points()[point].role.is_site() { "new" } else { "existing" };
            let earlier = stages.iter().map(|stage| json!(stage.get(&point)));
            (point, [json!(firm), json!(opened), json!(demand)].into_iter().chain(earlier).collect())
        })
    });
    let headings = &["firm", "store", "demand_won", "demand_today", "demand_before_reply"];
    // The last two columns compare with today.
    let unused = if market.today.is_some() { 0 } else { 2 };
    PointTable { instance, headings: &headings[..headings.len() - unused], rows: rows.collect() }
}

/// A row for each customer: its split, and its nearest store of each firm.
pub fn customers_csv(instance: &Instance, market: &Market) -> String {
    customers(instance, market).to_csv()
}

/// [`customers_csv`] as GeoJSON Point features.
pub fn customers_geojson(instance: &Instance, market: &Market) -> String {
    customers(instance, market).to_geojson()
}

/// A row for each store of either firm, with the demand that it wins. Where there were stores already,
/// also with its demand today and before the reply.
pub fn sites_csv(instance: &Instance, market: &Market) -> String {
    sites(instance, market).to_csv()
}

/// [`sites_csv`] as GeoJSON Point features.
pub fn sites_geojson(instance: &Instance, market: &Market) -> String {
    sites(instance, market).to_geojson()
}

fn worths<'a>(instance: &'a Instance, ranking: &Ranking) -> PointTable<'a> {
    let row = |worth: &SiteWorth| {
        let plans = [&worth.with, &worth.without].map(Option::as_ref);
        let demands = plans.map(|plan| json!(plan.map(|plan| plan.follower_demand)));
        let bounds = plans.map(|plan| json!(plan.map(|plan| plan.lower_bound)));
        let chosen = if ranking.best.leader_sites.contains(&worth.site) { "yes" } else { "no" };
        (
            instance.site_point(worth.site),
            [json!(chosen), json!(worth.worth())].into_iter().chain(demands).chain(bounds).collect(),
        )
    };
    let headings = &[
        "chosen",
        "worth",
        "follower_demand_with",
        "follower_demand_without",
        "lower_bound_with",
        "lower_bound_without",
    ];
    PointTable { instance, headings, rows: ranking.sites.iter().map(row).collect() }
}

/// A row for each candidate of a ranking, with its [worth](SiteWorth::worth).
pub fn ranking_csv(instance: &Instance, ranking: &Ranking) -> String {
    worths(instance, ranking).to_csv()
}

/// [`ranking_csv`] as GeoJSON Point features.
pub fn ranking_geojson(instance: &Instance, ranking: &Ranking) -> String {
    worths(instance, ranking).to_geojson()
}

/// The instance as a points table. That keeps Euclidean and great-circle distances; other kinds need
/// [`Experiment::to_json`](crate::Experiment::to_json).
pub fn points_csv(instance: &Instance) -> String {
    let [x, y] = if instance.is_geographic() { ["lon", "lat"] } else { ["x", "y"] };
    let number = |value: Option<f64>| value.map(|number| number.to_string()).unwrap_or_default();
    let cells = |point: &crate::model::Point| {
        let role = if point.role == Role::Both { "" } else { point.role.name() };
        let [x, y] = [0, 1].map(|axis| number(point.position.map(|position| position[axis])));
        [
            point.id.clone(),
            point.name.clone(),
            x,
            y,
            point.weight.to_string(),
            role.to_owned(),
            number(point.alpha),
            number(point.beta),
            number(point.attractiveness),
            if point.open_to.is_both() { String::new() } else { point.open_to.to_string() },
        ]
    };
    let rows: Vec<[String; 10]> = instance.points().iter().map(cells).collect();
    let used: Vec<usize> = (0..10).filter(|&column| rows.iter().any(|row| !row[column].is_empty())).collect();
    let headings = ["id", "name", x, y, "weight", "role", "alpha", "beta", "attractiveness", "open_to"];
    csv_line(used.iter().map(|&column| headings[column]))
        + &rows.iter().map(|row| csv_line(used.iter().map(|&column| &row[column]))).collect::<String>()
}

/// Every pair in reach, to candidates and to stores, as a distance list that can be read back.
pub fn distances_csv(instance: &Instance) -> String {
    let distances = Distances::new(instance);
    let ends = Destinations::having(instance, Role::is_destination);
    let mut text = csv_line(["customer", "site", "distance"]);
    for customer in instance.customers() {
        let origin = instance.label(instance.customer_point(customer));
        for (&point, end) in instance.destinations().iter().zip(&ends.list) {
            let distance = distances.to(customer.index(), end);
            if distance.is_finite() {
                text += &csv_line([origin, instance.label(point), &distance.to_string()]);
            }
        }
    }
    text
}
