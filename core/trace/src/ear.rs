//! A recording as a listener has it: bands that widen with pitch, and loudness that grows slowly with power.

use crate::SAMPLES_PER_MS;
use crate::clean::Cleaned;
use crate::spectrum::{Grid, Spectra};
use std::ops::Range;

/// Errors are told for frames this long.
pub(crate) const FRAME_MS: f32 = 4.0;

/// A band is this share of its pitch wide, or one bin.
const BAND_WIDTH: f32 = 0.018;

/// What has this share of the loudest band's power is no longer heard.
const FAINTEST: f32 = 1e-5;

pub(crate) struct Ear {
    /// The deviation of its window.
    window_ms: f32,
    bins: Vec<Range<usize>>,
    /// The middle of each band.
    pub(crate) hz: Vec<f32>,
    /// In each band, the power under which nothing is heard.
    pub(crate) floor: Vec<f32>,
    pub(crate) recording: Grid,
}

impl Ear {
    pub(crate) fn new(cleaned: &Cleaned, window_ms: f32) -> Self {
        let spectra = Spectra::gaussian(window_ms);
        let (bin_hz, count) = (spectra.bin_hz(), spectra.pitches().len());
        let next = |band: &Range<usize>| {
            Some(band.end..band.end + ((BAND_WIDTH * band.end as f32).round() as usize).max(1))
        };
        let bins: Vec<_> =
            std::iter::successors(Some(1..2), next).take_while(|band| band.end <= count).collect();
        let hz = bins.iter().map(|band| bin_hz * (band.start + band.end - 1) as f32 / 2.0).collect();
        let mut ear =
            Self { window_ms, bins, hz, floor: Vec::new(), recording: Grid { cells: Vec::new(), width: 1 } };
        ear.recording = ear.hear(&cleaned.samples);
        let faintest = FAINTEST * ear.recording.cells.iter().copied().fold(0.0, f32::max);
        let floor = |(band, &hz): (&Range<usize>, &f32)| {
            faintest + 0.5 * cleaned.hiss_at(hz) * bin_hz * band.len() as f32
        };
        ear.floor = ear.bins.iter().zip(&ear.hz).map(floor).collect();
        ear
    }

    fn hop_ms(&self) -> f32 {
        FRAME_MS.min(2.0 * self.window_ms)
    }

    /// The power in each band of each frame.
    pub(crate) fn hear(&self, samples: &[f32]) -> Grid {
        let (mut spectra, mut cells) = (Spectra::gaussian(self.window_ms), Vec::new());
        for middle in (0..samples.len()).step_by((self.hop_ms() * SAMPLES_PER_MS) as usize) {
            let power = spectra.power(samples, middle);
            cells.extend(self.bins.iter().map(|band| power[band.clone()].iter().sum::<f32>()));
        }
        Grid { cells, width: self.bins.len() }
    }

    /// The level of a sine with the power of the loudest frame.
    pub(crate) fn loudest(&self) -> f32 {
        (2.0 * self.recording.frames().map(|frame| frame.iter().sum()).fold(0.0, f32::max)).sqrt()
    }

    /// How unlike the recording each frame of `heard` is, in about the units of a note's worth.
    pub(crate) fn errors(&self, heard: &Grid) -> Vec<f32> {
        let error = |((ours, theirs), floor): ((&f32, &f32), &f32)| {
            ((ours + floor).sqrt().sqrt() - (theirs + floor).sqrt().sqrt()).powi(2)
        };
        let frame = |(ours, theirs): (&[f32], &[f32])| {
            ours.iter().zip(theirs).zip(&self.floor).map(error).sum::<f32>()
        };
        let errors: Vec<f32> = heard.frames().zip(self.recording.frames()).map(frame).collect();
        errors
            .chunks((FRAME_MS / self.hop_ms()) as usize)
            .map(|errors| self.hop_ms() * errors.iter().sum::<f32>())
            .collect()
    }
}
