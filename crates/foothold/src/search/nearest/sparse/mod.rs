//! Both firms' searches on a reduced game. They are those on one table and on a mean of tables, with only
//! the pairs that matter in the tables.

mod capture;
mod follower;

mod leader;
mod tables;
#[cfg(test)]
mod tests;

pub(crate) use follower::SparseFollower;

pub(crate) use leader::SparseSearch;
