//! What the library's own tests share: small random games, and their answers by enumeration.

mod enumeration;
mod games;
#[path = "../../tests/common/sweeps.rs"]
mod sweeps;
mod test_game;

pub use enumeration::*;
pub use games::*;
pub use sweeps::seeded;
pub use test_game::*;
