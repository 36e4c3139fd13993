//! Customers and candidate sites.

use foothold::Role;

use super::painter::{Drawn, Painter};

impl Painter<'_> {
    /// A disc's area is its demand, and a split customer is a pie. While a store is lit, the slices are its own, on grey.
    pub(super) fn customers(&self) -> Drawn {
        let (context, instance) = (&self.context, &self.scene.data.instance);
        let weight = |customer| instance.points()[instance.customer_point(customer)].weight;
        let mut customers: Vec<_> = instance.customers().collect();
        customers.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
        let heaviest = customers.first().map_or(1.0, |&first| weight(first)).max(f64::MIN_POSITIVE);
        let zoom = (self.camera.scale / self.camera.fitted).powf(0.4).clamp(0.5, 4.0);
        let share_of_all = heaviest / instance.total_demand().max(heaviest);
        let largest = (0.14 * self.camera.size[0].min(self.camera.size[1]) * share_of_all.sqrt())
            .clamp(1.6, 27.0 * self.unit)
            * zoom;
        let (market, lit) =
            (self.scene.market.as_ref(), self.scene.lit.filter(|_| self.scene.market.is_some()));
        let shares: Option<Vec<f64>> = market.map(|market| match lit {
            Some((is_leader, point)) => market.fractions_of(instance, is_leader, point),
            None => market.splits.iter().map(|split| split.follower_fraction).collect(),
        });
        let colours = match lit {
            Some((is_leader, _)) => ["faded", if is_leader { "leader" } else { "follower" }, "neutral"],
            None => ["leader-soft", "follower-soft", "neutral"],
        }
        .map(|name| self.colour(name));
        context.set_stroke_style_str(&self.colour("land"));
        context.set_line_width(1.0);
        let mut current = None;
        let mut fill = |colour: usize| {
            if current.replace(colour) != Some(colour) {
                context.set_fill_style_str(&colours[colour]);
            }
        };
        for customer in customers {
            let (at, radius) = (
                self.at(instance.customer_point(customer)),
                (largest * (weight(customer) / heaviest).sqrt()).max(largest.min(2.2) * 0.7),
            );
            if !self.camera.sees(at, radius) {
                continue;
            }
            let share = shares.as_ref().map(|shares| shares[customer.index()]);
            fill(share.map_or(2, |share| usize::from(share > if radius < 1.7 { 0.5 } else { 0.995 })));
            if radius < 1.7 {
                // At this size a square looks the same, and is far quicker.
                context.fill_rect(
                    at[0] - 0.886 * radius,
                    at[1] - 0.886 * radius,
                    1.772 * radius,
                    1.772 * radius,
                );
                continue;
            }
            self.circle(at, radius)?;
            if radius > 3.5 {
                context.stroke();
            }
            context.fill();
            if let Some(share) = share.filter(|share| (0.005..=0.995).contains(share)) {
                fill(1);
                self.slice(at, radius, share)?;
                context.fill();
            }
        }
        Ok(())
    }

    /// Candidates that are no customers are small crosses.
    pub(super) fn free_sites(&self) {
        self.context.begin_path();
        let is_crowded = self.scene.data.instance.sites().len() > 300;
        let arm = if is_crowded { 2.2 } else { 3.5 } * self.unit;
        for (point, _) in
            self.scene.data.instance.points().iter().enumerate().filter(|(_, point)| point.role == Role::Site)
        {
            let [x, y] = self.at(point);
            for [dx, dy] in [[arm, 0.0], [0.0, arm]] {
                self.context.move_to(x - dx, y - dy);
                self.context.line_to(x + dx, y + dy);
            }
        }
        self.stroke("muted", if is_crowded { 1.0 } else { 1.5 });
    }
}
