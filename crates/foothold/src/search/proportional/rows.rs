//! Every site's pull on the customers, as the vector lines that are not empty.

use fearless_simd::{Level, dispatch};

use crate::model::{Disutilities, Firm, SearchGame};
use crate::run::{Run, Running};
use crate::search::support::line::{Line, lines_for};
use crate::support::elementary::exp;
use crate::support::order::sort_by_value;

/// A pull this many powers of e below another is nothing beside it.
pub(super) const NEGLIGIBLE: f64 = 40.0;
/// The widest range of one customer's disutility that plain pulls can hold.
const PLAIN_RANGE: f64 = 600.0;
const LANES: usize = 8;

type Values = [f64; LANES];

/// A row of keys for each site, and then for each firm's open stores, which have every line.
/// A key is a pull, or where those would underflow, its logarithm.
pub(super) struct Rows {
    keys: Vec<Line>,
    /// Which line of customers each line of keys is for, and where each row starts.
    lines: Vec<u32>,
    starts: Vec<usize>,
    pub weights: Vec<Line>,
    pub are_logarithms: bool,
}

impl Rows {
    pub fn new(game: &SearchGame, run: &mut Run) -> Running<Self> {
        let width = lines_for::<f64>(game.n());
        let lanes = lanes_of_customers(game, run)?;
        let mut weights = vec![Line::ZERO; width];
        let flat: &mut [f64] = bytemuck::cast_slice_mut(&mut weights);
        for (&lane, &weight) in lanes.iter().zip(game.weights().iter()) {
            flat[lane] = weight;
        }
        let keys = Vec::with_capacity(if game.is_sparse() { 0 } else { (game.m + 2) * width });
        let mut rows = Self { keys, lines: Vec::new(), starts: vec![0], weights, are_logarithms: false };
        for site in game.sites() {
            let column = game.disutility(site);
            run.spend(100 + 4 * column.values.len())?;
            rows.push(&column, &lanes);
        }
        for firm in [Firm::Leader, Firm::Follower] {
            rows.push(
                &Disutilities { customers: None, values: game.disutility_of_stores(firm).to_vec() },
                &lanes,
            );
        }
        rows.turn_into_keys(game.m, run).map(|()| rows)
    }

    /// Adds a row of disutilities.
    fn push(&mut self, column: &Disutilities, lanes: &[usize]) {
        let start = self.lines.len();
        match &column.customers {
            None => self.lines.extend(0..self.weights.len() as u32),
            Some(customers) => {
                let mut lines: Vec<u32> =
                    customers.iter().map(|&k| (lanes[k as usize] / LANES) as u32).collect();
                lines.sort_unstable();
                lines.dedup();
                self.lines.extend(lines);
            }
        }
        self.starts.push(self.lines.len());
        self.keys.resize(self.lines.len(), bytemuck::cast([f64::INFINITY; LANES]));
        let lines = &self.lines[start..];
        let values = bytemuck::cast_slice_mut::<_, f64>(&mut self.keys[start..]);
        if column.customers.is_none() {
            for (&lane, &value) in lanes.iter().zip(&column.values) {
                values[lane] = value;
            }
            return;
        }
        for (k, value) in column.iter() {
            let place = lines.partition_point(|&line| (line as usize) < lanes[k] / LANES);
            values[place * LANES + lanes[k] % LANES] = value;
        }
    }

    /// Measures each customer's pulls against its strongest.
    fn turn_into_keys(&mut self, sites: usize, run: &mut Run) -> Running {
        let mut least = vec![[f64::INFINITY; LANES]; self.weights.len()];
        let mut most = vec![[f64::NEG_INFINITY; LANES]; self.weights.len()];
        run.spend(4 * self.keys.len())?;
        let keys: &mut [Values] = bytemuck::cast_slice_mut(&mut self.keys);
        dispatch!(Level::new(), _simd => {
            for (values, &line) in keys.iter().zip(&self.lines) {
                let least = &mut least[line as usize];
                let most = &mut most[line as usize];
                for ((least, most), &value) in least.iter_mut().zip(most).zip(values) {
                    *least = if value < *least { value } else { *least };
                    *most = if (value > *most) & (value < f64::INFINITY) { value } else { *most };
                }
            }
        });
        for (least, most) in least.as_flattened_mut().iter_mut().zip(most.as_flattened_mut()) {
            if least.is_infinite() {
                *least = 0.0;
                *most = 0.0;
            }
            self.are_logarithms |= *most - *least > PLAIN_RANGE;
        }
        for (row, ends) in self.starts.windows(2).enumerate() {
            run.spend(12 * (ends[1] - ends[0]))?;
            // Each firm gets a negligible pull everywhere, so that a customer whom neither reaches is split in half.
            let floor = if row < sites { 2.0 * NEGLIGIBLE } else { NEGLIGIBLE };
            let keys = &mut keys[ends[0]..ends[1]];
            dispatch!(Level::new(), _simd => {
                for (values, &line) in keys.iter_mut().zip(&self.lines[ends[0]..]) {
                    for ((value, least), most) in values.iter_mut().zip(least[line as usize]).zip(most[line as usize]) {
                        *value = least - if *value < most + floor { *value } else { most + floor };
                    }
                }
                if !self.are_logarithms {
                    for value in keys.as_flattened_mut() {
                        *value = exp(*value);
                    }
                }
            });
        }
        Ok(())
    }

    /// The lines of customers that a row has, and its keys for them.
    #[inline(always)]
    pub fn row(&self, row: usize) -> (&[u32], &[Line]) {
        let range = self.starts[row]..self.starts[row + 1];
        (&self.lines[range.clone()], &self.keys[range])
    }

    /// The lines in a site's row, on average.
    pub fn usual_lines(&self) -> usize {
        self.keys.len() / (self.starts.len() - 1)
    }
}

/// Each customer's lane. Where pulls are sparse, those that one site pulls most stand together, so a row has few lines.
fn lanes_of_customers(game: &SearchGame, run: &mut Run) -> Running<Vec<usize>> {
    let mut lanes: Vec<usize> = (0..game.n()).collect();
    if !game.is_sparse() {
        return Ok(lanes);
    }
    let mut strongest = vec![(f64::INFINITY, game.m); game.n()];
    for site in game.sites() {
        let column = game.disutility(site);
        run.spend(100 + 3 * column.values.len())?;
        for (k, disutility) in column.iter() {
            if disutility < strongest[k].0 {
                strongest[k] = (disutility, site.index());
            }
        }
    }
    let mut customers = lanes.clone();
    sort_by_value(&mut customers, |k| strongest[k].1 as f64);
    for (lane, k) in customers.into_iter().enumerate() {
        lanes[k] = lane;
    }
    Ok(lanes)
}
