//! Customers, as discs whose area is their demand.

use foothold::Customer;

use super::painter::{Drawn, Painter};
use crate::canvas::camera::Position;
use crate::wording::amount;

/// Below this radius in pixels a square looks the same as a disc, and is far quicker.
const SPECK: f64 = 1.7;
/// A disc has an outline above this radius.
const OUTLINED: f64 = 3.5;
/// A smaller slice of a pie can't be seen.
const THINNEST_SLICE: f64 = 0.005;
/// The opacity of the customers who stay, where those who change hands stand out.
const STAYING: f64 = 0.55;

/// The height in pixels of a name that can be read from the back of a room, and its most characters.
const NAME_HEIGHT: f64 = 17.0;
const LONGEST_NAME: usize = 20;
/// Indices into a palette of three.
const REST: usize = 0;
const SLICE: usize = 1;
const NOBODYS: usize = 2;

impl Painter<'_> {
    /// A split customer is a pie. While a store is lit, the slices are its own, on grey.
    pub(super) fn customers(&self) -> Drawn {
        let scene = self.scene;
        let context = &self.context;
        // Where colour shows change, all start out grey.
        let market = if scene.shows_changes() && scene.lit.is_none() { None } else { scene.market.as_ref() };
        let shares: Option<Vec<f64>> = market.map(|market| match scene.lit {
            Some((is_leader, point)) => market.fractions_of(&scene.data.instance, is_leader, point),
            None => market.splits.iter().map(|split| split.follower_fraction).collect(),
        });
        let palette = match scene.lit {
            Some((is_leader, _)) if shares.is_some() => {
                ["faded", if is_leader { "leader" } else { "follower" }, "neutral"]
            }
            _ => ["leader-soft", "follower-soft", "neutral"],
        };
        let palette = palette.map(|name| self.colour(name));
        let mut current = None;
        let mut fill = |colour: usize| {
            if current.replace(colour) != Some(colour) {
                context.set_fill_style_str(&palette[colour]);
            }
        };
        context.set_stroke_style_str(&self.colour("land"));
        context.set_line_width(1.0);
        context.set_global_alpha(if scene.shows_changes() && scene.lit.is_none() { STAYING } else { 1.0 });
        let mut specks = Specks::new(self.camera.size);
        for (customer, at, radius) in scene.data.heaviest_first().iter().copied().filter_map(self.discs()) {
            let share = shares.as_ref().map(|shares| shares[customer.index()]);
            let split = match (market, scene.lit) {
                (Some(market), None) => Some(market.splits[customer.index()]),
                _ => None,
            };
            let at_home = split.map_or(0.0, |split| split.outside_fraction);
            let share = if at_home <= 1.0 - THINNEST_SLICE { share } else { None };
            if radius < SPECK {
                let owner = match share {
                    Some(share) if at_home <= 0.5 => usize::from(share > 0.5),
                    _ => NOBODYS,
                };
                specks.add(owner, at, radius);
                continue;
            }
            fill(share.map_or(NOBODYS, |share| if share > 1.0 - THINNEST_SLICE { SLICE } else { REST }));
            self.circle(at, radius)?;
            if radius > OUTLINED {
                context.stroke();
            }
            context.fill();
            if let Some(share) = share.filter(|share| (THINNEST_SLICE..=1.0 - THINNEST_SLICE).contains(share))
            {
                fill(SLICE);
                self.slice(at, radius, share)?;
                context.fill();
            }
            if share.is_some() && at_home >= THINNEST_SLICE {
                fill(NOBODYS);
                self.slice(at, radius, at_home)?;
                context.fill();
            }
        }
        for (colour, [x, y], radius) in specks.kept {
            fill(colour);
            let side = radius * std::f64::consts::PI.sqrt();
            context.fill_rect(x - side / 2.0, y - side / 2.0, side, side);
        }
        context.set_global_alpha(1.0);
        Ok(())
    }

    /// In the colour of the firm that gains them, and the deeper the more it gains.
    pub(super) fn changed_hands(&self) -> Drawn {
        let scene = self.scene;
        if !scene.shows_changes() || scene.lit.is_some() {
            return Ok(());
        }
        let Some(market) = &scene.market else {
            return Ok(());
        };
        let customers: Vec<Customer> = scene.data.instance.customers().collect();
        let [leader, follower] = ["leader", "follower"].map(|firm| self.colour(firm));
        let discs = self.discs();
        for &(customer, rise) in &market.changed_hands {
            let Some((_, at, radius)) = discs(customers[customer]) else { continue };
            self.context.set_fill_style_str(if rise > 0.0 { &follower } else { &leader });
            self.context.set_global_alpha(rise.abs().sqrt());
            self.circle(at, radius.max(SPECK))?;
            self.context.fill();
        }
        self.context.set_global_alpha(1.0);
        Ok(())
    }

    /// On a tiny map, each place has its name and its demand under it.
    pub(super) fn place_names(&self) -> Drawn {
        let data = &self.scene.data;
        if !data.is_tiny() {
            return Ok(());
        }
        let height = NAME_HEIGHT * self.unit;
        self.set_font(height);
        self.context.set_text_align("center");
        for (customer, [x, y], radius) in data.instance.customers().filter_map(self.discs()) {
            let point = data.instance.customer_point(customer);
            let name: String = data.name_of(point).chars().take(LONGEST_NAME).collect();
            let demand = amount(data.instance.points()[point].weight);
            let text = format!("{name} {demand}");
            let half = self.context.measure_text(&text)?.width() / 2.0 + 2.0;
            self.text(
                &text,
                [x.max(half).min(self.camera.size[0] - half), y + radius.max(height) + 0.8 * height],
            )?;
        }
        self.context.set_text_align("start");
        Ok(())
    }

    /// Gives a customer's place and radius, if it is in view.
    fn discs(&self) -> impl Fn(Customer) -> Option<(Customer, Position, f64)> {
        let data = &self.scene.data;
        let camera = self.camera;
        let weight = |customer| data.instance.points()[data.instance.customer_point(customer)].weight;
        let heaviest =
            data.heaviest_first().first().map_or(1.0, |&first| weight(first)).max(f64::MIN_POSITIVE);
        let zoom = (camera.scale / camera.fitted).powf(0.4).clamp(0.5, 4.0);
        let share_of_all = heaviest / data.instance.total_demand().max(heaviest);
        let largest = (0.14 * camera.size[0].min(camera.size[1]) * share_of_all.sqrt())
            .clamp(1.6, 27.0 * self.unit)
            * zoom;
        move |customer| {
            let at = self.at(data.instance.customer_point(customer));
            let radius = (largest * (weight(customer) / heaviest).sqrt()).max(largest.min(2.2) * 0.7);
            camera.sees(at, radius).then_some((customer, at, radius))
        }
    }
}

/// The smallest customers. Of those at one pixel only the heaviest is drawn, which spares most of a nation's.
struct Specks {
    width: usize,
    is_taken: Vec<bool>,
    kept: Vec<(usize, Position, f64)>,
}

impl Specks {
    fn new(size: Position) -> Self {
        let [width, height] = size.map(|side| side as usize + 1);
        Self { width, is_taken: vec![false; width * height], kept: Vec::new() }
    }

    fn add(&mut self, colour: usize, at: Position, radius: f64) {
        let pixel = at[1] as usize * self.width + (at[0] as usize).min(self.width - 1);
        if let Some(is_taken @ false) = self.is_taken.get_mut(pixel) {
            *is_taken = true;
            self.kept.push((colour, at, radius));
        }
    }
}
