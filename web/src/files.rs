//! Bytes into and out of the page.

use crate::browser::window;
use js_sys::{Array, Uint8Array};
use std::fmt::{self, Display};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, File, HtmlAnchorElement, RequestCache, RequestInit, Response, Url};

/// Long enough for the browser to have begun the download.
const KEEP_URL_MS: i32 = 60_000;

/// One of the site's own files.
pub async fn fetch(path: &str) -> Result<Vec<u8>, JsValue> {
    let request = RequestInit::new();
    // Its name has no hash, so a cached copy could be from another release than the page.
    request.set_cache(RequestCache::NoCache);
    let response: Response =
        JsFuture::from(window().fetch_with_str_and_init(path, &request)).await?.dyn_into()?;
    if !response.ok() {
        return Err(format!("the server answered {} for {path}", response.status()).into());
    }
    Ok(Uint8Array::new(&JsFuture::from(response.array_buffer()?).await?).to_vec())
}

/// Up to `most` bytes of a file that the user chose.
pub async fn read(file: &File, most: usize) -> Result<Vec<u8>, JsValue> {
    let start = file.slice_with_f64_and_f64(0.0, most as f64)?;
    Ok(Uint8Array::new(&JsFuture::from(start.array_buffer()).await?).to_vec())
}

pub fn download(name: &str, bytes: &[u8]) -> Result<(), JsValue> {
    // With any other type, some browsers add an extension of their own.
    let url = url_of(bytes, "application/octet-stream")?;
    let link: HtmlAnchorElement =
        window().document().ok_or("no document")?.create_element("a")?.dyn_into()?;
    link.set_href(&url);
    link.set_download(name);
    link.click();
    let revoke = Closure::once_into_js(move || _ = Url::revoke_object_url(&url));
    window().set_timeout_with_callback_and_timeout_and_arguments_0(revoke.unchecked_ref(), KEEP_URL_MS)?;
    Ok(())
}

/// Where the browser finds some bytes, until this is dropped. It is empty if they could not be put anywhere.
pub struct Address(String);

impl Address {
    pub fn new(bytes: &[u8], media_type: &str) -> Self {
        Self(url_of(bytes, media_type).unwrap_or_default())
    }
}

impl Display for Address {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl Drop for Address {
    fn drop(&mut self) {
        _ = Url::revoke_object_url(&self.0);
    }
}

fn url_of(bytes: &[u8], media_type: &str) -> Result<String, JsValue> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_u8_array_sequence_and_options(&Array::of1(&Uint8Array::from(bytes)), &options)?;
    Url::create_object_url_with_blob(&blob)
}
