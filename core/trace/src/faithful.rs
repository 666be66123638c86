//! Tries several tracings of a recording, and keeps whichever sounds most like it at each moment.

use crate::budget::{Budget, buy, price_for};
use crate::clean::Cleaned;
use crate::ear::{Ear, FRAME_MS};
use crate::note::Note;
use crate::outline::{Outline, bytes_of};
use crate::runs::{Trial, best_runs};
use crate::{Error, RATE, bands, ridges, write};
use birdsmith_song::compile;
use birdsmith_synth::Player;

/// The deviations of the windows: for a buzz, a whistle, a caw and a hoot.
const WINDOWS_MS: [f32; 4] = [0.625, 1.5, 3.5, 8.0];

/// The shares of the bytes and of the voices that go to ridges. Bands get what is left.
const RIDGE_BYTES: f32 = 0.8;
const RIDGE_VOICES: f32 = 0.75;

/// How many bands sound at once beside ridges, and in their place.
const BANDS_BESIDE: usize = 3;
const BANDS_ALONE: usize = 5;

/// Ridges are judged before their bands are added, which take away about a third of the error.
const BANDS_HANDICAP: f32 = 1.5;

/// Ridges are followed down to this share of the loudest level.
const FAINTEST: f32 = 0.001;

/// The level at which the loudest sound is tried out: low enough that its voices are not scaled down to fit.
const TRIAL_LEVEL: f32 = 0.1;

const QUICK_EAR_MS: f32 = 1.0;

struct Tracer<'a> {
    cleaned: &'a Cleaned,
    ear: Ear,
    /// Hears the edges and buzzes that the other blurs.
    quick_ear: Ear,
    loudest: f32,
    bytes: f32,
    lowest_price: f32,
}

pub(crate) fn trace(
    cleaned: &Cleaned,
    budget: Budget,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<Note>, Error> {
    let (ear, ms, voices) = (Ear::new(cleaned, FRAME_MS), cleaned.ms(), budget.voices);
    let loudest = Some(ear.loudest()).filter(|level| level.is_normal()).ok_or(Error::Nothing)?;
    let tracer = Tracer {
        cleaned,
        ear,
        quick_ear: Ear::new(cleaned, QUICK_EAR_MS),
        loudest,
        bytes: budget.bytes(ms),
        lowest_price: budget.lowest_price * loudest,
    };
    let (ear, silence) = (&tracer.ear, tracer.ear.hear(&vec![0.0; cleaned.samples.len()]));

    let mut trials = Vec::new();
    for window_ms in WINDOWS_MS {
        progress((1 + trials.len()) as f64 / 7.0);
        let voices = (RIDGE_VOICES * voices as f32).ceil() as usize;
        trials.push(tracer.try_out(ridges::trace(cleaned, window_ms, FAINTEST * loudest, voices), 1.0)?);
    }
    progress(5.0 / 7.0);
    trials.push(tracer.try_out(
        bands::fill(ear, &silence, Vec::new(), BANDS_ALONE.min(voices), voices, ms),
        BANDS_HANDICAP,
    )?);

    progress(6.0 / 7.0);
    let mut outlines = tracer.outlined(best_runs(&trials, &ear.errors(&silence)));
    if voices > 1 {
        let price = tracer.price(&outlines, RIDGE_BYTES);
        let heard = ear.hear(&tracer.play(&buy(&outlines, price))?);
        outlines = tracer.outlined(bands::fill(
            ear,
            &heard,
            bought_whole(outlines, price),
            BANDS_BESIDE,
            voices,
            ms,
        ));
    }
    progress(1.0);
    Ok(buy(&outlines, tracer.price(&outlines, 1.0)))
}

fn bought_whole(outlines: Vec<Outline>, price: f32) -> Vec<Note> {
    outlines.into_iter().filter(|outline| outline.bytes(price) > 0.0).map(|outline| outline.note).collect()
}

impl Tracer<'_> {
    fn outlined(&self, notes: Vec<Note>) -> Vec<Outline> {
        notes
            .into_iter()
            .filter(|note| note.worth() > self.lowest_price * bytes_of(note, 3))
            .map(Outline::new)
            .collect()
    }

    /// At which `outlines` take this `share` of the bytes.
    fn price(&self, outlines: &[Outline], share: f32) -> f32 {
        price_for(outlines, share * self.bytes, self.lowest_price)
    }

    /// Plays `notes` as a board would.
    fn play(&self, notes: &[Note]) -> Result<Vec<f32>, Error> {
        let (scale, mut samples) = (TRIAL_LEVEL / self.loudest, vec![0; self.cleaned.samples.len()]);
        Player::new(compile(&write::song(notes, self.cleaned.ms(), scale)?, RATE, 0)?).render(&mut samples);
        let unit = 1.0 / (f32::from(i16::MAX) * scale);
        Ok(samples.iter().map(|&sample| unit * f32::from(sample)).collect())
    }

    fn try_out(&self, notes: Vec<Note>, handicap: f32) -> Result<Trial, Error> {
        let outlines = self.outlined(notes);
        let price = self.price(&outlines, RIDGE_BYTES);
        let bought = buy(&outlines, price);
        let samples = self.play(&bought)?;
        let [slow, quick] = [&self.ear, &self.quick_ear].map(|ear| ear.errors(&ear.hear(&samples)));
        let errors: Vec<f32> =
            slow.iter().zip(quick).map(|(slow, quick)| handicap * (slow + quick)).collect();
        let mut bytes = vec![0.0; errors.len() + 1];
        for note in &bought {
            let each = bytes_of(note, note.points.len()) / note.points.len() as f32;
            note.points.iter().for_each(|point| bytes[(point.ms / FRAME_MS) as usize] += each);
        }
        Ok(Trial { notes: outlines.into_iter().map(|outline| outline.note).collect(), errors, bytes, price })
    }
}
