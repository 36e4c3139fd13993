//! Small values, in local storage.

use crate::browser::window;

pub fn preference(name: &str) -> Option<String> {
    window().local_storage().ok()??.get_item(&format!("foothold-{name}")).ok()?
}

/// Without storage, the preference lasts until the page closes.
pub fn set_preference(name: &str, value: &str) {
    if let Ok(Some(storage)) = window().local_storage() {
        let _ = storage.set_item(&format!("foothold-{name}"), value);
    }
}
