//! Given distances, whether they are a matrix or a list of the pairs in reach. `width` is the matrix's.

use super::limits::all_pairs_fit;
use super::metric::Metric;

impl Metric {
    /// Whether distances are given, and don't follow from positions.
    pub fn is_given(&self) -> bool {
        matches!(self, Self::Matrix(_) | Self::Sparse(_))
    }

    /// A matrix with `missing` for the pairs that the rows leave out, or where that would be past the limit, the rows.
    pub(crate) fn of_rows(mut rows: Vec<Vec<(u32, f64)>>, width: usize, missing: f64) -> Self {
        if !all_pairs_fit(rows.len(), width) {
            for row in &mut rows {
                row.sort_by_key(|&(column, _)| column);
            }
            return Self::Sparse(rows.into());
        }
        let mut matrix = vec![missing; rows.len() * width];
        for (cells, row) in matrix.chunks_exact_mut(width.max(1)).zip(rows) {
            for (column, distance) in row {
                cells[column as usize] = distance;
            }
        }
        Self::Matrix(matrix.into())
    }

    #[inline]
    pub(crate) fn given(&self, row: usize, column: usize, width: usize) -> f64 {
        match self {
            Self::Matrix(distances) => distances[row * width + column],
            Self::Sparse(rows) => {
                let found = rows[row].binary_search_by_key(&column, |&(column, _)| column as usize);
                found.map_or(f64::INFINITY, |index| rows[row][index].1)
            }
            _ => f64::INFINITY,
        }
    }

    /// The columns that a row has a number for, in order, each with that number.
    pub(crate) fn given_row(&self, row: usize, width: usize) -> impl Iterator<Item = (usize, f64)> {
        let (cells, pairs): (&[f64], &[(u32, f64)]) = match self {
            Self::Matrix(distances) => (&distances[row * width..][..width], &[]),
            Self::Sparse(rows) => (&[], &rows[row]),
            _ => (&[], &[]),
        };
        let pairs = pairs.iter().map(|&(column, distance)| (column as usize, distance));
        cells.iter().copied().enumerate().chain(pairs).filter(|(_, distance)| !distance.is_nan())
    }

    /// Every number that is held.
    pub(crate) fn given_distances(&self) -> impl Iterator<Item = f64> {
        let (cells, rows): (&[f64], &[Vec<_>]) = match self {
            Self::Matrix(distances) => (distances, &[]),
            Self::Sparse(rows) => (&[], rows),
            _ => (&[], &[]),
        };
        cells.iter().copied().chain(rows.iter().flatten().map(|&(_, distance)| distance))
    }

    /// The same, where every pair that isn't `in_reach` is out of reach.
    pub(crate) fn keeping(&self, in_reach: impl Fn(f64) -> bool) -> Self {
        let kept = |row: &Vec<(u32, f64)>| row.iter().copied().filter(|pair| in_reach(pair.1)).collect();
        match self {
            Self::Matrix(distances) => {
                Self::Matrix(distances.iter().map(|&d| if in_reach(d) { d } else { f64::INFINITY }).collect())
            }
            Self::Sparse(rows) => Self::Sparse(rows.iter().map(kept).collect()),
            other => other.clone(),
        }
    }

    /// Other rows and columns, each of which names the one that it is here, if any.
    pub(crate) fn rearranged(
        &self,
        width: usize,
        rows: &[Option<usize>],
        columns: &[Option<usize>],
        missing: f64,
    ) -> Self {
        if matches!(self, Self::Matrix(_)) && all_pairs_fit(rows.len(), columns.len()) {
            let cell = |row: Option<usize>, column: Option<usize>| {
                row.zip(column).map_or(missing, |(row, column)| self.given(row, column, width))
            };
            return Self::Matrix(
                rows.iter().flat_map(|&row| columns.iter().map(move |&column| cell(row, column))).collect(),
            );
        }
        let mut places = vec![None; width];
        for (old, new) in columns.iter().zip(0..) {
            if let Some(old) = *old {
                places[old] = Some(new);
            }
        }
        let moved = |(column, distance): (usize, f64)| Some((places[column]?, distance));
        let row = |row: &Option<usize>| {
            row.iter().flat_map(|&row| self.given_row(row, width)).filter_map(moved).collect()
        };
        Self::of_rows(rows.iter().map(row).collect(), columns.len(), missing)
    }
}
