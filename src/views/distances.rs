//! The table of distances of a tiny map, from which a class can work the game out by hand.

use yew::prelude::*;

use crate::data::Data;

/// Nothing, unless the map is tiny.
pub fn distance_table(data: &Data, is_open: bool) -> Html {
    if !data.is_tiny() {
        return Html::default();
    }
    let instance = &data.instance;
    let cell = |distance: f64| if distance.is_finite() { format!("{distance:.1}") } else { "–".into() };
    html! {
        <details class="distances" open={is_open}>
            <summary>{"Distances from each customer to each site"}</summary>
            <div class="scroll" tabindex="0">
                <table class="methods" data-testid="distances">
                    <thead>
                        <tr>
                            <th scope="col">{"Demand"}</th>
                            for site in instance.sites() { <th scope="col">{data.name_of(instance.site_point(site))}</th> }
                        </tr>
                    </thead>
                    <tbody>
                        for (point, row) in instance.customers().map(|customer| instance.customer_point(customer)).zip(instance.distances_to_sites()) {
                            <tr>
                                <th scope="row">{format!("{} {}", data.name_of(point), crate::wording::amount(instance.points()[point].weight))}</th>
                                for distance in row { <td>{cell(distance)}</td> }
                            </tr>
                        }
                    </tbody>
                </table>
            </div>
        </details>
    }
}
