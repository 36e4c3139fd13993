//! The page and its solver workers are one program, so that what they share is loaded and compiled once.

/// Called by `static/worker.js` with each request.
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn handle(message: &wasm_bindgen::JsValue) {
    foothold_web::worker::solver::handle(message, foothold::Game::solve_without_microlp);
}

fn main() {
    console_error_panic_hook::set_once();
    if web_sys::window().is_some() {
        yew::Renderer::<foothold_web::App>::new().render();
    }
}
