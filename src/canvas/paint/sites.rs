//! Candidate sites.

use foothold::Role;

use super::painter::Painter;

/// With more candidates in view than this, they are drawn smaller.
pub(super) const CROWD: usize = 300;
/// With more than this, they are hidden until the map is zoomed in.
const MOST_DRAWN: usize = 2_000;

impl Painter<'_> {
    /// Candidates that are no customers are small crosses.
    pub(super) fn free_sites(&self) {
        let points = self.scene.data.instance.points().iter().enumerate();
        let sites = points.filter(|(_, point)| point.role == Role::Site).map(|(point, _)| self.at(point));
        let in_view: Vec<_> = sites.filter(|&at| self.camera.sees(at, 4.0)).collect();
        if in_view.len() > MOST_DRAWN && self.scene.market.is_some() && self.scene.hints.is_none() {
            return;
        }
        let (arm, width) = if in_view.len() > CROWD { (2.2, 1.0) } else { (3.5, 1.5) };
        self.context.begin_path();
        for [x, y] in in_view {
            for [dx, dy] in [[arm * self.unit, 0.0], [0.0, arm * self.unit]] {
                self.context.move_to(x - dx, y - dy);
                self.context.line_to(x + dx, y + dy);
            }
        }
        self.context.set_global_alpha(if self.scene.shows_changes() { 0.5 } else { 1.0 });
        self.stroke("muted", width);
        self.context.set_global_alpha(1.0);
    }
}
