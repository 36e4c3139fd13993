//! What the keys do on the map.

use web_sys::KeyboardEvent;

use super::camera::Position;

pub const ZOOM_STEP: f64 = 1.5;
pub const HELP: &str = "Map. Arrow keys go from point to point, and Enter picks one. Shift with an arrow pans, plus and minus zoom, and 0 fits.";

#[derive(Clone, Copy)]
pub enum Command {
    Pan(Position),
    Go(Position),
    Pick,
    Delete,
    Zoom(f64),
    Fit,
    Leave,
}

pub fn command(event: &KeyboardEvent) -> Option<Command> {
    let arrow = |direction| if event.shift_key() { Command::Pan(direction) } else { Command::Go(direction) };
    Some(match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
        "ArrowLeft" => arrow([-1.0, 0.0]),
        "ArrowRight" => arrow([1.0, 0.0]),
        "ArrowUp" => arrow([0.0, 1.0]),
        "ArrowDown" => arrow([0.0, -1.0]),
        "Enter" | " " => Command::Pick,
        "Delete" | "Backspace" => Command::Delete,
        "+" | "=" => Command::Zoom(ZOOM_STEP),
        "-" => Command::Zoom(1.0 / ZOOM_STEP),
        "0" => Command::Fit,
        "Escape" => Command::Leave,
        _ => return None,
    })
}

/// The next point in a direction, for the arrow keys: near ones ahead come before those off to the side.
pub fn next_towards(positions: &[Position], from: Position, [dx, dy]: Position) -> Option<usize> {
    let cost = |(point, at): (usize, &Position)| {
        let x = at[0] - from[0];
        let y = at[1] - from[1];
        let ahead = x * dx + y * dy;
        (ahead > 0.0).then(|| (ahead + 2.0 * (x * dy - y * dx).abs(), point))
    };
    positions.iter().enumerate().filter_map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
}
