//! Results out. Users' text stays text in every format: it is never a formula, a tag or an LP keyword.

mod programs;
mod svg;
#[cfg(feature = "files")]
mod tables;

pub use programs::{
    Form, check_has_programs, final_family, follower_program, follower_program_in, leader_program,
    leader_program_in,
};
pub use svg::map_svg;
#[cfg(feature = "files")]
pub use tables::{
    csv_line, customers_csv, customers_geojson, distances_csv, points_csv, ranking_csv, ranking_geojson,
    sites_csv, sites_geojson,
};

/// A run's steps, one JSON object a line.
pub fn steps_json_lines(steps: &[crate::solving::Step]) -> String {
    steps
        .iter()
        .map(|step| serde_json::to_string(step).expect("a step has only plain fields") + "\n")
        .collect()
}
