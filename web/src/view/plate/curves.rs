//! The lines over the spectrogram.

use super::handles::shows_loudness;
use crate::state::{LOUDNESS_HEIGHT, Scene};
use crate::view::Store;
use crate::view::sketch::{envelope, trace};
use birdsmith_song::{Appearance, Part, Syllable};
use std::fmt::Write;
use yew::prelude::*;

/// The overlay's own units, in both directions.
pub const SIZE: f64 = 1000.0;

pub fn overlay(store: &Store, scene: &Scene, stroke: &NodeRef) -> Html {
    let frame = &scene.frame;
    let [mut bands, mut ranges, mut chosen_curves, mut curves] = [const { String::new() }; 4];
    let is_in_sight =
        |Appearance { ms, .. }: &&Appearance| ms.end > frame.ms.start && ms.start < frame.ms.end;
    for Appearance { place, ms, syllable, .. } in scene.appearances.iter().filter(is_in_sight) {
        let (left, width) = (SIZE * frame.share(ms.start), SIZE * (ms.end - ms.start) / frame.span_ms());
        let chosen = store.alone || place.starts_with(store.place());
        if chosen && !store.alone {
            _ = write!(bands, "M{left:.2} 0h{width:.2}V{SIZE}H{left:.2}z");
        }
        if let Some(syllable) = syllable {
            let path = if chosen { &mut chosen_curves } else { &mut curves };
            let line = |syllable: &Syllable| {
                let contour = syllable.contour((width * 1.5).clamp(4.0, 3000.0) as usize);
                contour.into_iter().map(move |(u, hz)| (left + width * u, SIZE * (1.0 - hz / frame.top_hz)))
            };
            trace(path, line(syllable));
            if let Some([low, high]) = as_written(store, place).and_then(|written| written.band(syllable)) {
                trace(&mut ranges, line(&low).chain(line(&high).rev()));
                ranges.push('z');
            }
        }
    }
    html! {
        <svg class="curves" viewBox={format!("0 0 {SIZE} {SIZE}")} preserveAspectRatio="none" aria-hidden="true">
            <path class="bands" d={bands} />
            <path class="loudness" d={loudness(scene)} />
            <path class="ranges" d={ranges} />
            <path class="others" d={curves} />
            <path class="chosen" d={chosen_curves} />
            <path class="stroke" ref={stroke} />
        </svg>
    }
}

fn loudness(Scene { frame, in_hand, .. }: &Scene) -> Option<String> {
    let (_, held) = in_hand.as_ref().filter(|(_, held)| shows_loudness(held, frame))?;
    let outline = envelope(held.syllable?);
    let x = |u| SIZE * frame.share(held.ms.start + u * (held.ms.end - held.ms.start));
    let mut path = String::new();
    trace(&mut path, outline.into_iter().map(|(u, level)| (x(u), SIZE * (1.0 - LOUDNESS_HEIGHT * level))));
    Some(path)
}

/// The syllable at `place`, with its ranges.
fn as_written<'a>(store: &'a Store, place: &[usize]) -> Option<&'a Syllable> {
    let song = &store.shown().song;
    let Part::Syllable(name) = song.step(place)?.part() else { return None };
    song.syllable(name)
}
