//! Positions for drawing an instance that has distances only, by multidimensional scaling.
//!
//! Double-centring the squared distances from every customer to a few dozen pivot sites leaves a
//! matrix of rank two if the places lie in a plane (Brandes and Pich, "Eigensolver Methods for
//! Progressive Multidimensional Scaling of Large Data"). Its two leading singular vectors are the
//! start; rounds of stress majorisation against the pivots then fix the scale and the shear.

use crate::model::{Instance, Metric, shortest_paths};

const PIVOTS: usize = 40;
/// Rounds of majorisation, fewer where customers × pivots is large.
const WORK: usize = 3_000_000;

type Spot = [f64; 2];

impl Instance {
    /// Whether [`Self::layout`] is worked out from the distances, and so only approximate.
    pub fn layout_is_approximate(&self) -> bool {
        self.points().iter().any(|point| point.position.is_none())
    }

    /// A position for each point: its own, or one by multidimensional scaling.
    pub fn layout(&self) -> Vec<[f64; 2]> {
        if !self.layout_is_approximate() || self.metric().given_distances().next().is_none() {
            return self.points().iter().map(|point| point.position.unwrap_or_default()).collect();
        }
        match (self.customer_points().map(|point| point.position).collect::<Option<Vec<_>>>(), self.metric())
        {
            (Some(customers), _) => self.among_customers(&customers),
            (None, Metric::Matrix(distances)) => self.scale_into_plane(distances),
            (None, _) => self.among_customers(&leading_directions(&self.routes_to_pivots(PIVOTS))),
        }
    }

    /// Puts each site that has no position between the three customers that are nearest to it.
    fn among_customers(&self, customers: &[Spot]) -> Vec<Spot> {
        let mut layout: Vec<Spot> =
            self.points().iter().map(|point| point.position.unwrap_or_default()).collect();
        let mut nearest = vec![Vec::<(f64, Spot)>::new(); self.destinations().len()];
        for (customer, &position) in self.customers().zip(customers) {
            layout[self.customer_point(customer)] = position;
            for (column, distance) in self.metric().given_row(customer.index(), nearest.len()) {
                let near = &mut nearest[column];
                let distance = distance.min(1e100) + 1e-100;
                near.insert(near.partition_point(|other| other.0 <= distance), (distance, position));
                near.truncate(3);
            }
        }
        for (near, &point) in nearest.iter().zip(self.destinations()) {
            let mean =
                |of: &dyn Fn(Spot) -> f64| near.iter().map(|&(d, at)| near[0].0 / d * of(at)).sum::<f64>();
            if self.points()[point].position.is_none() && !near.is_empty() {
                layout[point] = [0, 1].map(|axis| mean(&|at| at[axis]) / mean(&|_| 1.0));
            }
        }
        layout
    }

    /// Each customer's routes to some evenly chosen customers, as shares of the longest. With no route it is 1.
    fn routes_to_pivots(&self, pivots: usize) -> Vec<Vec<f64>> {
        let customers = self.customers().len();
        let width = self.destinations().len();
        let mut neighbours = vec![Vec::new(); customers + width];
        for row in 0..customers {
            for (column, distance) in self.metric().given_row(row, width) {
                neighbours[row].push((customers + column, distance));
                neighbours[customers + column].push((row, distance));
            }
        }
        let from_pivots: Vec<_> =
            (0..pivots).map(|pivot| shortest_paths(&neighbours, pivot * customers / pivots)).collect();
        let longest = from_pivots
            .iter()
            .flatten()
            .copied()
            .filter(|route| route.is_finite())
            .fold(f64::MIN_POSITIVE, f64::max);
        (0..customers)
            .map(|row| from_pivots.iter().map(|routes| routes[row].min(longest) / longest).collect())
            .collect()
    }

    fn scale_into_plane(&self, distances: &[f64]) -> Vec<Spot> {
        let n = self.customers().len();
        let m = self.destinations().len();
        // A filler, or a pair out of reach, is drawn as far as the farthest real one.
        let mut sample: Vec<f64> = distances
            .iter()
            .copied()
            .step_by(n / 500 * 2 + 1)
            .filter(|d| d.is_finite() && *d > 0.0)
            .collect();
        sample.sort_by(f64::total_cmp);
        let plausible = 100.0 * sample.get(sample.len() / 4).unwrap_or(&1.0);
        let unit = distances.iter().copied().filter(|d| *d <= plausible).fold(f64::MIN_POSITIVE, f64::max);
        let distance = |customer: usize, site: usize| distances[customer * m + site].min(unit) / unit;
        let spread = |count: usize| (0..count.min(PIVOTS)).map(move |i| i * count / count.min(PIVOTS));
        let pivots: Vec<usize> = spread(m).collect();
        let to_pivots: Vec<Vec<f64>> =
            (0..n).map(|customer| pivots.iter().map(|&site| distance(customer, site)).collect()).collect();

        let mut customers = leading_directions(&to_pivots);
        let nearest_customer =
            |site: usize| (0..n).min_by(|&a, &b| distance(a, site).total_cmp(&distance(b, site)));
        let mut sites: Vec<Spot> =
            (0..m).map(|site| customers[nearest_customer(site).unwrap_or(0)]).collect();
        for _ in 0..(WORK / (n * pivots.len())).clamp(3, 200) {
            for &site in &pivots {
                sites[site] = settle(sites[site], (0..n).map(|k| (customers[k], distance(k, site))));
            }
            for (customer, row) in customers.iter_mut().zip(&to_pivots) {
                *customer =
                    settle(*customer, pivots.iter().map(|&site| sites[site]).zip(row.iter().copied()));
            }
        }
        let mut layout = vec![[0.0; 2]; self.points().len()];
        for (site, &point) in self.destinations().iter().enumerate() {
            let anchors = spread(n).chain(nearest_customer(site)).map(|k| (customers[k], distance(k, site)));
            let start = customers[nearest_customer(site).unwrap_or(0)];
            layout[point] = (0..20).fold(start, |at, _| settle(at, anchors.clone()));
        }
        for customer in self.customers() {
            layout[self.customer_point(customer)] = customers[customer.index()];
        }
        layout.into_iter().map(|at| at.map(|coordinate| coordinate * unit)).collect()
    }
}

/// One majorisation step: the mean of the places where each anchor would have the point be.
fn settle(at: Spot, anchors: impl Iterator<Item = (Spot, f64)>) -> Spot {
    let mut sum = [0.0; 2];
    let mut count = 0.0;
    for (anchor, wanted) in anchors {
        let dx = at[0] - anchor[0];
        let dy = at[1] - anchor[1];
        let length = (dx * dx + dy * dy).sqrt();
        let stretch = if length > 1e-12 { wanted / length } else { 0.0 };
        sum = [sum[0] + anchor[0] + dx * stretch, sum[1] + anchor[1] + dy * stretch];
        count += 1.0;
    }
    sum.map(|coordinate| coordinate / count)
}

/// Each row's place along the two leading singular vectors of the double-centred squares.
fn leading_directions(rows: &[Vec<f64>]) -> Vec<Spot> {
    let width = rows[0].len();
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let centre =
        |row: &Vec<f64>| row.iter().map(|d| d * d - dot(row, row) / width as f64).collect::<Vec<_>>();
    let mut centred: Vec<Vec<f64>> = rows.iter().map(centre).collect();
    for column in 0..width {
        let mean = centred.iter().map(|row| row[column]).sum::<f64>() / rows.len() as f64;
        for row in &mut centred {
            row[column] -= mean;
        }
    }
    let mut gram = vec![vec![0.0; width]; width];
    for row in &centred {
        for (sums, x) in gram.iter_mut().zip(row) {
            for (sum, y) in sums.iter_mut().zip(row) {
                *sum += x * y;
            }
        }
    }
    let mut axes = [vec![0.0; width], vec![0.0; width]];
    for axis in 0..2 {
        let mut vector: Vec<f64> = (0..width).map(|i| libm::sin((1 + i * (axis + 2)) as f64)).collect();
        for _ in 0..100 {
            vector = gram.iter().map(|row| dot(row, &vector)).collect();
            let overlap = dot(&vector, &axes[0]);
            for (v, first) in vector.iter_mut().zip(&axes[0]) {
                *v -= overlap * first;
            }
            let length = dot(&vector, &vector).sqrt().max(1e-30);
            for v in &mut vector {
                *v /= length;
            }
        }
        axes[axis] = vector;
    }
    let places: Vec<Spot> = centred.iter().map(|row| [dot(row, &axes[0]), dot(row, &axes[1])]).collect();
    let extent = places.iter().flatten().fold(1e-30, |extent: f64, value| extent.max(value.abs()));
    places.into_iter().map(|place| place.map(|value| value / extent / 2.0)).collect()
}
