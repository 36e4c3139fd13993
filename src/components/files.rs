//! The dialog about the files: each one's part and columns, and the choices that bear on them all.

use foothold::{Import, Part};
use yew::prelude::*;

use super::account::account_list;
use super::columns::pickers;
use super::remedies::{Props, brand_picker, remedy_buttons, travel_picker};
use super::rows::row_choices;
use crate::import::{Imported, Importer};
use crate::widgets::{Dialog, Number, Select, file_input, switch};
use crate::wording::counted;

pub const PARTS: [(&str, &str); 7] = [
    ("customers", "Customers"),
    ("sites", "Candidates"),
    ("stores", "Stores already open"),
    ("distances", "Distances"),
    ("demand", "Demand"),
    ("visits", "Visits"),
    ("roads", "Roads"),
];

/// There is one file of customers and at most one each of distances, demand and visits, so a file that takes such a part swaps with its holder.
fn give_part(import: &mut Import, index: usize, part: Part) {
    let old = import.files[index].input.part;
    let mut others = import.main_files();
    others.retain(|&other| other != index);
    let holder = others.iter().find(|&&other| import.files[other].input.part == part);
    let is_unique =
        matches!(part, Part::Customers | Part::Distances | Part::Demand | Part::Visits | Part::Roads);
    let heir = if old == Part::Customers {
        holder.or(others.first())
    } else if is_unique {
        holder
    } else {
        None
    };
    if let Some(&heir) = heir {
        import.files[heir].input.part = old;
    }
    import.files[index].input.part = part;
}

fn file(importer: &Importer, last: &Imported, index: usize) -> Html {
    let file = &last.import.files[index];
    let preview = last.previews[index].as_ref();
    let rows =
        preview.map(|preview| format!(", {}", counted(preview.row_count, "row", "rows"))).unwrap_or_default();
    let remove = importer.change(move |import, _| {
        import.remove(index);
        if !import.has(Part::Customers)
            && let Some(&first) = import.main_files().first()
        {
            import.files[first].input.part = Part::Customers;
        }
    });
    html! {
        <section class="file">
            <div class="row">
                <h3>{format!("{}{rows}", file.input.name)}</h3>
                if last.import.main_files().len() > 1 {
                    <Select label={format!("Part of {}", file.input.name)} value={file.input.part.name()} options={PARTS.to_vec()}
                        on_change={importer.change(move |import, part: String| give_part(import, index, part.parse().unwrap_or_default()))} />
                    <button aria-label={format!("Remove {}", file.input.name)} onclick={remove}>{"Remove"}</button>
                }
            </div>
            if file.input.part == Part::Roads { {travel_picker(importer, &last.import)} } else { {pickers(importer, index, file, preview)} }
            if let Some(preview) = preview { {row_choices(importer, index, &file.input, preview)} }
        </section>
    }
}

fn choices(importer: &Importer, import: &Import) -> Html {
    let number = |label: &'static str,
                  placeholder: &'static str,
                  value: Option<f64>,
                  set: fn(&mut Import, Option<f64>)| {
        html! { <Number {label} {placeholder} {value} step=0.5 on_change={importer.change(set)} /> }
    };
    html! {
        <div class="row">
            <Number label="Candidates kept" placeholder="all" value={import.candidates.map(|count| count as f64)}
                on_change={importer.change(|import, count: Option<f64>| import.candidates = count.map(|count| count as usize))} />
            {number("Out of reach beyond", "no limit", import.cutoff, |import, cutoff| import.cutoff = cutoff)}
            {number("Number that means no route", "nothing", import.no_route, |import, filler| import.no_route = filler)}
            {number("A blank demand counts as", "an error", import.blank_weight, |import, weight| import.blank_weight = weight)}
            {number("A blank size counts as", "1", import.blank_attractiveness, |import, size| import.blank_attractiveness = size)}
            {switch("Leave out rows with no position", import.skip_unplaced, importer.change(|import, on| import.skip_unplaced = on))}
            {switch("Turn projections into degrees", import.degrees, importer.change(|import, on| import.degrees = on))}
            {switch("Missing pairs are out of reach", import.sparse, importer.change(|import, on| import.sparse = on))}
            if import.files.iter().any(foothold::File::is_packed) {
                {switch("Leave hidden rows out", import.visible_rows, importer.change(|import, on| import.visible_rows = on))}
            }
        </div>
    }
}

#[function_component]
pub fn FilesDialog(Props { importer }: &Props) -> Html {
    if !*importer.picking {
        return Html::default();
    }
    let Some(last) = &importer.last else { return Html::default() };
    let picking = importer.picking.setter();
    let files = last.import.main_files();
    html! {
        <Dialog title={if files.len() == 1 { "How the file is read" } else { "How the files are read" }} on_close={move |()| picking.set(false)}>
            {match &last.result {
                Ok((_, account)) => html! {
                    <div class="account" role="status">
                        {account_list(importer, account)}
                        {brand_picker(importer, last)}
                    </div>
                },
                Err(error) => html! { <div class="note" role="alert"><p class="problem">{error.message()}</p>{remedy_buttons(importer, error.remedies())}</div> },
            }}
            {for files.iter().map(|&index| file(importer, last, index))}
            <section class="file">
                {choices(importer, &last.import)}
                if files.len() < Import::MAX_DROPPED {
                    <label class="button">{"Add candidates, stores, distances, roads, demand or visits"}{file_input(importer.open.reform(|list| (list, true)))}</label>
                }
                if !last.import.has(Part::Roads) && !last.import.has(Part::Distances) {
                    <p class="aside">{"For travel times, add an OpenStreetMap extract (.osm.pbf). Geofabrik has one for each region, and BBBike cuts out any city. It stays on your computer."}</p>
                }
            </section>
        </Dialog>
    }
}
