//! The choice of no store at all.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, excerpt};
use crate::model::instance::Instance;
use crate::model::instance::limits::{check_non_negative, check_positive};

/// One more choice for every customer, such as staying at home or buying online. It acts as an open store of the
/// follower's would. Written as `DISTANCE[,ATTRACTIVENESS]`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[non_exhaustive]
pub struct Outside {
    /// How far it is from everybody. Under the binary rule, a real store at exactly that distance beats it.
    pub distance: f64,
    /// Its size under the proportional rules. By default the median candidate's.
    pub attractiveness: Option<f64>,
}

impl Outside {
    /// At a distance, with the default attractiveness.
    pub fn at(distance: f64) -> Self {
        Self { distance, attractiveness: None }
    }

    /// Its size on an instance.
    pub fn attractiveness_on(self, instance: &Instance) -> f64 {
        let size = |site| instance.points()[instance.site_point(site)].attractiveness.unwrap_or(1.0);
        let mut sizes: Vec<f64> = instance.sites().map(size).collect();
        sizes.sort_by(f64::total_cmp);
        let middle = |half: usize| sizes.get(half / 2).copied().unwrap_or(1.0);
        self.attractiveness.unwrap_or((middle(sizes.len().saturating_sub(1)) + middle(sizes.len())) / 2.0)
    }

    pub(crate) fn check(self) -> Result<Self> {
        check_non_negative("the distance of staying at home", self.distance)?;
        self.attractiveness
            .map(|size| check_positive("the attractiveness of staying at home", size))
            .transpose()?;
        Ok(self)
    }
}

impl FromStr for Outside {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let unclear = |_| {
            Error::new(format!(
                "outside is a distance and perhaps an attractiveness, as in 10 or 10,2000; found \"{}\"",
                excerpt(text)
            ))
        };
        let number = |part: &str| part.trim().parse::<f64>().map_err(unclear);
        let (distance, size) =
            text.split_once(',').map_or((text, None), |(distance, size)| (distance, Some(size)));
        Self { distance: number(distance)?, attractiveness: size.map(number).transpose()? }.check()
    }
}

impl fmt::Display for Outside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            self.distance,
            self.attractiveness.map(|size| format!(",{size}")).unwrap_or_default()
        )
    }
}

impl TryFrom<String> for Outside {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Outside> for String {
    fn from(outside: Outside) -> Self {
        outside.to_string()
    }
}
