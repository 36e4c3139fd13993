//! The views of one experiment. Each is a map with a panel beside it.

mod compare;
mod distances;
mod embedded;
mod learn;
mod play;
mod props;
mod solve;
mod steps;

pub use compare::Compare;
pub use embedded::Embedded;
pub use learn::Learn;
pub use play::Play;
pub use solve::Solve;
pub use steps::Steps;
