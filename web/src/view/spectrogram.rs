//! The player's output, as ink on a canvas.

use crate::browser::window;
use birdsmith_flash::RATE;
use birdsmith_song::{Song, Spectrogram, compile};
use std::rc::Rc;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData};
use yew::prelude::*;

const INK: [u8; 3] = [0x26, 0x38, 0x30];

#[derive(PartialEq, Properties)]
pub struct Props {
    pub song: Rc<Song>,
    pub top_hz: f64,
}

#[component]
pub fn SpectrogramCanvas(Props { song, top_hz }: &Props) -> Html {
    let canvas = use_node_ref();
    let resized = use_force_update();
    use_effect_with((), |()| {
        let listener = Closure::<dyn Fn()>::new(move || resized.force_update());
        window().set_onresize(Some(listener.as_ref().unchecked_ref()));
        move || {
            window().set_onresize(None);
            drop(listener);
        }
    });
    let window_width = window().inner_width().ok().and_then(|width| width.as_f64());
    use_effect_with((canvas.clone(), Rc::clone(song), *top_hz, window_width), |(canvas, song, top_hz, _)| {
        // Painted with the next frame, so that the sound changes first and a fast drag paints once.
        let (canvas, song, top_hz) = (canvas.clone(), Rc::clone(song), *top_hz);
        let painter = Closure::<dyn Fn()>::new(move || _ = paint(&canvas, &song, top_hz));
        let frame = window().request_animation_frame(painter.as_ref().unchecked_ref());
        move || {
            _ = frame.and_then(|frame| window().cancel_animation_frame(frame));
            drop(painter);
        }
    });
    html! { <canvas ref={canvas} role="img" aria-label="Spectrogram of the song, with its pitch curves drawn over it" /> }
}

fn paint(canvas: &NodeRef, song: &Song, top_hz: f64) -> Option<()> {
    let canvas: HtmlCanvasElement = canvas.cast()?;
    // Dense screens get more pixels, as long as the picture stays quick to draw.
    let density = window().device_pixel_ratio().min(1400.0 / f64::from(canvas.client_width()));
    let pixels = |length: i32| (f64::from(length) * density).max(1.0) as u32;
    let (width, height) = (pixels(canvas.client_width()), pixels(canvas.client_height()));
    let picture = Spectrogram::new(&compile(song, RATE, 0).ok()?, width as usize, height as usize, top_hz);
    let rgba: Vec<[u8; 4]> = picture.ink().iter().map(|&ink| [INK[0], INK[1], INK[2], ink]).collect();
    let image =
        ImageData::new_with_u8_clamped_array_and_sh(Clamped(rgba.as_flattened()), width, height).ok()?;
    canvas.set_width(width);
    canvas.set_height(height);
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.dyn_into().ok()?;
    context.put_image_data(&image, 0.0, 0.0).ok()
}
