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
//! Data runs one way. An [`Input`], a [`Generator`] or a [`Link`] gives an [`Instance`]. With [`Settings`]
//! it makes a [`Game`]. [`Game::solve`] tells an [`Observer`] each [`Event`] and returns an [`Outcome`].
//! [`Game::market`], [`Map`] and [`export`] turn that into something to look at.

#![warn(missing_docs)]

mod analysis;
mod error;
mod examples;
mod experiment;
pub mod export;
mod fit;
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
pub use error::{Error, Result, printable};
pub use examples::Example;
pub use experiment::{Experiment, Link, Source};
pub use fit::{DistanceBand, Fit, StoreVisits, Visits};
pub use formats::{
    Column, Columns, Condition, DecimalMark, Field, File, FileAccount, Format, Import, Input, Note, Part,
    Preview, Reading, read,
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
