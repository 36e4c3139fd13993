//! The main roads, in the colour of the firm that is nearer along them, and rings round the places that are far from any.

use foothold::Role;

use super::painter::{Drawn, Painter};

const WIDTH: f64 = 1.75;
const OPACITY: f64 = 0.6;
const RING_RADIUS: f64 = 12.0;

impl Painter<'_> {
    pub(super) fn roads(&self) -> Drawn {
        let data = &self.scene.data;
        let Some(roads) = data.roads.get() else { return Ok(()) };
        let context = &self.context;
        let market = if self.scene.colours_the_ground() { self.scene.market.as_ref() } else { None };
        let firms = market.map_or_else(|| vec![None; roads.lines.len()], |market| roads.nearer_firms(market));
        context.set_global_alpha(OPACITY);
        for (firm, colour) in
            [(None, "neutral"), (Some(Role::Leader), "leader"), (Some(Role::Follower), "follower")]
        {
            context.begin_path();
            for (line, _) in roads.lines.iter().zip(&firms).filter(|(_, nearer)| **nearer == firm) {
                for (index, position) in line.iter().enumerate() {
                    let [x, y] = self.camera.to_screen(data.map.project(position.map(f64::from)));
                    if index == 0 { context.move_to(x, y) } else { context.line_to(x, y) }
                }
            }
            self.stroke(colour, WIDTH);
        }
        context.set_global_alpha(1.0);
        for &point in &roads.far_places {
            let [x, y] = self.camera.to_screen(data.map.positions()[point]);
            context.begin_path();
            context.arc(x, y, RING_RADIUS, 0.0, std::f64::consts::TAU)?;
            self.stroke("neutral", WIDTH);
        }
        Ok(())
    }
}
