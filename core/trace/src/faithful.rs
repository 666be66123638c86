//! Tries several tracings of a recording, and keeps whichever sounds most like it at each moment.

use crate::clean::Cleaned;
use crate::ear::{Ear, FRAME_MS};
use crate::note::Note;
use crate::outline::{Outline, bytes_of};
use crate::spectrum::Grid;
use crate::{Error, RATE, bands, budget, ridges, tune, write};
use birdsmith_song::compile;
use birdsmith_synth::{MAX_VOICES, Player};

/// The deviations of the windows: for a buzz, a whistle, a caw and a hoot.
const WINDOWS_MS: [f32; 4] = [0.625, 1.5, 3.5, 8.0];

/// Six seconds stay under 16 KB.
const BYTES_PER_MS: f32 = 2.6;

/// A short call may have as many bytes as one of this length.
const LEAST_MS: f32 = 1000.0;

struct Tracing {
    outlines: Vec<Outline>,
    /// For each frame of the ear.
    errors: Vec<f32>,
    bytes: Vec<f32>,
    price: f32,
}

pub(crate) fn trace(
    cleaned: &Cleaned,
    _detail: f32,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Note>, Error> {
    let ear = Ear::new(cleaned);
    let (ms, loudest) = (cleaned.ms(), ear.loudest());
    let bytes = tune("BYTES", BYTES_PER_MS) * ms.max(LEAST_MS);
    let lowest_price = tune("PRICE", 2e-4) * loudest;
    let share = tune("SHARE", 0.8);
    let hear = |notes: &[Note]| -> Result<Grid, Error> {
        // Low enough that the voices are not scaled down to fit.
        let scale = 0.1 / loudest;
        let mut samples = vec![0; cleaned.samples.len()];
        Player::new(compile(&write::song(notes, ms, scale)?, RATE, 0)?).render(&mut samples);
        Ok(ear.hear(
            &samples
                .iter()
                .map(|&sample| f32::from(sample) / f32::from(i16::MAX) / scale)
                .collect::<Vec<_>>(),
        ))
    };
    let outlined = |notes: Vec<Note>| -> Vec<Outline> {
        notes
            .into_iter()
            .filter(|note| note.worth() > lowest_price * bytes_of(note, 3))
            .map(Outline::new)
            .collect()
    };

    let silence = hear(&[])?;
    let mut tracings = Vec::new();
    let only = tune("ONLY", -1.0);
    for index in 0..=WINDOWS_MS.len() {
        if only >= 0.0 && only != index as f32 || only == -2.0 && index == 4 {
            continue;
        }
        progress(index as f64 / 6.0);
        let outlines = outlined(match WINDOWS_MS.get(index) {
            Some(&window_ms) => {
                ridges::trace(cleaned, window_ms, tune("FAINT", 0.001) * loudest, tune("TONAL", 6.0) as usize)
            }
            None => bands::fill(&ear, &silence, Vec::new(), tune("NB0", 6.0) as usize, MAX_VOICES, ms),
        });
        let price = budget::price_for(&outlines, share * bytes, lowest_price);
        let notes = budget::buy(&outlines, price);
        let errors = ear.errors(&hear(&notes)?);
        let mut bytes = vec![0.0; errors.len() + 1];
        for note in &notes {
            note.points.iter().for_each(|point| {
                bytes[(point.ms / FRAME_MS) as usize] +=
                    bytes_of(note, note.points.len()) / note.points.len() as f32
            });
        }
        tracings.push(Tracing { outlines, errors, bytes, price });
    }

    let runs = best_runs(&tracings, &ear.errors(&silence));
    if tune("V", 0.0) > 0.0 {
        let total: f32 = ear.errors(&silence).iter().sum();
        eprintln!(
            "{:?} {:?}",
            tracings
                .iter()
                .map(|t| format!(
                    "{:.2}/{:.0}/{:.4}",
                    t.errors.iter().sum::<f32>() / total,
                    t.bytes.iter().sum::<f32>(),
                    t.price / loudest
                ))
                .collect::<Vec<_>>(),
            runs
        );
    }
    let mut notes = Vec::new();
    for (index, tracing) in tracings.iter().enumerate() {
        let own: Vec<[f32; 2]> = runs.iter().filter(|run| run.0 == index).map(|run| run.1).collect();
        for Outline { note, .. } in &tracing.outlines {
            let first = own.partition_point(|span| span[1] <= note.start());
            notes.extend(
                own[first..]
                    .iter()
                    .take_while(|span| span[0] < note.end())
                    .filter_map(|&span| note.within(span)),
            );
        }
    }
    let mut outlines = outlined(notes);
    let price = budget::price_for(&outlines, share * bytes, lowest_price);
    if tune("NB", 3.0) > 0.0 {
        let heard = hear(&budget::buy(&outlines, price))?;
        let kept = outlines
            .into_iter()
            .filter(|outline| outline.bytes(price) > 0.0)
            .map(|outline| outline.note)
            .collect();
        outlines = outlined(bands::fill(&ear, &heard, kept, tune("NB", 3.0) as usize, MAX_VOICES, ms));
    }
    let notes = budget::buy(&outlines, budget::price_for(&outlines, bytes, lowest_price));
    if tune("V", 0.0) > 0.0 {
        eprintln!(
            "   final {:.3}",
            ear.errors(&hear(&notes)?).iter().sum::<f32>() / ear.errors(&silence).iter().sum::<f32>()
        );
    }
    progress(1.0);
    Ok(notes)
}

/// Which tracing to follow when. A change cuts the notes that are sounding, so it costs by the `loudness` there.
fn best_runs(tracings: &[Tracing], loudness: &[f32]) -> Vec<(usize, [f32; 2])> {
    let price = tracings.iter().map(|tracing| tracing.price).fold(f32::MAX, f32::min) * tune("LAMBDA", 2.0);
    let (mut totals, mut came_from) = (vec![0.0f64; tracings.len()], Vec::new());
    let cheapest =
        |totals: &[f64]| (0..totals.len()).min_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
    let switch = tune("SWITCH", 1.0);
    for (frame, loudness) in loudness.iter().enumerate() {
        let best = cheapest(&totals);
        let changed = totals[best] + f64::from(switch * loudness + 30.0 * price);
        came_from.push(
            totals
                .iter()
                .enumerate()
                .map(|(index, &total)| if changed < total { best } else { index })
                .collect::<Vec<_>>(),
        );
        for (total, tracing) in totals.iter_mut().zip(tracings) {
            *total = total.min(changed) + f64::from(tracing.errors[frame] + price * tracing.bytes[frame]);
        }
    }
    let (mut runs, mut index, mut end) = (Vec::new(), cheapest(&totals), f32::MAX);
    for (frame, came_from) in came_from.iter().enumerate().rev() {
        if frame == 0 || came_from[index] != index {
            let start = (frame as f32 - 0.5).max(0.0) * FRAME_MS;
            runs.push((index, [start, end]));
            (index, end) = (came_from[index], start);
        }
    }
    runs.reverse();
    runs
}
