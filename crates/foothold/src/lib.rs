//! Where should a firm open its stores, if a rival will see them and open its own?
//!
//! Foothold solves the discrete (r|p)-centroid problem: the leader opens p sites, the follower
//! replies with r, and customers favour the nearer firm.
//!
//! ```
//! let instance = foothold::read("towns.csv", b"name,x,y,weight\nAsh,0,0,5\nElm,4,0,3\nOak,9,2,4")?;
//! let outcome = foothold::solve(&instance, &foothold::Settings::new(1, 1))?;
//! assert_eq!((outcome.leader, outcome.status), (vec!["Elm".to_owned()], foothold::Status::Optimal));
//! # Ok::<(), foothold::Error>(())
//! ```
//!
//! # By task
//!
//! | to | use |
//! |---|---|
//! | make a market from values | [`Instance::new`] with [`Point`]s, [`Instance::from_matrix`], [`Instance::with_cutoff`] |
//! | read one file, or join several | [`read`], [`Import`] |
//! | check and join tables that are in memory | [`DataFrame`], [`File::of_data_frame`] |
//! | say what is asked | [`Settings::new`] and its `with_` methods, [`Rule`], [`Method`] |
//! | find the best sites, or the reply to given ones | [`solve`], [`evaluate`] |
//! | watch a run, or stop it | [`Game::solve`] with an [`Observer`] |
//! | see what each site is worth | [`Game::rank`] |
//! | see who shops where | [`Game::market`], [`export`] |
//! | fit a rule to visits | [`Visits::from_counts`] or [`Import::read_visits`], then [`Visits::fit`] |
//! | save or share an experiment | [`Experiment`], [`Link`] |
//! | tell errors apart | [`Error::kind`], [`Error::remedies`] |
//!
//! The crate's `examples/` folder has whole programs.
//!
//! # Features
//!
//! Both are on by default, and without them it is the solver alone. `files` reads tables, workbooks, GIS layers and
//! roads, and writes tables. `projections` puts files of different coordinate systems on one map.
//!
//! # How it fits together
//!
//! Data runs one way. An [`Input`], a [`Generator`] or a [`Link`] gives an [`Instance`]. With [`Settings`]
//! it makes a [`Game`]. [`Game::solve`] tells an [`Observer`] each [`Event`] and returns an [`Outcome`].
//! [`Game::market`], [`Map`] and [`export`] turn that into something to look at.

#![warn(missing_docs, clippy::missing_errors_doc)]
#![cfg_attr(not(feature = "files"), allow(dead_code, unused_imports, reason = "the readers use these"))]

mod analysis;
mod error;
mod examples;
mod experiment;
pub mod export;
mod fit;
#[cfg(feature = "files")]
mod formats;
mod generator;
mod lp;
mod map;
mod methods;
mod model;
mod names;

mod remedy;
mod river_town;
mod run;
mod search;
mod solve;
mod solving;
mod support;

#[cfg(test)]
mod testing;

pub use analysis::{Ranking, RuledOut, SiteWorth};
pub use error::{Error, ErrorKind, Result, printable};
pub use examples::Example;
pub use experiment::{Experiment, Link, Source};
pub use fit::{DistanceBand, Fit, StoreVisits, Visits};
#[cfg(feature = "files")]
pub use formats::{
    Column, Columns, Condition, DataFrame, DecimalMark, Field, File, FileAccount, Format, Geometries, Import,
    Input, Note, Part, Preview, Reading, Series, read,
};
pub use generator::{Generator, Shape};
#[doc(hidden)]
pub use map::{Label, Marker};
pub use map::{Map, RoadMap, Territory};

pub use model::limits::{MAX_EXTRACT_BYTES, MAX_FILE_BYTES};
pub use model::{
    BucketOrder, Customer, Engine, Game, Instance, KernelSettings, Market, Method, Metric, OpenTo, Outside,
    Point, Role, Rule, Settings, Site, Split, Store, Takings, Travel,
};
pub use remedy::{ReadOption, Remedy};
pub use run::{Event, Status};
pub use solve::{evaluate, solve};
pub use solving::{Observer, Outcome, Plan, Step, StoreDemand, Unwatched, split};
#[doc(hidden)]
pub use support::{order::sort_by_value, rounding::significant};
