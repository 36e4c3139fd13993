//! Small services of the browser.

use gloo_timers::callback::Timeout;
use js_sys::{Array, Reflect, Uint8Array};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    Blob, BlobPropertyBag, Document, Element, FocusOptions, HtmlAnchorElement, HtmlElement, Response, Url,
    Window,
};

pub fn window() -> Window {
    web_sys::window().expect("the page runs in a window")
}

pub fn document() -> Document {
    window().document().expect("a window has a document")
}

pub fn cores() -> usize {
    window().navigator().hardware_concurrency() as usize
}

pub fn describe(error: &JsValue) -> String {
    Reflect::get(error, &"message".into())
        .ok()
        .and_then(|message| message.as_string())
        .unwrap_or_else(|| "unknown error".into())
}

/// Moves the keyboard's focus to an element, and leaves the page where it is.
pub fn focus_without_scrolling(element: &Element) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    let _ = element.unchecked_ref::<HtmlElement>().focus_with_options(&options);
}

/// A file of this release.
pub fn release_url(file: &str) -> String {
    let folder = document()
        .query_selector("meta[name=release]")
        .ok()
        .flatten()
        .and_then(|meta| meta.get_attribute("content"));
    format!("{}/{file}", folder.unwrap_or_default())
}

pub async fn bytes_of(buffer: js_sys::Promise) -> Result<Vec<u8>, JsValue> {
    Ok(Uint8Array::new(&JsFuture::from(buffer).await?).to_vec())
}

/// A file of this site, or nothing if it can't be had.
pub async fn fetch(url: &str) -> Option<Vec<u8>> {
    let response: Response = JsFuture::from(window().fetch_with_str(url)).await.ok()?.unchecked_into();
    if !response.ok() {
        return None;
    }
    bytes_of(response.array_buffer().ok()?).await.ok()
}

pub fn download_text(name: &str, text: &str) -> Result<(), JsValue> {
    // Excel takes a CSV file for UTF-8 only if it starts with a byte-order mark.
    let (media_type, mark) = match name.rsplit('.').next() {
        Some("csv") => ("text/csv;charset=utf-8", "\u{feff}"),
        Some("svg") => ("image/svg+xml", ""),
        Some("geojson") => ("application/geo+json", ""),
        Some("jsonl") => ("application/x-ndjson", ""),
        _ => ("application/json", ""),
    };
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_str_sequence_and_options(&Array::of2(&mark.into(), &text.into()), &options)?;
    let url = Url::create_object_url_with_blob(&blob)?;
    download(name, &url)?;
    Timeout::new(60_000, move || drop(Url::revoke_object_url(&url))).forget();
    Ok(())
}

pub fn download(name: &str, url: &str) -> Result<(), JsValue> {
    let anchor: HtmlAnchorElement = document().create_element("a")?.unchecked_into();
    anchor.set_href(url);
    anchor.set_download(name);
    anchor.click();
    Ok(())
}

/// Whether the text reached the clipboard. Pages on plain http have none.
pub async fn copy(text: &str) -> bool {
    window().is_secure_context()
        && JsFuture::from(window().navigator().clipboard().write_text(text)).await.is_ok()
}
