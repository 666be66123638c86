//! Spends a score's bytes where they do the most.

use crate::note::Note;
use crate::outline::Outline;

/// The price of a byte at which `outlines` take no more than `bytes`, and at least the `lowest`.
pub(crate) fn price_for(outlines: &[Outline], bytes: f32, lowest: f32) -> f32 {
    let fits = |price| outlines.iter().map(|outline| outline.bytes(price)).sum::<f32>() <= bytes;
    if fits(lowest) {
        return lowest;
    }
    let (mut low, mut high) = (lowest, 1e7 * lowest);
    for _ in 0..12 {
        let middle = low.sqrt() * high.sqrt();
        *(if fits(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}

pub(crate) fn buy(outlines: &[Outline], price: f32) -> Vec<Note> {
    outlines.iter().filter_map(|outline| outline.at(price)).collect()
}
