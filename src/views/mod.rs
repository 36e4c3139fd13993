//! The views of one experiment. Each is a map with a panel beside it.

mod compare;
mod embedded;
mod play;
mod props;
mod solve;
mod steps;

pub use compare::Compare;
pub use embedded::Embedded;
pub use play::Play;
pub use solve::Solve;
pub use steps::Steps;
