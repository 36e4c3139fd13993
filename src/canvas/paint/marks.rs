//! What a view singles out: hints, the kernel search's sites and the point being edited.

use foothold::Ranking;

use super::painter::{Drawn, Painter};
use super::sites::CROWD;

// A ranked candidate's disc: its radius in pixels, and its least and greatest opacity.
const WORTH_RADIUS: f64 = 13.0;
const WORTH_RADIUS_IN_CROWD: f64 = 6.5;
const PALEST: f64 = 0.06;
const DEEPEST: f64 = 0.95;

/// The cost of insisting on a candidate at which its shade is palest: that of the median one.
pub fn palest_loss(ranking: &Ranking) -> f64 {
    let mut losses: Vec<f64> =
        ranking.sites.iter().filter_map(|site| Some(-site.worth()?)).filter(|&loss| loss > 0.0).collect();
    losses.sort_by(f64::total_cmp);
    losses.get(losses.len() / 2).copied().unwrap_or(f64::MIN_POSITIVE)
}

impl Painter<'_> {
    pub(super) fn hints(&self) -> Drawn {
        let Some(hints) = &self.scene.hints else { return Ok(()) };
        let (least, most) = hints
            .iter()
            .fold((f64::INFINITY, 0.0f64), |(least, most), &value| (least.min(value), most.max(value)));
        self.fill_with("hint");
        for (site, value) in self.scene.data.instance.sites().zip(hints.iter()) {
            let strength = ((value - least) / (most - least).max(f64::MIN_POSITIVE)).powi(3);
            self.context.set_global_alpha(0.05 + 0.6 * strength);
            self.circle(self.at_site(site), (9.0 + 11.0 * strength) * self.unit)?;
            self.context.fill();
        }
        self.context.set_global_alpha(1.0);
        Ok(())
    }

    /// The nearer a plan with a candidate comes to the best, the deeper its shade.
    pub(super) fn worths(&self) -> Drawn {
        let Some(ranking) = &self.scene.ranking else { return Ok(()) };
        let palest = palest_loss(ranking);
        let radius =
            if ranking.sites.len() > CROWD { WORTH_RADIUS_IN_CROWD } else { WORTH_RADIUS } * self.unit;
        self.fill_with("hint");
        for (site, worth) in ranking.sites.iter().filter_map(|site| Some((site.site, site.worth()?))) {
            let depth = (1.0 + worth / palest).clamp(0.0, 1.0);
            self.context.set_global_alpha(PALEST + (DEEPEST - PALEST) * depth);
            self.circle(self.at_site(site), radius)?;
            self.context.fill();
        }
        self.context.set_global_alpha(1.0);
        Ok(())
    }

    pub(super) fn marks(&self) -> Drawn {
        let marks = &self.scene.marks;
        let radius = 16.0 * self.unit;
        let rings = [
            (&marks.bucket, "bucket", 3.0),
            (&marks.kernel, "ink", 0.0),
            (&marks.entering, "hint", 0.0),
            (&marks.revealed, "ink", 4.0),
            (&marks.required, "leader", 0.0),
            (&marks.irreplaceable, "ink", 4.0),
            (&marks.forbidden, "danger", 0.0),
        ];
        for (sites, colour, dash) in rings {
            self.context.set_line_dash(&js_sys::Array::of1(&dash.into()))?;
            for &site in sites {
                self.circle(self.at_site(site), radius)?;
                self.stroke(colour, if colour == "hint" { 4.5 } else { 2.0 });
            }
        }
        self.context.set_line_dash(&js_sys::Array::new())?;
        for &(site, fraction) in &marks.fractions {
            self.circle(self.at_site(site), radius * 0.75)?;
            self.fill_with("land");
            self.context.fill();
            self.stroke("leader", 1.0);
            self.slice(self.at_site(site), radius * 0.75, fraction)?;
            self.fill_with("leader");
            self.context.fill();
        }
        for [x, y] in marks.leaving.iter().chain(&marks.forbidden).map(|&site| self.at_site(site)) {
            let arm = radius / std::f64::consts::SQRT_2;
            self.polygon([[x - arm, y + arm], [x + arm, y - arm]]);
            self.stroke("danger", 3.0);
        }
        self.context.begin_path();
        let arm = if marks.ruled_out.len() > 300 { 2.0 } else { 4.0 } * self.unit;
        for [x, y] in marks.ruled_out.iter().map(|&site| self.at_site(site)) {
            for slope in [arm, -arm] {
                self.context.move_to(x - arm, y - slope);
                self.context.line_to(x + arm, y + slope);
            }
        }
        self.stroke("ink", 0.4 * arm);
        if let Some(point) = self.scene.selected {
            self.circle(self.at(point), radius * 1.2)?;
            self.stroke("ink", 2.0);
        }
        Ok(())
    }
}
