//! Line icons on a 24-unit grid.

use yew::prelude::*;

pub fn icon(name: &str) -> Html {
    let path = match name {
        "plus" => "M12 5v14M5 12h14",
        "minus" => "M5 12h14",
        "fit" => "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
        "close" => "M6 6l12 12M18 6L6 18",
        "edit" => "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4",
        "undo" => "M9 5L4 10l5 5M4 10h10a5 5 0 010 10h-2",
        "redo" => "M15 5l5 5-5 5M20 10H10a5 5 0 000 10h2",
        "play" => "M8 5l11 7-11 7z",
        "pause" => "M8 5v14M16 5v14",
        "back" => "M15 5l-7 7 7 7",
        "forward" => "M9 5l7 7-7 7",
        "examples" => "M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h6v6h-6z",
        "open" => "M12 16V4M7 9l5-5 5 5M4 16v4h16v-4",
        "save" => "M12 4v12M7 11l5 5 5-5M4 16v4h16v-4",
        "link" => "M10 14l4-4M9 8l2-2a4.2 4.2 0 017 7l-2 2M15 16l-2 2a4.2 4.2 0 01-7-7l2-2",
        "help" => {
            "M9.3 9.3a2.8 2.8 0 114 2.6c-.9.5-1.3 1-1.3 2M12 17v.1M12 2.5a9.5 9.5 0 100 19 9.5 9.5 0 000-19"
        }
        "display" => "M3 19L8.5 5 14 19M5 14h7M15 19l3-8 3 8M16 16.5h4",
        _ => "M4 7h9M17 7h3M4 17h3M11 17h9M13 7a2 2 0 104 0 2 2 0 00-4 0M7 17a2 2 0 104 0 2 2 0 00-4 0",
    };
    html! { <svg class="glyph" viewBox="0 0 24 24" aria-hidden="true"><path d={path} /></svg> }
}
