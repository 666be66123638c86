//! The window: its address, errors, timers, clipboard, keys and dropped files.

use js_sys::{Array, Promise};
use std::cell::Cell;
use wasm_bindgen::convert::FromWasmAbi;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{
    ClipboardEvent, DragEvent, Element, Event, File, HtmlDocument, HtmlInputElement, HtmlTextAreaElement,
    KeyboardEvent, Window,
};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn import(url: &str) -> Result<JsValue, JsValue>;
}

thread_local! {
    /// A browser remembers that a module failed to load, so the next try needs another address.
    static FAILED_LOADS: Cell<u32> = const { Cell::new(0) };
}

pub fn window() -> Window {
    web_sys::window().expect("the playground runs in a window")
}

/// One of the site's own JavaScript modules.
pub async fn load_module(path: &str) -> Result<JsValue, JsValue> {
    let url = web_sys::Url::new_with_base(&format!("{path}?try={}", FAILED_LOADS.get()), &address())?;
    import(&url.href()).await.inspect_err(|_| FAILED_LOADS.set(FAILED_LOADS.get() + 1))
}

/// A thrown value, in words.
pub fn describe(thrown: &JsValue) -> String {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    message.or_else(|| thrown.as_string()).unwrap_or_else(|| format!("{thrown:?}"))
}

/// Calls `receive` with any text that is pasted outside a text field, for as long as the page lives.
pub fn on_paste(receive: impl Fn(String) + 'static) {
    let pasted = |event: ClipboardEvent| {
        let in_field = is_aimed_at(&event, "textarea, input[type=text]");
        let text = event
            .clipboard_data()?
            .get_data("text")
            .ok()
            .filter(|text| !in_field && !text.trim().is_empty())?;
        // Or the browser would paste it once more, into whatever has the focus by then.
        event.prevent_default();
        Some(text)
    };
    listen("paste", move |event| pasted(event).into_iter().for_each(&receive));
}

/// Calls `receive` once for each character that is typed outside a field, however long its key is held.
pub fn on_character(receive: impl Fn(char) + 'static) {
    listen("keydown", move |event: KeyboardEvent| {
        // Some keyboards need AltGr for `#`, which Windows reports as Ctrl and Alt.
        let is_shortcut = event.meta_key() || event.ctrl_key() != event.alt_key();
        let in_field = is_aimed_at(&event, "textarea, select, input[type=text], input[type=time]");
        if let Ok(character) = event.key().parse()
            && !(is_shortcut || in_field || event.repeat())
        {
            receive(character);
        }
    });
}

/// Calls `receive` for the keys that undo, with false, and that redo, with true. A text field keeps its own.
pub fn on_undo(receive: impl Fn(bool) + 'static) {
    listen("keydown", move |event: KeyboardEvent| {
        let is_redo = match event.key().to_lowercase().as_str() {
            "z" => event.shift_key(),
            "y" if event.ctrl_key() => true,
            _ => return,
        };
        if (event.ctrl_key() || event.meta_key())
            && !event.alt_key()
            && !is_aimed_at(&event, "textarea, input[type=text]")
        {
            event.prevent_default();
            receive(is_redo);
        }
    });
}

/// Calls `receive` with each file that is dropped on the page, which the browser would otherwise leave for it.
pub fn on_drop(receive: impl Fn(File) + 'static) {
    let claim_files = |event: &DragEvent| {
        let dragged = event.data_transfer().filter(|dragged| dragged.types().includes(&"Files".into(), 0))?;
        event.prevent_default();
        dragged.files()
    };
    listen("dragover", move |event| _ = claim_files(&event));
    listen("drop", move |event| {
        let Some(files) = claim_files(&event) else { return };
        (0..files.length()).filter_map(|index| files.get(index)).for_each(&receive);
    });
}

/// Calls `receive` with the address's fragment, now and whenever it changes.
pub fn on_address(receive: impl Fn(String) + 'static) {
    let report = move || receive(window().location().hash().unwrap_or_default());
    report();
    listen("hashchange", move |_: Event| report());
}

/// The page's address without its fragment.
pub fn address() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split('#').next().unwrap_or_default().to_owned()
}

pub fn drop_fragment() {
    _ = window()
        .history()
        .and_then(|history| history.replace_state_with_url(&JsValue::NULL, "", Some(&address())));
}

/// Makes the browser ask before it closes or reloads the page, or stops that.
pub fn confirm_leaving(wanted: bool) {
    if wanted != window().onbeforeunload().is_some() {
        let ask = || Closure::<dyn Fn(Event)>::new(|event: Event| event.prevent_default()).into_js_value();
        window().set_onbeforeunload(wanted.then(ask).as_ref().map(JsCast::unchecked_ref));
    }
}

/// Takes the focus from a text field, which sends what was typed in it.
pub fn leave_field() -> Option<()> {
    window().document()?.active_element()?.dyn_into::<HtmlInputElement>().ok()?.blur().ok()
}

/// What `promise` gives, or `None` if that takes over `ms`.
pub async fn within(ms: u64, promise: &Promise) -> Result<Option<JsValue>, JsValue> {
    let timeout = Promise::new(&mut |resolve, _| {
        _ = window().set_timeout_with_callback_and_timeout_and_arguments_1(
            &resolve,
            ms as i32,
            &JsValue::FALSE,
        );
    });
    let first = JsFuture::from(Promise::race(&Array::of2(promise, &timeout))).await?;
    Ok(Some(first).filter(|first| *first != JsValue::FALSE))
}

pub async fn sleep(ms: u64) {
    _ = within(ms, &Promise::new(&mut |_, _| ())).await;
}

fn listen<E: FromWasmAbi + 'static>(name: &str, listener: impl Fn(E) + 'static) {
    let listener = Closure::<dyn Fn(E)>::new(listener).into_js_value();
    _ = window().add_event_listener_with_callback(name, listener.unchecked_ref());
}

fn is_aimed_at(event: &Event, selector: &str) -> bool {
    event.target().and_then(|target| target.dyn_into::<Element>().ok()?.matches(selector).ok()) == Some(true)
}

/// Selects all of `area`, and says whether the browser copied it. Unlike the Clipboard API, this
/// needs no permission and works over plain http.
pub fn copy_from(area: &HtmlTextAreaElement) -> bool {
    area.select();
    window()
        .document()
        .is_some_and(|document| document.unchecked_into::<HtmlDocument>().exec_command("copy") == Ok(true))
}
