//! The window, and its errors.

use wasm_bindgen::{JsCast, JsValue};
use web_sys::Window;

pub fn window() -> Window {
    web_sys::window().expect("the playground runs in a window")
}

/// A thrown value, in words.
pub fn describe(thrown: &JsValue) -> String {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    message.or_else(|| thrown.as_string()).unwrap_or_else(|| format!("{thrown:?}"))
}
