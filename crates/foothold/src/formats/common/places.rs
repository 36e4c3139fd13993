//! What one file holds.

use std::collections::{HashMap, HashSet};

use super::system::System;
use crate::formats::note::Note;
use crate::formats::table::{Column, Field, KeyColumn};
use crate::model::{Details, Instance, Metric, Point, Role};
use crate::names::canonical;

pub(in crate::formats) struct Places {
    pub points: Vec<Point>,
    /// A pair that the file leaves out is NaN in a matrix, and absent from sparse distances.
    pub metric: Metric,
    pub details: Details,
    /// What the positions are in.
    pub system: System,
    /// How `--columns` names the positions' columns, if they are a table's.
    pub axes: Option<[String; 2]>,
    /// The same of an easting and a northing that were not used.
    pub spare_grid: Option<[String; 2]>,
    /// The places of the rows that were left out, by their labels and roles alone.
    pub left_out: Vec<Point>,
    /// Each point's brand. Empty if the file has none.
    pub brands: Vec<String>,
    /// The fields that were read from columns.
    pub used: Vec<Field>,
    /// Whether its names are only a router's, so that its places are known by their order.
    pub is_anonymous: bool,
    /// Whether its ids only number the places of other files, as ArcGIS's do.
    pub has_serial_ids: bool,
    /// What became of a table's columns.
    pub columns: Vec<Column>,
    /// The columns by which a table of demand might be joined.
    pub keys: Vec<KeyColumn>,
    pub notes: Vec<Note>,
}

/// What other files know a point by. Empty if it has no id and no name.
pub(in crate::formats) fn key(point: &Point) -> &str {
    if point.id.is_empty() { &point.name } else { &point.id }
}

impl Places {
    pub fn new(points: Vec<Point>, metric: Metric, notes: Vec<Note>) -> Self {
        let system = if metric.is_geographic() { System::degrees() } else { System::default() };
        Self {
            points,
            metric,
            details: Details::default(),
            system,
            axes: None,
            spare_grid: None,
            left_out: Vec::new(),
            brands: Vec::new(),
            used: Default::default(),
            is_anonymous: false,
            has_serial_ids: false,
            columns: Vec::new(),
            keys: Vec::new(),
            notes,
        }
    }

    pub fn of_matrix(
        customers: Vec<Point>,
        sites: Vec<Point>,
        distances: Vec<f64>,
        notes: Vec<Note>,
    ) -> Self {
        Self::of_given(customers, sites, Metric::Matrix(distances.into()), notes)
    }

    /// The places of the distances' rows and columns. If every column is a candidate, and a customer of the
    /// same label at distance 0, the two become one point.
    pub fn of_given(mut points: Vec<Point>, sites: Vec<Point>, mut metric: Metric, notes: Vec<Note>) -> Self {
        let rows: HashMap<String, usize> =
            points.iter().map(|point| canonical(key(point)).into_owned()).zip(0..).collect();
        let twin = |(column, site): (usize, &Point)| {
            let row = match key(site) {
                "" => (points.len() == sites.len()).then_some(column),
                label => rows.get(&*canonical(label)).copied(),
            };
            let is_same = |&row: &usize| {
                metric.given(row, column, sites.len()) == 0.0 && points[row].position == site.position
            };
            row.filter(|row| site.role == Role::Site && is_same(row)).map(|row| (row, column))
        };
        let twins: Option<Vec<(usize, usize)>> = sites.iter().enumerate().map(twin).collect();
        for point in &mut points {
            point.role = Role::Customer;
        }
        match twins
            .filter(|twins| twins.iter().map(|(row, _)| row).collect::<HashSet<_>>().len() == sites.len())
        {
            Some(mut twins) => {
                twins.sort_unstable();
                for &(row, column) in &twins {
                    points[row].open_to = sites[column].open_to;
                    points[row].role = Role::Both;
                    points[row].attractiveness = sites[column].attractiveness;
                }
                let rows: Vec<_> = (0..points.len()).map(Some).collect();
                let columns: Vec<_> = twins.iter().map(|&(_, column)| Some(column)).collect();
                metric = metric.rearranged(sites.len(), &rows, &columns, f64::NAN);
            }
            None => points.extend(sites),
        }
        Self::new(points, metric, notes)
    }

    pub fn of_instance(instance: &Instance) -> Self {
        let details = instance.details().clone();
        let unnamed = || if instance.is_geographic() { System::degrees() } else { System::default() };
        let system = details.system.as_deref().map_or_else(unnamed, System::named);
        Self {
            details,
            system,
            used: vec![Field::Weight],
            ..Self::new(instance.points().to_vec(), instance.metric().clone(), Vec::new())
        }
    }

    /// The indices of the points in some role.
    pub fn having(&self, role: fn(Role) -> bool) -> Vec<usize> {
        (0..self.points.len()).filter(|&index| role(self.points[index].role)).collect()
    }
}

/// A candidate site that is known only by its id.
pub(in crate::formats) fn site(id: &str) -> Point {
    Point { id: id.to_owned(), role: Role::Site, ..Point::default() }
}
