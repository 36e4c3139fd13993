//! The firms' stores, and their labels.

use foothold::Marker;

use super::painter::{Drawn, Painter};

const LABEL_CHARACTERS: usize = 36;
const DOT_OPACITY: f64 = 0.45;
/// Below this size in pixels a triangle looks like a square, which is far quicker.
const SHAPELESS: f64 = 1.5;

fn firm(marker: &Marker) -> &'static str {
    if marker.is_leader { "leader" } else { "follower" }
}

impl Painter<'_> {
    pub fn marker(&self, marker: &Marker) {
        self.polygon(marker.corners());
        self.stroke("land", 3.0);
        self.fill_with(if marker.is_new { firm(marker) } else { "land" });
        self.context.fill();
        if !marker.is_new {
            self.stroke(firm(marker), (marker.size / 3.0).clamp(1.5, 3.0));
        }
    }

    /// The old stores of a saturated map, as dots.
    pub(super) fn dots(&self, markers: &[Marker]) {
        self.context.set_global_alpha(DOT_OPACITY);
        for (is_leader, colour) in [(false, "follower"), (true, "leader")] {
            self.fill_with(colour);
            for dot in markers.iter().filter(|marker| marker.is_dot && marker.is_leader == is_leader) {
                if dot.size < SHAPELESS {
                    self.context.fill_rect(
                        dot.at[0] - dot.size,
                        dot.at[1] - dot.size,
                        2.0 * dot.size,
                        2.0 * dot.size,
                    );
                } else {
                    self.polygon(dot.corners());
                    self.context.fill();
                }
            }
        }
        self.context.set_global_alpha(1.0);
    }

    pub(super) fn stores(&self, markers: &[Marker]) -> Drawn {
        let height = (13.0 * self.unit).max(11.0);
        self.set_font(height);
        let width = |marker: &Marker| {
            self.context.measure_text(&self.label(marker)).map_or(0.0, |metrics| metrics.width())
        };
        let mut labels = Marker::labels(markers, self.camera.size, |marker| [width(marker) + 4.0, height]);
        // On a tiny map, every customer is named already.
        let data = &self.scene.data;
        labels.retain(|label| !data.is_tiny() || data.customer_at[markers[label.marker].point].is_none());
        let moved = markers.iter().filter(|marker| marker.is_moved()).map(|marker| (marker, marker.site));
        for (marker, end) in
            moved.chain(labels.iter().filter_map(|label| Some((&markers[label.marker], label.tether?))))
        {
            self.polygon([marker.at, end]);
            self.stroke(firm(marker), 1.5);
        }
        // The new stores come first, and go on top.
        for marker in markers.iter().rev() {
            if !marker.is_dot && self.camera.sees(marker.at, marker.reach()) {
                self.marker(marker);
            }
        }
        if let Some(marker) =
            markers.iter().find(|marker| self.scene.lit == Some((marker.is_leader, marker.point)))
        {
            self.circle(marker.at, 1.5 * marker.reach())?;
            self.stroke("ink", 2.5);
        }
        labels.iter().try_for_each(|label| {
            self.text(
                &self.label(&markers[label.marker]),
                [label.frame[0] + 2.0, label.frame[1] + height / 2.0],
            )
        })
    }

    fn label(&self, marker: &Marker) -> String {
        let mut text = self.scene.data.instance.place_name(marker.point).to_owned();
        if let Some((end, _)) = text.char_indices().nth(LABEL_CHARACTERS) {
            text.replace_range(end.., "…");
        }
        text
    }
}
