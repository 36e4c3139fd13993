//! What every view is given.

use yew::prelude::*;

use crate::jobs::Answer;
use crate::state::Store;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub store: Store,
    /// The experiment's own solution.
    pub answer: Answer,
}
