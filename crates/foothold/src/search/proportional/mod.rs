//! The tree for the proportional rules, where a firm's pull on a customer is a sum. It serves both firms.
//!
//! Fix the rival's stores and the mover's so far, and measure a new site's pull x against all of those
//! together. If the rival now keeps P of a customer, new sites take g(Σx) = P·Σx / (1 + Σx) from it.
//! Pick any *tangent point* s ≥ 0, and let g's tangent there be b + g′(s)·x. Let a site's gain h(x) be g′(s)·x up to s,
//! and g(x) − b beyond. Then b + h ≥ g, and h is concave with h(0) = 0, so h(Σx) ≤ Σh(x). Hence new sites
//! take at most b plus the sum of their gains. The tangent at 0 gives each site's gain alone, and a tangent point near what
//! the new sites pull together gives a far smaller sum. A mean of such cuts, of any tangent points and replies, is one too.
//!
//! With exclusive sites, a leader who opens on a reply's site also removes that store, which takes at
//! most its pull's share of every customer. That share is the site's gain.
//!
//! Pulls are in f64, whose error is far below what a proof ignores.

mod follower;
mod interchange;
mod kernels;
mod leader;
mod matrix;
mod node;
mod rows;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use follower::PullFollower;
pub(super) use interchange::capture;
pub(super) use leader::{PullSearch, tightest_cut};
pub(super) use matrix::PullMatrix;
