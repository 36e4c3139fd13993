//! The ways into microlp, as a value that is handed down. A program that never names [`Microlp::LINKED`]
//! is linked without the crate, which is a seventh of the page.

use super::driver::Failure;
use super::program::Program;
use super::relaxation::{Relaxation, Relaxed};
use crate::model::Site;
use crate::run::Run;
use crate::search::{Family, PreparedGame};

#[derive(Clone, Copy)]
pub(crate) struct Microlp {
    pub solve: fn(&Program, &mut Run) -> Result<Vec<Site>, Failure>,
    pub relax: fn(&mut Relaxation, &PreparedGame, &Family, &mut Run) -> Result<Relaxed, Failure>,
}

impl Microlp {
    pub const LINKED: Self = Self { solve: Program::solve, relax: Relaxation::solve };
    /// Fails as microlp may, so that the tree search takes over and a note says so.
    pub const ABSENT: Self = Self {
        solve: |_, _| Err(Failure::Broke("it was left out".into())),
        relax: |_, _, _, _| Err(Failure::Broke("it was left out".into())),
    };
}
