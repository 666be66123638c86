//! Chooses which of several tracings to follow when.

use crate::ear::FRAME_MS;
use crate::note::Note;

/// A change of tracing cuts the notes that are sounding. It costs as much as one frame of silence would, and these bytes.
const CHANGE_BYTES: f32 = 30.0;

/// The ear's errors come out about so many times as large as those of an outline.
const ERROR_PER_WORTH: f32 = 2.0;

/// A tracing that has been played and compared with the recording.
pub(crate) struct Trial {
    pub(crate) notes: Vec<Note>,
    /// For each frame of the ear.
    pub(crate) errors: Vec<f32>,
    pub(crate) bytes: Vec<f32>,
    /// At which it kept within its budget.
    pub(crate) price: f32,
}

/// The notes of the best tracing at each moment, in order. `loudness` is the error of silence in each frame.
pub(crate) fn best_runs(trials: &[Trial], loudness: &[f32]) -> Vec<Note> {
    let mut notes = Vec::new();
    for (trial, spans) in trials.iter().zip(best_spans(trials, loudness)) {
        for note in &trial.notes {
            let first = spans.partition_point(|span| span[1] <= note.start());
            notes.extend(
                spans[first..]
                    .iter()
                    .take_while(|span| span[0] < note.end())
                    .filter_map(|&span| note.within(span)),
            );
        }
    }
    notes.sort_by(|a, b| a.start().total_cmp(&b.start()));
    notes
}

/// For each trial in order of time, along the cheapest path through the frames.
fn best_spans(trials: &[Trial], loudness: &[f32]) -> Vec<Vec<[f32; 2]>> {
    let price = ERROR_PER_WORTH * trials.iter().map(|trial| trial.price).fold(f32::MAX, f32::min);
    let cheapest =
        |totals: &[f64]| (0..totals.len()).min_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(0);
    let (mut totals, mut came_from) = (vec![0.0f64; trials.len()], Vec::<Vec<usize>>::new());
    for (frame, loudness) in loudness.iter().enumerate() {
        let best = cheapest(&totals);
        let changed = totals[best] + f64::from(loudness + CHANGE_BYTES * price);
        came_from.push(
            totals.iter().enumerate().map(|(own, &total)| if changed < total { best } else { own }).collect(),
        );
        for (total, trial) in totals.iter_mut().zip(trials) {
            *total = total.min(changed) + f64::from(trial.errors[frame] + price * trial.bytes[frame]);
        }
    }
    let (mut spans, mut index, mut end) = (vec![Vec::new(); trials.len()], cheapest(&totals), f32::MAX);
    for (frame, came_from) in came_from.iter().enumerate().rev() {
        if frame == 0 || came_from[index] != index {
            let start = (frame as f32 - 0.5).max(0.0) * FRAME_MS;
            spans[index].push([start, end]);
            (index, end) = (came_from[index], start);
        }
    }
    spans.iter_mut().for_each(|spans| spans.reverse());
    spans
}
